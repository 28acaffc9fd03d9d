import { sum } from "../../../model/amounts.ts";
import { stream } from "../../../model/random.ts";
import { evaluate } from "../../../routing/evaluate.ts";
import type { RoutingProblem, Solution } from "../../../routing/problem.ts";
import type { Router, SolveOptions } from "../../../routing/router.ts";
import { makeNetwork, type Network } from "../../common/network.ts";
import { sweep } from "../../common/sweep.ts";
import { cutIntoTrips, Tour } from "../../common/tour.ts";
import { Assignment } from "./assignment.ts";
import { NEIGHBOURHOODS } from "./neighbourhoods.ts";
import { type Budget, makePlan, TabuSearch } from "./search.ts";

/** The paper's iterations for each phase. */
const ITERATIONS = 100;

/** Li, Da and He (2010). docs/background/paper-routers.md lists the choices made where the paper is silent. */
export const tabuRouter: Router = {
  name: "tabu",
  description: "Li, Da and He's tabu search: fewest vehicles, then least distance",
  features: ["capacity", "pickups", "shift", "fleet", "multiTrip", "oversize"],
  maxStops: 1000,
  solve(problem: RoutingProblem, options: SolveOptions = {}): Solution {
    const network = makeNetwork(problem);
    const start = sweep(network, problem.distances);
    const budget = budgetOf(options);
    const run = (): Solution =>
      fitToFleet(network, new TabuSearch(network, start, budget).run(NEIGHBOURHOODS).tours, budget);
    let best = run();
    // A time limit alone is spent as the paper spends it: on further runs, of which the best is kept.
    while (options.time && options.iterations === undefined && !budget.expired()) {
      const next = run();
      const [a, b] = [evaluate(problem, next), evaluate(problem, best)];
      if ((a.violations.length - b.violations.length || a.vehicles - b.vehicles || a.distance - b.distance) < 0)
        best = next;
    }
    return best;
  },
};

/** The second phase of the paper's two-phase baseline: trips that are routed already go to the fewest vehicles. */
export function packTrips(problem: RoutingProblem, { trips }: Solution): Solution {
  const network = makeNetwork(problem);
  const orders = trips.map(({ visits }) => visits.map(({ stop }) => stop + 1));
  return pack(network, orders);
}

function budgetOf({ seed = 1, iterations = ITERATIONS, time }: SolveOptions): Budget {
  return {
    iterations,
    random: stream(seed, "tabu"),
    expired: () => time !== undefined && time.elapsed() >= time.seconds,
  };
}

/** The vehicles that the trips' total time calls for. */
function fleetBound({ multiTrip, vehicles, shift, directTimes }: Network, tours: Tour[]): number {
  if (!multiTrip) return vehicles;
  const total = sum(tours.map((tour) => tour.duration)) + sum(directTimes);
  return Math.min(vehicles, Math.ceil(total / shift - 1e-9) || 1);
}

/** Searches with overtime at a penalty, from the fleet bound up, adding a vehicle each time that overtime remains. */
function fitToFleet(network: Network, shortest: Tour[], budget: Budget): Solution {
  let tours = shortest;
  for (let vehicles = fleetBound(network, tours); ; vehicles++) {
    const assignment = new Assignment(network, vehicles);
    let plan = makePlan(network, tours, assignment);
    if (plan.overtime > 0) plan = new TabuSearch(network, tours, budget, assignment).run(NEIGHBOURHOODS);
    tours = plan.tours;
    if (plan.overtime === 0) return toSolution(network, tours, assignment);
    if (vehicles >= network.vehicles || vehicles > tours.length + network.direct.length || budget.expired()) break;
  }
  const pieces = tours.flatMap((tour) => cutIntoTrips(network, tour.stops(), network.shift));
  return pack(network, pieces);
}

function pack(network: Network, orders: number[][]): Solution {
  const tours = orders.map((stops) => new Tour(network, stops));
  const most = Math.min(network.vehicles, tours.length + network.direct.length);
  for (let vehicles = fleetBound(network, tours); ; vehicles++) {
    const assignment = new Assignment(network, vehicles);
    if (vehicles >= most || makePlan(network, tours, assignment).overtime === 0) {
      return toSolution(network, tours, assignment);
    }
  }
}

function toSolution(network: Network, tours: Tour[], assignment: Assignment): Solution {
  makePlan(network, tours, assignment);
  const routed = tours.map((tour) => tour.stops().map((node) => network.visits[node - 1]));
  const all = [...routed, ...network.direct.map(({ visits }) => visits)];
  const trips = all.map((visits, trip) => ({ vehicle: assignment.vehicleOf[trip], depot: 0, visits }));
  return { trips: trips.sort((a, b) => a.vehicle - b.vehicle) };
}
