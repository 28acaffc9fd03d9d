import { sum } from "../../model/amounts.ts";
import { tripLength } from "../evaluate.ts";
import type { RoutingProblem, Stop, Trip } from "../problem.ts";
import type { Feature } from "../router.ts";
import { savingsSolution } from "../savings.ts";
import { schedule } from "../schedule.ts";
import { data } from "./data.ts";

/** Fewer are inserted as well, and sooner. */
const FEW_STOPS = 15;
const NEIGHBOURS = 20;
/** A savings trip that takes more of a vehicle's day than this was planned for the wrong limit. */
const MOST_OF_A_DAY = 1.3;

const UNHEEDED: Feature[] = ["types", "dimensions", "compartments", "ends", "releases", "backhauls", "missingRoads"];

/**
 * Trips to start from, by the savings method, where that heeds enough of the problem. They may break other limits.
 * Other `stops` may stand in for the problem's, and the trips then index those.
 */
export function savingsTrips(stops: Stop[] = data.problem.stops, neighbours = NEIGHBOURS): Trip[] {
  const problem = { ...data.problem, stops };
  const packs = data.multiTrip && data.hasDuties;
  if (data.features.some((feature) => UNHEEDED.includes(feature))) return [];
  if (data.depots > 1 || data.hasWindows || (stops.length < FEW_STOPS && !packs)) return [];
  const { trips } = savingsSolution(problem, neighbours);
  const parts = trips.map((trip) => (data.hasDuties ? partOfDay(problem, trip) : 0));
  if (parts.some((part) => !(part <= MOST_OF_A_DAY))) return [];
  return data.multiTrip ? shareOut(trips, parts) : trips;
}

function partOfDay(problem: RoutingProblem, trip: Trip): number {
  const { fleet, depots } = problem;
  const [{ start, end }] = schedule(problem, [trip]);
  const day = Math.min(fleet.shift, depots[0].latest - depots[0].earliest);
  return Math.max((end - start) / day, tripLength(problem, trip) / fleet.range);
}

/** Longest first, each to the least busy of the fewest vehicles that could do the work in all. */
function shareOut(trips: Trip[], parts: number[]): Trip[] {
  const { fleet, depots } = data.problem;
  const vehicles = Math.max(1, Math.floor(Math.min(Math.ceil(sum(parts)), fleet.vehicles, depots[0].vehicles)));
  const busy = new Float64Array(vehicles);
  return [...parts.keys()]
    .sort((a, b) => parts[b] - parts[a])
    .map((index) => {
      const vehicle = busy.reduce((least, part, other) => (part < busy[least] ? other : least), 0);
      busy[vehicle] += parts[index];
      return { ...trips[index], vehicle };
    });
}
