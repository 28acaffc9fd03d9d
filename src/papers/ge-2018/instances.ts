import { sum } from "../../model/amounts.ts";
import { type Distances, matrixDistances } from "../../model/distances.ts";
import { below, type Random, stream } from "../../model/random.ts";
import type { CrossDockProblem } from "../../routing/cross-dock/problem.ts";
import { makeProblem } from "../../routing/problem.ts";

type Range = readonly [number, number];

export interface GeSize {
  suppliers: number;
  stores: number;
  vehicles: number;
  capacity: number;
  /** Between any two nodes. */
  minutes: Range;
  distance: Range;
  /** At each node. */
  service: Range;
}

/** Table 8 of Ge and Zou (2018). */
export const GE_SIZES: readonly GeSize[] = [
  { suppliers: 4, stores: 6, vehicles: 10, capacity: 70, minutes: [20, 200], distance: [48, 560], service: [5, 50] },
  { suppliers: 7, stores: 23, vehicles: 20, capacity: 150, minutes: [20, 100], distance: [48, 480], service: [5, 20] },
  { suppliers: 12, stores: 38, vehicles: 30, capacity: 150, minutes: [20, 200], distance: [48, 560], service: [5, 30] },
];
const TIME_LIMIT = 960;
const VEHICLE_COST = 1000;

export interface GeInstance {
  /** An index into `GE_SIZES`. */
  size: number;
  number: number;
  seed: number;
}

/** A generated day at one dock. Table 8 gives no quantities: a store's is drawn from the range of the service times. */
export function geProblem({ size, number, seed }: GeInstance): CrossDockProblem {
  const { suppliers, stores, vehicles, capacity, minutes, distance, service } = GE_SIZES[size];
  const random = stream(seed, "ge-2018", size, number);
  const places = 1 + suppliers + stores;
  const shared = {
    distances: symmetricMatrix(random, places, distance),
    durations: symmetricMatrix(random, places, minutes),
    fleet: { capacity, vehicles, fixedCost: VEHICLE_COST },
  };
  const draws = (count: number): number[] => Array.from({ length: count }, () => within(random, service));
  let demands: number[];
  let supplies: number[];
  do {
    demands = draws(stores);
    supplies = apportion(sum(demands), draws(suppliers));
  } while (Math.max(...supplies) > capacity);
  const times = draws(places);
  const at = (place: number): { place: number; service: number } => ({ place, service: times[place] });
  return {
    pickups: makeProblem({ ...shared, stops: supplies.map((pickup, k) => ({ ...at(1 + k), pickup })) }),
    deliveries: makeProblem({
      ...shared,
      stops: demands.map((delivery, k) => ({ ...at(1 + suppliers + k), delivery })),
      split: true,
    }),
    pickupProducts: supplies.map(() => 0),
    deliveryProducts: demands.map(() => 0),
    products: ["1"],
    sortingTime: 0,
    timeLimit: TIME_LIMIT,
  };
}

function within(random: Random, [least, most]: Range): number {
  return least + below(random, most - least + 1);
}

function symmetricMatrix(random: Random, size: number, range: Range): Distances {
  const rows = Array.from({ length: size }, () => new Float64Array(size));
  for (let from = 0; from < size; from++) {
    for (let to = 0; to < from; to++) rows[from][to] = rows[to][from] = within(random, range);
  }
  return matrixDistances(rows);
}

/** Whole parts of `total`, in proportion to the weights. */
function apportion(total: number, weights: number[]): number[] {
  const upTo = (count: number): number => Math.round((total * sum(weights.slice(0, count))) / sum(weights));
  return weights.map((_, k) => upTo(k + 1) - upTo(k));
}
