import type { Subfleet } from "./subfleets.ts";
import type { Candidate } from "./trip-limit.ts";

/** A way to time a vehicle's day. Each method leaves its answer in `excess` and `duration`. */
export interface Timing {
  /** The lateness, plus the time worked beyond the shift. */
  readonly excess: number;
  /** The least working time. */
  readonly duration: number;
  /** Times the vehicle with this first trip. One of its trips has changed, perhaps only by the node `inserted`. */
  refresh(first: number, changed: number, inserted: number): void;
  /** Times a vehicle with the visit just after a node, by legs of these lengths. */
  tryVisit(visit: Candidate, after: number, subfleet: Subfleet, into: number, out: number): void;
  /** Times a vehicle with a trip to the visit alone between two of its trips, either of which may be `NONE`. */
  tryTrip(visit: Candidate, subfleet: Subfleet, following: number, preceding: number): void;
}
