import type { Point } from "../../src/model/distances.ts";
import { below, stream } from "../../src/model/random.ts";

export interface Recipe {
  stops: number;
  /** The number of tight clusters; 0 spreads the stops evenly. */
  clusters: number;
  /** The share of stops that lie anywhere, in spite of the clusters. */
  scattered?: number;
  /** The mean number of stops that fill a vehicle. */
  perTrip: number;
  seed: number;
}

const SIDE = 10_000;
const CLUSTER_DEVIATION = 120;
const LARGEST_DEMAND = 30;

/** A generated capacitated instance, as the text of a VRPLIB file. */
export function generate({ stops, clusters, scattered = 0, perTrip, seed }: Recipe): string {
  const random = stream("instance", stops, clusters, perTrip, seed);
  const anywhere = (): Point => ({ x: SIDE * random(), y: SIDE * random() });
  const centres = Array.from({ length: clusters }, anywhere);
  const near = ({ x, y }: Point): Point => {
    const radius = CLUSTER_DEVIATION * Math.sqrt(-2 * Math.log(1 - random()));
    const angle = 2 * Math.PI * random();
    return { x: x + radius * Math.cos(angle), y: y + radius * Math.sin(angle) };
  };
  const customer = (_: unknown, k: number): Point =>
    clusters > 0 && k >= scattered * stops ? near(centres[below(random, clusters)]) : anywhere();
  const points = [anywhere(), ...Array.from({ length: stops }, customer)];
  return [
    `NAME : generated-${stops}-${seed}`,
    // HGS-CVRP passes over exactly three lines.
    `COMMENT : ${clusters} clusters`,
    "TYPE : CVRP",
    `DIMENSION : ${points.length}`,
    "EDGE_WEIGHT_TYPE : EUC_2D",
    `CAPACITY : ${Math.round((perTrip * (1 + LARGEST_DEMAND)) / 2)}`,
    "NODE_COORD_SECTION",
    ...points.map(({ x, y }, k) => `${k + 1} ${Math.round(x)} ${Math.round(y)}`),
    "DEMAND_SECTION",
    ...points.map((_, k) => `${k + 1} ${k === 0 ? 0 : 1 + below(random, LARGEST_DEMAND)}`),
    "DEPOT_SECTION",
    "1",
    "-1",
    "EOF\n",
  ].join("\n");
}
