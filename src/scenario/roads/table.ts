/** Distances are in kilometres or the user's own unit, and durations in hours. */
export type Measure = "distances" | "durations";

/** A file of distances, travel times or both. */
export interface RoadTable {
  /** Whether it has travel times beside its distances. */
  hasBoth: boolean;
  /**
   * A row for each origin, in the order of the scenario's places, with `Infinity` where there is no road. Throws an
   * `InputError` if the file does not hold the measure.
   */
  read(measure: Measure): Float64Array[];
  /** Grows as it is read. */
  notes: string[];
}
