import type { DemandSource } from "../demand/source.ts";
import type { Disruption } from "../model/disruption.ts";
import { messageOf, RunError } from "../model/errors.ts";
import type { Scenario } from "../model/scenario.ts";
import type { Router } from "../routing/router.ts";
import { Bookings } from "./bookings.ts";
import { CrossDockDispatcher } from "./cross-dock.ts";
import type { DayPlan } from "./day-plan.ts";
import { DecisionReader, ImpossibleDecision, type Work } from "./decision.ts";
import { Dispatcher } from "./dispatcher.ts";
import { UNDISTURBED } from "./disruptions.ts";
import { fleetFeaturesOf } from "./features.ts";
import { Loading, needsLoading } from "./loading.ts";
import { Morning } from "./morning.ts";
import type { Decider, Decision, State } from "./policy.ts";
import type { Stocks } from "./stocks.ts";

export interface Planning {
  scenario: Scenario;
  router: Router;
  decider: Decider;
  /** For messages. */
  policyName: string;
  /** The scenario at the stockout costs that meet its service targets, by which urgency is then judged. */
  priced?: Scenario;
}

/** The review of a morning: from the stock, through the policy's decision, to what the vehicles do today. */
export class Planner {
  readonly bookings: Bookings;
  /** Those of the day that is planned next. */
  disruptions: readonly Disruption[] = UNDISTURBED;
  private readonly needsLoading: boolean;
  private readonly nights: boolean;
  private readonly morning: Morning;
  private readonly reader: DecisionReader;
  private readonly dispatcher: { plan(work: Work, day: number, stock: Float64Array, loading?: Loading): DayPlan };

  constructor(
    private readonly given: Planning,
    private readonly stocks: Stocks,
    today: Pick<DemandSource, "demand" | "present" | "forecast">,
  ) {
    const { router, priced: scenario = given.scenario } = given;
    this.nights = fleetFeaturesOf(scenario).includes("nights");
    this.needsLoading = needsLoading(scenario);
    this.bookings = new Bookings(scenario);
    this.morning = new Morning(scenario, stocks, today, this.bookings.arriving);
    this.reader = new DecisionReader(scenario, this.morning);
    const { crossDocking } = scenario;
    this.dispatcher = crossDocking
      ? new CrossDockDispatcher(scenario, crossDocking, router)
      : new Dispatcher(scenario, router);
  }

  planFor(day: number): DayPlan {
    const { onTheWay } = this.stocks;
    const level = this.nights ? this.stocks.level.map((stock, i) => stock + onTheWay[i]) : this.stocks.level;
    const decision = this.ask(day);
    try {
      const work = this.bookings.advance(this.reader.read(decision), this.morning.open, level);
      return this.needsLoading ? this.load(work, day, level) : this.dispatcher.plan(work, day, level);
    } catch (error) {
      if (!(error instanceof ImpossibleDecision)) throw error;
      throw new RunError(
        `Policy "${this.given.policyName}" made an impossible decision on ${dayName(day)}: ${error.message}.`,
      );
    }
  }

  stateOn(day: number): State {
    return this.morning.stateOn(day, this.disruptions);
  }

  private load(work: Work, day: number, level: Float64Array): DayPlan {
    const { depots } = this.stocks;
    const loading = new Loading(this.given.priced ?? this.given.scenario, depots, this.disruptions, work, day, level);
    const plan = this.dispatcher.plan(loading.work, day, level, loading);
    const { rationed, roundedOff, shutOut } = loading;
    depots?.load(plan.trips);
    return { ...plan, waiting: plan.waiting + rationed + shutOut, rationed, roundedOff };
  }

  private ask(day: number): Decision {
    const state = this.stateOn(day);
    try {
      return this.given.decider.decide(state);
    } catch (error) {
      throw policyFailure(this.given.policyName, `on ${dayName(day)}`, error);
    }
  }
}

function dayName(day: number): string {
  return day > 0 ? `day ${day}` : `day ${day} (in the warm-up)`;
}

/** Names the policy and the moment, and the line that threw where the stack has one. */
export function policyFailure(policyName: string, when: string, error: unknown): RunError {
  const frame =
    error instanceof Error ? /^\s+at .*?([^/\\(\s]+\.[cm]?[jt]s)(?:\?\S*?)?(:\d+):\d+/m.exec(error.stack ?? "") : null;
  const where = frame ? ` (${frame[1]}${frame[2]})` : "";
  return new RunError(`Policy "${policyName}" failed ${when}${where}: ${messageOf(error)}`, { cause: error });
}
