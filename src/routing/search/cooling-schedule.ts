import { data } from "./data.ts";
import { hasSpareVehicle } from "./trips.ts";

/** How a cooling suits a kind of problem. Temperatures are in typical legs. */
interface CoolingSchedule {
  initial: number;
  /** The final temperature of a large problem. */
  coldest: number;
  /** The pairs of stops whose moves take about as long as one ruin and recreate, and so count as an iteration. */
  pairs: number;
  /** The local search's share of the iterations, as progress goes from 0 to 1. It does most while it is hot. */
  shareOfMoves(progress: number): number;
}

const PLAIN: CoolingSchedule = {
  initial: 0.35,
  coldest: 0.012,
  pairs: 45,
  shareOfMoves: (progress) => within(0, 1.8 - 2.6 * progress, 0.96),
};
/** The moves see only distance and deliveries, so they get less where stops or types are to be chosen. */
const CHOICES: CoolingSchedule = { ...PLAIN, shareOfMoves: (progress) => Math.min(0.6, 1 - 0.8 * progress) };
/** Loads along a trip and times make deeper valleys than distance does. */
const SEGMENTS: CoolingSchedule = { ...CHOICES, initial: 0.7, pairs: 20 };
/** Here the moves know the times. */
const TIMED: CoolingSchedule = {
  initial: 0.5,
  coldest: 0.02,
  pairs: 40,
  shareOfMoves: (progress) => Math.min(0.8, 1.3 - progress),
};
/** Where a type has run out, which trips get it is decided only at a high temperature. */
const SCARCE_TYPES: CoolingSchedule = { ...SEGMENTS, initial: 1.5 };

/** For the problem and the solution in hand. */
export function coolingSchedule(): CoolingSchedule {
  if (data.siftsByTime) return TIMED;
  if (data.hasTypes && data.subfleets.some((_, subfleet) => !hasSpareVehicle(subfleet, 0))) return SCARCE_TYPES;
  if (data.hasSegments) return SEGMENTS;
  return data.isPlain && !data.hasTypes ? PLAIN : CHOICES;
}

export function within(least: number, value: number, most: number): number {
  return Math.max(least, Math.min(value, most));
}
