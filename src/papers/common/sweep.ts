import type { Distances } from "../../model/distances.ts";
import { DEPOT, type Network } from "./network.ts";
import { cutIntoTrips, Tour } from "./tour.ts";

/** The sweep of Gillett and Miller (1974) under the capacity alone: the shortest over every choice of first stop. */
export function sweep(network: Network, distances: Distances): Tour[] {
  const angles = distances.kind === "matrix" ? anglesByDistance(network) : anglesByCoordinates(network, distances);
  const order = network.visits.map((_, stop) => stop + 1).sort((a, b) => angles[a] - angles[b]);
  let best: number[][] = [];
  let shortest = Infinity;
  for (let first = 0; first < order.length; first++) {
    const trips = cutIntoTrips(network, [...order.slice(first), ...order.slice(0, first)], Infinity);
    const length = totalLength(network, trips);
    if (first === 0 || length < shortest) [best, shortest] = [trips, length];
  }
  return best.map((stops) => new Tour(network, stops));
}

function totalLength({ size, distance }: Network, trips: number[][]): number {
  let length = 0;
  for (const stops of trips) {
    for (let k = 0; k <= stops.length; k++) length += distance[(stops[k - 1] ?? DEPOT) * size + (stops[k] ?? DEPOT)];
  }
  return length;
}

function anglesByCoordinates({ places }: Network, { x, y }: { x: Float64Array; y: Float64Array }): number[] {
  return places.map((place) => Math.atan2(y[place] - y[places[DEPOT]], x[place] - x[places[DEPOT]]));
}

/**
 * Lays the stops out by the law of cosines: one axis runs from the depot to the furthest stop, and the stop furthest
 * from that axis sets the other. Distances that are Euclidean give back the true angles, up to a turn or a mirror.
 */
function anglesByDistance({ size, distance, places }: Network): number[] {
  const squared = (a: number, b: number): number => ((distance[a * size + b] + distance[b * size + a]) / 2) ** 2;
  const dot = (a: number, b: number): number => (squared(DEPOT, a) + squared(DEPOT, b) - squared(a, b)) / 2;
  const axis = (product: (a: number, b: number) => number): number[] => {
    const norms = places.map((_, node) => product(node, node));
    const anchor = norms.indexOf(Math.max(...norms));
    return places.map((_, node) => (norms[anchor] > 0 ? product(node, anchor) / Math.sqrt(norms[anchor]) : 0));
  };
  const x = axis(dot);
  const y = axis((a, b) => dot(a, b) - x[a] * x[b]);
  return places.map((_, node) => Math.atan2(y[node], x[node]));
}
