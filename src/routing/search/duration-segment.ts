/**
 * Stretches of a vehicle's day that join in constant time (Vidal et al., 2013). Each has its least duration, its
 * time warp (the lateness, counted as if the clock were put back each time) and the best times to start it.
 */
import { reals, reserved } from "./memory.ts";
import { state } from "./solution.ts";

const { current } = state;

const DURATION = 0;
const WARP = 1;
const EARLIEST = 2;
const LATEST = 3;
const FIELDS = 4;

/** Room for four segments a node, two a trip, and two more. */
const memory = reserved(({ nodes, trips }) => ({ values: reals(FIELDS * (4 * nodes + 2 * trips + 2)) }));

export function setSegment(segment: number, duration: number, earliest: number, latest: number): void {
  const { values } = memory;
  values[FIELDS * segment + DURATION] = duration;
  values[FIELDS * segment + WARP] = earliest > latest ? earliest - latest : 0;
  values[FIELDS * segment + EARLIEST] = earliest;
  values[FIELDS * segment + LATEST] = Math.max(earliest, latest);
}

export function setDuration(segment: number, duration: number): void {
  memory.values[FIELDS * segment + DURATION] = duration;
}

export function join(target: number, first: number, travel: number, second: number): void {
  const { values } = memory;
  const a = FIELDS * first;
  const b = FIELDS * second;
  const to = FIELDS * target;
  const duration = values[a + DURATION];
  const warped = values[a + WARP];
  const earliest = values[a + EARLIEST];
  const latest = values[a + LATEST];
  const gap = duration - warped + travel;
  const opens = values[b + EARLIEST] - gap;
  const closes = values[b + LATEST] - gap;
  const wait = opens > latest ? opens - latest : 0;
  const warp = earliest > closes ? earliest - closes : 0;
  values[to + DURATION] = duration + travel + wait + values[b + DURATION];
  values[to + WARP] = warped + warp + values[b + WARP];
  values[to + EARLIEST] = Math.max(opens, earliest) - wait;
  values[to + LATEST] = Math.min(closes, latest) + warp;
}

export function copySegment(target: number, source: number): void {
  const { values } = memory;
  for (let field = 0; field < FIELDS; field++) values[FIELDS * target + field] = values[FIELDS * source + field];
}

export function durationOf(segment: number): number {
  return memory.values[FIELDS * segment + DURATION];
}

export function timeWarpOf(segment: number): number {
  return memory.values[FIELDS * segment + WARP];
}

/** By how much the second segment would be late if it began the moment the first could end. Below 0 there is time between them. */
export function lateness(first: number, second: number): number {
  const { values } = memory;
  const a = FIELDS * first;
  return values[a + EARLIEST] + values[a + DURATION] - values[a + WARP] - values[FIELDS * second + LATEST];
}

/**
 * Where a day's duration does not matter, all that counts of its start is its time warp and the earliest time that it can
 * end. This sets just those in the segments `upTo + node`, for the nodes after one on its trip,
 * which is quicker than joining. The segment of a stop's service has the stop's number.
 */
export function setEarliestTimes(upTo: number, start: number, head: number, pace: number): void {
  const { values } = memory;
  const { next, site, leg } = current;
  const first = FIELDS * (upTo + start);
  let warp = values[first + WARP];
  let time = values[first + EARLIEST] + values[first + DURATION] - warp;
  for (let at = start, node = next[at]; node !== head; at = node, node = next[node]) {
    const own = FIELDS * site[node];
    const to = FIELDS * (upTo + node);
    time += pace * leg[at];
    if (time < values[own + EARLIEST]) time = values[own + EARLIEST];
    if (time > values[own + LATEST]) {
      warp += time - values[own + LATEST];
      time = values[own + LATEST];
    }
    time += values[own + DURATION];
    values[to + DURATION] = values[to + WARP] = warp;
    values[to + EARLIEST] = values[to + LATEST] = time;
  }
}

/** The same for the ends of a day, `from + node`, and the latest times that they can start, for the nodes before one. */
export function setLatestTimes(from: number, start: number, head: number, pace: number): void {
  const { values } = memory;
  const { previous, site, leg } = current;
  let warp = values[FIELDS * (from + start) + WARP];
  let time = values[FIELDS * (from + start) + LATEST];
  for (let node = previous[start]; node !== head; node = previous[node]) {
    const own = FIELDS * site[node];
    const to = FIELDS * (from + node);
    time -= pace * leg[node] + values[own + DURATION];
    if (time > values[own + LATEST]) time = values[own + LATEST];
    if (time < values[own + EARLIEST]) {
      warp += values[own + EARLIEST] - time;
      time = values[own + EARLIEST];
    }
    values[to + DURATION] = values[to + WARP] = warp;
    values[to + EARLIEST] = -Infinity;
    values[to + LATEST] = time;
  }
}
