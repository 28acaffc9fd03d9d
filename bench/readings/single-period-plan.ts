import { LEVELS, refillQuantity } from "../../policies/refill/matrix.ts";
import { routeCostsOf } from "../../policies/refill/route-costs.ts";
import { periodCost } from "../../policies/single-period/stock-costs.ts";
import { average, type Decider, DemandSource, exceeds, type Item, type Scenario, sum } from "../../src/plugin.ts";

/** The short simulation of Gruler et al. (2020). */
const RUNS = 30;

export interface Reading {
  /** A period is planned from the mean of the runs' stocks, and not from each of them. */
  meanStock?: boolean;
  /** What prices holding and stockouts; the demand's distribution by default. */
  demand?: "sampled" | "mean";
  /** Only the first period is planned. */
  repeated?: boolean;
  /** All sites take the same level. */
  uniform?: boolean;
  /** The planned quantities are sent whatever the stock is, as far as there is room. */
  quantities?: boolean;
}

/** The holding and stockout cost of an item's period, by its stock after the delivery. */
type StockCost = (item: number, stock: number) => number;

function loadsOf({ items }: Scenario, levels: number[], stock: number[]): Float64Array {
  return Float64Array.from(levels, (level, i) => refillQuantity(level * items[i].capacity, stock[i]));
}

/** The levels that cost least in one period, on average over these opening stocks: a descent from the best uniform level. */
function cheapestLevels(scenario: Scenario, stocks: number[][], stockCost: StockCost, uniform: boolean): number[] {
  const routes = routeCostsOf(scenario);
  const byLevel = scenario.items.map(({ capacity }, i) =>
    LEVELS.map((level) => average(stocks.map((stock) => stockCost(i, Math.max(stock[i], level * capacity))))),
  );
  const own = (item: number, level: number): number => byLevel[item][LEVELS.indexOf(level)];
  const costOf = (levels: number[]): number =>
    sum(levels.map((level, i) => own(i, level))) +
    average(stocks.map((stock) => routes.of(loadsOf(scenario, levels, stock))));
  const starts = LEVELS.map((level) => scenario.items.map(() => level)).map((levels) => ({
    levels,
    cost: costOf(levels),
  }));
  let [best] = starts.sort((a, b) => a.cost - b.cost);
  for (let before = Infinity; !uniform && best.cost < before; ) {
    before = best.cost;
    for (const [i, { roundTripCost }] of scenario.items.entries()) {
      for (const level of LEVELS) {
        // Routes cannot make up for more than a trip to the site.
        if (level === best.levels[i] || own(i, level) - own(i, best.levels[i]) > roundTripCost) continue;
        const levels = best.levels.with(i, level);
        const cost = costOf(levels);
        if (exceeds(best.cost, cost)) best = { levels, cost };
      }
    }
  }
  return best.levels;
}

function realised({ roundTripCost, holdingCost }: Item, stock: number, demand: number): number {
  return exceeds(demand, stock) ? roundTripCost : holdingCost * (stock - demand);
}

/** Plans one period after another on training demand, each for its own cost alone, and then keeps to the plan. */
export function singlePeriodPlan(scenario: Scenario, reading: Reading): Decider {
  const { items, seed, days } = scenario;
  const source = new DemandSource(scenario, { seed, replication: 0, use: "training" });
  const expected = items.map((item) => periodCost(scenario, item, 1, true));
  const plan: { levels: number[]; loads: Float64Array }[] = [];
  let stocks = Array.from({ length: reading.meanStock ? 1 : RUNS }, () => items.map((item) => item.initialStock));
  for (let day = 1; day <= days; day++) {
    const demands = Array.from({ length: RUNS }, () => {
      source.draw(day);
      return [...source.demand];
    });
    const stockCost: StockCost = (i, stock) => {
      if (reading.demand === "mean") return realised(items[i], stock, items[i].demand.mean);
      return reading.demand
        ? average(demands.map((demand) => realised(items[i], stock, demand[i])))
        : expected[i](stock);
    };
    const levels =
      reading.repeated && day > 1
        ? plan[0].levels
        : cheapestLevels(scenario, stocks, stockCost, reading.uniform ?? false);
    plan.push({ levels, loads: loadsOf(scenario, levels, stocks[0]) });
    stocks = stocks.map((stock, run) =>
      items.map(({ capacity }, i) => {
        const left = (demand: number[]): number => Math.max(0, Math.max(stock[i], levels[i] * capacity) - demand[i]);
        return reading.meanStock ? average(demands.map(left)) : left(demands[run]);
      }),
    );
  }
  return {
    decide({ day, position, room }) {
      const { levels, loads } = plan[day - 1];
      const sent = reading.quantities
        ? loads.map((load, i) => Math.min(load, room[i]))
        : loadsOf(scenario, levels, Array.from(position));
      return { deliveries: [...sent].flatMap((quantity, item) => (quantity > 0 ? [{ item, quantity }] : [])) };
    },
  };
}
