// Made-up sales with known patterns.

import { randomGamma, randomNormal, randomPoisson } from "d3-random";
import { easter, yearOf } from "../../src/demand/patterns/holiday-dates.ts";
import { stream } from "../../src/model/random.ts";

export interface Recipe {
  /** Of a site, about. */
  mean?: number;
  /** The deviation over the mean of a day's own noise; without it, sales are Poisson. */
  noise?: number;
  trend?: number;
  /** The swing of a yearly wave, as a share of the mean. */
  season?: number;
  /** The deviations, in logarithms, of each site's spells and of those that all share. */
  spells?: number;
  sharedSpells?: number;
  /** The deviation of a site's level after a year's random walk. */
  drift?: number;
  /** The share of days on which all sites sell three times as much. */
  peaks?: number;
  /** Shut on Christmas Day, New Year's Day, Good Friday, Easter Monday and 1 May, and 60% busier the day before. */
  holidays?: boolean;
}

export const KINDS: Record<string, Recipe> = {
  steady: { noise: 0.3 },
  "slow movers": { mean: 0.6 },
  growth: { noise: 0.3, trend: 0.2 },
  season: { noise: 0.3, season: 0.4 },
  spells: { noise: 0.2, spells: 0.3 },
  "shared spells": { mean: 8, sharedSpells: 0.25 },
  drift: { noise: 0.25, drift: 0.3 },
  peaks: { noise: 0.15, peaks: 0.1 },
  holidays: { noise: 0.25, holidays: true },
  everything: { noise: 0.2, trend: 0.08, season: 0.2, spells: 0.15, sharedSpells: 0.1, holidays: true },
};

export const FIRST_DATE = "2022-01-03";
const FIRST = Date.parse(FIRST_DATE) / 86_400_000;
const WEEK = [0.8, 0.85, 0.9, 1, 1.3, 1.4, 0.75];
/** The share of a spell that is left a day later. */
const PERSISTENCE = 0.85;

function isHoliday(date: number): boolean {
  const monthAndDay = new Date(date * 86_400_000).toISOString().slice(5, 10);
  return ["12-25", "01-01", "05-01"].includes(monthAndDay) || [-2, 1].includes(date - easter(yearOf(date)));
}

/** Each site's sales, from `FIRST_DATE`. */
export function madeUpSales(recipe: Recipe, sites: number, days: number, seed: number): number[][] {
  const { mean = 40, noise, trend = 0, season = 0, spells = 0, sharedSpells = 0, drift = 0, peaks = 0 } = recipe;
  const random = stream("made-up sales", seed);
  const [normal, gamma, poisson] = [
    randomNormal.source(random)(),
    randomGamma.source(random),
    randomPoisson.source(random),
  ];
  const path = (start: number, kept: number, step: number): number[] => {
    let value = start * normal();
    return Array.from({ length: days }, () => {
      value = kept * value + step * normal();
      return Math.exp(value);
    });
  };
  const spell = (sd: number): number[] => path(sd, PERSISTENCE, sd * Math.sqrt(1 - PERSISTENCE ** 2));
  const shared = spell(sharedSpells).map((factor, day) => {
    const holiday = !recipe.holidays ? 1 : isHoliday(FIRST + day) ? 0 : isHoliday(FIRST + day + 1) ? 1.6 : 1;
    const year = (1 + trend) ** (day / 365) * (1 + season * Math.cos((2 * Math.PI * (day - 30)) / 365));
    return factor * holiday * year * WEEK[day % 7] * (random() < peaks ? 3 : 1);
  });
  return Array.from({ length: sites }, () => {
    const [size, own, walk] = [mean * (0.5 + random()), spell(spells), path(0, 1, drift / Math.sqrt(365))];
    return shared.map((factor, day) => {
      const expected = size * factor * own[day] * walk[day];
      return noise ? Number((expected * gamma(noise ** -2, noise ** 2)()).toFixed(2)) : poisson(expected)();
    });
  });
}

/** As a file, with a column for each of the sites S1, S2 and so on. */
export function salesText(sales: number[][]): string {
  const rows = sales[0].map((_, day) => [
    new Date((FIRST + day) * 86_400_000).toISOString().slice(0, 10),
    ...sales.map((own) => own[day]),
  ]);
  return `${[["date", ...sales.map((_, i) => `S${i + 1}`)], ...rows].join("\n")}\n`;
}
