import type { Trip } from "../problem.ts";
import { data } from "./data.ts";
import { distance } from "./distances.ts";
import { randomInt } from "./random.ts";

/** Of the father's trips. */
const MOST_INHERITED = 0.6;

/**
 * The father's trips nearest to a random stop take the place, and the vehicles, of as many of the mother's: those
 * that they overlap most. After Nagata and Kobayashi's (2010) selective route exchange.
 */
export function crossover(mother: Trip[], father: Trip[]): Trip[] {
  const centre = randomInt(data.stops);
  const count = 1 + randomInt(Math.min(mother.length, father.length) * MOST_INHERITED);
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

function leastBy(trips: Trip[], count: number, key: (trip: Trip) => number): Trip[] {
  return trips
    .map((trip) => ({ trip, key: key(trip) }))
    .sort((a, b) => a.key - b.key)
    .slice(0, count)
    .map(({ trip }) => trip);
}
