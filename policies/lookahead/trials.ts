import {
  autoRouter,
  type Context,
  DAYS_A_YEAR,
  type Decider,
  type Decision,
  isConstrained,
  mapInTeam,
  type Router,
  type Scenario,
  type State,
  type Summary,
  sum,
} from "../../src/plugin.ts";
import { briefRouter, isRandom, isRuleOfThumb } from "../common/trials.ts";
import { ControlVariates } from "./control-variates.ts";
import { hasDepotStock } from "./depots.ts";
import { byPrices, type Driving, deciderOf, type Form, SHORT_RUN } from "./forms.ts";
import { type PriceEstimate, PriceObserver } from "./price-estimates.ts";
import type { SitePrices } from "./recursion.ts";
import { siteModelsOf } from "./site-model.ts";
import { hasFewSubsets } from "./subsets.ts";

/** The work of one trial, in deliveries. An exact choice among few items is that much quicker, unless they follow forecasts. */
const DELIVERIES = 700;
const SUBSET_FACTOR = 8;
/** Following a forecast over a lead time makes a day far slower, so those trials are this much shorter. */
const FORECAST_LEAD_FACTOR = 0.4;
/** A trial lasts at least so many days, or half with over 150 items, and so many of the usual intervals between an item's deliveries. */
const [LEAST_DAYS, LEAST_INTERVALS] = [28, 4];
/** Iterations of search for each call on the day's first plan, in tuning and in earnest: with few items, and with many. */
const SEARCH_EFFORT = { training: [2.5, 1], earnest: [12, 1.5] };
const FEW_ITEMS = 40;

/** It falls in proportion to the items. On a large day the local search and the router do more of the work. */
export function searchEffort({ items }: Scenario, use: keyof typeof SEARCH_EFFORT): number {
  const [most, least] = SEARCH_EFFORT[use];
  return Math.max(least, most * Math.min(1, FEW_ITEMS / items.length) ** 1.5);
}

export interface Outcome {
  /** An estimate of the cost a day, shortage penalty included. */
  cost: number;
  /** Of each run. */
  summaries: Summary[];
}

/** Whether what is decided may not be delivered. */
function isSupplyAtRisk(scenario: Scenario): boolean {
  return hasDepotStock(scenario) || Boolean(scenario.disruptions?.length);
}

/** Simulates forms on the training streams. The same `streams` give the same demand. */
export class Trials {
  private readonly shape: { runs: number; days: number; warmup: number; lastDay: number };
  /** Whether any item has a lead time. */
  readonly isDelayed: boolean;
  readonly isRandom: boolean;
  private readonly quick: Router;
  /** Whether the one-site models give each day's expected holding and shortage costs without bias. */
  private readonly modelled: boolean;
  private streamsNamed = 1;

  /** `interval` is about the number of days between an item's deliveries. */
  constructor(
    private readonly context: Context<unknown>,
    private readonly effort: number,
    runDown: boolean,
    interval: number,
  ) {
    const { scenario, router } = context;
    const { items, hours, crossDocking } = scenario;
    const few = hasFewSubsets(scenario);
    const lead = items.reduce((most, item) => Math.max(most, item.leadTime), 0);
    const pace = !scenario.dynamics ? (few ? SUBSET_FACTOR : 1) : lead > 0 ? FORECAST_LEAD_FACTOR : 1;
    const days = (effort * DELIVERIES * pace * interval) / Math.max(8, items.length);
    const leastDays = items.length > 150 ? LEAST_DAYS / 2 : LEAST_DAYS;
    const weeks = (length: number): number => 7 * Math.ceil(length / 7);
    this.isRandom = isRandom(scenario);
    this.shape =
      runDown && scenario.days <= SHORT_RUN
        ? {
            runs: this.isRandom
              ? Math.ceil(Math.min(days, 400 * effort * scenario.days) / (scenario.days + scenario.warmup))
              : 1,
            days: scenario.days,
            warmup: scenario.warmup,
            lastDay: scenario.days,
          }
        : {
            runs: 1,
            days: weeks(Math.max(leastDays, LEAST_INTERVALS * interval, Math.min(days, effort * 8 * DAYS_A_YEAR))),
            warmup: weeks(lead + 3 * interval),
            lastDay: Infinity,
          };
    this.quick = few && !isRuleOfThumb(router) ? autoRouter : briefRouter(router);
    const ordersMayWait = isConstrained(scenario) && items.some((item) => item.ordering);
    this.isDelayed = lead > 0;
    this.modelled =
      lead === 0 &&
      !hours &&
      !crossDocking &&
      !ordersMayWait &&
      !scenario.dynamics &&
      !isSupplyAtRisk(scenario) &&
      !items.some((item) => item.shelfLife);
  }

  /** Names training streams that no trial has met yet. */
  freshStreams(): number {
    return this.streamsNamed++;
  }

  /** What the items pay under these prices, mixed into the estimates. */
  estimates(prices: SitePrices[], estimates: PriceEstimate[], share: number): PriceEstimate[] {
    const decider = byPrices({ name: "prices", prices }, this.driving(false));
    const observer = new PriceObserver(this.context.scenario, decider, estimates);
    const decide = (state: State): Decision => {
      decider.onPlan = state.day > 0 ? (leadTime, manifest) => observer.watch(leadTime, manifest) : undefined;
      return decider.decide(state);
    };
    const streams = this.freshStreams();
    for (let run = 0; run < this.shape.runs; run++) this.run({ decide }, streams, run, this.shape.days, this.quick);
    return observer.revised(share);
  }

  /** In `earnest`, days are planned and routed as they will be in the run itself, and every season has its share. */
  outcome(form: Form, streams: number, earnest = false): Outcome {
    const { scenario, router } = this.context;
    const { runs, lastDay } = this.shape;
    const days = earnest ? this.earnestDays : this.shape.days;
    const driving = this.driving(earnest);
    // What a simple rule asks for may have to wait, so the forms of a race can only be compared by what they did cost.
    const modelled = this.modelled && !(earnest && isConstrained(scenario));
    const summaries: Summary[] = [];
    let cost = 0;
    for (let run = 0; run < runs; run++) {
      const priced = byPrices(form, driving);
      const decider = deciderOf(form, priced, driving);
      const variates = new ControlVariates(priced, lastDay < Infinity, days);
      const decide = (state: State): Decision => {
        if (form.rule) priced.read(state);
        const decision = decider.decide(state);
        variates.note(state, decision);
        return decision;
      };
      const summary = this.run({ decide }, streams, run, days, earnest ? router : this.quick);
      const penalty = form.prices[0].shortagePenalty * sum(summary.items.short);
      cost += modelled
        ? summary.cost.routing + variates.expected / days
        : summary.cost.total + (penalty + variates.drift) / days;
      summaries.push(summary);
    }
    return { cost: cost / runs, summaries };
  }

  /** The costs of several forms on the same demand. */
  costs(forms: readonly Form[], streams: number, earnest = false): number[] {
    return mapInTeam(this.context.team, forms, (form) => this.outcome(form, streams, earnest).cost);
  }

  /** The length of a trial in earnest, as a multiple of an ordinary one. */
  get earnestLength(): number {
    return this.earnestDays / this.shape.days;
  }

  private get earnestDays(): number {
    const { scenario } = this.context;
    const { days, lastDay } = this.shape;
    // A depot's first stock may last for months, and a disruption may be as rare.
    if (lastDay === Infinity && isSupplyAtRisk(scenario)) return Math.max(days, Math.min(scenario.days, DAYS_A_YEAR));
    if (lastDay < Infinity || !siteModelsOf(scenario).some((model) => model?.seasonal)) return days;
    return scenario.days < DAYS_A_YEAR ? scenario.days : DAYS_A_YEAR * Math.ceil(days / DAYS_A_YEAR);
  }

  private driving(earnest: boolean): Driving {
    const { scenario, router } = this.context;
    const effort = earnest ? this.effort * searchEffort(scenario, "earnest") : searchEffort(scenario, "training");
    return { scenario, router, lastDay: this.shape.lastDay, effort, training: !earnest };
  }

  private run(decider: Decider, streams: number, run: number, days: number, router: Router): Summary {
    const { runs, warmup } = this.shape;
    return this.context.trial(decider, { replication: streams * runs + run, days, warmup, router });
  }
}
