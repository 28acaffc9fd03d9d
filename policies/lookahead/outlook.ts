import { factorOn, type State } from "../../src/plugin.ts";
import { Following } from "./following.ts";
import { type Freshness, freshnessOf } from "./freshness.ts";
import { type DayValues, type PricedCase, valueAt } from "./recursion.ts";
import type { SiteModel } from "./site-model.ts";
import type { SiteValues } from "./values.ts";

/** What a delivery to one item is worth this morning. */
export class Outlook {
  readonly model: SiteModel;
  position = 0;
  /** Whether a delivery decided today would be made, and the most that may be sent. */
  open = false;
  room = 0;
  /** Undefined once no delivery can arrive within the run. */
  today: DayValues | undefined;
  /** For each level after delivery, the expected cost of today and all later days. */
  after: Float64Array = new Float64Array(1);
  private priced!: PricedCase;
  /** The cost to come with no visit, less what a visit comes too late to prevent. */
  private unvisited = 0;
  /** The expected waste that `position` leaves out, though it is on sale today. */
  private doomed = 0;
  private following: Following | undefined;

  constructor(readonly values: SiteValues) {
    this.model = values.model;
  }

  read(state: State, shift = 0): void {
    const { model } = this;
    if (state.forecast) {
      this.following ??= new Following(this.values);
      this.today = this.following.on(state, shift);
    } else this.today = this.values.on(state.day, shift);
    this.position = this.positionIn(state);
    this.open = this.today !== undefined && state.open[model.index] === 1;
    this.room = 0;
    if (!this.today) return;
    const which = state.present[model.index] ? 0 : this.today.cases.length - 1;
    this.priced = this.today.cases[which];
    this.after = this.today.after[which];
    const { tooLate } = this.priced;
    const late = tooLate ? valueAt(tooLate, Math.max(0, model.levelOf(this.position))) : 0;
    const aged = this.today.aged?.[which];
    this.unvisited = (aged ? this.writeOff(freshnessOf(model, state), aged) : this.costToCome(0)) - late;
    if (this.open) this.room = Math.max(0, Math.min(state.room[model.index], model.highest - this.position));
  }

  /** Where this morning stands in a table of mornings. */
  entryIn(state: State): number {
    const { model } = this;
    if (model.ages === 0) return model.levelOf(this.positionIn(state));
    const { age, older } = freshnessOf(model, state);
    return age * model.levels + Math.max(0, Math.min(model.levels - 1, model.levelOf(this.positionIn(state) - older)));
  }

  /**
   * Takes the expected waste off the position, and gives the cost to come without a delivery. Those goods still meet
   * today's demand, so today's own costs are taken at the position with them.
   */
  private writeOff({ age, older, newest }: Freshness, aged: Float64Array[]): number {
    const { model, position } = this;
    const { period } = this.priced;
    const kept = model.levelOf(position - older);
    const unvisited = valueAt(aged[age], kept) - valueAt(period, kept) + valueAt(period, model.levelOf(position));
    const waste = (model.item.wasteCost ?? 0) * newest;
    this.doomed = older + newest;
    this.position -= this.doomed;
    this.after = this.after.map((cost, k) => cost - period[k] + valueAt(period, k + this.doomed / model.step) + waste);
    return unvisited;
  }

  /** The expected cost that a visit with this quantity saves. */
  worth(quantity: number): number {
    return this.unvisited - this.costToCome(quantity);
  }

  /** `worth`, of the quantity that reaches this level exactly. */
  worthOfLevel(level: number): number {
    return this.unvisited - this.after[level];
  }

  /** The expected cost of today and all later days. */
  costToCome(quantity: number): number {
    const { model } = this;
    const level = model.levelOf(this.position + quantity);
    const { shortage, distribution } = this.priced.terms;
    const cost = valueAt(this.after, level);
    if (model.scenario.shortage !== "emergency" || !distribution || level >= model.levels || this.doomed > 0)
      return cost;
    // An emergency costs as much for a drop as for a load, so a line between two levels may be far out.
    const exact = model.item.roundTripCost * distribution.tail(this.position + quantity + 1e-9 * model.step);
    return cost + this.values.prices.shortageWeight * (exact - valueAt(shortage, level));
  }

  /** The part of today's `costToCome` that the shortage weight adds, and nobody pays. */
  caution(quantity: number): number {
    const level = Math.min(this.model.levels - 1, this.model.levelOf(this.position + quantity));
    return (this.values.prices.shortageWeight - 1) * valueAt(this.priced.terms.shortage, level);
  }

  /** Demand that is lost while a delivery is on its way uses up none of it, so that much is added back. */
  positionIn({ day, stock, position, arriving, forecast }: State): number {
    const { item, index, scenario } = this.model;
    if (scenario.shortage === "backlog") return position[index];
    if (this.model.delay < item.leadTime) return 0;
    let onHand = stock[index];
    let lost = 0;
    for (let ahead = 0; ahead < item.leadTime; ahead++) {
      const demand = forecast
        ? item.presence * forecast.mean[ahead][index]
        : item.presence * item.demand.mean * factorOn(item.demand, scenario.calendar, day + ahead);
      onHand += arriving[ahead][index] - demand;
      lost += Math.max(0, -onHand);
      onHand = Math.max(0, onHand);
    }
    return position[index] + (this.model.whole ? Math.floor(lost) : lost);
  }
}
