import {
  type Delivery,
  definePolicy,
  type Levels,
  type Route,
  routeOf,
  routesAlong,
  type Scenario,
  type Trip,
  tripsFor,
  unsupported,
} from "../src/plugin.ts";
import { ALLOCATION } from "./common/cost-shares.ts";
import { whyNoLevels, whyNoOwnRoutes } from "./common/levels.ts";
import { type ZhaoOptions, ZhaoPlanner } from "./common/zhao.ts";
import { virtualDeliveries, virtualLevels } from "./fixed-partition/virtual-customer.ts";
import { zonesOf } from "./fixed-partition/zones.ts";

interface PartitionOptions extends ZhaoOptions {
  form: "dynamic" | "virtual";
  cover: number | undefined;
}

function whyNoZones({ items }: Scenario, form: PartitionOptions["form"]): string | undefined {
  const stocked = items.filter((item) => !item.ordering);
  const unzoned = stocked.find((item) => item.zone === undefined);
  if (unzoned && stocked.some((item) => item.zone !== undefined)) {
    return `site ${unzoned.id} has no zone, though others have. Give every site a zone, or none.`;
  }
  const terms = new Set(stocked.map((item) => [item.product, item.leadTime, ...item.deliveryDays].join()));
  if (form === "virtual" && terms.size > 1) {
    return "sites pool into a virtual customer only with one product, lead time and set of delivery days. Use form=dynamic.";
  }
  return undefined;
}

export default definePolicy<PartitionOptions, { tour: Trip; week: (Levels | undefined)[] }[]>({
  name: "fixed-partition",
  description: "Sites are cut into zones that are served apart from each other (Zhao et al., 2014, section 2.2.2).",
  options: {
    form: {
      type: "choice",
      choices: ["dynamic", "virtual"],
      default: "dynamic",
      describe: "Algorithm 2 within each zone (dynamic), or each zone as one customer on a fixed tour (virtual)",
    },
    allocation: ALLOCATION,
    cover: {
      type: "number",
      least: 0.1,
      describe: "days of a zone's mean demand that fill a vehicle; by default the cheapest",
    },
  },
  refuses: ({ scenario, options }) =>
    unsupported(scenario) ??
    whyNoOwnRoutes(scenario) ??
    whyNoLevels(scenario.items) ??
    whyNoZones(scenario, options.form),
  train: (context) =>
    zonesOf(context, context.options.cover).map((tour) => ({
      tour,
      week: context.options.form === "virtual" ? virtualLevels(context.scenario, tour) : [],
    })),
  create(context) {
    const { scenario, router, options, trained } = context;
    const planner = options.form === "dynamic" ? new ZhaoPlanner(context) : undefined;
    const members = trained.map(({ tour }) => tour.visits.map(({ stop }) => stop).sort((a, b) => a - b));
    const routesOf = (loads: Delivery[], { depot }: Trip): Route[] =>
      planner ? tripsFor(scenario, router, loads).map(routeOf) : routesAlong(scenario, loads, depot);
    return {
      decide(state) {
        const byZone = trained.map(({ tour, week }, zone) =>
          planner
            ? planner.algorithm2(state, members[zone])
            : virtualDeliveries(scenario, tour, week[state.weekday], state),
        );
        return {
          deliveries: byZone.flat(),
          routes: byZone.flatMap((loads, zone) => routesOf(loads, trained[zone].tour)),
        };
      },
    };
  },
  sheets: ({ scenario, trained }) => ({
    "zones.csv": {
      columns: ["zone", "stop", "site"],
      rows: trained.flatMap(({ tour }, zone) =>
        tour.visits.map(({ stop }, k) => [zone + 1, k + 1, scenario.items[stop].id]),
      ),
    },
  }),
});
