import { InputError, type Scenario, sum } from "../../src/plugin.ts";
import type { Form } from "./forms.ts";
import { siteModelsOf } from "./site-model.ts";
import type { Trials } from "./trials.ts";

export interface PenaltySearch {
  scenario: Scenario;
  trials: Trials;
  target: number;
  formAt(penalty: number): Form;
  /** An earlier answer, or 0. */
  guess: number;
  /** The final answer is measured at length and with a margin, and a target out of reach is refused. */
  final: boolean;
}

/** A final measurement goes on until it has seen this many stockouts, or has run this many trials. */
const ENOUGH_STOCKOUTS = 600;
const MOST_TRIALS = 6;
/** In standard errors. */
const MARGIN = 1.5;
/** Beyond this multiple of what a unit costs to deliver and hold, a higher penalty changes no decision. */
const HIGHEST = 1e5;

/** The least charge for a unit short, on top of its cost, at which the target is met: the target's Lagrange multiplier. */
export function leastPenalty(search: PenaltySearch): number {
  const { scenario, target, guess, final } = search;
  const streams = Array.from({ length: final ? MOST_TRIALS : 1 }, () => search.trials.freshStreams());
  let reached = 0;
  const meets = (penalty: number): boolean => {
    const { unmet, error } = shortfall(search, penalty, streams);
    reached = Math.max(reached, 1 - unmet);
    return unmet * (1 + (final ? MARGIN * error : 0)) <= 1 - target;
  };
  if (meets(0)) return 0;
  const usual = unitCost(scenario);
  let [low, high] = [0, guess || usual];
  for (let factor = guess > 0 ? 1.5 : 4; !meets(high); factor *= 2) {
    if (high < HIGHEST * usual) [low, high] = [high, factor * high];
    else if (!final) return high;
    else {
      throw new InputError(
        `Policy "lookahead": a fill_rate of ${target} is out of reach; training reached ${reached.toFixed(4)}. ` +
          "Lower it, or give the sites more capacity, more vehicles or more delivery days.",
      );
    }
  }
  for (let round = 0; round < 6 && high > low * (final ? 1.1 : 1.6); round++) {
    const middle = low > 0 ? Math.sqrt(low * high) : high / 2;
    if (meets(middle)) high = middle;
    else low = middle;
  }
  return high;
}

/** The share of demand that was not met, and its relative standard error, were stockouts rare and of exponential size. */
function shortfall(
  { trials, formAt }: PenaltySearch,
  penalty: number,
  streams: number[],
): { unmet: number; error: number } {
  let [short, demand, stockouts] = [0, 0, 0];
  for (let k = 0; k < streams.length && stockouts < ENOUGH_STOCKOUTS; k++) {
    for (const { items, measures } of trials.outcome(formAt(penalty), streams[k]).summaries) {
      short += sum(items.short);
      demand += sum(items.demand);
      stockouts += measures.stockoutDays;
    }
  }
  return { unmet: short / (demand || 1), error: Math.sqrt(2 / (stockouts + 1)) };
}

/** Of a unit that comes by a trip of its own and is held for half a cycle, over all demand. */
function unitCost(scenario: Scenario): number {
  const models = siteModelsOf(scenario).filter((model) => model !== undefined);
  const daily = models.map(({ item, mean, lot }) => (item.roundTripCost * mean) / lot + (item.holdingCost * lot) / 2);
  return sum(daily) / sum(models.map((model) => model.mean)) || 1;
}
