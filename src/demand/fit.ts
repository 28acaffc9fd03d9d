import { sum } from "../model/amounts.ts";
import { distributionOf, makeDemand, zeroInflated } from "./demand.ts";
import { candidates, type DemandModel, observedModel, type Sample, sampleOf } from "./fit-candidates.ts";
import { type Observation, persistence, withoutPauses } from "./fit-days.ts";
import { fitPeriods, type PastSales } from "./fit-periods.ts";

export type { PastSales };

/** The demand fitted to one item's sales, and how well it fits them. */
export interface DemandFit extends DemandModel {
  /** The days fitted, and those left out as a pause. */
  days: number;
  pausedDays: number;
  /** The largest gap between the fitted and the observed share of days up to any quantity (Kolmogorov–Smirnov). */
  gap: number;
  /** An empirical distribution is the sales themselves, so it cannot be judged against them: "as observed". */
  verdict: "good" | "poor" | "as observed" | "few days" | "no sales";
  /** Whether high and low days come in runs, which independent draws do not reproduce. */
  drifts: boolean;
}

const ENOUGH_DAYS = 28;
const ENOUGH_TOTALS = 12;
/** Over the root of the number of days, the Kolmogorov–Smirnov distance that chance passes 1 time in 20. */
const CHANCE_GAP = 1.36;

function chanceAbove({ demand, presence }: DemandModel, factor: number, level: number): number {
  return level < 0 ? 1 : presence * distributionOf(demand, factor).tail(level);
}

/** Schwarz's Bayesian information criterion; lower is better. */
function informationCriterion(sample: Sample, model: DemandModel): number {
  const half = sample.step / 2;
  // Counts repeat, so each value's chance is worked out once for a weekday.
  const known = sample.weekday.map(() => new Map<number, number>());
  const logChances = sample.days.map(({ value, weekday }) => {
    let logChance = known[weekday].get(value);
    if (logChance !== undefined) return logChance;
    const factor = sample.weekday[weekday];
    const chance = chanceAbove(model, factor, value - half) - chanceAbove(model, factor, value + half);
    logChance = Math.log(Math.max(chance, 1e-15));
    if (sample.whole) known[weekday].set(value, logChance);
    return logChance;
  });
  const parameters = (model.demand.distribution === "poisson" ? 1 : 2) + (model.presence < 1 ? 1 : 0);
  return parameters * Math.log(sample.days.length) - 2 * sum(logChances);
}

function largestGap(sample: Sample, model: DemandModel): number {
  const values = new Float64Array(sample.days.map(({ value }) => value)).sort();
  const factors = sample.days.map(({ weekday }) => sample.weekday[weekday]);
  const mix = [...new Set(factors)].map((factor) => [factor, factors.filter((each) => each === factor).length]);
  const gapAt = (level: number, daysAbove: number): number =>
    Math.abs(sum(mix.map(([factor, days]) => days * chanceAbove(model, factor, level))) - daysAbove);
  const half = sample.step / 2;
  let gap = 0;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (value !== values[i - 1]) gap = Math.max(gap, gapAt(value - half, values.length - i));
    if (value !== values[i + 1]) gap = Math.max(gap, gapAt(value + half, values.length - i - 1));
  }
  return gap / values.length;
}

function chooseModel(sample: Sample, presence: number | undefined): DemandModel & { gap: number } {
  const judged = (model: DemandModel): DemandModel & { gap: number } => ({ ...model, gap: largestGap(sample, model) });
  const observed = observedModel(sample, presence ?? sample.sellingShare);
  const { distribution, mean } = observed.demand;
  // A few ones among zeros are slow Poisson sales, not a constant.
  const isConstant = distribution === "constant" && (mean !== 1 || sample.sellingShare > 0.5);
  const models = isConstant ? [] : candidates(sample, presence);
  if (models.length === 0) return judged(observed);
  const criteria = models.map((model) => informationCriterion(sample, model));
  const best = judged(models[criteria.indexOf(Math.min(...criteria))]);
  const days = sample.days.length;
  if (days < ENOUGH_DAYS || best.gap <= CHANCE_GAP / Math.sqrt(days)) return best;
  const fallback = judged(observed);
  return fallback.gap < best.gap ? fallback : best;
}

function observations({ values, unknown }: PastSales, firstWeekday: number): Observation[] {
  const passedOver = new Set(unknown);
  const days = values.map((value, day) => ({ weekday: (firstWeekday + day) % 7, value }));
  return passedOver.size === 0 ? days : days.filter((_, day) => !passedOver.has(day));
}

function daysInPeriods({ periods = [] }: PastSales): number[] {
  return periods.flatMap(({ first, days }) => Array.from({ length: days }, (_, k) => first + k));
}

function fitDays(known: Observation[], presence?: number): DemandFit {
  const days = withoutPauses(known);
  const counts = { days: days.length, pausedDays: known.length - days.length };
  if (!days.some(({ value }) => value > 0)) {
    const demand = makeDemand({ distribution: "constant", mean: 0 });
    return { demand, presence: presence ?? 1, ...counts, gap: 0, verdict: "no sales", drifts: false };
  }
  const sample = sampleOf(days);
  const model = chooseModel(sample, presence);
  const noise = 1 / Math.sqrt(sample.days.length);
  const correlation = persistence(sample.days, (weekday) => (sample.weekday[weekday] * sample.value) / sample.factor);
  const passed = model.demand.distribution === "empirical" ? "as observed" : "good";
  const verdict = sample.days.length < ENOUGH_DAYS ? "few days" : model.gap <= CHANCE_GAP * noise ? passed : "poor";
  return { ...model, ...counts, verdict, drifts: correlation > Math.max(0.25, 3 * noise) };
}

function fitTotals(sales: PastSales, firstWeekday: number): DemandFit {
  const { demand, days, totals, gap, correlation } = fitPeriods(sales, firstWeekday);
  const noise = 1 / Math.sqrt(totals);
  const judged = totals < ENOUGH_TOTALS ? "few days" : gap <= CHANCE_GAP * noise ? "good" : "poor";
  const verdict = demand.mean === 0 ? "no sales" : judged;
  return { demand, presence: 1, days, pausedDays: 0, gap, verdict, drifts: correlation > Math.max(0.25, 3 * noise) };
}

function fitSales(sales: PastSales, firstWeekday: number, presence?: number): DemandFit {
  const { values, unknown = [] } = sales;
  const covered = daysInPeriods(sales);
  // Single days tell the shape of the distribution too, so a few missed readings among them are passed over.
  if (covered.length > 0.1 * (values.length - unknown.length)) return fitTotals(sales, firstWeekday);
  return fitDays(observations({ values, unknown: [...unknown, ...covered] }, firstWeekday), presence);
}

/**
 * Fits one item for a scenario. Its days without sales become a part of its distribution, so that no policy knows them
 * in the morning, except for those that a given `presence` accounts for. The mean over all days is that of the sales.
 */
export function fitItem(sales: PastSales, firstWeekday: number, presence = 1): DemandFit {
  const fit = fitSales(sales, firstWeekday);
  const { demand } = fit;
  const selling = presence > 0 && demand.mean > 0 ? fit.presence / presence : 1;
  if (selling > 1) {
    const values = demand.values.map((value) => selling * value);
    const sd = (demand.distribution === "poisson" ? Math.sqrt(selling) : selling) * demand.sd;
    return { ...fit, presence, demand: makeDemand({ ...demand, mean: selling * demand.mean, sd, values }) };
  }
  if (demand.distribution !== "empirical") return { ...fit, presence, demand: zeroInflated(demand, 1 - selling) };
  const zeros = new Array<number>(Math.round(demand.values.length * (1 / selling - 1))).fill(0);
  return { ...fit, presence, demand: makeDemand({ ...demand, values: [...zeros, ...demand.values] }) };
}

/**
 * Fits a distribution, weekday factors and presence to the sales of one site, with a series for each of its products.
 * `firstWeekday` is that of the first value; 0 is Monday. Products share the presence that their total shows.
 * Here presence is the share of days with demand. In a scenario, give 1 less that share as `zero_inflation`, unless
 * those days really are known in the morning.
 */
export function fitDemand(products: readonly PastSales[], firstWeekday: number): DemandFit[] {
  const fitted = (sales: PastSales, presence?: number): DemandFit => fitSales(sales, firstWeekday, presence);
  if (products.length <= 1 || products.some(({ periods }) => periods?.length))
    return products.map((sales) => fitted(sales));
  const { presence } = fitted({
    values: products[0].values.map((_, day) => sum(products.map(({ values }) => values[day]))),
    unknown: products.flatMap(({ unknown = [] }) => unknown),
  });
  return products.map((sales) => fitted(sales, presence));
}
