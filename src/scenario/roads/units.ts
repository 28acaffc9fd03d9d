import type { Cell } from "../table/cells.ts";
import type { Measure } from "./table.ts";

/** A unit that a header states. */
export interface Unit {
  name: string;
  measure: Measure;
  /** In kilometres or hours. */
  size: number;
}

const UNITS: (Unit & { spelling: RegExp })[] = [
  { name: "kilometres", measure: "distances", size: 1, spelling: /^(kms?|(kilo|quilo|chilo)met\w*|公里|千米|км)$/ },
  { name: "metres", measure: "distances", size: 0.001, spelling: /^(m|meter[ns]?|metr[eio]s?|米|м)$/ },
  { name: "miles", measure: "distances", size: 1.609344, spelling: /^(mi|miles?|mileage|meilen|millas|英里)$/ },
  { name: "feet", measure: "distances", size: 0.0003048, spelling: /^(ft|feet)$/ },
  { name: "hours", measure: "durations", size: 1, spelling: /^(h|hrs?|hours?|std|stunden|heures?|horas?|小时)$/ },
  { name: "minutes", measure: "durations", size: 1 / 60, spelling: /^(mins?|minut\w*|分钟|мин)$/ },
  { name: "seconds", measure: "durations", size: 1 / 3600, spelling: /^(s|se[ck]s?|se[ckg][ou]nd\w*|秒)$/ },
];

const NAMES: Record<Measure, RegExp> = {
  distances: /\bdist|length|entfernung|strecke|afstand|距离|里程/,
  durations: /\bdur|time\b|zeit\b|dauer|temps|tiempo|tempo|时间/,
};

/** The words of a header, which "TotalKm", "total_km" and "Total (km)" share. */
export function wordsOf(header: Cell): string[] {
  const spaced = String(header).replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2");
  const plain = spaced.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
  return plain.match(/\p{L}+/gu) ?? [];
}

/** What a header measures, by its name or else its unit. A rate, such as km/h or a cost per mile, measures neither. */
export function measureOf(header: Cell): { measure?: Measure; unit?: Unit } {
  const words = wordsOf(header);
  const stated = words.flatMap((word) => UNITS.filter(({ spelling }) => spelling.test(word)));
  const named = (["distances", "durations"] as const).find((measure) => NAMES[measure].test(words.join(" ")));
  const isRate = words.includes("per") || (!named && new Set(stated.map(({ measure }) => measure)).size > 1);
  if (isRate) return {};
  const measure = named ?? stated[0]?.measure;
  // The unit comes last, as in "min time (s)".
  return { measure, unit: stated.findLast((unit) => unit.measure === measure) };
}
