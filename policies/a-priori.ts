import {
  budgetOf,
  type Context,
  dayProblem,
  definePolicy,
  evaluate,
  meanLoad,
  networkOf,
  onItems,
  type Route,
  routeOf,
  routesAlong,
  type Scenario,
  type State,
  type Trip,
  tripsByVehicle,
  unsupported,
  type Visit,
  vehicleViolations,
  withAmpleFleet,
} from "../src/plugin.ts";
import { dueOrders, whyNoOwnRoutes } from "./common/levels.ts";
import { whyNotOnlyOrders } from "./on-demand.ts";

interface APrioriOptions {
  slack: number;
  iterations: number | undefined;
}

/** The plan is made once and driven all year, so it gets far more search than a day's routes. */
const PLANNING_ITERATIONS: Record<string, number> = { auto: 100_000, search: 100_000 };

/** Trips that hold every site's mean order, at least expected cost where the router can minimise that. */
function plan({ scenario, router, options }: Context<APrioriOptions>): Trip[] {
  const loads = scenario.items.map((_, item) => meanLoad(scenario, item, 1 + options.slack));
  const day = dayProblem(scenario, loads);
  if (router.features.includes("presence")) {
    day.problem.stops.forEach((stop, k) => {
      stop.presence = scenario.items[day.items[k]].presence;
    });
  }
  const budget = { ...budgetOf(scenario), iterations: options.iterations ?? PLANNING_ITERATIONS[router.name] };
  const solution = router.solve(day.problem, budget);
  const fits = evaluate(day.problem, solution).feasible;
  return onItems(day, (fits ? solution : router.solve(withAmpleFleet(day.problem), budget)).trips);
}

/** Each planned visit's share of its item's order and returns. */
function asShares(trips: Trip[], itemCount: number): Trip[] {
  const totals = Array.from({ length: itemCount }, () => ({ delivered: 0, pickedUp: 0, visits: 0 }));
  for (const { stop, delivered, pickedUp } of trips.flatMap((trip) => trip.visits)) {
    totals[stop].delivered += delivered;
    totals[stop].pickedUp += pickedUp;
    totals[stop].visits++;
  }
  return trips.map((trip) => ({
    ...trip,
    visits: trip.visits.map(({ stop, delivered, pickedUp }) => {
      const total = totals[stop];
      const share = (part: number, whole: number): number => (whole > 0 ? part / whole : 1 / total.visits);
      return { stop, delivered: share(delivered, total.delivered), pickedUp: share(pickedUp, total.pickedUp) };
    }),
  }));
}

/** A vehicle's planned trips without the absent. It keeps them if they are feasible; else the engine finds vehicles. */
function routesToday(scenario: Scenario, roster: Trip[], vehicle: number, { room, returns, open }: State): Route[] {
  const today = ({ stop, delivered, pickedUp }: Visit): Visit => ({
    stop,
    delivered: delivered * room[stop],
    pickedUp: pickedUp * returns[stop],
  });
  const isMade = ({ stop, delivered, pickedUp }: Visit): boolean => open[stop] === 1 && delivered + pickedUp > 0;
  const trips = roster
    .map(({ depot, visits }) => ({ vehicle, depot, visits: visits.map(today).filter(isMade) }))
    .filter(({ visits }) => visits.length > 0);
  if (trips.length === 0) return [];
  const { depot } = trips[0];
  const hasVehicle = vehicle < Math.min(scenario.fleet.vehicles, scenario.depots[depot].vehicles);
  const keeps = scenario.fleet.multiTrip && hasVehicle && vehicleViolations(networkOf(scenario), trips).length === 0;
  if (keeps) return trips.map((trip) => ({ ...routeOf(trip), vehicle }));
  return trips.flatMap((trip) => routesAlong(scenario, routeOf(trip).stops, depot));
}

export default definePolicy<APrioriOptions, Trip[]>({
  name: "a-priori",
  description:
    "Plans fixed routes once and skips the absent (Shi and Zhang, 2017). A route that overflows goes back to reload.",
  options: {
    slack: { type: "number", least: 0, default: 0, describe: "plan for orders this share above their mean" },
    iterations: { type: "number", least: 1, whole: true, describe: "the router's budget for the plan" },
  },
  refuses: ({ scenario }) => unsupported(scenario) ?? whyNotOnlyOrders(scenario) ?? whyNoOwnRoutes(scenario),
  train: plan,
  create({ scenario, trained }) {
    const shares = asShares(trained, scenario.items.length);
    const rosters = tripsByVehicle(shares).map((roster) => roster.map((index) => shares[index]));
    return {
      decide(state) {
        const routes = rosters.flatMap((roster, vehicle) => routesToday(scenario, roster, vehicle, state));
        return { deliveries: dueOrders(scenario, state), routes };
      },
    };
  },
  sheets: ({ scenario, trained }) => ({
    "fixed-routes.csv": {
      columns: ["route", "vehicle", "stop", "site", "planned"],
      rows: trained.flatMap(({ vehicle, visits }, route) =>
        visits.map(({ stop, delivered }, k) => [route + 1, vehicle + 1, k + 1, scenario.items[stop].id, delivered]),
      ),
    },
  }),
});
