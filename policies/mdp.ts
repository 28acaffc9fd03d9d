import {
  definePolicy,
  type Item,
  type OrderTable,
  optimalLevels,
  optimalOrders,
  positionLimit,
  type StockModel,
  stockModelOf,
} from "../src/plugin.ts";
import { byWeekday, topUp, whyNoLevels } from "./common/levels.ts";
import { withStockRules } from "./common/stock-rules.ts";

/** The best (s,S) only sizes the range of positions, with room to spare; the rule within it is free. */
function solve(item: Item, model: StockModel): OrderTable | undefined {
  if (model.cost(0) === 0) return undefined;
  const limit = Math.min(positionLimit(item), model.most ?? Infinity);
  const { reorderPoint, orderUpTo } = optimalLevels(model, item.roundTripCost, limit);
  const highest = Math.floor(Math.min(limit / model.step, (1.5 * orderUpTo) / model.step + 10) + 1e-9);
  const lowest = model.backlog ? Math.floor(Math.min(0, (1.5 * reorderPoint) / model.step)) - 5 : 0;
  return optimalOrders(model, item.roundTripCost, lowest, highest);
}

const policy = definePolicy<object, (OrderTable | undefined)[][]>({
  name: "mdp",
  description:
    "Solves each site's Markov decision process at its round-trip cost, and routes the due sites together. " +
    "A stand-in for the 2006 method that Zhao et al. (2014) compare with.",
  options: {},
  refuses: ({ scenario }) => whyNoLevels(scenario.items),
  train: ({ scenario }) =>
    scenario.items.map((item) =>
      item.ordering ? [] : byWeekday(scenario, item, (days) => solve(item, stockModelOf(scenario, item, days))),
    ),
  create: ({ trained }) => ({
    decide: (state) => ({
      deliveries: trained.flatMap((week, item) => {
        const table = week[state.weekday];
        if (!table) return [];
        const level = Math.max(table.lowest, Math.round(state.position[item] / table.step + 1e-9));
        const target = table.targets[level - table.lowest] ?? level;
        return target > level ? [{ item, quantity: topUp(state, item, target * table.step) }] : [];
      }),
    }),
  }),
});

export default withStockRules(policy);
