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

/** With a lead time, trials keep their luck. So the race is this many times as long and as wide, and a tie goes to the fixed calendar. */
const DELAYED_CAUTION = 2;

/** Where demand never varies, a lead of this share may come from where a trial ends, and the fixed calendar is kept. */
const END_EFFECT = 0.004;

/** Successive elimination on common random numbers. Gives all that ran, the winner first and then the nearest to it. */
export function race(forms: Form[], trials: Trials, usualRounds: number): Runner[] {
  const caution = trials.isDelayed && usualRounds > 2 ? DELAYED_CAUTION : 1;
  const rounds = caution * usualRounds;
  const all = forms.map((form): Runner => ({ form, costs: [] }));
  let left = all;
  for (let round = 0; round < rounds && left.length > 1; round++) {
    const running = left.map(({ form }) => form);
    for (const [k, cost] of trials.costs(running, trials.freshStreams(), true).entries()) left[k].costs.push(cost);
    const least = Math.min(...left.map(({ costs }) => average(costs)));
    const margin = caution * MARGINS[Math.min(round, MARGINS.length - 1)];
    left = left.filter(({ costs }) => average(costs) <= least + (margin + 1e-9) * Math.abs(least));
    // Forms that cost the same to the last digit make the same decisions, so the first stands for them.
    left = left.filter(
      ({ costs }, k) =>
        left.findIndex((other) => Math.abs(other.costs[round] - costs[round]) <= 1e-9 * Math.abs(least)) === k,
    );
  }
  const leader = left.reduce((a, b) => (average(b.costs) < average(a.costs) ? b : a));
  const fixed = left.find(({ form }) => form.name === "periodic");
  const isTie =
    fixed && (trials.isRandom ? caution > 1 && !isAhead(leader, fixed) : behind(fixed, leader) < END_EFFECT);
  const winner = isTie ? fixed : leader;
  return [winner, ...all.filter((other) => other !== winner).sort((a, b) => behind(a, winner) - behind(b, winner))];
}

/** The share by which a form cost more than the winner, over the rounds that both ran. */
export function behind({ costs }: Runner, winner: Runner): number {
  return average(costs) / average(winner.costs.slice(0, costs.length)) - 1 || 0;
}

/** Whether one form cost less than another by more than the standard error of their difference. */
function isAhead(one: Runner, other: Runner): boolean {
  const savings = one.costs.map((cost, round) => other.costs[round] - cost);
  const mean = average(savings);
  return mean > Math.sqrt(average(savings.map((saving) => (saving - mean) ** 2)) / (savings.length - 1));
}
