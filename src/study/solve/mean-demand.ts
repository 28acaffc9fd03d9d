import { factorOn } from "../../demand/demand.ts";
import { networkOf } from "../../engine/day-problem.ts";
import { exceeds, sum } from "../../model/amounts.ts";
import { HOURS_A_DAY, weekdayOf } from "../../model/calendar.ts";
import type { Demand } from "../../model/demand.ts";
import { InputError } from "../../model/errors.ts";
import { truckload } from "../../model/fleet.ts";
import { hasLotSizes } from "../../model/lots.ts";
import type { Item, Scenario } from "../../model/scenario.ts";
import type { Patterns, PlanningProblem, Stock } from "../../planning/problem.ts";
import { withReserve } from "./late-sales.ts";

/** A capacity in the wrong unit would otherwise fill the memory with stops. */
const MOST_TRUCKLOADS = 1000;

/** The problem of meeting a scenario's mean demand, and what of that demand no plan can meet on its day. */
export interface MeanDemandProblem {
  problem: PlanningProblem;
  /** The item of each stop. An item that needs several vehicles on one day is that many equal stops. */
  items: number[];
  /** The items that run short whatever is planned, and what the scenario charges for that. */
  short: number[];
  stockoutCost: number;
}

/** What a scenario has that joins its days or its depots in ways that a planning problem cannot state. */
export function lackedBy({ crossDocking, hours, items, depots, products, disruptions }: Scenario): string[] {
  const stocks = depots.flatMap((depot) => depot.stocks ?? []);
  const isOneSupply =
    depots.length === 1 &&
    products.length === 1 &&
    stocks.every(({ reorder, capacity }) => !reorder && capacity === Infinity);
  return [
    ...(items.some((item) => item.shelfLife) ? ["shelf life"] : []),
    ...(items.some(hasLotSizes) ? ["whole cases, or a least delivery"] : []),
    ...(items.some(({ deadStock, initialStock }) => deadStock && initialStock < 0)
      ? ["an initial stock under the dead stock"]
      : []),
    ...(stocks.length > 0 && !isOneSupply
      ? ["depots' stock, but for one product at one depot with a daily supply and no capacity"]
      : []),
    ...(disruptions ? ["disruptions"] : []),
    ...(crossDocking ? ["cross-docks"] : []),
    ...(hours && hours.end - hours.start > HOURS_A_DAY
      ? ["vehicles that may still be out when the next day's start"]
      : []),
  ];
}

/** A stock that may be visited after midnight cannot count on that delivery until the next day. */
function isOvernight({ hours }: Scenario, { ordering, latest }: Item): boolean {
  return !ordering && hours !== undefined && Math.min(hours.end, latest) > HOURS_A_DAY;
}

/** Plans the days from day 1, with the scenario's initial stock. Its stocks must count from their dead stock. */
export function meanDemandProblem(scenario: Scenario, days: number): MeanDemandProblem {
  const network = networkOf(scenario);
  const needs: (Stock | Patterns)[] = [];
  const items: number[] = [];
  const short: number[] = [];
  let stockoutCost = 0;
  scenario.items.forEach((item, index) => {
    const open = Array.from(
      { length: days },
      (_, day) => day >= item.leadTime && item.deliveryDays[weekdayOf(scenario.calendar, day + 1)],
    );
    const demand = attainable(scenario, item, item.demand, open, item.ordering ? 0 : item.initialStock);
    const returns = attainable(scenario, item, item.returns, open, 0);
    const unmet = demand.unmet.map((amount, day) => amount + returns.unmet[day]).filter((amount) => amount > 0);
    if (unmet.length > 0) short.push(index);
    stockoutCost +=
      scenario.shortage === "emergency" ? item.roundTripCost * unmet.length : item.stockoutCost * sum(unmet);
    const overnight = isOvernight(scenario, item);
    const parts = truckloads(
      scenario,
      item,
      Math.max(largestDelivery(demand.met.slice(overnight ? 1 : 0), open), ...returns.met),
    );
    const share = (amounts: number[]): number[] => amounts.map((amount) => amount / parts);
    const need = item.ordering
      ? ordersOf(share(demand.met), share(returns.met))
      : withReserve(scenario, item, { ...stockOf(item, parts, share(demand.met), open), overnight });
    for (let part = 0; part < parts; part++) {
      needs.push(need);
      items.push(index);
    }
  });
  const stops = items.map((item) => network.stops[item]);
  const held = scenario.depots[0].stocks?.[0];
  const supply = held && { supply: { initial: held.initial, production: held.supply, holdingCost: held.holdingCost } };
  return {
    problem: { network: { ...network, stops }, days, weekday: scenario.calendar.weekday, needs, ...supply },
    items,
    short,
    stockoutCost,
  };
}

/** What is met on each day if the item is filled on all its open days, and what is then lost or owed. */
function attainable(
  scenario: Scenario,
  item: Item,
  demand: Demand | undefined,
  open: boolean[],
  initial: number,
): { met: number[]; unmet: number[] } {
  const { calendar, shortage } = scenario;
  const overnight = isOvernight(scenario, item);
  const met: number[] = [];
  const unmet: number[] = [];
  let level = initial;
  open.forEach((isOpen, day) => {
    const opening = level;
    if (item.ordering) level = isOpen ? Infinity : 0;
    else if (isOpen) level = Math.max(level, item.capacity);
    const owed = shortage === "backlog" && day > 0 ? unmet[day - 1] : 0;
    const due = owed + (demand ? item.presence * demand.mean * factorOn(demand, calendar, day + 1) : 0);
    const inTime = overnight ? opening : level;
    met.push(Math.min(due, inTime));
    unmet.push(exceeds(due, inTime) ? due - inTime : 0);
    level -= met[day];
  });
  return { met, unmet };
}

/** The most that one delivery must bring to last until the next open day. */
function largestDelivery(demand: number[], open: boolean[]): number {
  let largest = 0;
  let due = 0;
  for (let day = demand.length - 1; day >= 0; day--) {
    due += demand[day];
    if (!open[day]) continue;
    largest = Math.max(largest, due);
    due = 0;
  }
  return largest;
}

function truckloads({ name, fleet }: Scenario, item: Item, quantity: number): number {
  const held = truckload(fleet, item);
  if (!exceeds(quantity, held)) return 1;
  if (quantity <= MOST_TRUCKLOADS * held) return Math.ceil(quantity / held);
  const fault = `${name}: ${item.id} needs over ${MOST_TRUCKLOADS} truckloads on one day.`;
  throw new InputError(`${fault} Check that its demand and the vehicles' capacity are in the same unit.`);
}

function stockOf(
  { initialStock, capacity, holdingCost }: Item,
  parts: number,
  demand: number[],
  open: boolean[],
): Stock {
  return { initial: initialStock / parts, capacity: capacity / parts, minimum: 0, demand, holdingCost, open };
}

function ordersOf(orders: number[], returns: number[]): Patterns {
  const days = orders.flatMap((order, day) => (order + returns[day] > 0 ? [day] : []));
  return {
    patterns: [{ days, loads: days.map((day) => orders[day]), pickups: days.map((day) => returns[day]), cost: 0 }],
  };
}
