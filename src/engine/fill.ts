import { descendingBy, exceeds, sum } from "../model/amounts.ts";
import { typeOf } from "../model/fleet.ts";
import { tripsByVehicle } from "../routing/evaluate.ts";
import { loadingPlan } from "../routing/load.ts";
import type { RoutingProblem, Trip, Visit } from "../routing/problem.ts";
import { canDrive } from "../routing/vehicle.ts";

/**
 * The trips with their compartments filled, as far as `extra` lets each item have more. Compartments in use are topped
 * up; an empty one goes to an item at one of the trip's sites that can take all of it. No route changes.
 */
export function withCompartmentsFilled(
  network: RoutingProblem,
  trips: readonly Trip[],
  extra: ReadonlyMap<number, number>,
): Trip[] {
  const left = new Map(extra);
  const atPlace = new Map<number, number[]>();
  for (const item of extra.keys()) {
    const { place } = network.stops[item];
    atPlace.set(place, [...(atPlace.get(place) ?? []), item]);
  }
  return tripsByVehicle(trips).flatMap((indexes) => {
    const roster = indexes.map((index) => trips[index]);
    const { compartments = [] } = typeOf(network.fleet, roster[0].type);
    /** Gives an item so much more on a trip, if it may have that and the vehicle's day stays feasible. */
    const raise = (turn: number, item: number, amount: number): boolean => {
      if (exceeds(amount, left.get(item) ?? 0, 0) || !(amount > 0)) return false;
      const raised = { ...roster[turn], visits: withMore(network, roster[turn].visits, item, amount) };
      if (!canDrive(network, roster.with(turn, raised))) return false;
      roster[turn] = raised;
      left.set(item, Math.max(0, (left.get(item) ?? 0) - amount));
      return true;
    };
    for (let turn = 0; turn < roster.length && compartments.length > 0; turn++) {
      for (const { stop } of roster[turn].visits)
        raise(turn, stop, Math.min(left.get(stop) ?? 0, ullage(network, roster[turn], stop)));
      const used = new Set(loadingPlan(network, roster[turn]).map(({ compartment }) => compartment));
      const items = new Set(roster[turn].visits.flatMap(({ stop }) => atPlace.get(network.stops[stop].place) ?? []));
      for (const size of compartments.filter((_, k) => !used.has(k)).sort((a, b) => b - a)) {
        descendingBy([...items], (item) => left.get(item) ?? 0).some((item) => raise(turn, item, size));
      }
    }
    return roster;
  });
}

/** The space left in the compartments that the item's goods may share. */
function ullage(network: RoutingProblem, trip: Trip, item: number): number {
  const { compartments = [], unmetered } = typeOf(network.fleet, trip.type);
  const { product } = network.stops[item];
  const loads = loadingPlan(network, trip).filter(({ stop }) =>
    unmetered ? stop === item : network.stops[stop].product === product,
  );
  const volume = sum([...new Set(loads.map(({ compartment }) => compartment))].map((k) => compartments[k]));
  const loaded = sum(loads.map(({ quantity }) => quantity));
  return exceeds(volume, loaded, 0) ? volume - loaded : 0;
}

/** An item that is not yet on the trip joins it after the last visit at its site. */
function withMore({ stops }: RoutingProblem, visits: Visit[], item: number, amount: number): Visit[] {
  const own = visits.findIndex(({ stop }) => stop === item);
  if (own >= 0) return visits.with(own, { ...visits[own], delivered: visits[own].delivered + amount });
  const neighbour = visits.findLastIndex(({ stop }) => stops[stop].place === stops[item].place);
  return visits.toSpliced(neighbour + 1, 0, { stop: item, delivered: amount, pickedUp: 0 });
}
