/** A day that comes back every year. Dates are counted in days from 1970. */
export interface YearlyDay {
  name: string;
  dateIn(year: number): number;
}

const DAY = 86_400_000;
const MONTHS = "January February March April May June July August September October November December".split(" ");

/** `month` counts from 1. */
const dateOf = (year: number, month: number, day: number): number => Date.UTC(year, month - 1, day) / DAY;

export const yearOf = (date: number): number => new Date(date * DAY).getUTCFullYear();

/** 0 is Monday. */
export const weekdayOfDate = (date: number): number => (((date + 3) % 7) + 7) % 7;

/** Gregorian Easter Sunday, by the anonymous algorithm in Meeus, Astronomical Algorithms. */
export function easter(year: number): number {
  const [golden, century, rest] = [year % 19, Math.floor(year / 100), year % 100];
  const lunar = Math.floor((century - Math.floor((century + 8) / 25) + 1) / 3);
  const moon = (19 * golden + century - Math.floor(century / 4) - lunar + 15) % 30;
  const toSunday = (32 + 2 * (century % 4) + 2 * Math.floor(rest / 4) - moon - (rest % 4)) % 7;
  return dateOf(year, 3, 22 + moon + toSunday - 7 * Math.floor((golden + 11 * moon + 22 * toSunday) / 451));
}

function fixed(month: number, day: number, name = `${day} ${MONTHS[month - 1]}`): YearlyDay {
  return { name, dateIn: (year) => dateOf(year, month, day) };
}

function fromEaster(days: number, name: string): YearlyDay {
  return { name, dateIn: (year) => easter(year) + days };
}

/** The first such weekday on or after a day of the month. */
function weekdayFrom(weekday: number, month: number, day: number, name: string): YearlyDay {
  const dateIn = (year: number): number => {
    const from = dateOf(year, month, day);
    return from + ((weekday - weekdayOfDate(from) + 7) % 7);
  };
  return { name, dateIn };
}

/** A day of another calendar, looked for in one Gregorian year. `months` are the most that need searching. */
function ofCalendar(calendar: string, month: number, day: number, name: string, months = 12): YearlyDay {
  const known = new Map<number, number>();
  const find = (year: number): number => {
    const format = new Intl.DateTimeFormat(`en-u-ca-${calendar}`, {
      month: "numeric",
      day: "numeric",
      timeZone: "UTC",
    });
    for (let date = dateOf(year, 1, 1); date < dateOf(year, months + 1, 1); date++)
      if (format.format(date * DAY) === `${month}/${day}`) return date;
    return Number.NaN;
  };
  return { name, dateIn: (year) => known.get(year) ?? (known.set(year, find(year)).get(year) as number) };
}

const [MONDAY, THURSDAY] = [0, 3];

/** Public holidays of many countries. The sales say which of them matter, so no country need be named. */
export const PUBLIC_HOLIDAYS: readonly YearlyDay[] = [
  fixed(12, 25, "Christmas Day"),
  fixed(12, 26),
  fixed(1, 1, "New Year's Day"),
  fromEaster(-2, "Good Friday"),
  fromEaster(0, "Easter Sunday"),
  fromEaster(1, "Easter Monday"),
  fromEaster(39, "Ascension Day"),
  fromEaster(49, "Whit Sunday"),
  fromEaster(50, "Whit Monday"),
  fromEaster(60, "Corpus Christi"),
  weekdayFrom(MONDAY, 1, 15, "the third Monday in January"),
  weekdayFrom(MONDAY, 2, 15, "the third Monday in February"),
  weekdayFrom(MONDAY, 5, 1, "the first Monday in May"),
  weekdayFrom(MONDAY, 5, 25, "the last Monday in May"),
  weekdayFrom(MONDAY, 8, 1, "the first Monday in August"),
  weekdayFrom(MONDAY, 8, 25, "the last Monday in August"),
  weekdayFrom(MONDAY, 9, 1, "the first Monday in September"),
  weekdayFrom(MONDAY, 10, 8, "the second Monday in October"),
  weekdayFrom(THURSDAY, 11, 22, "the fourth Thursday in November"),
  ...[
    [1, 6],
    [1, 26],
    [3, 17],
    [4, 25],
    [4, 27],
    [5, 1],
    [5, 8],
    [6, 2],
    [6, 24],
    [7, 1],
    [7, 4],
    [7, 14],
    [8, 1],
    [8, 15],
    [10, 1],
    [10, 3],
    [10, 12],
    [11, 1],
    [11, 11],
    [12, 8],
  ].map(([month, day]) => fixed(month, day)),
  ofCalendar("chinese", 1, 1, "Lunar New Year", 2),
  ofCalendar("islamic-umalqura", 10, 1, "Eid al-Fitr"),
  ofCalendar("islamic-umalqura", 12, 10, "Eid al-Adha"),
];

/** Every date of the year, for the holidays that the list lacks. */
export function everyDate(): YearlyDay[] {
  return Array.from({ length: 365 }, (_, day) => {
    const date = new Date(day * DAY);
    return fixed(date.getUTCMonth() + 1, date.getUTCDate());
  });
}
