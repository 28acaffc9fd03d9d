import {
  cutLevels,
  type Delivery,
  definePolicy,
  positionLimit,
  routesAlong,
  stockModelOf,
  type Trip,
  unsupported,
} from "../src/plugin.ts";
import { ALLOCATION, type Allocation, costShares } from "./common/cost-shares.ts";
import {
  isDue,
  levelsSheet,
  stockedItems,
  topUp,
  type WeeklyLevels,
  weeklyLevels,
  whyNoLevels,
  whyNoOwnRoutes,
} from "./common/levels.ts";
import { byDepot, tourOf } from "./common/tours.ts";

export default definePolicy<{ allocation: Allocation }, { tours: Trip[]; week: WeeklyLevels }>({
  name: "fixed-route",
  description: "When any site is due, the whole tour of its depot is driven and every site is raised to its level.",
  options: { allocation: ALLOCATION },
  refuses: ({ scenario }) => unsupported(scenario) ?? whyNoOwnRoutes(scenario) ?? whyNoLevels(scenario.items),
  train(context) {
    const { scenario, options } = context;
    const tours = byDepot(scenario, stockedItems(scenario)).map(({ depot, items }) => tourOf(context, items, depot));
    const shares = costShares(scenario, tours, options.allocation);
    const week = weeklyLevels(scenario, (index, days) => {
      const item = scenario.items[index];
      return cutLevels(stockModelOf(scenario, item, days), shares[index], positionLimit(item));
    });
    return { tours, week };
  },
  create: ({ scenario, trained: { tours, week } }) => ({
    decide(state) {
      const { reorderPoint, orderUpTo } = week[state.weekday];
      const load = (item: number): Delivery => ({ item, quantity: topUp(state, item, orderUpTo[item]) });
      const driven = tours
        .filter(({ visits }) =>
          visits.some(({ stop }) => isDue(state.position[stop], reorderPoint[stop], orderUpTo[stop])),
        )
        .map(({ depot, visits }) => ({
          depot,
          loads: visits.flatMap(({ stop }) => (state.open[stop] ? load(stop) : [])),
        }));
      return {
        deliveries: driven.flatMap(({ loads }) => loads),
        routes: driven.flatMap(({ depot, loads }) => routesAlong(scenario, loads, depot)),
      };
    },
  }),
  sheets: ({ scenario, trained }) => levelsSheet(scenario, trained.week),
});
