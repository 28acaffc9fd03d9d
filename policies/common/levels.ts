import {
  cutLevels,
  type Delivery,
  daysToCover,
  type Item,
  isOpen,
  type Levels,
  meanDemand,
  oncePer,
  positionLimit,
  type Scenario,
  type Sheet,
  type State,
  type StockModel,
  stockModelOf,
  WEEKDAYS,
} from "../../src/plugin.ts";

export function stockedItems({ items }: Scenario): number[] {
  return items.flatMap((item, i) => (item.ordering ? [] : [i]));
}

/** Why these items have no optimal levels, if they have none. */
export function whyNoLevels(items: readonly Item[]): string | undefined {
  const unbounded = items.find(
    (item) =>
      !item.ordering && !item.shelfLife && item.holdingCost === 0 && item.capacity === Infinity && meanDemand(item) > 0,
  );
  return (
    unbounded &&
    `site ${unbounded.id} has neither a holding_cost nor a capacity, so more stock is always better. Give it one.`
  );
}

export function whyNoOwnRoutes({ crossDocking }: Scenario): string | undefined {
  return (
    crossDocking && "it makes its own routes, and routes through cross-docks are the router's. Use s-S or on-demand."
  );
}

/** `make`, for each weekday from Monday, of the days that a delivery decided then must last. Closed days get undefined. */
export function byWeekday<Value>(
  { calendar }: Scenario,
  item: Item,
  make: (days: number) => Value,
): (Value | undefined)[] {
  const made = new Map<number, Value>();
  return WEEKDAYS.map((_, weekday) => {
    const day = 1 + weekday - calendar.weekday;
    if (!isOpen(item, calendar, day)) return undefined;
    const days = daysToCover(item, calendar, day);
    if (!made.has(days)) made.set(days, make(days));
    return made.get(days);
  });
}

/** For each weekday from Monday, each item's levels. The reorder point is -Infinity where it is never due. */
export type WeeklyLevels = { reorderPoint: Float64Array; orderUpTo: Float64Array }[];

export function weeklyLevels(
  scenario: Scenario,
  levelsOf: (item: number, days: number) => Omit<Levels, "cost">,
): WeeklyLevels {
  const blank = (): Float64Array => new Float64Array(scenario.items.length).fill(-Infinity);
  const week = WEEKDAYS.map(() => ({ reorderPoint: blank(), orderUpTo: blank() }));
  for (const item of stockedItems(scenario)) {
    byWeekday(scenario, scenario.items[item], (days) => levelsOf(item, days)).forEach((levels, weekday) => {
      week[weekday].reorderPoint[item] = levels?.reorderPoint ?? -Infinity;
      week[weekday].orderUpTo[item] = levels?.orderUpTo ?? -Infinity;
    });
  }
  return week;
}

/** The share of a stock level that is put down to the rounding error of subtracting days of demand from it. */
const ROUNDING_ERROR = 1e-9;

/** Whether a position is at or under the reorder point, but for rounding error. */
export function isDue(position: number, reorderPoint: number, orderUpTo: number): boolean {
  return position <= reorderPoint + ROUNDING_ERROR * orderUpTo;
}

/** What raises the item's position to this level, as far as it has room. Rounding error is not worth a visit. */
export function topUp({ position, room }: State, item: number, level: number): number {
  const quantity = Math.min(level - position[item], room[item]);
  return quantity > ROUNDING_ERROR * Math.abs(position[item]) ? quantity : 0;
}

export function dueDeliveries(week: WeeklyLevels, state: State): Delivery[] {
  const { reorderPoint, orderUpTo } = week[state.weekday];
  const { position } = state;
  const deliveries: Delivery[] = [];
  for (let item = 0; item < position.length; item++) {
    if (!isDue(position[item], reorderPoint[item], orderUpTo[item])) continue;
    const quantity = topUp(state, item, orderUpTo[item]);
    if (quantity > 0) deliveries.push({ item, quantity });
  }
  return deliveries;
}

/** Today's orders and returns of the ordering items. */
export function dueOrders({ items }: Scenario, { room, returns, open }: State): Delivery[] {
  return items.flatMap(({ ordering }, item) =>
    ordering && open[item] && room[item] + returns[item] > 0
      ? [{ item, quantity: room[item], pickup: returns[item] }]
      : [],
  );
}

/** One row for each item and pair of levels, with the weekdays on which they hold. */
export function levelsSheet(scenario: Scenario, week: WeeklyLevels): Record<string, Sheet> {
  const rows = stockedItems(scenario).flatMap((item) => {
    const { site, product, deadStock = 0 } = scenario.items[item];
    const distinct = new Map<string, { levels: (number | string)[]; weekdays: string[] }>();
    week.forEach(({ reorderPoint, orderUpTo }, weekday) => {
      if (orderUpTo[item] === -Infinity) return;
      const levels =
        reorderPoint[item] === -Infinity
          ? ["never", ""]
          : [reorderPoint[item] + deadStock, orderUpTo[item] + deadStock];
      const entry = distinct.get(levels.join()) ?? { levels, weekdays: [] };
      entry.weekdays.push(WEEKDAYS[weekday]);
      distinct.set(levels.join(), entry);
    });
    const labels = [scenario.sites[site].id, scenario.products[product]];
    return [...distinct.values()].map(({ levels, weekdays }) => [...labels, weekdays.join(" "), ...levels]);
  });
  return { "levels.csv": { columns: ["site", "product", "weekdays", "reorder_point", "order_up_to"], rows } };
}

/**
 * Costs that agree in four digits, as shares of the item's round trip, have the same levels. On a larger grid than this,
 * where the search is slower, two digits will do.
 */
const FEW_LEVELS = 60;

/** The paper's levels of an item on a weekday on which it is open, for a delivery cost that changes from day to day. */
export type LevelsAtCost = (item: number, weekday: number, cost: number) => Levels;

export const levelsAtCost = oncePer((scenario: Scenario): LevelsAtCost => {
  const dearest = scenario.items.reduce((most, item) => Math.max(most, item.roundTripCost), 0) || 1;
  const tables = scenario.items.map((item) => {
    const limit = positionLimit(item);
    const unit = item.roundTripCost || dearest;
    const prepare = (model: StockModel): ((cost: number) => Levels) => {
      const known = new Map<number, Levels>();
      const small = model.exact && cutLevels(model, item.roundTripCost, limit).orderUpTo <= FEW_LEVELS;
      return (cost) => {
        const share = (cost / unit) * (1 + ROUNDING_ERROR);
        const scale = 10 ** ((small ? 3 : 1) - Math.floor(Math.log10(share)));
        const key = cost > 0 ? (Math.round(share * scale) / scale) * unit : 0;
        if (!known.has(key)) known.set(key, cutLevels(model, key, limit));
        return known.get(key) as Levels;
      };
    };
    return item.ordering ? [] : byWeekday(scenario, item, (days) => prepare(stockModelOf(scenario, item, days)));
  });
  return (item, weekday, cost) => (tables[item][weekday] as (cost: number) => Levels)(cost);
});
