/** A depot is shut, vehicles are off the road, a depot's supply is cut, or travel takes longer. */
export const DISRUPTION_KINDS = ["depot", "vehicle", "supply", "travel"] as const;

/** What is wrong on one day. It is known that morning, and no sooner. */
export interface Disruption {
  name: string;
  kind: (typeof DISRUPTION_KINDS)[number];
  /** Indexes into the scenario's depots and products; all of them if undefined. */
  depot?: number;
  product?: number;
  /** How many vehicles are off the road, and of which type, as an index into `vehicleTypes(fleet)`. */
  vehicles?: number;
  type?: number;
  /** The share of the supply that arrives, or what travel times are multiplied by. */
  factor?: number;
}

/** A disruption, and when it strikes: from a given day, at random, or for travel times a little on every day. */
export interface DisruptionRule extends Disruption {
  /** The first day of a dated one. Policies are not shown these rules. */
  day?: number;
  /** The probability that it begins on a day when it is not already in force. */
  chance?: number;
  /** How long it lasts. */
  days: number;
  /** Each day has its own factor of travel times: log-normal, with a mean of 1 and this coefficient of variation. */
  cv?: number;
}
