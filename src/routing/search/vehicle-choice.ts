/** Changes of a vehicle's type. */
import { allows } from "./data.ts";
import { NONE } from "./memory.ts";
import { randomInt } from "./random.ts";
import { remove } from "./ruin.ts";
import { firstTripOf, state } from "./solution.ts";
import { hasSpareVehicle, setSubfleet } from "./trips.ts";

const { data, current, totals } = state;

/**
 * Gives a visit's vehicle another type at its depot: a spare one, or else in exchange with a vehicle of that type.
 * What they may no longer serve or hold goes to the pool. Returns false if it changed nothing.
 */
export function changeType(node: number, subfleet: number): boolean {
  const { subfleetOf, dayOf, tripOf } = current;
  const first = firstTripOf(tripOf[node]);
  const own = subfleetOf[first];
  if (own === subfleet || !mayBecome(first, subfleet)) return false;
  if (!hasSpareVehicle(subfleet, dayOf[first], own)) {
    const other = vehicleOf(subfleet, dayOf[first]);
    if (other === NONE || !mayBecome(other, own)) return false;
    refit(other, own);
  }
  refit(first, subfleet);
  return true;
}

function mayBecome(first: number, subfleet: number): boolean {
  const { depot, vehicle } = data.subfleets[subfleet];
  return (
    depot === data.subfleets[current.subfleetOf[first]].depot && (vehicle.multiTrip || current.later[first] === NONE)
  );
}

/** The first trip of a vehicle drawn from a subfleet, or `NONE`. */
function vehicleOf(subfleet: number, day: number): number {
  const { size, subfleetOf, dayOf, earlier } = current;
  let left = randomInt(current.inUse[day * data.subfleets.length + subfleet]);
  for (let trip = 0; trip < totals.slots; trip++) {
    if (size[trip] === 0 || subfleetOf[trip] !== subfleet || dayOf[trip] !== day || earlier[trip] !== NONE) continue;
    if (left-- === 0) return trip;
  }
  return NONE;
}

function refit(first: number, subfleet: number): void {
  const { next, site, size, load, capacity, later } = current;
  setSubfleet(first, subfleet);
  for (let trip = first; trip !== NONE; trip = later[trip]) {
    const head = data.firstHead + trip;
    for (let node = next[head]; data.hasBars && node !== head; ) {
      if (allows(site[node], subfleet)) node = next[node];
      else {
        remove(node);
        node = next[head];
      }
    }
    let node = head;
    for (let skipped = randomInt(size[trip]); skipped > 0; skipped--) node = next[node];
    while (size[trip] > 0 && load[trip] > capacity[trip]) {
      if (next[node] === head || current.tripOf[node] === NONE) node = head;
      remove(next[node]);
    }
  }
}
