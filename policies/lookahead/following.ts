import type { State } from "../../src/plugin.ts";
import type { DayValues } from "./recursion.ts";
import type { SiteValues } from "./values.ts";

/** The days of a forecast that are followed: this many times what a delivery lasts, within these limits. */
const REACH = { lots: 1.5, least: 4, most: 21 };

/** One item's values under each morning's forecast: Bellman's recursion over its days, ending in the usual values. */
export class Following {
  private readonly days: number;
  private readonly spare: DayValues[] = [];

  constructor(private readonly values: SiteValues) {
    const { lot, mean } = values.model;
    this.days = Math.max(REACH.least, Math.min(REACH.most, Math.ceil((REACH.lots * lot) / mean)));
  }

  /** Undefined where a delivery would arrive after the run has ended. A calendar is `shift` days ahead. */
  on(state: State, shift: number): DayValues | undefined {
    const { values, spare } = this;
    const days = Math.min(this.days, values.lastDay - state.day + 1);
    if (days < 1) return undefined;
    let tomorrow = values.on(state.day + days, shift)?.morning ?? new Float64Array(values.model.states);
    for (let ahead = days - 1; ahead >= 0; ahead--) {
      const terms = values.model.termsAhead(state, ahead);
      const visit = values.visitOn(state.day + ahead + shift);
      // A trial looks back at tomorrow's values on the next day, so those are not written over.
      spare[ahead] = values.recursion.back(terms, visit, tomorrow, ahead === 1 ? undefined : spare[ahead]);
      tomorrow = spare[ahead].morning;
    }
    return spare[0];
  }
}
