import type { Cell } from "../table/cells.ts";
import { readUnit, wordsOf } from "../table/units.ts";
import type { Measure } from "./table.ts";

/** A unit that a header states. */
export interface Unit {
  name: string;
  measure: Measure;
  /** In kilometres or hours. */
  size: number;
}

function unitsIn(word: string): Unit[] {
  // "Time" is also Danish for an hour.
  const unit = word === "time" ? undefined : readUnit([word]).of;
  if (unit?.kind === "length") return [{ ...unit, measure: "distances" }];
  return unit?.kind === "time" && unit.size <= 1 ? [{ ...unit, measure: "durations" }] : [];
}

const NAMES: Record<Measure, RegExp> = {
  distances: /\bdist|length|entfernung|strecke|afstand|距离|里程/,
  durations: /\bdur|time\b|zeit\b|dauer|temps|tiempo|tempo|时间/,
};

/** What a header measures, by its name or else its unit. A rate, such as km/h or a cost per mile, measures neither. */
export function measureOf(header: Cell): { measure?: Measure; unit?: Unit } {
  const words = wordsOf(String(header));
  const stated = words.flatMap(unitsIn);
  const named = (["distances", "durations"] as const).find((measure) => NAMES[measure].test(words.join(" ")));
  const isRate = words.includes("per") || (!named && new Set(stated.map(({ measure }) => measure)).size > 1);
  if (isRate) return {};
  const measure = named ?? stated[0]?.measure;
  // The unit comes last, as in "min time (s)".
  return { measure, unit: stated.findLast((unit) => unit.measure === measure) };
}
