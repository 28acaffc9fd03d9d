// Other readings of the fixed-route row in Table 5 of Zhao, Li, Ma and Li (2014):
//   node dist/bench/readings/zhao-2014.js

import { type Allocation, costShares } from "../../policies/common/cost-shares.ts";
import { tourOf } from "../../policies/common/tours.ts";
import { loadScenario } from "../../src/api/load.ts";
import { runSimulation } from "../../src/engine/simulation.ts";
import { host } from "../../src/node/host.ts";
import { routerNamed } from "../../src/papers/routers.ts";
import { CHANGES, TABLE_5_FIXED } from "../../src/papers/zhao-2014/case.ts";
import {
  average,
  between,
  cutLevels,
  type Decider,
  distributionOf,
  type Item,
  type Levels,
  makeDemand,
  routesAlong,
  stockModelOf,
  sum,
} from "../../src/plugin.ts";
import { fixed, percent } from "../../src/report/format.ts";
import { saveReadings } from "./table.ts";

const YEARS = 50;
/** Of Table 2. */
const SHORTEST_ARC = 9;
/** Tours up to this length are searched, each for so many years. A longer one costs too much in the first column. */
const SEARCH = { longest: 200, years: 2 };

interface Reading {
  /** The items in the order of their visits. */
  tour: number[];
  /** The delivery cost behind a customer's levels: a share of the tour, all of it, or a trip of its own. */
  cost?: Allocation | "whole" | "round trip";
  /** Each column changes only its own customer. */
  oneChange?: boolean;
  /** The levels stay those of the first column. */
  keptLevels?: boolean;
  /** The tour passes the customers that are not due, and leaves them nothing. */
  dueOnly?: boolean;
  /** A customer is due under s, and not at it. */
  underS?: boolean;
}

const base = await loadScenario(host.bundled("scenarios", "zhao-2014"));
const everyone = [...base.items.keys()];
const [depot] = base.depots;
const published = TABLE_5_FIXED.map((row) => Number(row.published));
const changed = base.items.map((item): Item | undefined => {
  const change = CHANGES.find(({ site }) => site === item.id);
  return change && { ...item, demand: makeDemand({ distribution: "poisson", mean: change.mean }) };
});

function lengthOf(tour: number[]): number {
  const places = [depot.place, ...tour.map((item) => base.items[item].place), depot.place];
  return sum(places.slice(1).map((place, k) => between(base.distances, places[k], place)));
}

const known = new Map<string, Levels>();

function levelsOf(items: Item[], { tour, cost = "task" }: Reading): Levels[] {
  const trip = { vehicle: 0, depot: 0, visits: tour.map((stop) => ({ stop, delivered: 0, pickedUp: 0 })) };
  const shares = costShares(base, [trip], cost === "equal" ? cost : "task");
  return items.map((item, i) => {
    const charged = cost === "whole" ? lengthOf(tour) : cost === "round trip" ? item.roundTripCost : shares[i];
    const key = `${i} ${item.demand.mean} ${charged}`;
    const levels = known.get(key) ?? cutLevels(stockModelOf(base, item), charged, item.capacity);
    known.set(key, levels);
    return levels;
  });
}

/** Section 4.2 says that the five customers to be changed are refilled about every 2 days, and the others about daily. */
function hasPrintedIntervals(reading: Reading): boolean {
  return levelsOf(base.items, reading).every(({ reorderPoint, orderUpTo }, i) => {
    // The expected interval is the sum over the days of the chance that demand has not yet used up S - s.
    const lasts = (days: number): number =>
      1 - distributionOf(base.items[i].demand, days).tail(orderUpTo - reorderPoint - 1);
    const interval = sum(Array.from({ length: 20 }, (_, days) => lasts(days)));
    return interval > 1.5 === (changed[i] !== undefined) && interval < 3;
  });
}

function costsOf(reading: Reading, years: number): number[] {
  return published.map((_, column) => {
    const sites = CHANGES.slice(reading.oneChange ? Math.max(0, column - 1) : 0, column).map(({ site }) => site);
    const items = base.items.map((item, i) => (sites.includes(item.id) && changed[i]) || item);
    const scenario = { ...base, items };
    const levels = levelsOf(reading.keptLevels ? base.items : items, reading);
    const decider: Decider = {
      decide({ position }) {
        const isDue = (item: number): boolean => position[item] <= levels[item].reorderPoint - (reading.underS ? 1 : 0);
        if (!everyone.some(isDue)) return { deliveries: [] };
        const deliveries = reading.tour.map((item) => ({
          item,
          quantity: reading.dueOnly && !isDue(item) ? 0 : Math.max(0, levels[item].orderUpTo - position[item]),
        }));
        return { deliveries, routes: routesAlong(scenario, deliveries, 0) };
      },
    };
    const run = { scenario, router: routerNamed("exact"), decider, policyName: "fixed-route" };
    const year = (replication: number): number =>
      runSimulation({ ...run, streams: { seed: 1, replication, use: "evaluation" } }).cost.total;
    return average(Array.from({ length: years }, (_, k) => year(k)));
  });
}

function furthest(costs: number[]): number {
  return Math.max(...costs.map((cost, k) => Math.abs(cost / published[k] - 1)));
}

/** The tours that begin in this way and are short enough. */
function toursFrom(start: number[]): number[][] {
  if (start.length === everyone.length) return lengthOf(start) <= SEARCH.longest ? [start] : [];
  // The matrix breaks the triangle inequality, so the way home is left out of a part's length.
  const home = start.length > 0 ? between(base.distances, base.items[start[start.length - 1]].place, depot.place) : 0;
  if (lengthOf(start) - home + SHORTEST_ARC * (everyone.length + 1 - start.length) > SEARCH.longest) return [];
  return everyone.flatMap((item) => (start.includes(item) ? [] : toursFrom([...start, item])));
}

const tourBy = (name: string): number[] =>
  tourOf({ scenario: base, router: routerNamed(name) }, everyone, 0).visits.map(({ stop }) => stop);
const [tour, optimal] = [tourBy("nearest-neighbour"), tourBy("exact")];
const short = toursFrom([]);
const fitting = short.filter((each) => hasPrintedIntervals({ tour: each }));
const misses = fitting.map((each) => furthest(costsOf({ tour: each }, SEARCH.years)));
const closest = fitting[misses.indexOf(Math.min(...misses))];
console.log(`Of ${short.length} tours up to ${SEARCH.longest} long, ${fitting.length} give the printed intervals.`);

const READINGS: Record<string, Reading> = {
  ours: { tour },
  "the optimal tour": { tour: optimal },
  "the savings tour": { tour: tourBy("savings") },
  "equal allocation": { tour, cost: "equal" },
  "equal allocation, optimal tour": { tour: optimal, cost: "equal" },
  "levels at the cost of the whole tour": { tour, cost: "whole" },
  "levels at the cost of a round trip": { tour, cost: "round trip" },
  "each column changes one customer only": { tour, oneChange: true },
  "levels are not set anew": { tour, keptLevels: true },
  "only due customers are filled": { tour, dueOnly: true },
  "due means under s": { tour, underS: true },
  [`the closest of ${fitting.length} tours: ${closest.map((item) => base.items[item].id).join("-")}`]: {
    tour: closest,
  },
};
const rows = Object.entries(READINGS).map(([name, reading]) => {
  const costs = costsOf(reading, YEARS);
  return [
    name,
    String(lengthOf(reading.tour)),
    hasPrintedIntervals(reading) ? "yes" : "no",
    ...costs.map((cost) => fixed(cost, 0)),
    percent(furthest(costs)),
  ];
});
const columns = [
  "reading",
  "tour length",
  "printed intervals",
  ...published.map((_, k) => `${50 + 10 * k}%`),
  "furthest off",
];
saveReadings("zhao-2014", columns, [
  ["published", "-", "yes", ...published.map((cost) => fixed(cost, 0)), "-"],
  ...rows,
]);
