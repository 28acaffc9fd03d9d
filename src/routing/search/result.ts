import { fullVisit, type Solution, type Trip, type Visit } from "../problem.ts";
import { allows } from "./data.ts";
import { lengthOfTrip } from "./legs.ts";
import { NONE } from "./memory.ts";
import { type Snapshot, state } from "./solution.ts";
import { hasSpareVehicle } from "./trips.ts";

const { data, current, totals } = state;

export function solutionOf(snapshot: Snapshot): Solution {
  const trips = tripsOf(snapshot);
  return { trips: totals.missing > 0 ? [...trips, ...hopelessTrips()] : trips };
}

/** The trips of a snapshot, or else of the current solution, on one day. */
export function tripsOf(snapshot?: Snapshot, day = 0): Trip[] {
  const { size, earlier, later, dayOf, subfleetOf } = current;
  snapshot?.restore();
  const trips: Trip[] = [];
  let vehicle = 0;
  for (let first = 0; first < totals.slots; first++) {
    if (size[first] === 0 || earlier[first] !== NONE || dayOf[first] !== day) continue;
    for (let trip = first; trip !== NONE; trip = later[trip])
      trips.push(tripBy(subfleetOf[trip], vehicle, visitsOf(trip)));
    vehicle++;
  }
  return trips;
}

function tripBy(subfleet: number, vehicle: number, visits: Visit[]): Trip {
  const { depot, type } = data.subfleets[subfleet];
  return data.problem.fleet.types ? { vehicle, depot, type, visits } : { vehicle, depot, visits };
}

function visitsOf(trip: number): Visit[] {
  const { next, site, delivered, pickedUp } = current;
  const head = data.firstHead + trip;
  const visits: Visit[] = [];
  for (let node = next[head]; node !== head; node = next[node]) {
    visits.push({ stop: site[node], delivered: delivered[node], pickedUp: pickedUp[node] });
  }
  return visits;
}

/** While vehicles are left, each required stop that could not be served gets one, for the evaluator to say why. */
function hopelessTrips(): Trip[] {
  const { problem, subfleets } = data;
  const trips: Trip[] = [];
  problem.stops.forEach(({ prize }, stop) => {
    if (prize < Infinity || current.tripOf[stop] !== NONE) return;
    const usable = [...subfleets.keys()].filter((subfleet) => allows(stop, subfleet));
    const [subfleet] = (usable.length > 0 ? usable : [0])
      .filter((subfleet) => hasSpareVehicle(subfleet, 0))
      .sort((a, b) => lengthOfTrip(stop, subfleets[a], NONE, NONE) - lengthOfTrip(stop, subfleets[b], NONE, NONE));
    if (subfleet === undefined) return;
    current.inUse[subfleet]++;
    trips.push(tripBy(subfleet, totals.vehicles + trips.length, [fullVisit(problem, stop)]));
  });
  return trips;
}
