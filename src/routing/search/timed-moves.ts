/**
 * The moves of the local search where time windows rule most of them out. They are sifted by their times before any
 * distance is looked at, and then priced with their lateness in constant time.
 */
import { distance } from "./distances.ts";
import { lateness } from "./duration-segment.ts";
import { reverseBetween, swapEnds } from "./exchanges.ts";
import { NONE } from "./memory.ts";
import { excess, givenByCross, mayJoin, pairInHand, relocate, swap } from "./moves.ts";
import { penalties } from "./penalty-manager.ts";
import { firstTripOf, state } from "./solution.ts";
import type { TimeWindows } from "./time-windows.ts";
import { countUnserved, link, unlink } from "./visits.ts";

const { data, current } = state;
const pair = pairInHand;

/** The overtime of the pair's vehicles, and the distance that a unit of it is worth. */
const time = { overtime: NaN, penalty: NaN };

/** Makes the first move that passes, of those that put two visits side by side or swap them. The first need not be made. */
export function timedMove(node: number, other: number, windows: TimeWindows): boolean {
  const { next, previous, site, overtime } = current;
  if (pair.own === NONE) return prizeMove(node, other, windows);
  const own = firstTripOf(pair.own);
  const theirs = firstTripOf(pair.theirs);
  time.penalty = penalties.overtime / data.rate;
  time.overtime = own === theirs ? overtime[own] : overtime[own] + overtime[theirs];
  if (own === theirs) return moveWithinVehicle(node, other);
  const stop = site[node];
  const tolerable = time.overtime + pair.tolerance / time.penalty;
  const follows = windows.lateAt(stop, other) < tolerable;
  const precedes = windows.lateAfter(stop, other) < tolerable;
  const fitsEarly = windows.lateAt(stop, previous[other]) < tolerable;
  const fitsLate = windows.lateAfter(stop, next[other]) < tolerable;
  if (follows && fitsLate && tryRelocate(node, other, windows)) return true;
  if (precedes && fitsEarly && tryRelocate(node, previous[other], windows)) return true;
  if (fitsEarly && fitsLate && trySwap(node, other, windows)) return true;
  if (current.size[pair.own] > pair.longest) return false;
  if (precedes && windows.lateBetween(node, other) < tolerable && tryCross(node, previous[other], windows)) return true;
  return follows && windows.lateBetween(other, node) < tolerable && tryCross(previous[node], other, windows);
}

/** The distance that a stop adds between two nodes in place of legs of this length. */
function detourOf(stop: number, after: number, before: number, replaced: number): number {
  return distance(current.site[after], stop) + distance(stop, current.destination[before]) - replaced;
}

function savingOf(node: number): number {
  const { next, previous, site, destination, leg } = current;
  return leg[previous[node]] + leg[node] - distance(site[previous[node]], destination[next[node]]);
}

/** What is left of the tolerance if the first trip gives the second so much load. */
function leftAfter(given: number): number {
  return pair.tolerance - pair.penalty * (excess(given) - excess(0));
}

function tryRelocate(node: number, after: number, windows: TimeWindows): boolean {
  const { next, previous, site, leg, delivered } = current;
  const left = leftAfter(delivered[node]) + savingOf(node);
  if (left < 0) return false;
  const tolerable = time.overtime + (left - detourOf(site[node], after, next[after], leg[after])) / time.penalty;
  if (tolerable < 0) return false;
  const late = windows.excessOf(after, site[node], next[after]);
  return (
    late <= tolerable && late + windows.excessOf(previous[node], NONE, next[node]) <= tolerable && relocate(node, after)
  );
}

function trySwap(node: number, other: number, windows: TimeWindows): boolean {
  const { next, previous, site, leg, delivered } = current;
  const theirs = detourOf(site[node], previous[other], next[other], leg[previous[other]] + leg[other]);
  const left = leftAfter(delivered[node] - delivered[other]) - theirs + leg[previous[node]] + leg[node];
  if (left < 0) return false;
  const tolerable = time.overtime + (left - detourOf(site[other], previous[node], next[node], 0)) / time.penalty;
  if (tolerable < 0) return false;
  const late = windows.excessOf(previous[other], site[node], next[other]);
  return (
    late <= tolerable &&
    late + windows.excessOf(previous[node], site[other], next[node]) <= tolerable &&
    swap(node, other)
  );
}

/** Cuts after each node and exchanges the ends. */
function tryCross(one: number, other: number, windows: TimeWindows): boolean {
  const { next, site, destination, leg } = current;
  const joined = distance(site[one], destination[next[other]]) + distance(site[other], destination[next[one]]);
  const detour = joined - leg[one] - leg[other];
  if (detour > pair.tolerance + pair.penalty * excess(0) + time.penalty * time.overtime) return false;
  const tolerable = time.overtime + (leftAfter(givenByCross(one, other)) - detour) / time.penalty;
  if (tolerable < 0) return false;
  return (
    windows.excessOf(one, NONE, next[other]) + windows.excessOf(other, NONE, next[one]) <= tolerable &&
    swapEnds(one, other)
  );
}

/** Here the segments would count a visit twice, so only the windows themselves are compared. */
function moveWithinVehicle(node: number, other: number): boolean {
  const { next, previous, site, destination, leg } = current;
  const left = pair.tolerance + savingOf(node);
  for (let after = other, k = 0; k < 2; after = previous[other], k++) {
    if (after === node || next[after] === node || !mayFollow(after, node) || !mayFollow(node, next[after])) continue;
    if (detourOf(site[node], after, next[after], leg[after]) < left) return relocate(node, after);
  }
  if (pair.own !== pair.theirs || next[node] === other || next[other] === node) return false;
  if (
    !mayFollow(other, next[node]) ||
    !mayFollow(next[node], other) ||
    !mayFollow(node, next[other]) ||
    !mayFollow(next[other], node)
  )
    return false;
  const joined = distance(site[node], site[other]) + distance(destination[next[node]], destination[next[other]]);
  if (joined - leg[node] - leg[other] >= pair.tolerance) return false;
  reverseBetween(node, other);
  return true;
}

function mayFollow(first: number, second: number): boolean {
  return Math.max(first, second) >= data.firstHead || lateness(current.site[first], current.site[second]) < 0;
}

/** Serves a stop that is left out, just before or after a visit or in its place; or leaves that visit out. */
function prizeMove(stop: number, other: number, windows: TimeWindows): boolean {
  const { next, previous, leg, delivered, overtime } = current;
  time.penalty = penalties.overtime / data.rate;
  time.overtime = overtime[firstTripOf(pair.theirs)];
  const before = previous[other];
  const forgone = (data.prize[other] + penalties.unserved) / data.rate;
  if (mayJoin(stop, pair.theirs)) {
    if (pays(stop, other, next[other], leg[other], 0, windows)) return serveAfter(stop, other);
    if (pays(stop, before, other, leg[before], 0, windows)) return serveAfter(stop, before);
    if (pays(stop, before, next[other], leg[before] + leg[other] - forgone, delivered[other], windows)) {
      return leaveOut(other) && serveAfter(stop, before);
    }
  }
  return forgone - savingOf(other) < pair.tolerance && leaveOut(other);
}

/** Whether it passes to visit a stop between two nodes, which saves so much distance and frees so much load. */
function pays(
  stop: number,
  after: number,
  before: number,
  saved: number,
  freed: number,
  windows: TimeWindows,
): boolean {
  const { load, capacity, overload, delivered } = current;
  const over = Math.max(0, load[pair.theirs] + delivered[stop] - freed - capacity[pair.theirs]) - overload[pair.theirs];
  const left = pair.tolerance + (data.prize[stop] + penalties.unserved) / data.rate - pair.penalty * over;
  if (Math.max(windows.lateAt(stop, after), windows.lateAfter(stop, before)) > time.overtime + left / time.penalty)
    return false;
  const tolerable = time.overtime + (left - detourOf(stop, after, before, saved)) / time.penalty;
  return tolerable >= 0 && windows.excessOf(after, stop, before) <= tolerable;
}

function serveAfter(stop: number, after: number): boolean {
  countUnserved(stop, -1);
  link(stop, after);
  return true;
}

function leaveOut(stop: number): boolean {
  unlink(stop);
  countUnserved(stop, 1);
  return true;
}
