import { definePolicy, type Route, routesAlong, truckload } from "../src/plugin.ts";
import { dueDeliveries, dueOrders, levelsSheet, type WeeklyLevels, whyNoOwnRoutes } from "./common/levels.ts";
import { OWN_LEVEL_OPTIONS, type OwnLevelOptions, ownLevels, whyNoOwnLevels } from "./common/own-levels.ts";
import { withStockRules } from "./common/stock-rules.ts";

const policy = definePolicy<OwnLevelOptions, WeeklyLevels>({
  name: "direct",
  description: "Each site follows its own (s,S), and every delivery is a round trip of its own.",
  options: OWN_LEVEL_OPTIONS,
  refuses: (context) => whyNoOwnRoutes(context.scenario) ?? whyNoOwnLevels(context),
  train: ownLevels,
  create({ scenario, trained }) {
    const { items, fleet } = scenario;
    const truckloads = Float64Array.from(items, (item) => truckload(fleet, item));
    const takesOrders = items.some((item) => item.ordering);
    const roundTrips = items.map((_, item): Route => ({ stops: [item] }));
    return {
      decide(state) {
        const deliveries = dueDeliveries(trained, state);
        if (takesOrders) deliveries.push(...dueOrders(scenario, state));
        const routes: Route[] = [];
        for (const delivery of deliveries) {
          const { item, quantity, pickup = 0 } = delivery;
          if (quantity <= truckloads[item] && pickup <= truckloads[item]) routes.push(roundTrips[item]);
          else routes.push(...routesAlong(scenario, [delivery], items[item].nearestDepot));
        }
        return { deliveries, routes };
      },
    };
  },
  sheets: ({ scenario, trained }) => levelsSheet(scenario, trained),
});

export default withStockRules(policy);
