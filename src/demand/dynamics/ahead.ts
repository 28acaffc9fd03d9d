import type { Forecast } from "../../model/dynamics.ts";
import { oncePer } from "../../model/memo.ts";
import type { Item, Scenario } from "../../model/scenario.ts";
import { distributionOf, factorMix, factorOn, isCounted } from "../demand.ts";
import type { Distribution } from "../distributions/distribution.ts";
import { datedFactor } from "./factors.ts";
import { withMoments } from "./moments.ts";

/** The steps, in logarithms, to which a mean and a spread are rounded. */
const STEPS = { mean: 0.05, spread: 0.15 };
/** Under this share of the usual mean, a forecast counts as that share. */
const LEAST_SHARE = 0.02;

const knownFor = oncePer((_: Item) => new Map<number, Distribution>());

/**
 * An item's demand `ahead` days from today, if its site is present: by the forecast where there is one, and else by its
 * weekday and season. A day's variance is what it adds to that of the total from today, so the days may be added up as
 * if they were independent. Means are rounded to 5%, and the same mean and spread give the same object, to key a cache by.
 */
export function demandAhead(
  { items, calendar }: Scenario,
  { day, forecast }: { day: number; forecast?: Forecast },
  item: number,
  ahead: number,
): Distribution {
  const { demand } = items[item];
  if (!forecast || demand.mean === 0) return distributionOf(demand, factorOn(demand, calendar, day + ahead));
  // Past the forecast's last day, its last week repeats.
  const k = ahead - 7 * Math.max(0, Math.ceil((ahead + 1 - forecast.mean.length) / 7));
  if (forecast.mean[k][item] === 0) return distributionOf(demand, 0);
  const share = Math.max(LEAST_SHARE, forecast.mean[k][item] / demand.mean);
  const variance = forecast.totalSd[k][item] ** 2 - (k > 0 ? forecast.totalSd[k - 1][item] ** 2 : 0);
  const usualSd = (factor: number): number =>
    (demand.sd || LEAST_SHARE * demand.mean) * (isCounted(demand) ? Math.sqrt(factor) : factor);
  const spread = Math.max(LEAST_SHARE, Math.sqrt(Math.max(0, variance)) / usualSd(share));
  const [meanSteps, spreadSteps] = [
    Math.round(Math.log(share) / STEPS.mean),
    Math.round(Math.log(spread) / STEPS.spread),
  ];
  const [known, key] = [knownFor(items[item]), 4096 * meanSteps + spreadSteps];
  let distribution = known.get(key);
  if (!distribution) {
    const factor = Math.exp(meanSteps * STEPS.mean);
    // Where the spread is about the usual one, the item's own distribution knows the shape better than a gamma does.
    distribution =
      spreadSteps === 0 || (demand.sd === 0 && spreadSteps < 0)
        ? distributionOf(demand, factor)
        : withMoments(demand, factor * demand.mean, usualSd(factor) * Math.exp(spreadSteps * STEPS.spread));
    known.set(key, distribution);
  }
  return distribution;
}

/** The greatest factor of an item's mean that is known in advance: by weekday, season, trend, date or given forecast. */
export function peakFactor({ items, dynamics, days, calendar }: Scenario, item: number): number {
  const { demand } = items[item];
  const usual = factorMix(demand).at(-1)?.factor ?? 1;
  const own = dynamics?.items[item];
  if (!own) return usual;
  const inRun = (table: object): number[] =>
    Object.keys(table)
      .map(Number)
      .filter((day) => day >= 1 && day <= days);
  const factors = [
    usual * datedFactor({ ...own, factors: {} }, days),
    ...inRun(own.factors).map((day) => factorOn(demand, calendar, day) * datedFactor(own, day)),
    ...inRun(own.given).map((day) => own.given[day].mean / demand.mean || 0),
  ];
  return factors.reduce((most, factor) => Math.max(most, factor), usual);
}
