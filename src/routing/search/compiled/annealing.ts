// The schedule of one cooling in the kernel: its temperature, its penalties, and its mix of small moves and ruins.

import type { Budget } from "../budget.ts";
import { within } from "../cooling-schedule.ts";
import { data } from "../data.ts";
import type { Kernel } from "./module.ts";

export interface Cooling {
  budget: Budget;
  /** The share of the budget that is spent when it ends. */
  until: number;
  heat: number;
  /** The scale of the temperature, in the kernel's units. */
  leg: number;
}

/** In legs: at full heat, and at the end with 1,000 stops. Small moves are made somewhat hotter. */
const TEMPERATURE = { initial: 0.25, final: 0.008, ofMoves: 1.15 };
/**
 * Times bind a trip far more than its load does. So a long cooling with times runs so many times hotter, at first and at the
 * end, and keeps this share of its small moves. A shift leaves trips short and legs long, and needs less of that heat.
 */
const TIMED = { initial: 4.5, withShifts: 2.4, final: 2, moves: 0.3 };
/** In iterations for each stop. */
const LONG_FROM = 300;
/** The iterations for each stop between changes of the temperature and the penalties. */
const ROUND = 0.23;
/** An iteration is one ruin, or this many pairs of stops tried with the small moves. */
const PAIRS = 36;
/** The share of iterations that are small moves falls from the most to the least in the second half. */
const MOVES = { most: 0.9, least: 0.15 };
/** The share of trips that the penalties let break a limit, first and last, and the least pace at which they adapt. */
const BREACHES = { first: 0.09, last: 0.045, pace: 0.038 };
/** The last share of a cooling, in which all penalties rise. */
const TAIL = 0.35;
/** Optional stops with windows are worth more than their prizes for this share of a cooling, so that trips fill up. */
const CREDITED = 0.6;
/** After a cooling that ends with an excess, at most so many more rounds double its penalties. */
const MENDING_ROUNDS = 16;

/** From 0 to 1: how far a cooling of so many stops counts as a long one with times. */
export function timedLength(stops: number, { budget, until }: Cooling): number {
  if (!data.hasWindows) return 0;
  return within(0, (budget.perStop() * data.stops * (until - budget.spent())) / stops / LONG_FROM, 1);
}

export function anneal(kernel: Kernel, stops: number, cooling: Cooling): void {
  const { budget, until, heat, leg } = cooling;
  const from = budget.spent();
  const length = timedLength(stops, cooling);
  const hotter = data.subfleets.some(({ shift }) => shift < Infinity) ? TIMED.withShifts : TIMED.initial;
  const final = TEMPERATURE.final * Math.sqrt(1000 / Math.max(100, stops)) * TIMED.final ** length;
  const initial = Math.max(final, TEMPERATURE.initial * heat * hotter ** length);
  const credit = data.hasPrizes && data.siftsByTime ? leg * Math.min(1, heat) : 0;
  const round = Math.ceil(stops * ROUND);
  let last = 0;
  for (let spent = from; spent < until; spent = budget.spent()) {
    const progress = (spent - from) / (until - from);
    const temperature = leg * initial * (final / initial) ** progress;
    kernel.setCredit(credit * Math.max(0, 1 - progress / CREDITED));
    adaptPenalties(kernel, progress, Math.max(BREACHES.pace, 12 * (progress - last)));
    last = progress;
    const iterations = Math.min(budget.left, round);
    const share = within(MOVES.least, 2 * MOVES.most * (1 - progress / 1.05), MOVES.most);
    const moving = Math.floor(iterations * share * TIMED.moves ** length);
    kernel.tryMoves(moving * PAIRS, temperature * TEMPERATURE.ofMoves);
    kernel.ruinAndRecreate(iterations - moving, temperature);
    budget.count(iterations);
  }
  for (let k = 0; k < MENDING_ROUNDS && kernel.breaches() > 0; k++) {
    kernel.adaptPenalties(2, 2);
    kernel.ruinAndRecreate(Math.min(round, 20 * kernel.breaches()), leg * final);
  }
}

function adaptPenalties(kernel: Kernel, progress: number, pace: number): void {
  const share = BREACHES.first * (BREACHES.last / BREACHES.first) ** progress;
  const late = progress - (1 - TAIL);
  if (late < 0) kernel.adaptPenalties(Math.exp(pace), Math.exp((-pace * share) / (1 - share)));
  else kernel.adaptPenalties(Math.exp(pace * (1 + 100 * late)), Math.exp(pace * 10 * late));
}
