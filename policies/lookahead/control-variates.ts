import type { Decision, State } from "../../src/plugin.ts";
import type { LookaheadDecider } from "./decider.ts";
import { valueAt } from "./recursion.ts";

/**
 * Takes the luck out of a run, with the value functions as control variates (Henderson and Glynn, 2002): each day counts
 * its expected cost to come, less the cost to come that the next morning finds.
 */
export class ControlVariates {
  /** Holding and shortage, summed over the days. */
  expected = 0;
  /** How much worse the stock stands at the end than at the start. */
  drift = 0;
  private readonly carried: (Float64Array | undefined)[] = [];
  private readonly sent: Float64Array;

  /** The decider must have read each morning's state, whoever decides. */
  constructor(
    private readonly decider: LookaheadDecider,
    private readonly wholeRun: boolean,
    private readonly days: number,
  ) {
    this.sent = new Float64Array(decider.outlooks.length);
  }

  note({ day }: State, decision: Decision): void {
    const { carried, sent, days, wholeRun } = this;
    const { outlooks, rounds } = this.decider;
    sent.fill(0);
    for (const { item, quantity } of decision.deliveries) sent[item] += quantity;
    outlooks.forEach((outlook, item) => {
      if (!outlook?.today) return;
      const before = carried[item];
      const found = before ? valueAt(before, outlook.model.levelOf(outlook.position)) : 0;
      carried[item] = outlook.today.tomorrow;
      if (day < 1) return;
      this.expected += outlook.costToCome(sent[item]) - outlook.caution(sent[item]);
      if (day > 1 || !wholeRun) this.expected -= found;
      if (!wholeRun) this.drift += day === 1 ? -found : day === days ? found : 0;
    });
    if (!rounds || wholeRun) return;
    // A run that ends just before a round has put off its cost, not saved it.
    if (day === 0 || day === days) this.expected += (day === 0 ? -1 : 1) * rounds.biasOn(day + 1);
    if (day === 0 || day === days - 1) this.drift += (day === 0 ? -1 : 1) * rounds.biasOn(day + 1);
  }
}
