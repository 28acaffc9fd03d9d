import { sum } from "./amounts.ts";

/** Identical vehicles. A limit that does not apply is `Infinity`, or left out where it is optional. */
export interface VehicleType {
  /** The name used in messages and output. */
  name?: string;
  /** The most units of stock on board on any leg. */
  capacity: number;
  /** The most on board in each of the fleet's `dimensions`. */
  capacities?: readonly number[];
  /** Over all depots. */
  vehicles: number;
  /** For each vehicle used. */
  fixedCost: number;
  /** For each trip. */
  tripCost: number;
  costPerDistance: number;
  /** The longest a vehicle may work: from the start of its first loading to its last return, waiting included. */
  shift: number;
  /** The furthest a vehicle may drive, over all its trips. */
  range: number;
  /** Whether a vehicle may go out again from its depot. */
  multiTrip: boolean;
  /** Time at the depot before each trip. */
  loadingTime: number;
  /** Distance per unit of time, where no table of durations is given. */
  speed: number;
  /** The depot at which the type is based, as an index; any depot if undefined. */
  depot?: number;
  /** The type's own working hours, within those of the depot. */
  earliest?: number;
  latest?: number;
  /** In a scenario, whether the type works, for each weekday from Monday. A router is given the day's vehicles only. */
  workingDays?: readonly boolean[];
  /** In a scenario, for each vehicle and day, whether it is used or not. */
  standingCost?: number;
  /** For a unit of working time, which is what `shift` limits. */
  costPerHour?: number;
  /** Working time beyond `after` costs this much on top. */
  overtime?: { after: number; costPerHour: number };
  /** After each stretch of so much driving, the driver stops where the vehicle is. Waiting and service are no break. */
  break?: { after: number; duration: number };
  /** The sizes of its compartments, in units of stock. On a trip, each takes deliveries of one product. */
  compartments?: readonly number[];
  /** Without a meter a compartment is emptied at once, so each takes the goods of one site. */
  unmetered?: boolean;
  /** The place at which a vehicle's last trip ends, or "open" for its last stop; its depot if undefined. */
  end?: number | "open";
}

/** The vehicles of a problem or a scenario. Without `types`, the fleet is its own single type. */
export interface Fleet extends VehicleType {
  /** With types, the fleet's `vehicles` limits their total, and its other fields only describe the largest type. */
  types?: readonly VehicleType[];
  /** What a load is measured in besides units of stock, such as weight and pallets. */
  dimensions?: readonly string[];
  /** No trip delivers after a pickup. With "after-delivery", no trip begins with a pickup either. */
  backhauls?: "last" | "after-delivery";
}

/** What a vehicle needs to know of the goods of a stop or an item. */
export interface Cargo {
  /** What one unit takes up in each of the fleet's `dimensions`; nothing if undefined. */
  size?: readonly number[];
  /** The types that may bring it, as indexes into `vehicleTypes(fleet)`; all of them if undefined. */
  types?: readonly number[];
  /** Cargoes of different products share no compartment. 0 if undefined. */
  product?: number;
}

/** A fleet with no limit that is not given, at a cost of 1 for a unit of distance. It also makes a vehicle type. */
export function makeFleet(given: Partial<Fleet> = {}): Fleet {
  const largest = given.types?.reduce((a, b) => (unitsHeld(b, {}) > unitsHeld(a, {}) ? b : a));
  return {
    ...given,
    capacity: given.capacity ?? (largest ? unitsHeld(largest, {}) : Infinity),
    vehicles: given.vehicles ?? (given.types ? sum(given.types.map((type) => type.vehicles)) : Infinity),
    fixedCost: given.fixedCost ?? largest?.fixedCost ?? 0,
    tripCost: given.tripCost ?? largest?.tripCost ?? 0,
    costPerDistance: given.costPerDistance ?? largest?.costPerDistance ?? 1,
    shift: given.shift ?? largest?.shift ?? Infinity,
    range: given.range ?? largest?.range ?? Infinity,
    multiTrip: given.multiTrip ?? largest?.multiTrip ?? false,
    loadingTime: given.loadingTime ?? largest?.loadingTime ?? 0,
    speed: given.speed ?? largest?.speed ?? 1,
  };
}

/** The fleet's vehicle types, of which there is at least one. */
export function vehicleTypes(fleet: Fleet): readonly VehicleType[] {
  return fleet.types ?? [fleet];
}

/** The type with this index in `vehicleTypes(fleet)`, such as a trip's `type`. */
export function typeOf(fleet: Fleet, type = 0): VehicleType {
  return fleet.types ? fleet.types[type] : fleet;
}

/** The name of each type; one that has none goes by its number, from 1. */
export function typeNames(fleet: Fleet): string[] {
  return vehicleTypes(fleet).map(({ name }, k) => name ?? String(k + 1));
}

/** Whether the type with this index may bring the cargo. */
export function admits({ types }: Cargo, type = 0): boolean {
  return types === undefined || types.includes(type);
}

/** The most units of one cargo that an empty vehicle holds. */
export function unitsHeld({ capacity, capacities, compartments }: VehicleType, { size }: Cargo): number {
  const units = compartments ? Math.min(capacity, sum(compartments)) : capacity;
  if (!capacities || !size) return units;
  return capacities.reduce((most, limit, k) => (size[k] > 0 ? Math.min(most, limit / size[k]) : most), units);
}

/** The most units of one cargo that a single trip can bring, on the largest type that may; 0 if none may. */
export function truckload(fleet: Fleet, cargo: Cargo): number {
  if (!fleet.types) return unitsHeld(fleet, cargo);
  return Math.max(
    0,
    ...fleet.types.map((type, k) => (type.vehicles > 0 && admits(cargo, k) ? unitsHeld(type, cargo) : 0)),
  );
}

/** What it costs to drive a distance in so many trips and vehicles: by default one of each, and for a detour none. */
export function routingCost(type: VehicleType, distance: number, trips = 1, vehicles = trips): number {
  return type.fixedCost * vehicles + type.tripCost * trips + type.costPerDistance * distance;
}

/** What one vehicle's working time costs, overtime included. */
export function timeCost({ costPerHour, overtime }: VehicleType, hours: number): number {
  const regular = costPerHour ? costPerHour * hours : 0;
  return overtime && hours > overtime.after ? regular + overtime.costPerHour * (hours - overtime.after) : regular;
}
