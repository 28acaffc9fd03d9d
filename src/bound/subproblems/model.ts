import { distributionOf, factorOn, isCounted } from "../../demand/demand.ts";
import type { Distribution } from "../../demand/distributions/distribution.ts";
import { constant } from "../../demand/distributions/tabled.ts";
import { demandVariance, meanDemand } from "../../demand/items.ts";
import { average } from "../../model/amounts.ts";
import { DAYS_A_YEAR, weekdayOf } from "../../model/calendar.ts";
import { truckload } from "../../model/fleet.ts";
import { oncePer } from "../../model/memo.ts";
import type { Item, Scenario, ShortageRule } from "../../model/scenario.ts";
import { type GridDemand, gridDemand, type Levels } from "./grid.ts";

export interface CycleDay {
  open: boolean;
  /** What the morning may reveal: that the site is present, or absent. */
  cases: { chance: number; demand: GridDemand }[];
}

/** A stocked item alone, with every delivery made on the day it is wanted and before that day's demand. */
export interface BoundModel extends Levels {
  /** The days after which the calendar repeats. */
  cycle: CycleDay[];
  rule: ShortageRule;
  holdingCost: number;
  /** For a unit, or under the emergency rule for a stockout. */
  stockoutCost: number;
  /** The most steps that one trip brings, rounded up. */
  truckload: number;
  /** Whether the site could hold more than the top level. */
  openTop: boolean;
}

const NOTHING = constant(0);
/** The most days of stock or backlog that a grid spans, where they cost next to nothing. */
const LONGEST_COVER = 200;

/** The days after which an item's demand and delivery days repeat. */
export function cycleLength({ demand, deliveryDays }: Item): number {
  const varies = (values: readonly unknown[]): boolean => values.some((value) => value !== values[0]);
  const traced = demand.distribution === "trace";
  const days = traced ? demand.values.length : varies(demand.season) ? DAYS_A_YEAR : 1;
  const weekly = varies(deliveryDays) || (!traced && varies(demand.weekday));
  return weekly && days % 7 !== 0 ? 7 * days : days;
}

/** A likeness of the item that repeats within a week. It serves to look for good prices, and proves nothing. */
export function withShortCycle(item: Item): Item {
  if (cycleLength(item) <= 7) return item;
  const { demand } = item;
  if (demand.distribution !== "trace") return { ...item, demand: { ...demand, season: [average(demand.season)] } };
  return {
    ...item,
    demand: { ...demand, distribution: "empirical", weekday: demand.weekday.map(() => 1), season: [1] },
  };
}

/** On about `mostLevels` levels, or on whole units if that takes fewer. A `span` marks the coarse grid of a group. */
export function boundModel(scenario: Scenario, item: Item, mostLevels: number, span?: Span): BoundModel {
  const { calendar, shortage: rule, fleet } = scenario;
  const { demand, presence, holdingCost } = item;
  const levels = levelsFor(scenario, item, mostLevels, span ?? widestSpan(scenario, item));
  const onGrid = oncePer((of: Distribution) =>
    gridDemand(of, levels, { stockouts: rule === "emergency", curvatures: span !== undefined }),
  );
  const cycle = Array.from({ length: cycleLength(item) }, (_, k): CycleDay => {
    // A trace is known in advance to a policy that has seen it once, so each of its days is certain.
    const today =
      demand.distribution === "trace"
        ? constant(demand.values[k % demand.values.length])
        : distributionOf(demand, factorOn(demand, calendar, k + 1));
    const cases = [{ chance: presence, demand: onGrid(today) }];
    if (presence < 1) cases.push({ chance: 1 - presence, demand: onGrid(NOTHING) });
    return { open: item.deliveryDays[weekdayOf(calendar, k + 1)], cases };
  });
  return {
    ...levels,
    cycle,
    rule,
    holdingCost,
    stockoutCost: rule === "emergency" ? item.roundTripCost : item.stockoutCost,
    truckload: Math.min(levels.count, Math.max(1, stepsTo(truckload(fleet, item), levels.step))),
    openTop: levels.count - 1 - levels.zero < stepsTo(item.capacity, levels.step),
  };
}

function stepsTo(amount: number, step: number): number {
  return Math.max(0, Math.ceil(amount / step - 1e-9));
}

/** The most stock and the deepest backlog on a grid. Any span gives a valid bound. */
export interface Span {
  top: number;
  depth: number;
}

/** The levels that a site would choose if a visit cost a round trip. */
function widestSpan({ shortage, fleet }: Scenario, item: Item): Span {
  const { capacity, roundTripCost } = item;
  const mean = meanDemand(item);
  const sd = Math.sqrt(demandVariance(item));
  const days = 1 + item.deliveryDays.filter((open) => !open).length;
  const cover = (days * mean + 5 * sd * Math.sqrt(days)) / Math.sqrt(item.presence);
  const lot = (dailyCost: number): number =>
    Math.min(LONGEST_COVER * mean, dailyCost > 0 ? Math.sqrt((2 * roundTripCost * mean) / dailyCost) : Infinity);
  const top = Math.min(capacity, cover + 1.3 * lot(item.holdingCost));
  const trucking = Math.min(LONGEST_COVER * mean, (roundTripCost * mean) / truckload(fleet, item) / item.stockoutCost);
  const depth = shortage === "backlog" ? cover + 1.3 * lot(item.stockoutCost) + trucking : 0;
  return { top, depth };
}

/**
 * The levels of use to an item that costs about so much a day, apart from its unit price. It gains nothing from a stock
 * or a backlog that alone costs more than that (Zheng and Federgruen, 1991). The margins are for waiting on others.
 */
export function spanAt(scenario: Scenario, item: Item, cost: number): Span {
  const { top, depth } = widestSpan(scenario, item);
  const busiest = (meanDemand(item) * Math.max(...item.demand.weekday)) / average(item.demand.weekday);
  const closed = item.deliveryDays.filter((open) => !open).length;
  return {
    top: Math.min(top, busiest + (1.5 * cost) / item.holdingCost || top),
    depth: Math.min(depth, closed * busiest + (2 * cost) / item.stockoutCost),
  };
}

function levelsFor({ fleet }: Scenario, item: Item, mostLevels: number, { top, depth }: Span): Levels {
  const least = (top + depth) / mostLevels || 1;
  const limits = [top === item.capacity ? top : 0, truckload(fleet, item)].filter(
    (limit) => limit > 0 && limit <= top + depth,
  );
  const step = stepFor(item, limits, least);
  const zero = stepsTo(depth, step);
  return { step, zero, count: zero + stepsTo(top, step) + 1 };
}

/** The grid loses nothing if the demand's values and the limits all lie on it, and least if the first of them does. */
function stepFor(item: Item, limits: number[], least: number): number {
  const { distribution, values, mean, sd, weekday, season } = item.demand;
  const steady = sd < 1e-6 * mean;
  const factors = distribution === "trace" ? [1] : [...new Set(weekday.flatMap((a) => season.map((b) => a * b)))];
  const listed = steady ? [mean] : values;
  if (listed.length > 0) {
    const unit = commonDivisor(listed, least / Math.max(...factors));
    const common = unit && commonDivisor([...factors.map((factor) => factor * unit), ...limits], least);
    if (common) return common;
  }
  if (least <= 1 && isCounted(item.demand)) return 1;
  const whole = Math.round(least);
  const near = Math.abs(whole - least) < 0.15 * least && limits.every((limit) => limit % whole === 0);
  if (isCounted(item.demand) && near) return whole;
  const divided = [steady ? mean : 0, ...limits].find((amount) => amount >= least);
  return divided ? divided / Math.ceil(divided / least) : least;
}

/** The greatest amount of which all these are multiples, apart from rounding error; 0 if it is under `least`. */
function commonDivisor(amounts: readonly number[], least: number): number {
  let divisor = 0;
  for (const amount of amounts) {
    for (let rest = amount; rest > 1e-7 * least; )
      [divisor, rest] = [rest, Math.abs(divisor - rest * Math.round(divisor / rest))];
    if (divisor > 0 && divisor < least) return 0;
  }
  // Dividing afresh sheds the rounding error of the remainders.
  const largest = amounts.reduce((most, amount) => Math.max(most, amount), 0);
  return divisor && largest / Math.round(largest / divisor);
}
