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
}

/** The vehicles of a problem or a scenario. Without `types`, the fleet is its own single type. */
export interface Fleet extends VehicleType {
  /** With types, the fleet's `vehicles` limits their total, and its other fields only describe the largest type. */
  types?: readonly VehicleType[];
  /** What a load is measured in besides units of stock, such as weight and pallets. */
  dimensions?: readonly string[];
}

/** What a vehicle needs to know of the goods of a stop or an item. */
export interface Cargo {
  /** What one unit takes up in each of the fleet's `dimensions`; nothing if undefined. */
  size?: readonly number[];
  /** The types that may bring it, as indexes into `vehicleTypes(fleet)`; all of them if undefined. */
  types?: readonly number[];
}

/** A fleet with no limit that is not given, at a cost of 1 for a unit of distance. */
export function makeFleet(given: Partial<Fleet> = {}): Fleet {
  return {
    ...given,
    capacity: given.capacity ?? Infinity,
    vehicles: given.vehicles ?? Infinity,
    fixedCost: given.fixedCost ?? 0,
    tripCost: given.tripCost ?? 0,
    costPerDistance: given.costPerDistance ?? 1,
    shift: given.shift ?? Infinity,
    range: given.range ?? Infinity,
    multiTrip: given.multiTrip ?? false,
    loadingTime: given.loadingTime ?? 0,
    speed: given.speed ?? 1,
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

/** Whether the fleet is one type whose load is one number, so that its own fields say all there is. */
export function isPlainFleet({ types, capacities }: Fleet): boolean {
  return !types && !capacities;
}

/** Whether the type with this index may bring the cargo. */
export function admits({ types }: Cargo, type = 0): boolean {
  return types === undefined || types.includes(type);
}

/** The most units of one cargo that an empty vehicle holds. */
export function unitsHeld({ capacity, capacities }: VehicleType, { size }: Cargo): number {
  if (!capacities || !size) return capacity;
  return capacities.reduce((most, limit, k) => (size[k] > 0 ? Math.min(most, limit / size[k]) : most), capacity);
}

/** The most units of one cargo that a single trip can bring, on the largest type that may bring it. */
export function truckload(fleet: Fleet, cargo: Cargo): number {
  if (!fleet.types) return unitsHeld(fleet, cargo);
  return fleet.types.reduce((most, type, k) => (admits(cargo, k) ? Math.max(most, unitsHeld(type, cargo)) : most), 0);
}

/** What it costs to drive a distance in so many trips and vehicles: by default one of each, and for a detour none. */
export function routingCost(type: VehicleType, distance: number, trips = 1, vehicles = trips): number {
  return type.fixedCost * vehicles + type.tripCost * trips + type.costPerDistance * distance;
}
