/** The time warp that a move would leave, in constant time. Shifts are left to the full pricing. */
import { distance, stopAt } from "./problem";
import { at, DUE, fromEnd, LEAVES, legAt, siteAt, Trip, WARP_FROM, WARP_UP_TO } from "./trip";

/** What becomes of a stop and its neighbour. */
export enum Move {
  /** The stop goes just after the neighbour, or just before it. */
  After,
  Before,
  Swap,
  /** The two are joined by reversing what lies between the legs after them, or before them (2-opt). */
  TurnAfter,
  TurnBefore,
  /** Their trips exchange ends, so that the stop comes just before the neighbour, or just after it (2-opt*). */
  Precede,
  Follow,
}

/** Of one trip up to a position, and then another from a position on. */
function joined(start: Trip, last: i32, end: Trip, first: i32): i32 {
  const reaches = load<i32>(at(start, last), LEAVES) + distance(siteAt(start, last), siteAt(end, first));
  const right = fromEnd(end, first);
  return load<i32>(at(start, last), WARP_UP_TO) + max(0, reaches - load<i32>(right, DUE)) + load<i32>(right, WARP_FROM);
}

/** Of a trip with a stop between two positions, if the first is left so much sooner and the second may be reached so much later. */
function through(trip: Trip, last: i32, index: i32, first: i32, sooner: i32, later: i32): i32 {
  const stop = stopAt(index);
  const right = fromEnd(trip, first);
  const ready = max(load<i32>(at(trip, last), LEAVES) - sooner + distance(index, siteAt(trip, last)), stop.earliest);
  const begins = min(ready, stop.latest);
  const late = begins + stop.service + distance(index, siteAt(trip, first)) - later - load<i32>(right, DUE);
  return ready - begins + max(0, late);
}

function around(trip: Trip, last: i32, index: i32, first: i32): i32 {
  const warp = load<i32>(at(trip, last), WARP_UP_TO) + load<i32>(fromEnd(trip, first), WARP_FROM);
  return warp + through(trip, last, index, first, 0, 0);
}

/** The penalty for the time warp of the trips after the move. Within one trip it may say too little. */
export function timeAdded(move: Move, index: i32, other: i32, own: Trip, theirs: Trip): f32 {
  const i = stopAt(index).position;
  const j = stopAt(other).position;
  if (own === theirs) return own.timePenalty * <f32>within(move, own, i, j);
  let first: i32;
  let second: i32;
  if (move === Move.Swap) {
    first = around(own, i - 1, other, i + 1);
    second = around(theirs, j - 1, index, j + 1);
  } else if (move < Move.Swap) {
    first = own.overtime > 0 ? joined(own, i - 1, own, i + 1) : 0;
    second = around(theirs, j - move, index, j - move + 1);
  } else {
    const back = move - Move.Precede;
    first = joined(own, i - back, theirs, j + back);
    second = joined(theirs, j + back - 1, own, i - back + 1);
  }
  return own.timePenalty * <f32>first + theirs.timePenalty * <f32>second;
}

function within(move: Move, trip: Trip, i: i32, j: i32): i32 {
  const index = siteAt(trip, i);
  if (move < Move.Swap) {
    const freed = stopAt(index).saving + stopAt(index).service;
    return through(trip, j - move, index, j - move + 1, select(freed, 0, i < j), select(0, freed, i < j));
  }
  const low = min(i, j);
  const high = max(i, j);
  if (move > Move.Swap) return reversed(trip, low + Move.TurnBefore - move, high + Move.TurnAfter - move);
  const freed = legAt(trip, low) + legAt(trip, high - 1) + stopAt(siteAt(trip, low)).service;
  return (
    through(trip, low - 1, siteAt(trip, high), low + 1, 0, freed) +
    through(trip, high - 1, siteAt(trip, low), high + 1, freed, 0)
  );
}

/** Drives a stretch backwards, until it is later than the whole trip was. */
function reversed(trip: Trip, first: i32, last: i32): i32 {
  let time = load<i32>(at(trip, first - 1), LEAVES) + distance(siteAt(trip, first - 1), siteAt(trip, last));
  for (let position = last; position >= first; position--) {
    const stop = stopAt(siteAt(trip, position));
    time = max(time, stop.earliest);
    if (time - stop.latest > trip.overtime) return time - stop.latest;
    time += stop.service + (position > first ? legAt(trip, position - 1) : 0);
  }
  time += distance(siteAt(trip, first), siteAt(trip, last + 1));
  return max(0, time - load<i32>(fromEnd(trip, last + 1), DUE));
}
