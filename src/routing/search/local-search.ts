/**
 * Small moves between a stop and one of its neighbours, each priced in constant time. On large problems they reshape
 * trips many times faster than ruin and recreate does. They are priced by distance and delivered load; where more
 * counts than that, a move that passes is then made, priced in full, and undone if it fails.
 */

import { added, keep, undo } from "./change.ts";
import { allows } from "./data.ts";
import { distance } from "./distances.ts";
import { joinStarts, reverseBetween, swapEnds } from "./exchanges.ts";
import { integers, NONE, reals, reserved } from "./memory.ts";
import { penalties } from "./penalty-manager.ts";
import { randomInt, uniform } from "./random.ts";
import { segments } from "./segments.ts";
import { state } from "./solution.ts";
import { tidy, tidyTrip } from "./trips.ts";
import { link, unlink } from "./visits.ts";

const { data, current, totals } = state;

const NEIGHBOURS_PAIRED = 32;
const SHORT_TRIP = 50;

/** By node, what its trip has delivered on leaving it; and by trip, whether that is up to date. */
const scratch = reserved(({ nodes, trips }) => ({ unloaded: reals(nodes), counted: integers(trips) }));

/** The pair in hand. Amounts are in units of distance. */
const pair = { own: 0, theirs: 0, tolerance: NaN, penalty: NaN, longest: NaN, cursor: 0 };
export const pairInHand = pair;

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
  const { counted } = scratch;
  const visits = data.days * stops;
  counted.fill(0, 0, totals.slots);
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
    if (pair.own === NONE || pair.theirs === NONE) continue;
    const tolerance = temperature * TOLERANCES[randomInt(TOLERANCES.length)];
    pair.tolerance = tolerance / rate;
    if (!move(node, other)) continue;
    counted[pair.own] = counted[pair.theirs] = 0;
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

/** Makes the first move that passes, of those that put the two side by side or swap them. */
function move(node: number, other: number): boolean {
  const { next, previous, site, destination, leg, delivered, size } = current;
  const { tolerance } = pair;
  const before = previous[node];
  const after = next[node];
  const theirBefore = previous[other];
  const theirAfter = next[other];
  const own = site[node];
  const theirs = site[other];
  const joined = distance(own, theirs);
  const fromTheirs = distance(site[theirBefore], own);
  const toTheirs = distance(own, destination[theirAfter]);
  const lifted = joined + distance(site[before], destination[after]) - leg[before] - leg[node];
  const slack = pair.own === pair.theirs ? tolerance : tolerance + pair.penalty * excess(0);
  let detour = lifted + toTheirs - leg[other];
  if (detour < slack && before !== other && passes(detour, delivered[node])) return relocate(node, other);
  detour = lifted + fromTheirs - leg[theirBefore];
  if (detour < slack && after !== other && passes(detour, delivered[node])) return relocate(node, theirBefore);
  if (before === other || after === other) return false;
  detour = fromTheirs + toTheirs + distance(site[before], theirs) + distance(theirs, destination[after]);
  detour -= leg[before] + leg[node] + leg[theirBefore] + leg[other];
  if (detour < slack && passes(detour, delivered[node] - delivered[other])) return swap(node, other);
  if (size[pair.own] > pair.longest) return false;
  detour = joined + distance(destination[after], destination[theirAfter]) - leg[node] - leg[other];
  if (detour < slack && turn(node, other, detour)) return true;
  detour = joined + distance(site[before], site[theirBefore]) - leg[before] - leg[theirBefore];
  if (detour < slack && turn(before, theirBefore, detour)) return true;
  if (pair.own === pair.theirs) return false;
  detour = joined + distance(site[theirBefore], destination[after]) - leg[node] - leg[theirBefore];
  if (detour < slack && cross(node, theirBefore, detour)) return true;
  detour = joined + distance(site[before], destination[theirAfter]) - leg[before] - leg[other];
  return detour < slack && cross(before, other, detour);
}

/** The overload of the two trips if the stop's trip gave the other this much load. */
function excess(given: number): number {
  const own = current.load[pair.own] - given - current.capacity[pair.own];
  const theirs = current.load[pair.theirs] + given - current.capacity[pair.theirs];
  return Math.max(own, 0) + Math.max(theirs, 0);
}

function passes(detour: number, given: number): boolean {
  return pair.own === pair.theirs || detour + pair.penalty * (excess(given) - excess(0)) < pair.tolerance;
}

function relocate(node: number, after: number): boolean {
  if (data.hasBars && !mayJoin(node, current.tripOf[after])) return false;
  unlink(node);
  link(node, after);
  return true;
}

function swap(node: number, other: number): boolean {
  if (data.hasBars && !mayJoin(other, pair.own)) return false;
  const before = current.previous[node];
  return relocate(node, other) && relocate(other, before);
}

function mayJoin(node: number, trip: number): boolean {
  return allows(current.site[node], current.subfleetOf[trip]);
}

/** Cuts after each node and joins the two, which reverses a stretch. */
function turn(one: number, other: number, detour: number): boolean {
  const { next, load } = current;
  if (pair.own !== pair.theirs) {
    countUnloaded();
    return passes(detour, load[pair.own] - scratch.unloaded[one] - scratch.unloaded[other]) && joinStarts(one, other);
  }
  // Reversing a whole trip changes nothing that is priced here.
  const { firstHead } = data;
  if (Math.max(one, other) >= firstHead && Math.max(next[one], next[other]) >= firstHead) return false;
  reverseBetween(one, other);
  return true;
}

/** Cuts after each node and exchanges the ends. */
function cross(one: number, other: number, detour: number): boolean {
  countUnloaded();
  const given = current.load[pair.own] - scratch.unloaded[one] - (current.load[pair.theirs] - scratch.unloaded[other]);
  return passes(detour, given) && swapEnds(one, other);
}

function countUnloaded(): void {
  if (scratch.counted[pair.own] === 0) count(pair.own);
  if (scratch.counted[pair.theirs] === 0) count(pair.theirs);
}

function count(trip: number): void {
  const { next, previous, delivered } = current;
  const head = data.firstHead + trip;
  scratch.unloaded[head] = 0;
  for (let node = next[head]; node !== head; node = next[node])
    scratch.unloaded[node] = scratch.unloaded[previous[node]] + delivered[node];
  scratch.counted[trip] = 1;
}
