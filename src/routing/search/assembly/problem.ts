/** The problem in hand. Distances and times are whole numbers in one unit, and a cost is in that unit at the dearest rate. */
import {
  MOST_NEIGHBOURS,
  NEIGHBOURS,
  PROBLEM,
  QUOTAS,
  STOP_BYTES,
  STOPS,
  SUBFLEET_BYTES,
  SUBFLEETS,
  TABLE,
} from "./memory";

/** Later than any time, and small enough to add to. */
export const NEVER = 1 << 30;

@unmanaged
class Problem {
  stops: i32;
  subfleets: i32;
  /** The bytes of a row of the table of distances. */
  row: i32;
  /** Of the lists of neighbours. */
  width: i32;
  isTimed: bool;
  hasShifts: bool;
  hasPrizes: bool;
  hasBackhauls: bool;
  /** Whether a trip must deliver before it may pick up. */
  deliversFirst: bool;
  /** Whether subfleets differ in their capacity or their costs. */
  hasTypes: bool;
}
export const problem = changetype<Problem>(PROBLEM);

@unmanaged
export class Stop {
  /** Its place in the accepted solution: the slot of its trip, or `NONE`, and what lies on either side of it. */
  slot: i32;
  position: i32;
  previous: i32;
  next: i32;
  legIn: i32;
  legOut: i32;
  /** The distance that its trip would save without it. */
  saving: i32;
  /** The load of its kind on its trip, up to and including its own. */
  loadUpTo: f32;

  quantity: f64;
  /** 1 for a backhaul, else 0. */
  kind: i32;
  /** A bit for each subfleet that may serve it. */
  admits: i32;
  earliest: i32;
  latest: i32;
  service: i32;
  /** The least that a trip to it alone costs. */
  solo: f32;
  /** `Infinity` where it is required. */
  prize: f64;
  /** The last change that pooled it. */
  pooledBy: i32;
  /** Its round trip from the nearest depot. */
  remoteness: f32;
  roughQuantity: f32;
}

export function stopAt(index: i32): Stop {
  return changetype<Stop>(STOPS + index * STOP_BYTES);
}

@unmanaged
export class Subfleet {
  capacity: f64;
  rate: f64;
  fixedCost: f64;
  home: i32;
  opens: i32;
  closes: i32;
  shift: i32;
  /** The quotas that its vehicles draw on, besides the fleet's: those of its type and of its depot. */
  typeQuota: i32;
  depotQuota: i32;
}

export function subfleetAt(index: i32): Subfleet {
  return changetype<Subfleet>(SUBFLEETS + index * SUBFLEET_BYTES);
}

function draw(quota: i32, vehicles: i32): void {
  store<i32>(quota << 2, load<i32>(quota << 2, QUOTAS) - vehicles, QUOTAS);
}

/** Takes so many of a subfleet's spare vehicles, or gives them back. */
export function takeVehicles(index: i32, vehicles: i32): void {
  if (index < 0) return;
  draw(0, vehicles);
  draw(subfleetAt(index).typeQuota, vehicles);
  draw(subfleetAt(index).depotQuota, vehicles);
}

export function hasSpareVehicle(index: i32): bool {
  const own = subfleetAt(index);
  return min(load<i32>(QUOTAS), min(load<i32>(own.typeQuota << 2, QUOTAS), load<i32>(own.depotQuota << 2, QUOTAS))) > 0;
}

/** The address from which `along` reads a site's distances. */
export function rowOf(site: i32): usize {
  return site * problem.row;
}

export function along(row: usize, site: i32): i32 {
  return load<i32>(row + (site << 2), TABLE);
}

export function distance(from: i32, to: i32): i32 {
  return along(rowOf(from), to);
}

/** The distances to the four sites that are listed from an address on. */
export function gather(row: usize, sites: usize): v128 {
  let lengths = v128.load32_zero(row + (load<i32>(sites) << 2), TABLE);
  lengths = v128.load32_lane(row + (load<i32>(sites, 4) << 2), lengths, 1, TABLE);
  lengths = v128.load32_lane(row + (load<i32>(sites, 8) << 2), lengths, 2, TABLE);
  return v128.load32_lane(row + (load<i32>(sites, 12) << 2), lengths, 3, TABLE);
}

export function neighbour(stop: i32, rank: i32): i32 {
  return load<u16>((stop * MOST_NEIGHBOURS + rank) << 1, NEIGHBOURS);
}
