/** The moves between a visit and a neighbour: relocate, swap, 2-opt and 2-opt*, priced by distance and delivered load. */
import { allows } from "./data.ts";
import { distance } from "./distances.ts";
import { joinStarts, reverseBetween, swapEnds } from "./exchanges.ts";
import { integers, reals, reserved } from "./memory.ts";
import { state } from "./solution.ts";
import { link, unlink } from "./visits.ts";

const { data, current } = state;

/** By node, what its trip has delivered on leaving it; and by trip, whether that is up to date. */
const scratch = reserved(({ nodes, trips }) => ({ unloaded: reals(nodes), counted: integers(trips) }));

/** The pair in hand. Amounts are in units of distance. */
const pair = { own: 0, theirs: 0, tolerance: NaN, penalty: NaN, longest: NaN, cursor: 0 };
export const pairInHand = pair;

/** Makes the first move that passes, of those that put the two side by side or swap them. */
export function move(node: number, other: number): boolean {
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
export function excess(given: number): number {
  const own = current.load[pair.own] - given - current.capacity[pair.own];
  const theirs = current.load[pair.theirs] + given - current.capacity[pair.theirs];
  return Math.max(own, 0) + Math.max(theirs, 0);
}

function passes(detour: number, given: number): boolean {
  return pair.own === pair.theirs || detour + pair.penalty * (excess(given) - excess(0)) < pair.tolerance;
}

export function relocate(node: number, after: number): boolean {
  if (data.hasBars && !mayJoin(node, current.tripOf[after])) return false;
  unlink(node);
  link(node, after);
  return true;
}

export function swap(node: number, other: number): boolean {
  if (data.hasBars && !mayJoin(other, pair.own)) return false;
  const before = current.previous[node];
  return relocate(node, other) && relocate(other, before);
}

export function mayJoin(node: number, trip: number): boolean {
  return allows(current.site[node], current.subfleetOf[trip]);
}

/** Cuts after each node and joins the two, which reverses a stretch. */
function turn(one: number, other: number, detour: number): boolean {
  const { next, load } = current;
  if (pair.own !== pair.theirs) {
    if (data.hasBackhauls) return false;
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
  return passes(detour, givenByCross(one, other)) && swapEnds(one, other);
}

/** The load that the first trip would give the second by that. */
export function givenByCross(one: number, other: number): number {
  countUnloaded();
  return current.load[pair.own] - scratch.unloaded[one] - (current.load[pair.theirs] - scratch.unloaded[other]);
}

/** Call this for a trip that has changed. */
export function forgetLoads(trip: number): void {
  scratch.counted[trip] = 0;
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
