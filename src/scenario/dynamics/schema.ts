import { z } from "zod";
import { LIMITS } from "../../model/limits.ts";
import { amount, flag, label, listOf, numberIn, section, text } from "../fields.ts";

const date = z.iso.date({ error: "Give a date as 2025-01-31." });
const share = numberIn(0, 1, "a share, from 0 to 1");
const trend = numberIn(-0.9, 10, "the growth in a year as a share, such as 0.07 or -0.1");

export const factorRow = section({
  date: date.describe("The first day"),
  to: date.describe("The last day; by default the first"),
  sites: z
    .union([label, z.array(label)], { error: "Give the id of a site, or a list of them." })
    .describe("All by default"),
  product: label.describe("All by default"),
  factor: numberIn(0, 1000, "a factor from 0 to 1,000, such as 1.5 for half as much again"),
  name: label,
});

export const forecastRow = section({ date, site: label, product: label, mean: amount, sd: amount });

const pastRow = section({ site: label, product: label, demand: listOf(amount.nullable(), 0, LIMITS.days, "numbers") });

const table = <Row extends z.ZodType>(row: Row) =>
  z.union([text, z.array(row)], { error: "Give the name of a file, or a list of rows." });

/** The keys of a scenario's `demand` that make one week differ from the next. The reader checks rows one by one. */
export function dynamicsKeys(withRows: boolean) {
  const rows = (row: z.ZodType) => table(withRows ? row : z.unknown());
  return {
    trend: trend.describe("The growth of demand in a year, for the sites that give none"),
    factors: rows(factorRow).describe("Dated factors of the mean: promotions, closures and the like"),
    holidays: rows(factorRow).describe("Dated factors that were fitted to the history, which a backtest fits anew"),
    forecast: rows(forecastRow).describe("Your own forecast, which demand follows and policies are given"),
    forecast_error: numberIn(0, 100, "sd over mean, such as 0.2").describe("For the forecast's rows that give no sd"),
    smoothing: section({
      level: share.describe("The share of a day's forecast error that moves the level"),
      spell: share.describe("The share that starts a spell"),
      persistence: numberIn(0, 0.999, "a share under 1").describe("The share of a spell that is left a day later"),
      shared: share.describe("The share of all sites' error together that starts a spell at each"),
      weekday: share.describe("The share that moves the weekday's factor"),
      scaling: share.describe("How far the size of errors follows a spell; 0.5 by default"),
    }).describe("With it, demand has spells and drifts, draws on the errors of the history, and is forecast"),
    learn: flag.describe("Whether forecasts follow the demand of the run; true by default"),
    past: z.array(pastRow).describe("The history before start, as a saved run keeps it"),
  };
}

/** The fields of a site that go with them. */
export const dynamicsTerms = {
  trend: trend.describe("The growth of its demand in a year"),
  season: listOf(amount, 1, 365, "factors through the year").describe("Its own, in place of demand.season"),
};

export type FactorRow = z.infer<typeof factorRow>;
export type ForecastRow = z.infer<typeof forecastRow>;
export type PastRow = z.infer<typeof pastRow>;
