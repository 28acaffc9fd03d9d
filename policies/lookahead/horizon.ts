import {
  type Curve,
  cyclic,
  type Decider,
  type Decision,
  factorOn,
  hasLotSizes,
  isOpen,
  networkOf,
  oncePer,
  planHorizon,
  planningRefusal,
  type Scenario,
  type State,
  type Stock,
} from "../../src/plugin.ts";
import { isRandom } from "../common/trials.ts";
import { hasOwnRoutes } from "../periodic/design.ts";
import { upTo } from "../periodic/patterns.ts";
import type { LookaheadDecider } from "./decider.ts";
import type { Outlook } from "./outlook.ts";
import { Recursion, valueAt } from "./recursion.ts";
import { siteModelsOf } from "./site-model.ts";
import type { SiteValues } from "./values.ts";

/** The days that are planned together. */
const HORIZON = 7;
/** The planner gets this many times the iterations that a single day's search would: more where one trial will do. */
const ITERATIONS = { random: 4, certain: 16 };
const CURVE_POINTS = 10;
const ANY_STOCK: Stock = { initial: 0, capacity: 0, minimum: 0, demand: upTo(HORIZON), holdingCost: 0 };

/** Whether the planner can take the scenario's days: it makes one visit a day to each stock, and its own routes. */
export function suitsHorizon(scenario: Scenario): boolean {
  const single = siteModelsOf(scenario).every(
    (model) => !model || (model.loads === 1 && model.ages === 0 && !hasLotSizes(model.item)),
  );
  return (
    single &&
    hasOwnRoutes(scenario) &&
    !planningRefusal({ network: networkOf(scenario), days: HORIZON, needs: scenario.items.map(() => ANY_STOCK) })
  );
}

/**
 * A rolling horizon: each morning it plans the visits, quantities and routes of the coming days, and makes today's.
 * Within the horizon, the risk of a stock grows with the days since its last visit. Past it, the value function counts.
 */
export class HorizonDecider implements Decider {
  constructor(
    private readonly scenario: Scenario,
    private readonly priced: LookaheadDecider,
    private readonly lastDay: number,
    private readonly effort: number,
  ) {}

  decide(state: State): Decision {
    const { scenario, priced } = this;
    const days = Math.min(HORIZON, this.lastDay - scenario.items[0].leadTime - state.day + 1);
    priced.read(state);
    if (days < 1) return { deliveries: [] };
    const needs = priced.outlooks.map((outlook) =>
      outlook ? this.stockOf(outlook, state.day, days) : { patterns: [] },
    );
    const iterations = Math.ceil(
      this.effort * ITERATIONS[isRandom(scenario) ? "random" : "certain"] * Math.max(10, needs.length),
    );
    const [today] = planHorizon(
      { network: networkOf(scenario), days, needs, weekday: (state.weekday + scenario.items[0].leadTime) % 7 },
      { seed: scenario.seed, iterations },
    ).days;
    const routes = today.trips.map(({ depot, visits }) => ({
      depot,
      stops: visits.flatMap(({ stop: item, delivered }) => {
        const { room, model } = priced.outlooks[item] as Outlook;
        const quantity = Math.min(room, model.whole ? Math.floor(delivered + 1e-6) : delivered);
        return quantity > 0 ? [{ item, quantity }] : [];
      }),
    }));
    return { deliveries: routes.flatMap(({ stops }) => stops), routes };
  }

  private stockOf({ model, values, position, room, open }: Outlook, day: number, days: number): Stock {
    const { item } = model;
    const { calendar } = this.scenario;
    const spans = spansOn(values, day, days, this.lastDay);
    const unvisited = (to: number): Curve => ({
      levels: [position],
      costs: [to === 0 ? 0 : valueAt(spans.fromToday[to], model.levelOf(position))],
    });
    return {
      initial: position,
      capacity: open ? position + room : Math.max(position, model.highest),
      minimum: -Infinity,
      demand: upTo(days).map((k) => item.presence * item.demand.mean * factorOn(item.demand, calendar, day + k)),
      holdingCost: 0,
      open: upTo(days).map((k) => isOpen(item, calendar, day + k)),
      cost: (from, to) => (from < 0 ? unvisited(to) : spans.curves[to][from]),
    };
  }
}

/** The expected cost of the days from one visit up to the next, by the level that the first leaves. */
interface Spans {
  /** By the day of the next visit, and then of the first. */
  curves: Curve[][];
  /** By the day of the next visit: for each level, the cost from today. */
  fromToday: Float64Array[];
}

const spansOf = oncePer((_: SiteValues) => new Map<string, Spans>());

function spansOn(values: SiteValues, day: number, days: number, lastDay: number): Spans {
  const { model } = values;
  const known = spansOf(values);
  const steady = !model.seasonal && lastDay === Infinity;
  const key = steady ? `weekday ${cyclic(day, model.period)}` : `day ${day}`;
  if (known.has(key)) return known.get(key) as Spans;
  const recursion = new Recursion(model, values.prices);
  const spans: Spans = { curves: [], fromToday: [] };
  for (let to = 1; to <= days; to++) {
    let tomorrow = (to === days && values.on(day + days)?.morning) || new Float64Array(model.levels);
    spans.curves[to] = [];
    for (let from = to - 1; from >= 0; from--) {
      const { morning, offset } = recursion.back(model.termsOn(day + from), [Infinity], tomorrow);
      tomorrow = morning.map((cost) => cost + offset);
      spans.curves[to][from] = curveOf(tomorrow, (level) => (model.lowest + level) * model.step);
    }
    spans.fromToday[to] = tomorrow;
  }
  if (known.size > 8 * HORIZON) known.clear();
  known.set(key, spans);
  return spans;
}

/** A few points of the table's lower convex hull: each next one is the level furthest under the line so far. */
function curveOf(table: Float64Array, positionOf: (level: number) => number): Curve {
  const kept = [...new Set([0, table.indexOf(Math.min(...table)), table.length - 1])];
  const least = 1e-6 * (Math.max(...table) - Math.min(...table));
  while (kept.length < CURVE_POINTS) {
    let [best, after, deepest] = [-1, 0, least];
    for (let k = 1; k < kept.length; k++) {
      const [low, high] = [kept[k - 1], kept[k]];
      for (let level = low + 1; level < high; level++) {
        const depth = table[low] + ((table[high] - table[low]) * (level - low)) / (high - low) - table[level];
        if (depth > deepest) [best, after, deepest] = [level, k, depth];
      }
    }
    if (best < 0) break;
    kept.splice(after, 0, best);
  }
  return { levels: kept.map(positionOf), costs: kept.map((level) => table[level]) };
}
