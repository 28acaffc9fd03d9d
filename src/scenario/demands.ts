import { EVEN_WEEK, makeDemand, zeroInflated } from "../demand/demand.ts";
import { stretched } from "../demand/distributions/tabled.ts";
import { brief } from "../model/amounts.ts";
import { WEEKDAYS } from "../model/calendar.ts";
import type { Demand, DistributionName } from "../model/demand.ts";
import type { Outline, SiteRow } from "./schema.ts";

type Settings = NonNullable<Outline["demand"]>;

/** Past this, whole-number demand needs tables too large to hold. */
const MOST_COUNTED = 1e9;
const MOST_CV = 100;

export function distributionOfRow(row: SiteRow, settings: Settings = {}): DistributionName {
  if (settings.replay) return "trace";
  return row.distribution ?? settings.distribution ?? (row.demand_values ? "empirical" : "poisson");
}

/** A row's demand at the scenario's variability, or what is wrong with it. */
export function demandOfRow(row: SiteRow, settings: Settings = {}): Demand | string {
  const distribution = distributionOfRow(row, settings);
  if (distribution !== "empirical" && distribution !== "trace") {
    if (row.demand_mean === undefined) return "demand_mean is missing. Give the mean demand a day.";
    return withEmptyDays(row, settings, distribution, row.demand_mean);
  }
  if (!row.demand_values)
    return `the distribution ${distribution} has no values. Give demand_values, or demand.history.`;
  const values = stretched(row.demand_values, settings.variability ?? 1);
  if (!values)
    return `its values cannot be spread to a variability of ${settings.variability} and keep their mean. Lower demand.variability.`;
  const demand = makeDemand({ distribution, values, ...factors(row, settings) });
  // A trace has its empty days in it already.
  return distribution === "trace" ? demand : zeroInflated(demand, row.zero_inflation ?? 0);
}

/** `demand_mean` and `demand_sd` count the days that `zero_inflation` empties, so the other days' are worked out from them. */
function withEmptyDays(
  row: SiteRow,
  settings: Settings,
  distribution: DistributionName,
  overall: number,
): Demand | string {
  const { zero_inflation: empty = 0, demand_sd: given } = row;
  const mean = overall / (1 - empty);
  const variance = given === undefined ? undefined : given ** 2 / (1 - empty) - empty * mean ** 2;
  const hasSd = distribution !== "poisson" && distribution !== "constant";
  if (hasSd && variance !== undefined && variance < -1e-4 * mean ** 2) {
    const least = brief(mean * Math.sqrt(empty * (1 - empty)));
    return `demand_sd is ${given}, but a zero_inflation of ${empty} alone makes it ${least}. Give the deviation of all days, the empty ones included.`;
  }
  const sd = empty === 0 || variance === undefined ? given : Math.sqrt(Math.max(0, variance));
  const field = empty === 0 ? "demand_sd" : "demand_sd, without the empty days,";
  const demand = parametric(row, settings, { distribution, mean, sd, field });
  return typeof demand === "string" ? demand : zeroInflated(demand, empty);
}

/** Returns follow the demand's distribution; a gamma where that is a list of values. */
export function returnsOfRow(row: SiteRow, settings: Settings = {}): Demand | string | undefined {
  if (!row.return_mean) return undefined;
  if (row.kind !== "ordering")
    return "return_mean is given for a stocked site. Only a site whose kind is ordering has returns.";
  const named = distributionOfRow(row, settings);
  const distribution = named === "empirical" || named === "trace" ? "gamma" : named;
  return parametric(row, settings, { distribution, mean: row.return_mean, sd: row.return_sd, field: "return_sd" });
}

function factors(
  row: SiteRow,
  { weekday = [...EVEN_WEEK], season }: Settings,
): Pick<Partial<Demand>, "weekday" | "season"> {
  return { weekday: WEEKDAYS.map((day, k) => row[`factor_${day}`] ?? weekday[k]), season: row.season ?? season };
}

function parametric(
  row: SiteRow,
  settings: Settings,
  {
    distribution,
    mean,
    sd: givenSd,
    field,
  }: { distribution: DistributionName; mean: number; sd: number | undefined; field: string },
): Demand | string {
  const { cv, variability = 1 } = settings;
  const stated =
    distribution === "poisson" ? Math.sqrt(mean) : (givenSd ?? (cv === undefined ? Math.sqrt(mean) : cv * mean));
  const sd = stated * Math.sqrt(variability);
  const atVariability = variability === 1 ? "" : ` at a variability of ${variability}`;
  const counted = distribution === "poisson" || distribution === "negative-binomial";
  if (distribution === "negative-binomial" && stated * stated < mean * (1 - 1e-3)) {
    return `${field} is ${brief(stated)}, and a negative binomial of mean ${brief(mean)} has at least ${brief(Math.sqrt(mean))}. Raise it, or use gamma.`;
  }
  if (distribution === "uniform" && mean > 0 && Math.sqrt(3) * sd > mean * (1 + 1e-3)) {
    return `${field} is ${brief(sd)}${atVariability}, which takes a uniform of mean ${brief(mean)} below 0. Keep it under ${brief(mean / Math.sqrt(3))}, or use gamma.`;
  }
  if (counted && (mean > MOST_COUNTED || (sd * sd) / mean > 1e5))
    return `its demand is too large to count in whole units. Use gamma.`;
  if (!counted && distribution !== "constant" && mean > 0 && sd > MOST_CV * mean) {
    return `${field} is ${brief(sd)}${atVariability}, over ${MOST_CV} times the mean. Check its unit.`;
  }
  return makeDemand({ distribution, mean, sd, ...factors(row, settings) });
}
