import { WEEKDAYS } from "../../src/plugin.ts";

/** What a planner's words say of when a site is served. */
export interface Rhythm {
  /** 0 is Monday. */
  weekdays?: number[];
  /** In days. */
  every?: number;
  timesAWeek?: number;
  /** Which week of two, from 1. */
  week?: number;
  instead?: "on call" | "never";
  /** What had to be assumed, as a sentence. */
  assumed?: string;
}

const NAMES = [
  "monday montag lundi lunes",
  "tuesday dienstag mardi martes",
  "wednesday weds mittwoch mercredi miercoles",
  "thursday donnerstag jeudi jueves",
  "friday freitag vendredi viernes",
  "saturday samstag samedi sabado",
  "sunday sonntag dimanche domingo",
].map((names) => names.split(" "));
/** As in MWF, TTh and TR. A T is a Tuesday, and an S a Saturday. */
const LETTERS = /^(mo?)?(tu?)?(we?)?(th|r)?(fr?)?(sa?)?(su|u)?$/;
const COUNTS: Record<string, number> = {
  ...{ once: 1, one: 1, twice: 2, two: 2, other: 2, second: 2, thrice: 3, three: 3, third: 3, four: 4, fourth: 4 },
  ...{ five: 5, six: 6, seven: 7, eight: 8, nine: 9, ten: 10 },
};
const COUNT = `(\\d+|${Object.keys(COUNTS).join("|")})(?:st|nd|rd|th)?`;
const MONTH = 'A month is taken as 4 weeks with a weekday, and as 30 days without. Write "every 5 weeks" for another.';

function countOf(word = "1"): number {
  return COUNTS[word] ?? Number(word);
}

/** Each is taken out of the text in turn; the weekdays are what is left. */
const PHRASES: [RegExp, (count: number, text: string) => Rhythm][] = [
  [
    /^(on[ -]?(call|demand|request)|(as|when) (needed|required)|ad[ -]?hoc|will[ -]call)$/,
    () => ({ instead: "on call" }),
  ],
  [/^(never|none|no deliver(y|ies)|closed|inactive)$/, () => ({ instead: "never" })],
  [
    new RegExp(
      `\\b${COUNT} ?(?:x|times?|visits?|days?)? ?(?:(?:a|per|each|/) ?(?:week|wk)|(?<=x ?|times |ce )(?:week(?:ly)?|wk))\\b`,
    ),
    (timesAWeek) => ({ timesAWeek }),
  ],
  [/\b(?:every )?(?:odd weeks?|week ?a)\b/, () => ({ every: 14, week: 1 })],
  [/\b(?:every )?(?:even weeks?|week ?b)\b/, () => ({ every: 14, week: 2 })],
  [/\b(?:fortnightly|(?:every |once a )?fortnight|bi-?weekly|alternate weeks)\b/, () => ({ every: 14 })],
  [new RegExp(`\\b(?:every |each )?${COUNT}[ -]?(?:weekly|weeks?|wks?|w)\\b`), (count) => ({ every: 7 * count })],
  [new RegExp(`\\b(?:every |each )?${COUNT}[ -]?(?:daily|days?|d)\\b`), (every) => ({ every })],
  [/\b(?:weekly|(?:every|each) week)\b/, () => ({ every: 7 })],
  [/\b(?:daily|every ?day|each day|all)\b/, () => ({ every: 1 })],
  [/\balternate days\b/, () => ({ every: 2 })],
  [/\b(?:monthly|(?:every|once a) month)\b/, (_, rest) => ({ every: /\p{L}/u.test(rest) ? 28 : 30, assumed: MONTH })],
  [/\b(?:every other|every second|alternate)\b/, () => ({ every: 14 })],
  [/^every (\d+)$/, (every) => ({ every })],
];

/** Reads such as "Mon, Thu", "MWF", "mon-fri", "every 3 days", "every other Tuesday" and "twice a week". */
export function rhythmOf(cell: string): Rhythm | undefined {
  let text = plain(cell);
  const rhythm: Rhythm = {};
  for (const [pattern, meaning] of PHRASES) {
    const match = pattern.exec(text);
    if (!match) continue;
    text = text.replace(pattern, " ");
    const said = meaning(countOf(match[1]), text);
    if (said.every !== undefined && said.every !== (rhythm.every ?? said.every)) return undefined;
    Object.assign(rhythm, said);
  }
  const weekdays = weekdaysOf(text);
  if (!weekdays) return undefined;
  return weekdays.length > 0 ? { ...rhythm, weekdays } : Object.keys(rhythm).length > 0 ? rhythm : undefined;
}

export function plain(cell: string): string {
  return cell.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase().replaceAll("×", "x").replace(/\s+/g, " ").trim();
}

function weekdaysOf(text: string): number[] | undefined {
  const listed = text
    .replace(/\b(weekdays?|working days?|workdays?)\b/g, "mon-fri")
    .replace(/\bweekends?\b/g, "sat-sun")
    .replace(
      /(?:星期|周)?([一二三四五六日天])/g,
      (_, day) => ` ${WEEKDAYS[Math.min(6, "一二三四五六日天".indexOf(day))]} `,
    )
    .replace(/\.? ?(?:[-–—~至]| to | through | thru ) ?/g, "-")
    .split(/[\s,;|/&+.()、]+/)
    .filter((word) => !/^(|and|on|every|each|only|每)$/.test(word));
  const days = listed.map((word) => {
    const parts = word.split("-").map(daysIn);
    if (parts.some((part) => part.length === 0)) return [];
    // Two names with a dash are a range, and more are a list, as in Mon-Wed-Fri.
    if (parts.length !== 2) return parts.flat();
    const [[from], [to]] = parts;
    return Array.from({ length: ((to - from + 7) % 7) + 1 }, (_, k) => (from + k) % 7);
  });
  return days.some((own) => own.length === 0) ? undefined : [...new Set(days.flat())].sort();
}

function daysIn(word: string): number[] {
  const begins = (name: string): boolean => name.startsWith(word) || `${name}s` === word;
  const named = NAMES.flatMap((names, day) => (word.length >= 2 && names.some(begins) ? [day] : []));
  if (named.length === 1) return named;
  const letters = LETTERS.exec(word)?.slice(1) ?? [];
  return letters.flatMap((letter, day) => (letter ? [day] : []));
}
