import { below, type Random, stream } from "../../src/model/random.ts";
import type { ShortageRule } from "../../src/model/scenario.ts";
import type { ScenarioSpec } from "../../src/scenario/read.ts";

/** A value is drawn evenly between these two. */
type Range = readonly [number, number];

/** How the scenarios of one kind are drawn. Sites lie on a square of side 100, and a unit of distance costs 1. */
interface Traits {
  layout: "spread" | "towns" | "far";
  /** Of a site's demand a day, drawn evenly on a log scale. */
  mean: Range;
  /** Demand is Poisson without a coefficient of variation; else constant at 0, normal up to 0.3 and gamma above. */
  cv?: Range;
  holding: Range;
  stockout: Range;
  /** A site's capacity, in days of its mean demand. */
  cover: Range;
  /** A vehicle's capacity, in days of the mean site's demand. */
  truck?: Range;
  fixedCost: Range;
  leadTime: Range;
  /** Sites take deliveries on some weekdays only, and sell more towards the weekend. */
  weekly?: boolean;
  /** A few vehicles, which take time and work a shift. */
  shifts?: boolean;
}

const ORDINARY: Traits = {
  layout: "spread",
  mean: [4, 16],
  holding: [0.1, 0.4],
  stockout: [6, 16],
  cover: [5, 12],
  truck: [40, 90],
  fixedCost: [0, 40],
  leadTime: [0, 0],
};
const SLOW: Partial<Traits> = { mean: [0.3, 1.5], cover: [25, 60], holding: [0.05, 0.15], stockout: [40, 90] };

/** What sets each kind apart from the ordinary one. */
const TRAITS = {
  ordinary: {},
  "cheap-holding": { holding: [0.02, 0.1], cover: [8, 18], truck: undefined },
  "dear-holding": { holding: [0.8, 3], stockout: [15, 35], cover: [3, 7] },
  "dear-vehicle": { holding: [0.04, 0.15], cover: [8, 16], truck: [150, 400], fixedCost: [300, 1200] },
  "small-trucks": { truck: [10, 20], cv: [0.2, 0.6] },
  "full-trucks": { holding: [0.04, 0.12], cover: [8, 16], truck: [45, 80], fixedCost: [40, 120], cv: [0.1, 0.2] },
  "long-lead": { holding: [0.05, 0.2], cover: [8, 16], truck: [80, 250], leadTime: [2, 8] },
  steady: { holding: [0.05, 0.2], cover: [7, 16], truck: [80, 300], cv: [0, 0] },
  erratic: { cv: [0.8, 1.4], cover: [8, 16] },
  "slow-sellers": { ...SLOW, truck: [200, 600] },
  "far-cluster": { ...SLOW, layout: "far", truck: undefined },
  towns: { layout: "towns", holding: [0.05, 0.25], cv: [0.2, 0.5] },
  "fast-and-slow": { mean: [0.5, 40], cover: [6, 30], holding: [0.05, 0.25], truck: [60, 150] },
  "small-tanks": { cover: [2.5, 5], cv: [0.15, 0.4] },
  "delivery-days": { weekly: true, holding: [0.05, 0.25], cover: [8, 16] },
  "limited-fleet": { shifts: true, cv: [0.2, 0.5], fixedCost: [50, 150], holding: [0.05, 0.25] },
} satisfies Record<string, Partial<Traits>>;

export type Kind = keyof typeof TRAITS;
export const KINDS = Object.keys(TRAITS) as Kind[];

/** The scenarios of a kind have these numbers of sites. */
const SIZES = [10, 16, 24, 40];
/** Dealt out so that each size meets each rule. */
const RULES: ShortageRule[] = ["lost", "backlog", "lost", "emergency"];
const DELIVERY_DAYS = ["mon-fri", "mon-fri", "mon wed fri", "tue thu", "mon-sat"];
const WEEKDAY_FACTORS = [0.8, 0.8, 0.9, 1, 1.3, 1.5, 0.7];

export interface Generated {
  kind: Kind;
  /** The kind and the number of sites, as "towns-24". */
  name: string;
  spec: ScenarioSpec;
}

/** The policy benchmark: four scenarios of each of 16 kinds. Another seed gives others of the same kinds. */
export function benchmark(seed: number): Generated[] {
  return KINDS.flatMap((kind, k) =>
    SIZES.map((sites, size) => generated(kind, sites, RULES[(k + size) % RULES.length], seed)),
  );
}

export function generated(kind: Kind, count: number, shortage: ShortageRule, seed: number): Generated {
  const traits: Traits = { ...ORDINARY, ...TRAITS[kind] };
  const name = `${kind}-${count}`;
  const random = stream("benchmark", seed, name);
  const draw = (range: Range): number => within(random, range);
  const place = layoutOf(traits.layout, count, random);
  const cv = traits.cv && draw(traits.cv);
  const holding = draw(traits.holding);
  const sites = Array.from({ length: count }, (_, k) => {
    const mean = Number(Math.exp(draw([Math.log(traits.mean[0]), Math.log(traits.mean[1])])).toPrecision(2));
    const capacity = Math.max(4, Math.round(mean * draw(traits.cover)));
    return {
      id: `S${k + 1}`,
      ...place(),
      demand_mean: mean,
      holding_cost: holding * draw([0.6, 1.4]),
      stockout_cost: draw(traits.stockout) * (shortage === "backlog" ? 0.5 : 1),
      capacity,
      initial_stock: Math.round(capacity * draw([0.2, 0.8])),
      ...(traits.weekly && { delivery_days: DELIVERY_DAYS[below(random, DELIVERY_DAYS.length)] }),
      ...(traits.shifts && { service_time: 0.3 }),
    };
  });
  const meanSite = sites.reduce((total, site) => total + site.demand_mean, 0) / count;
  const spec = {
    name,
    description: "Generated data.",
    days: 364,
    warmup: 56,
    seed,
    shortage,
    lead_time: Math.round(draw(traits.leadTime)),
    router_iterations: 100,
    sites,
    depot: {
      id: "depot",
      ...(traits.layout === "far" ? point(random, [120, 200]) : point(random, [25, 75])),
    },
    fleet: {
      fixed_cost: Math.round(draw(traits.fixedCost)),
      ...(traits.truck && { capacity: Math.round(meanSite * draw(traits.truck)) }),
      ...(traits.shifts && { vehicles: Math.ceil(count / 20), speed: 45, start: 6, shift: 9, multi_trip: true }),
    },
    ...(traits.shifts && { opening_hours: [7, 21] }),
    demand: {
      ...(cv === undefined ? { distribution: "poisson" } : cv === 0 ? { distribution: "constant" } : varied(cv)),
      ...(traits.weekly && { weekday: WEEKDAY_FACTORS }),
    },
  };
  return { kind, name, spec: spec as ScenarioSpec };
}

function varied(cv: number): { distribution: string; cv: number } {
  return { distribution: cv <= 0.3 ? "normal" : "gamma", cv };
}

function within(random: Random, [low, high]: Range): number {
  return low + (high - low) * random();
}

function point(random: Random, range: Range): { x: number; y: number } {
  return { x: within(random, range), y: within(random, range) };
}

/** Draws the place of one site after another. */
function layoutOf(layout: Traits["layout"], count: number, random: Random): () => { x: number; y: number } {
  if (layout === "spread") return () => point(random, [0, 100]);
  if (layout === "far") return () => point(random, [0, 20]);
  const towns = Array.from({ length: 2 + Math.floor(count / 12) }, () => point(random, [-30, 130]));
  return () => {
    const [town, offset] = [towns[below(random, towns.length)], point(random, [-7, 7])];
    return { x: town.x + offset.x, y: town.y + offset.y };
  };
}
