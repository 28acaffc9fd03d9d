/** A visit for which a place is sought. */
export interface Candidate {
  stop: number;
  delivered: number;
  pickedUp: number;
  /** Differs from one candidate to the next, so that what does not depend on the place is worked out once. */
  serial: number;
}

/** A limit on each trip by itself. By how much a trip breaks it counts as overload, and so in units of stock. */
export interface TripLimit {
  /** Brings what it keeps of a trip up to date, and returns the trip's excess. */
  refresh(trip: number): number;
  /** The excess that the visit would add just after a node; `Infinity` if it may not go there. */
  addedByVisit(visit: Candidate, after: number): number;
  /** The same for a trip to it alone, between two trips of a vehicle, either of which may be `NONE`. */
  addedByTrip(visit: Candidate, subfleet: number, following: number, preceding: number): number;
  /** How many more units a trip could bring to a stop, anywhere on its way; below 0 if it is over the limit. */
  room?(trip: number, stop: number): number;
}
