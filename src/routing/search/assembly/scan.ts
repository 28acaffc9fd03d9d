/** The cheapest place for a stop on one trip, four places at a time. */
import { along, gather, problem, rowOf, Stop, stopAt, subfleetAt } from "./problem";
import {
  at,
  DUE,
  ENDS,
  fromEnd,
  LEAVES,
  LEG,
  legAt,
  SITE,
  STARTS,
  siteAt,
  Trip,
  WARP_FROM,
  WARP_UP_TO,
  WORK,
} from "./trip";

/** A place's cost and position make one key, whose last bits are the position, so that the least key tells both. */
const POSITION = 255;
const NO_PLACE = 0x7f000000;

function leastLane(keys: v128): i32 {
  const pairs = i32x4.min_s(keys, i32x4.shuffle(keys, keys, 2, 3, 0, 1));
  return i32x4.extract_lane(i32x4.min_s(pairs, i32x4.shuffle(pairs, pairs, 1, 0, 3, 2)), 0);
}

function positionsFrom(first: i32): v128 {
  return i32x4.add(i32x4.splat(first), i32x4(0, 1, 2, 3));
}

/** Raises the keys of the positions beyond the last, and of the one passed over, above all others. */
function masked(keys: v128, positions: v128, last: v128, blink: v128): v128 {
  const barred = v128.or(i32x4.gt_s(positions, last), i32x4.eq(positions, blink));
  return v128.bitselect(i32x4.splat(NO_PLACE), v128.or(keys, positions), barred);
}

/**
 * Returns the bits of the cost, with the penalty for overtime but not for overload, above the position that the stop
 * would follow. It passes over the position `blink`, and may pass over places that cost `bound` or more.
 */
export function scan(trip: Trip, index: i32, blink: i32, bound: f32): i64 {
  const stop = stopAt(index);
  const first = select(trip.turn, 0, stop.kind);
  const last = select(trip.size, trip.turn, stop.kind);
  if (problem.isTimed) return scanInTime(trip, index, first, last, blink, bound);
  const row = rowOf(index);
  const lasts = i32x4.splat(last);
  const blinks = i32x4.splat(blink);
  let positions = positionsFrom(first);
  let least = i32x4.splat(NO_PLACE);
  let out = i32x4.splat(along(row, siteAt(trip, first)));
  let address = at(trip, first);
  do {
    const before = out;
    out = gather(row, address + SITE + 4);
    const detours = i32x4.sub(i32x4.add(i32x4.shuffle(before, out, 3, 4, 5, 6), out), v128.load(address, LEG));
    least = i32x4.min_s(least, masked(i32x4.shl(detours, 8), positions, lasts, blinks));
    positions = i32x4.add(positions, i32x4.splat(4));
    address += 16;
  } while (address <= at(trip, last));
  const key = leastLane(least);
  if (key === NO_PLACE) return (<i64>reinterpret<i32>(<f32>Infinity)) << 32;
  return ((<i64>reinterpret<i32>(trip.rate * <f32>(key >> 8))) << 32) | <i64>(key & POSITION);
}

function beyond(values: v128, limits: v128): v128 {
  return i32x4.sub(i32x4.max_s(values, limits), limits);
}

function scanInTime(trip: Trip, index: i32, from: i32, to: i32, blink: i32, bound: f32): i64 {
  const stop = stopAt(index);
  const row = rowOf(index);
  const right = fromEnd(trip, 1) - at(trip, 0);
  let first = from;
  let last = to;
  if (to - from > 7) {
    // The times rise along a trip, so those places are a stretch at which the stop is not too late, nor makes others so.
    const slack = <i32>min<f32>(bound / trip.timePenalty, 1e8);
    const ready = i32x4.splat(stop.earliest + stop.service - slack);
    const due = i32x4.splat(stop.latest + slack);
    let early = i32x4.splat(0);
    let late = i32x4.splat(0);
    for (let address = at(trip, from), end = at(trip, to - 3); address <= end; address += 16) {
      early = i32x4.sub(early, i32x4.lt_s(v128.load(address + right, DUE), ready));
      late = i32x4.sub(late, i32x4.gt_s(v128.load(at(trip, to - 3) - (address - at(trip, from)), LEAVES), due));
    }
    let counts = i32x4.add(early, i32x4.shl(late, 16));
    counts = i32x4.add(counts, i32x4.shuffle(counts, counts, 2, 3, 0, 1));
    const both = i32x4.extract_lane(counts, 0) + i32x4.extract_lane(counts, 1);
    first = min(to, from + (both & 0xffff));
    last = to - (both >> 16);
  }
  const lasts = i32x4.splat(to);
  const blinks = i32x4.splat(blink);
  const earliest = i32x4.splat(stop.earliest);
  const latest = i32x4.splat(stop.latest);
  const service = i32x4.splat(stop.service);
  const overtime = i32x4.splat(trip.overtime);
  let positions = positionsFrom(first);
  let least = i32x4.splat(NO_PLACE);
  let out = i32x4.splat(along(row, siteAt(trip, first)));
  let address = at(trip, first);
  do {
    const before = out;
    out = gather(row, address + SITE + 4);
    const into = i32x4.shuffle(before, out, 3, 4, 5, 6);
    const detours = i32x4.sub(i32x4.add(into, out), v128.load(address, LEG));
    const ready = i32x4.max_s(i32x4.add(v128.load(address, LEAVES), into), earliest);
    const begins = i32x4.min_s(ready, latest);
    const reaches = i32x4.add(i32x4.add(begins, service), out);
    let excess = i32x4.add(v128.load(address, WARP_UP_TO), v128.load(address + right, WARP_FROM));
    excess = i32x4.add(i32x4.add(excess, i32x4.sub(ready, begins)), beyond(reaches, v128.load(address + right, DUE)));
    if (problem.hasShifts) excess = i32x4.add(excess, beyondShift(trip, stop, address, into, out, reaches));
    const penalties = f32x4.mul(f32x4.convert_i32x4_s(beyond(excess, overtime)), f32x4.splat(trip.timePenalty));
    const costs = f32x4.add(f32x4.mul(f32x4.convert_i32x4_s(detours), f32x4.splat(trip.rate)), penalties);
    // The bits of floats that are not negative rank as the floats do.
    least = i32x4.min_s(least, masked(v128.and(costs, i32x4.splat(~POSITION)), positions, lasts, blinks));
    positions = i32x4.add(positions, i32x4.splat(4));
    address += 16;
  } while (address <= at(trip, last));
  const key = leastLane(least);
  return ((<i64>(key & ~POSITION)) << 32) | <i64>(key & POSITION);
}

/** A day lasts from its latest start to its earliest end, or as long as its driving and service if that is longer. */
function beyondShift(trip: Trip, stop: Stop, address: usize, into: v128, out: v128, reaches: v128): v128 {
  const right = address + fromEnd(trip, 1) - at(trip, 0);
  const workUpTo = v128.load(address, WORK);
  const total = i32x4.splat(load<i32>(at(trip, trip.size), WORK) + legAt(trip, trip.size));
  const workFrom = i32x4.sub(total, i32x4.add(workUpTo, v128.load(address, LEG)));
  const ahead = i32x4.add(workUpTo, into);
  const onward = i32x4.add(i32x4.splat(stop.service), out);
  const due = i32x4.min_s(i32x4.sub(v128.load(right, DUE), onward), i32x4.splat(stop.latest));
  const starts = i32x4.min_s(v128.load(address, STARTS), i32x4.sub(due, ahead));
  const ends = i32x4.max_s(v128.load(right, ENDS), i32x4.add(reaches, workFrom));
  const duration = i32x4.max_s(i32x4.add(i32x4.add(ahead, onward), workFrom), i32x4.sub(ends, starts));
  return beyond(duration, i32x4.splat(subfleetAt(trip.subfleet).shift));
}
