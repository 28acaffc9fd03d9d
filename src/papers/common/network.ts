import { exceeds, sum } from "../../model/amounts.ts";
import { between } from "../../model/distances.ts";
import { type RoutingProblem, type Trip, travelTime, type Visit } from "../../routing/problem.ts";
import { sendFullLoads } from "../../routing/truckloads.ts";

export const DEPOT = 0;

/** A problem of one depot and one vehicle type as arrays over nodes: the depot, then one node for each stop. */
export interface Network {
  size: number;
  places: number[];
  /** Row by row. Time includes the service at the destination, and the loading before a trip. */
  distance: Float64Array;
  time: Float64Array;
  delivery: Float64Array;
  pickup: Float64Array;
  capacity: number;
  /** The longest a vehicle may work. */
  shift: number;
  vehicles: number;
  multiTrip: boolean;
  /** Distance per unit of time. */
  speed: number;
  /** The visit of node k is `visits[k - 1]`. */
  visits: Visit[];
  /** The full loads of oversize stops, which need a vehicle but no routing. */
  direct: Trip[];
  directTimes: number[];
}

/** How far a value is over a limit, rounding errors aside. */
export function excess(value: number, limit: number): number {
  return exceeds(value, limit) ? value - limit : 0;
}

export function makeNetwork(problem: RoutingProblem): Network {
  const { stops, fleet } = problem;
  const [depot] = problem.depots;
  const direct: Trip[] = [];
  const visits = stops.map((_, stop) => sendFullLoads(problem, stop, direct));
  const places = [depot.place, ...stops.map(({ place }) => place)];
  const size = places.length;
  const distance = new Float64Array(size * size);
  const time = new Float64Array(size * size);
  let driving = 0;
  for (let from = 0; from < size; from++) {
    for (let to = 0; to < size; to++) {
      if (from === to) continue;
      const travel = travelTime(problem, places[from], places[to]);
      driving += travel;
      distance[from * size + to] = between(problem.distances, places[from], places[to]);
      time[from * size + to] = travel + (to === DEPOT ? fleet.loadingTime : stops[to - 1].service);
    }
  }
  return {
    size,
    places,
    distance,
    time,
    delivery: Float64Array.from([0, ...visits.map((visit) => visit.delivered)]),
    pickup: Float64Array.from([0, ...visits.map((visit) => visit.pickedUp)]),
    capacity: fleet.capacity,
    shift: Math.min(fleet.shift, depot.latest - depot.earliest),
    vehicles: Math.min(fleet.vehicles, depot.vehicles),
    multiTrip: fleet.multiTrip,
    speed: (driving > 0 && sum(distance) / driving) || 1,
    visits,
    direct,
    directTimes: direct.map(({ visits: [{ stop }] }) => time[stop + 1] + time[(stop + 1) * size]),
  };
}
