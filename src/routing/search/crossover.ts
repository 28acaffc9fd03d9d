import { ROUNDING_ERROR, sum } from "../../model/amounts.ts";
import { tripsByVehicle } from "../evaluate.ts";
import type { Trip } from "../problem.ts";
import { vehicleCost } from "../vehicle.ts";
import { data } from "./data.ts";
import { distance } from "./distances.ts";
import { randomInt } from "./random.ts";

/** About so many stops, on the trips nearest to one. */
export interface Focus {
  centre: number;
  stops: number;
}

/** Of the father's trips in the focus. */
const MOST_INHERITED = 0.6;

/**
 * The father's trips nearest to the focus take the place, and the vehicles, of as many of the mother's: those
 * that they overlap most. After Nagata and Kobayashi's (2010) selective route exchange.
 */
export function crossover(mother: Trip[], father: Trip[], { centre, stops }: Focus): Trip[] {
  const count = 1 + randomInt((Math.min(mother.length, father.length) * MOST_INHERITED * stops) / data.stops);
  const given = leastBy(father, count, ({ visits }) =>
    visits.reduce((least, { stop }) => Math.min(least, distance(centre, stop)), Infinity),
  );
  const taken = new Set(given.flatMap(({ visits }) => visits.map(({ stop }) => stop)));
  const rest = (trip: Trip): Trip => ({ ...trip, visits: trip.visits.filter(({ stop }) => !taken.has(stop)) });
  const replaced = leastBy(mother, count, (trip) => rest(trip).visits.length / trip.visits.length);
  return mother.map((trip) => {
    const heir = given[replaced.indexOf(trip)];
    return heir ? { ...heir, vehicle: trip.vehicle } : rest(trip);
  });
}

/**
 * Partition crossover. Vehicles that share a stop, in either solution, form a component, which both serve without touching
 * any other. Each component comes from the solution that serves it for less. Undefined if that is the same for all.
 */
export function bestOfBoth(first: Trip[], second: Trip[]): Trip[] | undefined {
  const parents = new Int32Array(data.stops).map((_, stop) => stop);
  const rootOf = (stop: number): number => {
    let root = stop;
    while (parents[root] !== root) root = parents[root] = parents[parents[root]];
    return root;
  };
  const rosters = [first, second].map((trips) => tripsByVehicle(trips).map((roster) => roster.map((k) => trips[k])));
  const componentOf = (roster: Trip[]): number => rootOf(roster[0].visits[0].stop);
  for (const roster of rosters.flat())
    for (const { visits } of roster) for (const { stop } of visits) parents[rootOf(stop)] = componentOf(roster);
  /** By component: what the second saves. */
  const savings = new Float64Array(data.stops);
  rosters.forEach((own, side) => {
    for (const roster of own) savings[componentOf(roster)] += (side === 0 ? 1 : -1) * netCost(roster);
  });
  const slight = ROUNDING_ERROR * data.soloCost[0];
  if (!savings.some((saving) => saving > slight) || !savings.some((saving) => saving < -slight)) return undefined;
  return rosters
    .flatMap((own, side) => own.filter((roster) => savings[componentOf(roster)] > slight === (side === 1)))
    .flatMap((roster, vehicle) => roster.map((trip) => ({ ...trip, vehicle })));
}

/** Less the prizes that it wins. */
function netCost(roster: Trip[]): number {
  const cost = vehicleCost(data.problem, roster);
  if (!data.hasPrizes) return cost;
  const prizes = roster.flatMap(({ visits }) => visits.map(({ stop }) => data.problem.stops[stop].prize));
  return cost - sum(prizes.filter(Number.isFinite));
}

function leastBy(trips: Trip[], count: number, key: (trip: Trip) => number): Trip[] {
  return trips
    .map((trip) => ({ trip, key: key(trip) }))
    .sort((a, b) => a.key - b.key)
    .slice(0, count)
    .map(({ trip }) => trip);
}
