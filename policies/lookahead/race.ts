import { average } from "../../src/plugin.ts";
import type { Form } from "./forms.ts";
import type { Trials } from "./trials.ts";

/** A form's cost a day in each round of the race that it ran. */
export interface Runner {
  form: Form;
  costs: number[];
}

/** After each round, the forms that are this share behind the leader drop out. */
const MARGINS = [0.025, 0.012, 0.008, 0.005, 0.003];

/** Successive elimination on common random numbers. Gives all that ran, the winner first and then the nearest to it. */
export function race(forms: Form[], trials: Trials, rounds: number): Runner[] {
  const all = forms.map((form): Runner => ({ form, costs: [] }));
  let left = all;
  for (let round = 0; round < rounds && left.length > 1; round++) {
    const streams = trials.freshStreams();
    for (const { form, costs } of left) costs.push(trials.outcome(form, streams, true).cost);
    const least = Math.min(...left.map(({ costs }) => average(costs)));
    const margin = round === rounds - 1 ? 0 : MARGINS[Math.min(round, MARGINS.length - 1)];
    left = left.filter(({ costs }) => average(costs) <= least + (margin + 1e-9) * Math.abs(least));
    // Forms that cost the same to the last digit make the same decisions, so the first stands for them.
    left = left.filter(
      ({ costs }, k) =>
        left.findIndex((other) => Math.abs(other.costs[round] - costs[round]) <= 1e-9 * Math.abs(least)) === k,
    );
  }
  const [winner] = left;
  return [winner, ...all.filter((other) => other !== winner).sort((a, b) => behind(a, winner) - behind(b, winner))];
}

/** The share by which a form cost more than the winner, over the rounds that both ran. */
export function behind({ costs }: Runner, winner: Runner): number {
  return average(costs) / average(winner.costs.slice(0, costs.length)) - 1 || 0;
}
