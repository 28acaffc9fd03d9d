import type { Point, Rounding } from "../../model/distances.ts";
import type { RoutingProblem } from "../../routing/problem.ts";

/** Indexes into the problem's depots and vehicle types. */
export interface ListedVehicle {
  depot: number;
  type?: number;
}

export interface Instance {
  name: string;
  format: "vrplib" | "solomon";
  /** Stops are in file order and carry the file's ids; customer k of a .sol file is `stops[k - 1]`. */
  problem: RoutingProblem;
  /** By place, if the file gives coordinates. For GEO, x is the longitude and y the latitude, in degrees. */
  points: Point[] | undefined;
  /** The rounding applied to distances. */
  rounding: Rounding;
  /** The vehicles in order, where the file lists them one by one. */
  vehicles?: ListedVehicle[];
  /** What the published solutions of its family multiply their costs by. */
  costScale?: number;
  /** What the file holds that was passed over. */
  notes: string[];
}

export interface InstanceOptions {
  /** In place of the format's own rounding of distances. */
  rounding?: Rounding;
}
