import type { Scenario } from "../../model/scenario.ts";
import type { Files } from "../../scenario/files.ts";
import { readScenario } from "../../scenario/read.ts";

/** One cell of Tables 4 to 6 of Gruler et al. (2020). */
export interface GrulerCell {
  /** A VRPLIB file, whose demands become the means. */
  file: string;
  /** The variance of a period's demand, over its mean. */
  variance: number;
  periods: number;
  seed?: number;
  /** The paper gives neither of these. Both are multiples of a site's mean demand. */
  capacity?: number;
  initialStock?: number;
}

export const GRULER_DEFAULTS = { capacity: 2, initialStock: 0 } as const;
const HOLDING_COST = 0.25;

/** The cell as a scenario: log-normal demand, emergency trips, unrounded distances, savings routes, any number of vehicles. */
export async function grulerScenario(files: Files, cell: GrulerCell): Promise<Scenario> {
  const { file, variance, periods, seed } = cell;
  const { capacity = GRULER_DEFAULTS.capacity, initialStock = GRULER_DEFAULTS.initialStock } = cell;
  const { scenario } = await readScenario(files, {
    days: periods,
    seed,
    sites: file,
    site_defaults: { holding_cost: HOLDING_COST, capacity_days: capacity },
    demand: { distribution: "log-normal", variability: variance },
    rounding: "none",
    shortage: "emergency",
    router: "savings",
  });
  const items = scenario.items.map((item) => ({
    ...item,
    initialStock: Math.min(item.capacity, initialStock * item.demand.mean),
  }));
  return { ...scenario, items };
}
