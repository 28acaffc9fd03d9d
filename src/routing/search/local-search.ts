/**
 * Small moves between a stop and one of its neighbours, each priced in constant time. On large problems they reshape
 * trips many times faster than ruin and recreate does. They are priced by distance and delivered load; where more
 * counts than that, a move that passes is then made, priced in full, and undone if it fails.
 */

import { added, keep, undo } from "./change.ts";
import { NONE } from "./memory.ts";
import { forgetLoads, move, pairInHand } from "./moves.ts";
import { penalties } from "./penalty-manager.ts";
import { randomInt, uniform } from "./random.ts";
import { segments } from "./segments.ts";
import { state } from "./solution.ts";
import { timedMove } from "./timed-moves.ts";
import { tidy, tidyTrip } from "./trips.ts";

const { data, current, totals } = state;
const pair = pairInHand;

const NEIGHBOURS_PAIRED = 32;
const SHORT_TRIP = 50;

/** Quantiles of the exponential distribution, as a logarithm for each pair would take longer than its moves. */
const TOLERANCES = new Float64Array(256).map((_, k) => -Math.log((k + 0.5) / 256));

export function restartMoves(): void {
  pair.cursor = 0;
}

/** Tries the moves of so many pairs, taking the visits of all days in turn. */
export function tryMoves(pairs: number, temperature: number): void {
  const { neighbours, width, stops } = data;
  const verified =
    data.hasSegments || segments.quantities !== undefined || data.subfleets.length > 1 || !data.symmetric;
  const rate = data.rate + data.wage * data.pace;
  const reach = Math.min(width, NEIGHBOURS_PAIRED);
  const windows = data.siftsByTime ? segments.duties?.windows : undefined;
  const choosing = data.hasPrizes && !data.quantitiesVary && !segments.quantities;
  const visits = data.days * stops;
  const { hasBackhauls } = data;
  for (let trip = 0; trip < totals.slots; trip++) forgetLoads(trip);
  pair.penalty = penalties.overload / rate;
  // A move that walks a whole trip is tried less often the longer the trip.
  pair.longest = SHORT_TRIP / uniform();
  for (let left = width > 0 ? pairs : 0; left > 0; left--) {
    const node = pair.cursor;
    const stop = current.site[node];
    pair.cursor = node + 1 < visits ? node + 1 : 0;
    const other = node - stop + neighbours[stop * width + randomInt(reach * (0.5 + 0.5 * uniform()))];
    pair.own = current.tripOf[node];
    pair.theirs = current.tripOf[other];
    if (pair.theirs === NONE || (pair.own === NONE && !(windows && choosing))) continue;
    if (hasBackhauls && !mayMeet(node, other)) continue;
    const tolerance = temperature * TOLERANCES[randomInt(TOLERANCES.length)];
    pair.tolerance = tolerance / rate;
    if (!(windows ? timedMove(node, other, windows) : move(node, other))) continue;
    if (pair.own !== NONE) forgetLoads(pair.own);
    forgetLoads(pair.theirs);
    if (verified) {
      tidy();
      if (added() < tolerance) keep();
      else undo();
    } else {
      tidyTrip(pair.own);
      if (pair.theirs !== pair.own) tidyTrip(pair.theirs);
    }
  }
  keep();
}

/** A delivery and a pickup can be side by side only where a trip turns from the one to the other. */
function mayMeet(node: number, other: number): boolean {
  const { next, previous, pickedUp } = current;
  const collects = pickedUp[other] > 0;
  if (pickedUp[node] > 0 === collects) return true;
  const beside = collects ? previous[other] : next[other];
  return beside >= data.firstHead || pickedUp[beside] > 0 !== collects;
}
