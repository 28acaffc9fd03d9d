import { NONE } from "./memory";
import { listNearby } from "./nearby";
import { hasSpareVehicle, NEVER, problem, stopAt } from "./problem";
import { chance, exponential, randomInt } from "./random";
import { ANY_COST, recreate } from "./recreate";
import { recall, removeCluster, removeStrings } from "./ruin";
import { added, draftOf, keep, mayOpenTrip, nextStop, openTrip, search, tripIn, undo } from "./solution";
import { append, appendReversed, refresh, siteAt } from "./trip";
import { changeVehicle, chooseVehicles } from "./vehicles";

/** The shares of steps that start on a trip with an excess, list their centre's trips anew, shake, and start a trip. */
const AT_TROUBLE: f32 = 0.025;
const RELISTS: f32 = 0.8;
const SHAKES: f32 = 0.08;
const OPENS_TRIP: f32 = 0.06;

/** One ruin and recreate, kept or undone as in simulated annealing. */
export function step(temperature: f32): void {
  const centre = search.breaches > 0 && chance(AT_TROUBLE) ? troubledStop() : nextStop();
  if (chance(RELISTS)) listNearby(centre);
  if (stopAt(centre).slot !== NONE && chance(SHAKES)) shake(centre);
  if (search.drafts === 0 || chance(0.7)) removeStrings(centre);
  const recalled = problem.hasPrizes ? recall(centre, 1 + randomInt(chance(0.02) ? 60 : 10)) : 0;
  const tolerance = <f64>(temperature * exponential()) + recalled;
  const forced = problem.hasPrizes && chance(0.2) ? 1 + randomInt(search.pooled) : 0;
  // Where another vehicle may do, a change that has cost too much may yet come good.
  const isPatient = problem.subfleets > 1 && chance(0.1);
  const newTrip = chance(OPENS_TRIP) ? randomInt(problem.subfleets) : NONE;
  const forgone = recreate(isPatient ? <f64>ANY_COST : tolerance - added(), forced, newTrip);
  if (forgone === Infinity) {
    undo();
    return;
  }
  if (problem.subfleets > 1) chooseVehicles();
  const cost = added() + forgone;
  // Most changes that cost nothing have put every stop back where it was.
  if (cost < tolerance && (cost !== recalled || chance(0.1))) keep();
  else undo();
}

/** A stop on a trip with an excess, if a few draws find one. */
function troubledStop(): i32 {
  for (let k = 0; k < 30; k++) {
    const trip = tripIn(randomInt(search.slots));
    if (trip.value > trip.cost) return siteAt(trip, 1 + randomInt(trip.size));
  }
  return nextStop();
}

/** Makes one of the rarer and larger changes, if the one drawn suits the problem. */
function shake(centre: i32): void {
  const stop = stopAt(centre);
  const trip = tripIn(stop.slot);
  const kind = randomInt(8);
  if (kind === 0 && problem.isTimed) divide(centre);
  else if ((kind === 7 || kind < 3) && problem.subfleets > 1) changeVehicle(centre, randomInt(problem.subfleets));
  // What takes time in proportion to a trip's size is tried that much less often.
  else if (randomInt(trip.size) >= 10) return;
  else if (kind <= 3 && problem.hasPrizes) removeCluster(trip, stop.position, randomInt(<i32>stop.remoteness));
  else if (kind === 4 && chance(0.3)) removeCluster(trip, stop.position, NEVER);
  else if (kind === 5 && problem.isTimed) {
    const draft = draftOf(trip);
    appendReversed(draft, trip, 1, trip.size);
    refresh(draft);
  }
}

/** Gives the rest of a trip, from a stop on, to a spare vehicle like its own. */
function divide(centre: i32): void {
  const stop = stopAt(centre);
  const trip = tripIn(stop.slot);
  if (stop.position === 1 || !hasSpareVehicle(trip.subfleet) || !mayOpenTrip()) return;
  const start = draftOf(trip);
  const rest = openTrip(trip.subfleet);
  append(start, trip, 1, stop.position - 1);
  append(rest, trip, stop.position, trip.size);
  refresh(start);
  refresh(rest);
}
