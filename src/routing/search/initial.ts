import { exceeds } from "../../model/amounts.ts";
import { tripsByVehicle } from "../evaluate.ts";
import { ascending } from "../neighbours.ts";
import type { Trip, Visit } from "../problem.ts";
import { record } from "./annealing.ts";
import { added, keep, resume, undo } from "./change.ts";
import { allows } from "./data.ts";
import { preferType, setBlinking } from "./insertion.ts";
import { NONE } from "./memory.ts";
import { forbidExcess, PenaltyManager } from "./penalty-manager.ts";
import { serve } from "./recreate.ts";
import { savingsTrips } from "./savings-start.ts";
import { clearSolution, Snapshot, state } from "./solution.ts";
import { freeSlot, hasSpareVehicle, open, tidy } from "./trips.ts";
import { chooseType } from "./vehicle-choice.ts";
import { addShare, countUnserved, link, withdraw } from "./visits.ts";

const { data, current, totals } = state;

const MOST_TYPES_TRIED = 12;

/**
 * Builds a solution from what can be kept of the given trips, or else of the savings trips, with the other stops
 * inserted. Returns the best met on the way, which may be to serve nothing.
 */
export function initialSolution(given: readonly Trip[] | undefined): Snapshot {
  if (!data.hasTypes || given?.length) return construct(given, NONE);
  // No cooling makes many small vehicles of a few large ones, or the reverse: so each type has a try.
  const types = [NONE, ...new Set(data.subfleets.map((subfleet) => subfleet.type))].slice(0, MOST_TYPES_TRIED);
  const best = types.map((type) => construct(given, type)).reduce((a, b) => (b.totals.beats(a.totals) ? b : a));
  resume(best);
  return best;
}

function construct(given: readonly Trip[] | undefined, type: number): Snapshot {
  preferType(type);
  clearSolution();
  for (let stop = 0; stop < data.stops; stop++) countUnserved(stop, 1);
  const best = new Snapshot();
  keep();
  forbidExcess();
  setBlinking(false);
  adopt(given ?? savingsTrips());
  keep();
  const untrimmed = totals.overloaded + totals.overdue > 0 ? new Snapshot() : undefined;
  trim();
  keep();
  record(best);
  insertRest(given === undefined);
  if (data.hasTypes) downsize();
  record(best);
  // Mending by force may have taken another vehicle, which the search finds it harder to save than to do without.
  if (untrimmed && untrimmed.totals.vehicles < totals.vehicles + totals.missing) {
    resume(untrimmed);
    new PenaltyManager().update(0, false);
    insertRest(given === undefined);
  }
  return best;
}

function downsize(): void {
  for (let trip = 0; trip < totals.slots; trip++) {
    if (current.size[trip] === 0 || current.earlier[trip] !== NONE || !chooseType(trip)) continue;
    tidy();
    if (added() < 0) keep();
    else undo();
  }
}

/** With `all`, optional stops go in too: the search drops a cluster that does not pay more easily than it adds one. */
function insertRest(all: boolean): void {
  if (totals.unserved === 0) return;
  for (const stop of ascending((data.hasPrizes ? data.prize : data.soloCost).map((key) => -key))) {
    if (current.tripOf[stop] !== NONE) continue;
    countUnserved(stop, -1);
    serve(stop, all ? data.mustServe : data.prize[stop], false);
  }
  keep();
}

/** Lays a day's trips out, as far as the fleet, the stops' depots and their quantities allow. The change is left pending. */
export function adopt(trips: readonly Trip[], day = 0): void {
  for (const roster of tripsByVehicle(trips)) {
    let following = NONE;
    for (const { depot, type = 0, visits } of roster.map((index) => trips[index])) {
      const subfleet = data.subfleets.findIndex((own) => own.depot === depot && own.type === type);
      const repeats =
        data.subfleets[subfleet]?.vehicle.multiTrip && following !== NONE && current.subfleetOf[following] === subfleet;
      if (!repeats) following = NONE;
      if (subfleet === NONE || (following === NONE && !hasSpareVehicle(subfleet, day))) continue;
      const trip = freeSlot();
      if (trip !== NONE && adoptTrip(trip, subfleet, day, following, visits)) following = trip;
    }
  }
  if (data.hasSplits) for (let stop = 0; stop < data.stops; stop++) if (misserved(stop)) leaveOut(stop);
  tidy();
}

function adoptTrip(trip: number, subfleet: number, day: number, following: number, visits: readonly Visit[]): boolean {
  let last = NONE;
  for (const { stop, delivered, pickedUp } of visits) {
    if (!data.problem.stops[stop] || !allows(stop, subfleet) || !(delivered >= 0 && pickedUp >= 0)) continue;
    const own = day * data.stops + stop;
    const node = data.hasSplits ? addShare(stop, delivered, pickedUp) : current.tripOf[own] === NONE ? own : NONE;
    if (node === NONE) continue;
    if (node === own && totals.unserved > 0) countUnserved(stop, -1);
    link(node, last === NONE ? open(trip, subfleet, day, following, NONE) : last);
    last = node;
  }
  return last !== NONE;
}

function misserved(stop: number): boolean {
  if (current.tripOf[stop] === NONE) return false;
  let delivered = 0;
  let pickedUp = 0;
  for (let node = stop; node !== NONE; node = current.sibling[node]) {
    delivered += current.delivered[node];
    pickedUp += current.pickedUp[node];
  }
  const differs = (a: number, b: number): boolean => exceeds(a, b) || exceeds(b, a);
  return differs(delivered, data.delivery[stop]) || differs(pickedUp, data.pickup[stop]);
}

/** Takes stops off the ends of trips until no limit is broken. */
export function trim(): void {
  const { previous, site, size, overload, overtime } = current;
  for (let broken = true; broken; tidy()) {
    broken = false;
    for (let trip = 0; trip < totals.slots; trip++) {
      if (size[trip] === 0 || overload[trip] + overtime[trip] === 0) continue;
      leaveOut(site[previous[data.firstHead + trip]]);
      broken = true;
    }
  }
}

function leaveOut(stop: number): void {
  withdraw(stop);
  countUnserved(stop, 1);
}
