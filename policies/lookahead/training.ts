import { average, type Context } from "../../src/plugin.ts";
import { leastPenalty } from "./fill-rate.ts";
import { firstEstimates } from "./price-estimates.ts";
import { type Corrections, pricesFrom, UNCORRECTED } from "./prices.ts";
import type { SitePrices } from "./recursion.ts";
import { Trials } from "./trials.ts";

export interface LookaheadOptions {
  fill_rate: number | undefined;
  run_down: boolean;
  effort: number;
}

/** How far the estimates move towards what each run shows. */
const REVISIONS = [1, 0.7, 0.5, 0.4];
/** How far each correction is varied either way, and the share of that in each pass. */
const STRIDES: Corrections = { level: 0.4, spread: 0.5, room: 0.35, caution: 0.4 };
const STRIDE_SHARES = [1, 0.7, 0.5];
/** The furthest that a pass moves a correction, in strides. */
const FURTHEST = 1.5;

/** Estimates from watching the policy play against itself; then corrections to them, by what they cost in simulation. */
export function learnPrices(context: Context<LookaheadOptions>): SitePrices[] {
  const { scenario, options } = context;
  const trials = new Trials(context, options.effort, options.run_down);
  let estimates = firstEstimates(scenario);
  let penalty = 0;
  const pricesAt = (corrections: Corrections, forShortage = penalty): SitePrices[] =>
    pricesFrom(scenario, estimates, corrections, forShortage);
  const meetTarget = (corrections: Corrections, final: boolean): number =>
    options.fill_rate === undefined
      ? 0
      : leastPenalty({
          scenario,
          trials,
          target: options.fill_rate,
          guess: penalty,
          final,
          pricesAt: (tried) => pricesAt(corrections, tried),
        });
  for (const [round, share] of REVISIONS.entries()) {
    if (round < 2) penalty = meetTarget(UNCORRECTED, false);
    estimates = trials.estimates(pricesAt(UNCORRECTED), estimates, share, trials.freshStreams());
  }
  let corrections = UNCORRECTED;
  for (const [pass, reach] of STRIDE_SHARES.slice(0, passesFor(options.effort, scenario.items.length)).entries()) {
    const streams = trials.freshStreams();
    corrections = improved(corrections, pass, reach, (tried) => trials.outcome(pricesAt(tried), streams).cost);
  }
  const streams = trials.freshStreams();
  const costAt = (tried: Corrections): number => trials.outcome(pricesAt(tried), streams).cost;
  if (corrections !== UNCORRECTED && costAt(UNCORRECTED) <= costAt(corrections)) corrections = UNCORRECTED;
  return pricesAt(corrections, meetTarget(corrections, true));
}

/** Short trials are too noisy to tune the corrections by. Those of many items are slow, and sure enough for one pass less. */
function passesFor(effort: number, items: number): number {
  if (effort < 0.5) return effort < 0.25 ? 0 : 1;
  return (effort < 2 ? 2 : 3) - (items > 500 ? 1 : 0);
}

/**
 * Nine trials in an orthogonal array, in which each correction is down, level and up three times, and meets every setting of
 * every other correction once. Each correction then goes to the lowest point of the parabola through its three means.
 */
function improved(
  centre: Corrections,
  pass: number,
  reach: number,
  costAt: (corrections: Corrections) => number,
): Corrections {
  const names = Object.keys(STRIDES) as (keyof Corrections)[];
  const moved = (strides: number[]): Corrections => {
    const corrections = { ...centre };
    for (const [k, name] of names.entries()) corrections[name] += reach * STRIDES[name] * strides[k];
    return corrections;
  };
  // Each pass shifts the columns, so that what two of them do together is not laid to the same third one again.
  const rows = Array.from({ length: 9 }, (_, row) => {
    const [a, b] = [row % 3, Math.floor(row / 3)];
    return [a, b, a + b + pass, a + 2 * b + 2 * pass].map((setting) => (setting % 3) - 1);
  });
  const costs = rows.map((row) => costAt(moved(row)));
  return moved(
    names.map((_, correction) => {
      const [down, level, up] = [-1, 0, 1].map((at) => average(costs.filter((_, row) => rows[row][correction] === at)));
      const bend = Math.max(down + up - 2 * level, Math.abs(down - up) / (2 * FURTHEST), 1e-3 * level);
      return bend > 0 ? (down - up) / (2 * bend) : 0;
    }),
  );
}
