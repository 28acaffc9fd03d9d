// Which routes are cooled together, where a problem is searched a region at a time.

import { sum } from "../../../model/amounts.ts";
import { distance } from "../distances.ts";
import { randomInt } from "../random.ts";
import type { Route } from "./region.ts";

export const stopsOn = (routes: readonly Route[]): number => sum(routes.map(({ stops }) => stops.length));

/** The routes with the least keys, until they have so many stops, and the others. */
function divided(routes: readonly Route[], stops: number, keyOf: (route: Route) => number): [Route[], Route[]] {
  const keys = routes.map(keyOf);
  const sorted = [...keys.keys()].sort((a, b) => keys[a] - keys[b]).map((k) => routes[k]);
  let count = 0;
  for (let taken = 0; count < sorted.length && taken < stops; count++) taken += sorted[count].stops.length;
  return [sorted.slice(0, count), sorted.slice(count)];
}

/** The routes that pass nearest to a stop, until they have so many stops, and the others. */
export function around(centre: number, routes: readonly Route[], stops: number): [Route[], Route[]] {
  return divided(routes, stops, (route) =>
    route.stops.reduce((least, stop) => Math.min(least, distance(centre, stop)), Infinity),
  );
}

const middleOf = ({ stops }: Route): number => stops[stops.length >> 1];

function furthestFrom(stop: number, routes: readonly Route[]): number {
  return routes.map(middleOf).reduce((a, b) => (distance(stop, b) > distance(stop, a) ? b : a));
}

/**
 * Regions of about `size` stops, by recursive bisection. Routes are ranked by how much nearer they are to one far pole
 * than to another, which needs no coordinates.
 */
export function regionsOf(routes: readonly Route[], size: number): Route[][] {
  const stops = stopsOn(routes);
  const parts = Math.round(stops / size);
  if (parts < 2 || routes.length < 2) return [[...routes]];
  const north = middleOf(routes[randomInt(routes.length)]);
  const south = furthestFrom(north, routes);
  const side = (route: Route): number => distance(north, middleOf(route)) ** 2 - distance(south, middleOf(route)) ** 2;
  const [first, second] = divided(routes, (stops * (parts >> 1)) / parts, side);
  return second.length === 0 ? [first] : [...regionsOf(first, size), ...regionsOf(second, size)];
}
