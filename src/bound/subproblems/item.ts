import { distributionOf } from "../../demand/demand.ts";
import { meanDemand } from "../../demand/items.ts";
import { sum } from "../../model/amounts.ts";
import { HOURS_A_DAY } from "../../model/calendar.ts";
import { truckload } from "../../model/fleet.ts";
import type { Item, Scenario } from "../../model/scenario.ts";
import { boundModel, cycleLength, withShortCycle } from "./model.ts";
import { orderingSubproblem } from "./orders.ts";
import type { Prices, Subproblem } from "./prices.ts";
import { StockProgram } from "./stock.ts";

const [FEWEST_LEVELS, MOST_LEVELS] = [20, 1000];
/** About the days of value iteration that an item takes, each costing the square of its levels at most. */
const USUAL_DAYS = 60;
/** In multiplications: a day's work on a level apart from its demand's width, and a look-up in a distribution. */
const [DAY_WORK, LOOK_UP_WORK] = [40, 300];

/** The finest grid on which an item can be solved in so many multiplications; undefined if it is too coarse to use. */
export function levelsWithin(work: number, { shortage }: Scenario, item: Item): number | undefined {
  if (item.ordering) return MOST_LEVELS;
  const { distribution, weekday, season, values } = item.demand;
  const traced = distribution === "trace";
  const days = Math.max(USUAL_DAYS, (traced ? 3 : 1) * cycleLength(item));
  const kinds = traced ? values.length / 10 : new Set(weekday).size * new Set(season).size;
  const each = days * DAY_WORK + kinds * LOOK_UP_WORK * (shortage === "emergency" ? 8 : 2);
  // A trace's demand has no width; any other's may be as wide as the grid.
  const levels = traced ? work / each : (Math.sqrt(each * each + 4 * days * work) - each) / (2 * days);
  return levels < FEWEST_LEVELS ? undefined : Math.min(MOST_LEVELS, Math.floor(levels));
}

/** Whether it costs nothing, in the long run, never to deliver to the item. */
export function isFree({ shortage }: Scenario, item: Item): boolean {
  return longRunDemand(item) === 0 || (shortage === "emergency" ? item.roundTripCost : item.stockoutCost) === 0;
}

/** The item's subproblem on a coarse grid. It guides the search for prices, and proves nothing. */
export function subproblemOf(scenario: Scenario, item: Item, levels: number, tolerance: number): Subproblem {
  if (isFree(scenario, item)) return () => ({ cost: 0, visits: 0, units: 0 });
  if (item.ordering) return orderingSubproblem(scenario, item);
  const stock = new StockProgram(boundModel(scenario, withShortCycle(item), levels));
  return (prices) => stock.solve(prices, { tolerance, mostDays: 10 * USUAL_DAYS });
}

/** A proven lower bound on what the item costs a day in the long run, when it pays these prices. */
export function leastCostOf(scenario: Scenario, item: Item, prices: Prices, work: number): number {
  if (isFree(scenario, item)) return 0;
  if (item.ordering) return orderingSubproblem(scenario, item)(prices).cost;
  const model = boundModel(scenario, item, levelsWithin(work, scenario, item) ?? FEWEST_LEVELS);
  const width = model.cycle[0].cases[0].demand.chances.length;
  const mostDays = Math.min(100_000, (2 * work) / (model.count * (DAY_WORK + width)));
  const tolerance = model.cycle.length > 7 ? 1e-3 : mostDays > 2000 ? 1e-7 : 2e-4;
  return new StockProgram(model).leastCost(prices, { tolerance, mostDays });
}

/** The most that one trip can bring the item. */
export function mostDelivered({ shortage, fleet }: Scenario, item: Item): number {
  const { ordering, capacity, demand } = item;
  const most = truckload(fleet, item);
  if (shortage === "backlog") return most;
  if (!ordering) return Math.min(most, capacity);
  if (distributionOf(demand).variance > 0) return most;
  return Math.min(most, demand.mean * Math.max(...demand.weekday) * Math.max(...demand.season));
}

/**
 * A subproblem books a delivery on the day that its trip leaves. One that lands after midnight is held a night less, so
 * the subproblems may charge this much a day too much.
 */
export function nightAllowance({ hours, items }: Scenario): number {
  if (!hours || hours.end <= HOURS_A_DAY) return 0;
  const late = items.filter(
    ({ ordering, windows, latest }) => !ordering && (windows?.at(-1)?.[1] ?? latest) > HOURS_A_DAY,
  );
  return sum(late.map((item) => item.holdingCost * longRunDemand(item)));
}

function longRunDemand(item: Item): number {
  return item.demand.distribution === "trace" ? item.presence * item.demand.mean : meanDemand(item);
}
