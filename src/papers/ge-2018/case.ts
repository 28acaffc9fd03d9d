import { matrixDistances } from "../../model/distances.ts";
import type { CrossDockProblem, CrossDockSolution } from "../../routing/cross-dock/problem.ts";
import { fullVisit, makeProblem, type RoutingProblem, type Trip } from "../../routing/problem.ts";
import type { Files } from "../../scenario/files.ts";
import { publishedRows } from "../common/files.ts";

/** Section 4.1 of Ge and Zou (2018). Tonnes, kilometres, minutes and yuan. */
const TRUCK = { capacity: 4.49, costPerDistance: 0.19 * 6.17 };
const TRIP_COSTS = { pickup: 97, delivery: 105 };
const PRODUCT_OF_DOCK: Record<string, number> = { C1: 1, C2: 1, C3: 2, C4: 3 };
const DOCKS = Object.keys(PRODUCT_OF_DOCK);
const PRODUCTS = [1, 2, 3];

export interface PrintedRoute {
  stage: "pickup" | "delivery";
  route: string;
  km: number;
  driving_minutes: number;
  total_minutes: number;
  cost: number;
}

interface SiteRow {
  id: number;
  product: number;
  tonnes: number;
  loading_minutes?: number;
  unloading_minutes?: number;
}

export interface PrintedCase {
  problem: CrossDockProblem;
  solution: CrossDockSolution;
  /** In the order of the solution's trips, pickups first. */
  routes: PrintedRoute[];
}

/**
 * The paper's case with its printed routes. The road matrix is not printed, so each route's length and driving time
 * are spread evenly over its own legs: the problem prices these routes, and no others.
 */
export async function printedCase(files: Files): Promise<PrintedCase> {
  const routes = await publishedRows<PrintedRoute>(files, "ge-2018", "published-routes.csv");
  const suppliers = await publishedRows<SiteRow>(files, "ge-2018", "suppliers.csv");
  const stores = await publishedRows<SiteRow>(files, "ge-2018", "stores.csv");
  const pickups = stageOf("pickup", suppliers, routes);
  const deliveries = stageOf("delivery", stores, routes);
  const problem = {
    pickups: pickups.problem,
    deliveries: deliveries.problem,
    pickupProducts: suppliers.map(({ product }) => PRODUCTS.indexOf(product)),
    deliveryProducts: stores.map(({ product }) => PRODUCTS.indexOf(product)),
    products: PRODUCTS.map(String),
    sortingTime: 0,
    timeLimit: Infinity,
  };
  return { problem, solution: { pickups: { trips: pickups.trips }, deliveries: { trips: deliveries.trips } }, routes };
}

function stageOf(
  stage: PrintedRoute["stage"],
  sites: SiteRow[],
  routes: PrintedRoute[],
): { problem: RoutingProblem; trips: Trip[] } {
  const size = DOCKS.length + sites.length;
  const [km, minutes] = [0, 1].map(() => Array.from({ length: size }, () => new Float64Array(size)));
  const paths = routes
    .filter((printed) => printed.stage === stage)
    .map((printed) => {
      const [dock, ...ids] = printed.route.split("-").slice(0, -1);
      const depot = DOCKS.indexOf(dock);
      const stops = ids.map((id) => sites.findIndex((s) => s.id === Number(id) && s.product === PRODUCT_OF_DOCK[dock]));
      const places = [depot, ...stops.map((stop) => DOCKS.length + stop), depot];
      for (let leg = 0; leg <= stops.length; leg++) {
        km[places[leg]][places[leg + 1]] = printed.km / (stops.length + 1);
        minutes[places[leg]][places[leg + 1]] = printed.driving_minutes / (stops.length + 1);
      }
      return { depot, stops };
    });
  const problem = makeProblem({
    distances: matrixDistances(km),
    durations: matrixDistances(minutes),
    depots: DOCKS.map((id, place) => ({ id, place })),
    stops: sites.map((site, stop) => ({
      id: `${site.id} (product ${site.product})`,
      place: DOCKS.length + stop,
      [stage]: site.tonnes,
      service: site.loading_minutes ?? site.unloading_minutes,
      depots: DOCKS.flatMap((id, dock) => (PRODUCT_OF_DOCK[id] === site.product ? [dock] : [])),
    })),
    fleet: { ...TRUCK, tripCost: TRIP_COSTS[stage] },
  });
  const trips = paths.map(({ depot, stops }, vehicle) => ({
    vehicle,
    depot,
    visits: stops.map((stop) => fullVisit(problem, stop)),
  }));
  return { problem, trips };
}
