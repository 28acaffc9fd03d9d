import { average, type Context, DAYS_A_YEAR, meanDemand, sum } from "../../src/plugin.ts";
import { stockedItems } from "../common/levels.ts";
import { quickRouter } from "../common/trials.ts";
import { canOrderDecider, levelsFor, type Settings } from "./levels.ts";

type Tuner = Pick<Context, "scenario" | "router" | "trial">;

/** The values that each setting may take, in the order in which they are tuned. */
const LADDERS: Record<keyof Settings, number[]> = {
  join: [0, 0.15, 0.3, 0.45, 0.6, 0.75, 0.9],
  reach: [0.05, 0.12, 0.25, 0.5, 1],
  share: [0.01, 0.02, 0.04, 0.07, 0.12, 0.2, 0.35, 0.6, 1],
  shift: [-1.2, -0.8, -0.4, 0, 0.4, 0.8],
};
/** Everyone joins a round; neighbours join; and plain (s,S). */
export const STARTS: Settings[] = [
  { join: 0.75, reach: 1, share: 0.12, shift: -0.4 },
  { join: 0.45, reach: 0.25, share: 0.2, shift: 0 },
  { join: 0, reach: 0.12, share: 0.35, shift: 0 },
];
/** A trial has about this many deliveries, and at least so many of the usual site's. */
const [DELIVERIES, LEAST_CYCLES] = [1500, 4];
const MOST_PASSES = 3;

/** Coordinate search, a rung at a time, on common random numbers. A setting in `fixed` is left as it is. */
export function tuned(context: Tuner, fixed: Partial<Settings>, effort = 1): Settings {
  const { scenario } = context;
  const trial = { replication: 0, ...lengthOfTrial(context, effort), router: quickRouter(context) };
  const known = new Map<string, number>();
  const costOf = (settings: Settings): number => {
    const key = String(Object.values(settings));
    if (!known.has(key))
      known.set(key, context.trial(canOrderDecider(scenario, levelsFor(scenario, settings)), trial).cost.total);
    return known.get(key) as number;
  };
  const starts = STARTS.map((start) => ({ ...start, ...fixed }));
  let best = starts.reduce((a, b) => (costOf(b) < costOf(a) * (1 - 1e-9) ? b : a));
  const free = (Object.keys(LADDERS) as (keyof Settings)[]).filter((name) => !(name in fixed));
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    for (const name of free) {
      for (const step of [1, -1]) {
        for (let rung = LADDERS[name].indexOf(best[name]) + step; rung in LADDERS[name]; rung += step) {
          const next = { ...best, [name]: LADDERS[name][rung] };
          if (!(costOf(next) < costOf(best) * (1 - 1e-9))) break;
          best = next;
        }
      }
    }
  }
  return best;
}

function lengthOfTrial({ scenario }: Tuner, effort: number): { days: number; warmup: number } {
  const { week } = levelsFor(scenario, STARTS[1]);
  const cycles = stockedItems(scenario).flatMap((item) => {
    const lot = Math.max(...week.map(({ orderUpTo, reorderPoint }) => orderUpTo[item] - reorderPoint[item] || 0));
    const days = lot / meanDemand(scenario.items[item]);
    return Number.isFinite(days) ? [Math.min(DAYS_A_YEAR / 4, Math.max(1, days))] : [];
  });
  if (cycles.length === 0) return { days: 7, warmup: 0 };
  const wanted = Math.max((effort * DELIVERIES) / sum(cycles.map((days) => 1 / days)), LEAST_CYCLES * average(cycles));
  const unit = scenario.items.some(({ demand }) => demand.season.length > 1) ? DAYS_A_YEAR : 7;
  const lead = scenario.items.reduce((most, item) => Math.max(most, item.leadTime), 0);
  return {
    days: unit * Math.ceil(Math.min(wanted, 10 * DAYS_A_YEAR) / unit),
    warmup: Math.ceil(lead + 2 * average(cycles)),
  };
}
