import { data } from "./data.ts";
import { integers, Marks, NONE, reals, reserved, type Sizes } from "./memory.ts";

export class Totals {
  /** Of the trips, the vehicles and the prizes forgone. */
  cost = NaN;
  vehicles = 0;
  /** Every trip in use is numbered below this. */
  slots = 0;
  /** Stops left out, and how many of those are required. */
  unserved = 0;
  missing = 0;
  /** Trips with an overload, and vehicles with overtime. */
  overloaded = 0;
  overdue = 0;

  copy(from: Totals): void {
    this.cost = from.cost;
    this.vehicles = from.vehicles;
    this.slots = from.slots;
    this.unserved = from.unserved;
    this.missing = from.missing;
    this.overloaded = from.overloaded;
    this.overdue = from.overdue;
  }

  /** Whether it serves more required stops than the other, or as many for less. */
  beats(other: Totals): boolean {
    return this.missing < other.missing || (this.missing === other.missing && this.cost < other.cost * (1 - 1e-12));
  }
}

/** One solution, as linked lists. */
function allocate({ nodes, trips, subfleets }: Sizes) {
  const byNode = {
    /** A trip is a ring through its head. */
    next: integers(nodes),
    previous: integers(nodes),
    /** `NONE` for a visit that is not made. */
    tripOf: integers(nodes),
    site: integers(nodes),
    /** Where the leg into the node ends: its site, but for the head of a trip that does not return. */
    destination: integers(nodes),
    /** The stop's next visit, if it is split. */
    sibling: integers(nodes),
    /** The distance to the next node. */
    leg: reals(nodes),
    delivered: reals(nodes),
    pickedUp: reals(nodes),
  };
  const byTrip = {
    /** A trip without visits is a free slot. */
    size: integers(trips),
    /** The same vehicle's trips before and after. A vehicle is no more than such a chain. */
    earlier: integers(trips),
    later: integers(trips),
    dayOf: integers(trips),
    subfleetOf: integers(trips),
    /** Those of its subfleet. */
    capacity: reals(trips),
    rate: reals(trips),
    /** On leaving the depot. */
    load: reals(trips),
    length: reals(trips),
    /** All that depends on its visits: its driving, and what its segments add. */
    cost: reals(trips),
    overload: reals(trips),
    /** By how much the vehicle breaks its windows, shift and range. Kept on its first trip, 0 on the others. */
    overtime: reals(trips),
  };
  /** Vehicles in use, by day and subfleet. */
  const inUse = integers(subfleets);
  return { ...byNode, ...byTrip, inUse, byNode: Object.values(byNode) };
}

export type LinkedSolution = ReturnType<typeof allocate>;
type Column = Int32Array | Float64Array;

/** The constant objects of the search, for each file to bind to its own names. */
export const state = {
  data,
  /** The solution being changed, and the same as it was before the pending change. */
  current: reserved(allocate),
  totals: new Totals(),
  accepted: reserved(allocate),
  acceptedTotals: new Totals(),
  /** What the pending change has touched, so that keeping or undoing it takes time in proportion to its size. */
  touched: reserved(({ nodes, trips }) => ({ nodes: new Marks(nodes), trips: new Marks(trips) })),
};
const { current, totals, acceptedTotals, touched } = state;

/** The parts of the arrays that may change in the problem in hand. `clearSolution` sets the others once and for all. */
const columns = { current: [] as Column[], accepted: [] as Column[] };

export function bindColumns(): void {
  for (const which of ["current", "accepted"] as const) {
    const { byNode, size, load, length, cost, overload, inUse } = state[which];
    const own = state[which];
    const byTrip = [size, load, length, cost, overload];
    if (data.hasDuties) byTrip.push(own.overtime);
    if (data.multiTrip) byTrip.push(own.earlier, own.later);
    if (data.hasMixedTrips) byTrip.push(own.dayOf, own.subfleetOf, own.capacity, own.rate);
    columns[which] = [
      ...byNode.map((column) => column.subarray(0, data.nodes)),
      ...byTrip.map((column) => column.subarray(0, data.mostTrips)),
      inUse.subarray(0, data.days * data.subfleets.length),
    ];
  }
}

/** Leaves every visit out, at no cost as yet. */
export function clearSolution(): void {
  const { tripOf, site, sibling, delivered, pickedUp, earlier, later, capacity, rate } = current;
  for (const column of columns.current) column.fill(0);
  for (const column of [tripOf, sibling]) column.fill(NONE, 0, data.nodes);
  for (const column of [earlier, later]) column.fill(NONE, 0, data.mostTrips);
  for (const column of [current.dayOf, current.subfleetOf, current.overtime]) column.fill(0, 0, data.mostTrips);
  capacity.fill(data.capacity, 0, data.mostTrips);
  rate.fill(data.rate, 0, data.mostTrips);
  for (let node = 0; node < data.days * data.stops; node++) {
    site[node] = current.destination[node] = node % data.stops;
    delivered[node] = data.delivery[site[node]];
    pickedUp[node] = data.pickup[site[node]];
  }
  totals.copy(new Totals());
  totals.cost = 0;
  acceptAll();
}

function acceptAll(): void {
  copyColumns(columns.current, columns.accepted);
  acceptedTotals.copy(totals);
  touched.nodes.clear();
  touched.trips.clear();
}

function copyColumns(from: Column[], to: Column[]): void {
  for (let k = 0; k < from.length; k++) to[k].set(from[k]);
}

/** A copy of the current solution, to come back to. */
export class Snapshot {
  readonly totals = new Totals();
  private readonly columns = columns.current.map((column) => column.slice());

  constructor() {
    this.totals.copy(totals);
  }

  /** A snapshot loses its methods on the way from another thread, which has the same problem in hand. */
  static revived(sent: Snapshot): Snapshot {
    Object.setPrototypeOf(sent.totals, Totals.prototype);
    return Object.setPrototypeOf(sent, Snapshot.prototype);
  }

  take(): void {
    copyColumns(columns.current, this.columns);
    this.totals.copy(totals);
  }

  /** Makes it the current solution, to be read. `resume` also brings the segments up to date, for it to be changed. */
  restore(): void {
    copyColumns(this.columns, columns.current);
    totals.copy(this.totals);
    acceptAll();
  }
}

export function firstTripOf(trip: number): number {
  let first = trip;
  while (current.earlier[first] !== NONE) first = current.earlier[first];
  return first;
}

export function depotOf(trip: number): number {
  return current.site[data.firstHead + trip] - data.stops;
}
