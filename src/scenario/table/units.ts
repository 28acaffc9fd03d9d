// The units that a header or a cell states, in whatever language.

export interface Unit {
  /** One spelling for each unit, such as "L" for litres and Liter. */
  name: string;
  kind: "time" | "volume" | "mass" | "length" | "money" | "pack";
  /** In hours, litres, kilograms or kilometres. NaN if it is not fixed, as of a case, or of a gallon, of which there are two. */
  size: number;
}

/** "1000 L per week" is a scale of 1,000, of litres, with a period of a week. */
export interface StatedUnit {
  scale: number;
  of?: Unit;
  period?: Unit;
  /** The unit of stock in a cost, as in "EUR per pallet". */
  per?: Unit;
  /** The words that were not understood. */
  unknown: string[];
  /** Whether one of those follows "per", and so may be a period. */
  unknownRate: boolean;
}

const NOT_FIXED = Number.NaN;

/** The name, kind and size of each unit, its identifier in `Intl`, which names it in other languages, and its abbreviations. */
const UNITS: [string, Unit["kind"], number, string, string][] = [
  ["s", "time", 1 / 3600, "second", "sec secs sek second seconds"],
  ["min", "time", 1 / 60, "minute", "mins mn minute minutes"],
  ["h", "time", 1, "hour", "hr hrs std hour hours"],
  ["day", "time", 24, "day", "d j days night nights"],
  ["week", "time", 7 * 24, "week", "w wk wks weeks sem wo kw"],
  ["fortnight", "time", 14 * 24, "", ""],
  ["month", "time", (365 * 24) / 12, "month", "mo mth months 月"],
  ["quarter", "time", (365 * 24) / 4, "", "qtr quartal trimestre"],
  ["year", "time", 365 * 24, "year", "y yr years annum"],
  ["mL", "volume", 1e-3, "milliliter", ""],
  ["L", "volume", 1, "liter", "lt ltr ltrs lts litre litres liter liters"],
  ["hL", "volume", 100, "", "hectolitres hectoliters hektoliter"],
  ["m3", "volume", 1000, "", "kl cbm kilolitres kiloliters 立方米"],
  ["gal", "volume", NOT_FIXED, "gallon", "gals gallon gallons"],
  ["USgal", "volume", 3.785411784, "", "usg"],
  ["impgal", "volume", 4.54609, "", ""],
  ["bbl", "volume", NOT_FIXED, "", "barrel barrels"],
  ["g", "mass", 1e-3, "gram", "grams"],
  ["kg", "mass", 1, "kilogram", "kgs kilo kilos"],
  ["t", "mass", 1000, "", "tonne tonnes tonnen toneladas 吨"],
  ["ton", "mass", NOT_FIXED, "", "tons"],
  ["lb", "mass", 0.45359237, "", "lbs"],
  ["mm", "length", 1e-6, "millimeter", "millimetres"],
  ["cm", "length", 1e-5, "centimeter", "centimetres"],
  ["m", "length", 1e-3, "meter", "metre metres"],
  ["km", "length", 1, "kilometer", "kms kilometres"],
  ["inch", "length", 2.54e-5, "inch", "inches"],
  ["ft", "length", 3.048e-4, "foot", "feet"],
  ["mi", "length", 1.609344, "mile", "miles"],
  ["each", "pack", NOT_FIXED, "", "ea eaches pc pcs pce piece pieces st stk stuck szt ud uds pz 个 件"],
  ["case", "pack", NOT_FIXED, "", "cs cases ctn carton cartons kar karton kartons caja cajas colis 箱"],
  ["box", "pack", NOT_FIXED, "", "bx boxes"],
  ["pack", "pack", NOT_FIXED, "", "pk packs pak"],
  ["crate", "pack", NOT_FIXED, "", "crates kiste kisten"],
  ["bag", "pack", NOT_FIXED, "", "bags sack sacks"],
  ["dozen", "pack", NOT_FIXED, "", "dz doz"],
  ["pallet", "pack", NOT_FIXED, "", "pal plt pallets palette paletten palettes pales"],
  ["EUR", "money", NOT_FIXED, "", "€ euro euros"],
  ["GBP", "money", NOT_FIXED, "", "£"],
  ["USD", "money", NOT_FIXED, "", "$ dollar dollars"],
  ["CNY", "money", NOT_FIXED, "", "元 rmb yuan"],
];
const LANGUAGES = "fi tr cs pl ru sv da nl pt it es fr de zh ja ko en".split(" ");

const SCALES: [RegExp, number][] = [
  [/^(k|000s?|thousands?|tsd|tausend|milliers?|migliaia|tys|тыс|千)$/, 1e3],
  [/^hundreds?$/, 100],
  [/^万$/, 1e4],
  [/^(millions?|millionen|millones|milioni|mio|mln|百万)$/, 1e6],
  [/^(cents?|ct|pence|centimes?)$/, 0.01],
];
const PERIODS: [RegExp, string][] = [
  [/^(daily|taglich\w*|journali\w+|diari[oa]s?|giornalier\w|dagelijks)$/, "day"],
  [/^(weekly|wochentl\w*|hebdo\w*|semanal\w*|settimanal\w|wekelijks\w?|tygodniow\w+)$/, "week"],
  [/^(monthly|monatl\w*|mensu[ae]l\w*|mensal|mensil\w|maandelijks\w?|miesieczn\w+)$/, "month"],
  [/^fortnightly$/, "fortnight"],
  [/^(quarterly)$/, "quarter"],
  [/^(yearly|annual\w*|pa|jahrlich\w*|annuel\w*|anual\w*|annu[oa]|jaarlijks\w?|roczn\w+)$/, "year"],
  [/^(hourly)$/, "h"],
];
const PER = /^(\/|per|pro|je|par|por|a|al|alla|na|za|в|за|每)$/;
/** These speak of a period, but not of its length. */
const OPEN_PERIOD = /^([ymqw]td|(bi|semi)(weekly|monthly|annual\w*)|season\w*|period)$/;
/** Words that may stand in a unit and change nothing. */
const NEUTRAL = /^(in|en|em|of|de|x|and|units?|site|store|station|machine|tank)$/;
/** Codes of currencies that are also everyday words. */
const NO_CURRENCY = /^(ALL|TOP|CUP|MAD|PEN|BOB|GEL|SOS|MOP|STD|COP|BAM|SIT|ITL)$/;

function folded(text: string): string {
  return text
    .normalize("NFKD")
    .replace(/(?<=\p{Script=Latin})\p{M}/gu, "")
    .normalize("NFC")
    .toLowerCase();
}

const abbreviated = new Map(
  UNITS.flatMap(([name, kind, size, , others]) =>
    [name.toLowerCase(), ...others.split(" ")].filter(Boolean).map((word) => [word, { name, kind, size }] as const),
  ),
);

let translated: Map<string, Unit> | undefined;

/** Asking `Intl` for them all takes a tenth of a second, so it waits for the first word that needs it. */
function translations(): Map<string, Unit> {
  translated ??= new Map(
    LANGUAGES.flatMap((language) =>
      UNITS.filter(([, , , unit]) => unit).flatMap(([name, kind, size, unit]) => {
        const format = new Intl.NumberFormat(language, { style: "unit", unit, unitDisplay: "long" });
        const parts = [1, 2, 5].flatMap((count) => format.formatToParts(count));
        return parts.filter(({ type }) => type === "unit").map(({ value }) => [folded(value), { name, kind, size }]);
      }),
    ),
  );
  return translated;
}

function currency(word: string): Unit | undefined {
  const name = word.toUpperCase();
  const isCode = name.length === 3 && !NO_CURRENCY.test(name) && Intl.supportedValuesOf("currency").includes(name);
  return isCode || /^(\p{Sc}|kr|zł|kc|円|руб)$/u.test(word) ? { name, kind: "money", size: NOT_FIXED } : undefined;
}

/** The words, numbers and signs of a header, in lower case and without accents. */
export function wordsOf(text: string): string[] {
  const spaced = folded(text.replace(/(?<=\p{Ll}{2})(?=\p{Lu})/gu, " ").replace(/10([³⁶])/, "10^$1"))
    .replace(/\b10\^([1-9])/, (_, power) => `${10 ** power} `)
    .replace(/\b(en miles|miles de)\b/, "k")
    .replace(/\b(end|start|close) of day\b|\b\d\d?:\d\d\b/, "then")
    .replace(/\bp\. ?a\b/, "pa")
    .replace(/\b(us|imp|uk)(?:erial)?\.? ?gal\w*/, (_, where) => (where === "us" ? "usgal" : "impgal"))
    .replace(/^in\.?$/, "inch")
    .replace(/\bhh?:mm(:ss)?/, "h")
    .replace(/\bcubic met\w+/, "m3")
    .replace(/\bt(eur|chf|usd)\b|\bk(eur|usd)\b/, "k $1$2")
    .replace(/(?<=\d)[,.' ](?=000)/g, "")
    .replace(/每|百万|万|千(?![克米])/g, " $& ");
  return spaced.match(/m3|000s|\d+|[\p{L}\p{M}]+|[/\p{Sc}]/gu) ?? [];
}

/** Russian puts "per week" in the accusative, which `Intl` does not list. */
function unitNamed(word: string): Unit | undefined {
  return abbreviated.get(word) ?? currency(word) ?? translations().get(word.replace(/ю$/, "я"));
}

/** The unit that a cell or a setting names. One that is not known is a pack of that name. */
export function unitOrPack(text: string): Unit {
  const word = wordsOf(text).join("");
  return unitNamed(word.replace(/^units?$/, "each")) ?? { name: word || text, kind: "pack", size: NOT_FIXED };
}

export function readUnit(words: string[]): StatedUnit {
  const stated: StatedUnit = { scale: 1, unknown: [], unknownRate: false };
  let [below, count] = [false, 1];
  for (const [i, word] of words.entries()) {
    const next = /^\d+$/.test(word) ? words[i + 1] : undefined;
    const counted = next === undefined ? undefined : unitNamed(next);
    // "30 days" may be a total's period, or the time over which a daily figure was averaged.
    stated.unknownRate ||=
      OPEN_PERIOD.test(word) ||
      (!below && counted?.kind === "time" && word !== "1" && `${word}${counted.name}` !== "24h");
    // "100 L" has a scale, and "10 March" has none.
    const isPower =
      /^10+$/.test(word) &&
      (word.length > 3 || next === undefined || (counted !== undefined && counted.kind !== "time"));
    const scale = isPower ? Number(word) : SCALES.find(([pattern]) => pattern.test(word))?.[1];
    const period = PERIODS.find(([pattern]) => pattern.test(word))?.[1];
    if (PER.test(word)) below = true;
    else if (scale) stated.scale *= below ? 1 / scale : scale;
    else if (below && /^[1-9]\d?$/.test(word)) count = Number(word);
    else if (period) stated.period = unitNamed(period);
    else if (!NEUTRAL.test(word)) {
      const unit = unitNamed(word);
      const slot = !below ? "of" : unit?.kind === "time" ? "period" : "per";
      if (unit && slot === "of" && unit.kind === "time" && stated.of) stated.period = unit;
      // In "10 kg bags", the bags are counted.
      else if (unit?.kind === "pack" && slot === "of" && /mass|volume/.test(stated.of?.kind ?? ""))
        Object.assign(stated, { of: unit, scale: 1 });
      else if (unit && !stated[slot]) stated[slot] = { ...unit, size: count * unit.size };
      else stated.unknown.push(word);
      stated.unknownRate ||= below && !unit;
    }
  }
  return stated;
}

/** Hours in the unit of time of this name; undefined if it is none. */
export function hoursIn(name: string): number | undefined {
  const unit = unitNamed(folded(name));
  return unit?.kind === "time" ? unit.size : undefined;
}

/** Whether the text is the name of a unit of stock. */
export function isUnitName(text: string): boolean {
  const kind = unitNamed(
    wordsOf(text)
      .join("")
      .replace(/^units?$/, "each"),
  )?.kind;
  return kind === "volume" || kind === "mass" || kind === "pack";
}

/** Those of the words that are a volume or a mass, in English or abbreviated. */
export function measuresAmong(words: string[]): string[] {
  return words.filter((word) => /volume|mass/.test(abbreviated.get(word)?.kind ?? ""));
}
