import { below, type Random, stream } from "../src/model/random.ts";
import type { ShortageRule } from "../src/model/scenario.ts";
import type { ScenarioSpec } from "../src/scenario/read.ts";

/** What sets one generated scenario apart from another. */
export interface Design {
  sites: number;
  layout: "spread" | "clustered";
  /** A deviation of a fifth of the mean, or of four fifths. */
  variance: "low" | "high";
  /** A vehicle holds about 4 deliveries, or about 25. */
  trucks: "tight" | "loose";
  shortage: ShortageRule;
  seed: number;
}

const SIDE = 100;
const SITES_A_CLUSTER = 24;

function nameOf({ sites, layout, variance, trucks, shortage }: Design): string {
  return [sites, layout, variance, trucks, shortage].join("-");
}

function within(random: Random, low: number, high: number): number {
  return low + (high - low) * random();
}

/** Sites on a square of side 100, with mean demands of 4 to 20 a day and room for 3 to 8 days of it. */
export function generate(design: Design, days = 365): ScenarioSpec {
  const random = stream("generated", design.seed, nameOf(design));
  const point = (low = 0, high = SIDE): { x: number; y: number } => ({
    x: within(random, low, high),
    y: within(random, low, high),
  });
  const centres = Array.from({ length: 2 + Math.floor(design.sites / SITES_A_CLUSTER) }, () => point());
  const clustered = (): { x: number; y: number } => {
    const [centre, offset] = [centres[below(random, centres.length)], point(-7, 7)];
    return { x: centre.x + offset.x, y: centre.y + offset.y };
  };
  const holding = within(random, 0.05, 0.4);
  const sites = Array.from({ length: design.sites }, (_, k) => {
    const mean = Math.round(within(random, 4, 20));
    const capacity = Math.round(mean * within(random, 3, 8));
    return {
      id: String(k + 1),
      ...(design.layout === "spread" ? point() : clustered()),
      demand_mean: mean,
      demand_sd: mean * (design.variance === "low" ? 0.2 : 0.8),
      holding_cost: holding * within(random, 0.5, 1.5),
      stockout_cost: within(random, 5, 15) * (design.shortage === "backlog" ? 0.5 : 1),
      capacity,
      initial_stock: Math.round(capacity * random()),
    };
  });
  return {
    name: nameOf(design),
    description: "Generated data.",
    days,
    seed: design.seed,
    sites,
    depot: { id: "0", ...point(25, 75) },
    fleet: { capacity: design.trucks === "tight" ? 160 : 1000, fixed_cost: 10 * below(random, 4) },
    demand: { distribution: design.variance === "low" ? "normal" : "gamma" },
    shortage: design.shortage,
  };
}
