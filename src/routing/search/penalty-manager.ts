import { average } from "../../model/amounts.ts";
import { state } from "./solution.ts";

const { data, totals } = state;

const FORBIDDEN = 1e40;

/** The share of trips or vehicles that may break a limit, as a cooling begins and ends; and their least number. */
const BREACHES = { first: 0.1, last: 0.01, least: 0.5 };

/** What the search pays for a unit of excess. Passing through such solutions leads it to better feasible ones. */
export const penalties = {
  overload: FORBIDDEN,
  overtime: FORBIDDEN,
  /** For each stop left out, on top of its prize. */
  unserved: 0,
};

export function forbidExcess(): void {
  penalties.overload = penalties.overtime = FORBIDDEN;
}

/** One penalty, adapted so that a set number of trips or vehicles break the limit on average. */
class Penalty {
  value = NaN;
  /** Summed over the steps of the round. */
  breaches = 0;
  /** Rounds in a row with too many breaches, or if negative with too few, and the penalty before them. */
  private streak = 0;
  private before = NaN;

  constructor(private readonly natural: number) {
    this.value = this.before = natural;
  }

  update(allowed: number, step: number): void {
    const sign = this.breaches > allowed ? 1 : -1;
    if (sign * this.streak <= 0) {
      this.streak = 0;
      this.before = this.value;
    }
    this.streak += sign;
    // The longer the penalty has moved one way, the faster it moves.
    const factor = step ** (sign + 0.1 * this.streak);
    this.value = Math.min(FORBIDDEN, Math.max(this.natural / 20, this.value * factor));
    this.breaches = 0;
  }

  /** Whether the penalty has soared to no effect. If so, it falls back to a little more than it was. */
  givesUp(): boolean {
    if (this.value < 100 * Math.max(this.before, this.natural / 3)) return false;
    this.value = 2 * this.before;
    this.streak = 0;
    return true;
  }
}

/** Adapts the penalties for overload and overtime to how often the search breaks each limit (Vidal et al., 2012). */
export class PenaltyManager {
  private readonly load: Penalty;
  private readonly time: Penalty;
  private steps = 0;
  private progress = 0;

  constructor() {
    const trip = average(data.soloCost) + data.fixedCost || 1;
    this.load = new Penalty(
      (5 * trip) / (data.capacity < Infinity ? data.capacity : 10 * average(data.delivery) || 10),
    );
    this.time = new Penalty((3 * data.rate) / (data.pace || 1) + 3 * data.wage);
  }

  register(): void {
    this.steps++;
    this.load.breaches += totals.overloaded;
    this.time.breaches += totals.overdue;
  }

  /**
   * Sets the penalties for the next round from what was registered in the last. Returns false if the search is caught
   * beyond a limit and, since it `mayRetreat`, should go back to its best solution.
   */
  update(progress: number, mayRetreat: boolean): boolean {
    const share = BREACHES.first * (BREACHES.last / BREACHES.first) ** progress;
    // A short cooling has few rounds, so each must move the penalties further.
    const step = Math.max(1.02, Math.exp(12 * (progress - this.progress)));
    this.load.update(this.steps * Math.max(BREACHES.least, share * totals.slots), step);
    this.time.update(this.steps * Math.max(BREACHES.least, share * totals.vehicles), step);
    const caught = mayRetreat && (this.load.givesUp() || this.time.givesUp());
    this.progress = progress;
    this.steps = 0;
    penalties.overload = this.load.value;
    penalties.overtime = this.time.value;
    return !caught;
  }
}
