import type { Demand } from "../../model/demand.ts";
import { isCounted } from "../demand.ts";
import { gamma } from "../distributions/continuous.ts";
import { counts } from "../distributions/counts.ts";
import type { Distribution } from "../distributions/distribution.ts";
import { constant } from "../distributions/tabled.ts";

/** A distribution with this mean and deviation: in whole units if the item's demand is counted, and else a gamma. */
export function withMoments(demand: Demand, mean: number, sd: number): Distribution {
  if (mean === 0) return constant(0);
  if (isCounted(demand)) return counts(mean, sd * sd);
  return sd > 0 ? gamma(mean, sd) : constant(mean);
}
