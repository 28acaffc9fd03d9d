import { added, keep, undo } from "./change.ts";
import { distance } from "./distances.ts";
import { divide, reassign, rebase, reverse } from "./exchanges.ts";
import { preferType } from "./insertion.ts";
import { NONE } from "./memory.ts";
import { chance, randomInt, uniform } from "./random.ts";
import { recreate } from "./recreate.ts";
import { pool, recall, removeCluster, removeStrings, removeVehicle } from "./ruin.ts";
import { depotOf, firstTripOf, state } from "./solution.ts";
import { tidy } from "./trips.ts";
import { changeType, chooseTypes } from "./vehicle-choice.ts";

const { data, current, totals } = state;

/** Of starting where a limit is broken, of a shake, of a ruin after a shake, and of `recreate`'s two devices. */
const CHANCE = { focus: 0.15, shake: 0.15, mend: 0.7, forced: 0.2, newTrip: 0.03 };

/** One ruin and recreate, kept or undone as in simulated annealing. The temperature is in units of cost. */
export function step(temperature: number): void {
  const centre =
    totals.overloaded + totals.overdue > 0 && chance(CHANCE.focus) ? troubledStop() : randomInt(data.stops);
  if (
    !(data.hasShakes && current.tripOf[centre] !== NONE && chance(CHANCE.shake) && shake(centre)) ||
    chance(CHANCE.mend)
  )
    removeStrings(centre, (data.stops - totals.unserved) / (totals.slots + 0.01));
  if (totals.unserved > 0) recall(centre, 1 + randomInt(chance(0.02) ? 100 : 10));
  tidy();
  const tolerance = -temperature * Math.log(uniform());
  const forced = data.hasPrizes && chance(CHANCE.forced) ? 1 + randomInt(pool.waiting.count) : 0;
  // Where a detour can be a short cut, or a smaller vehicle may do, a change that has cost too much may yet come good.
  const allowance = (data.hasShortCuts || data.hasTypes) && chance(0.1) ? Infinity : tolerance - added();
  if (data.hasTypes) preferType(chance(0.5) ? data.subfleets[randomInt(data.subfleets.length)].type : NONE);
  const recreated = recreate(allowance, forced, chance(CHANCE.newTrip));
  if (recreated && data.hasTypes && !(data.hasSegments && chance(0.5)) && chooseTypes()) tidy();
  if (recreated && added() < tolerance) keep();
  else undo();
}

/** A stop on a trip or vehicle with an excess, if a few draws find one. */
function troubledStop(): number {
  const { tripOf, overload, overtime } = current;
  let stop = 0;
  for (let k = 0; k < 30; k++) {
    stop = randomInt(data.stops);
    const trip = tripOf[stop];
    if (trip !== NONE && (overload[trip] > 0 || (data.hasDuties && overtime[firstTripOf(trip)] > 0))) break;
  }
  return stop;
}

/** Makes one of the rarer and larger changes, if the one drawn suits the problem. */
export function shake(centre: number): boolean {
  const trip = current.tripOf[centre];
  const kind = randomInt(8);
  if (kind < 3 && data.multiTrip && data.hasDuties) {
    reassign(trip, randomInt(totals.slots));
    return true;
  }
  if (kind === 0 && data.siftsByTime) return divide(centre);
  if ((kind === 7 || kind < 3) && data.hasTypes) return changeType(centre, randomInt(data.subfleets.length));
  // What takes time in proportion to a trip's size is tried that much less often.
  if (uniform() * current.size[trip] > 10) return false;
  if (kind <= 3 && data.hasPrizes)
    removeCluster(centre, 2 * uniform() * distance(data.stops + depotOf(trip), current.site[centre]));
  else if (kind === 4 && data.fixedCost + data.tripCost > 0 && chance(0.3)) {
    if (data.multiTrip && uniform() * totals.slots < totals.vehicles) removeVehicle(trip);
    else removeCluster(centre, Infinity);
  } else if (kind === 5 && (data.hasPickups || data.hasWindows || !data.symmetric)) reverse(trip);
  else if (kind === 6 && data.subfleets.length > 1) rebase(centre, randomInt(data.subfleets.length));
  else return false;
  return true;
}
