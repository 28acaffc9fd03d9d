import {
  autoRouter,
  average,
  type Context,
  type Decision,
  isConstrained,
  type Router,
  type State,
  type Summary,
  sum,
} from "../../src/plugin.ts";
import { callsOf } from "./calls.ts";
import { LookaheadDecider } from "./decider.ts";
import type { Outlook } from "./outlook.ts";
import { type PriceEstimate, PriceObserver } from "./price-estimates.ts";
import { valuesAt } from "./prices.ts";
import { type SitePrices, valueAt } from "./recursion.ts";
import { siteModelsOf } from "./site-model.ts";
import { hasFewSubsets, isRuleOfThumb } from "./subsets.ts";

/** The work of one trial, in calls times days. An exact choice among few items is that much quicker. */
const ITEM_DAYS = 3000;
const SUBSET_FACTOR = 8;
const LEAST_DAYS = 28;
/** A run this short is trained on as it is, from its own first stock to its own end. */
const SHORT_RUN = 42;
const SEARCH_EFFORT = 3;
const ROUTER_ITERATIONS = 50;

export interface Outcome {
  /** An estimate of the cost a day, shortage penalty included. */
  cost: number;
  /** Of each run. */
  summaries: Summary[];
}

/** Simulates prices on the training streams. */
export class Trials {
  private readonly shape: { runs: number; days: number; warmup: number; lastDay: number };
  private readonly router: Router;
  /** Whether the one-site models give each day's expected holding and shortage costs without bias. */
  private readonly modelled: boolean;
  private streamsNamed = 0;

  constructor(
    private readonly context: Context<unknown>,
    effort: number,
    runDown: boolean,
  ) {
    const { scenario, router } = context;
    const { items, hours, crossDocking } = scenario;
    const few = hasFewSubsets(scenario);
    const days = (effort * ITEM_DAYS * (few ? SUBSET_FACTOR : 1)) / Math.max(8, callsOf(scenario).itemOf.length);
    const cycles = siteModelsOf(scenario).flatMap((model) => (model ? [model.lot / model.mean] : []));
    const lead = items.reduce((most, item) => Math.max(most, item.leadTime), 0);
    const weeks = (length: number): number => 7 * Math.ceil(length / 7);
    this.shape =
      runDown && scenario.days <= SHORT_RUN
        ? {
            runs: Math.ceil(days / (scenario.days + scenario.warmup)),
            days: scenario.days,
            warmup: scenario.warmup,
            lastDay: scenario.days,
          }
        : {
            runs: 1,
            days: weeks(Math.max(LEAST_DAYS, days)),
            warmup: weeks(lead + Math.min(LEAST_DAYS, 2 * average(cycles))),
            lastDay: Infinity,
          };
    const quick: Router = {
      ...router,
      solve: (problem, options) => router.solve(problem, { ...options, iterations: ROUTER_ITERATIONS }),
    };
    this.router = isRuleOfThumb(router) ? router : few ? autoRouter : quick;
    const ordersMayWait = isConstrained(scenario) && items.some((item) => item.ordering);
    this.modelled = lead === 0 && !hours && !crossDocking && !ordersMayWait;
  }

  /** Names training streams that no trial has met yet. */
  freshStreams(): number {
    return this.streamsNamed++;
  }

  /** What the items pay under these prices, mixed into the estimates. */
  estimates(prices: SitePrices[], estimates: PriceEstimate[], share: number, streams: number): PriceEstimate[] {
    const decider = this.deciderFor(prices);
    const observer = new PriceObserver(this.context.scenario, decider, estimates);
    const decide = (state: State): Decision => {
      decider.onPlan = state.day > 0 ? (leadTime, manifest) => observer.watch(leadTime, manifest) : undefined;
      return decider.decide(state);
    };
    for (let run = 0; run < this.shape.runs; run++) this.run(decide, streams, run);
    return observer.revised(share);
  }

  /** The same `streams` give the same demand. */
  outcome(prices: SitePrices[], streams: number): Outcome {
    const decider = this.deciderFor(prices);
    const { runs, days, lastDay } = this.shape;
    const summaries: Summary[] = [];
    let cost = 0;
    for (let run = 0; run < runs; run++) {
      const variates = new ControlVariates(decider.outlooks, lastDay < Infinity, days);
      const summary = this.run((state) => variates.note(state, decider.decide(state)), streams, run);
      const penalty = prices[0].shortagePenalty * sum(summary.items.short);
      cost += this.modelled
        ? summary.cost.routing + variates.expected / days
        : summary.cost.total + (penalty + variates.drift) / days;
      summaries.push(summary);
    }
    return { cost: cost / runs, summaries };
  }

  private deciderFor(prices: SitePrices[]): LookaheadDecider {
    const { scenario, router } = this.context;
    const values = valuesAt(scenario, prices, this.shape.lastDay);
    return new LookaheadDecider({ scenario, router, values, effort: SEARCH_EFFORT, training: true });
  }

  private run(decide: (state: State) => Decision, streams: number, run: number): Summary {
    const { runs, days, warmup } = this.shape;
    return this.context.trial({ decide }, { replication: streams * runs + run, days, warmup, router: this.router });
  }
}

/**
 * Takes the luck out of a run, with the value functions as control variates (Henderson and Glynn, 2002): each day counts
 * its expected cost to come, less the cost to come that the next morning finds.
 */
class ControlVariates {
  /** Holding and shortage, summed over the days. */
  expected = 0;
  /** How much worse the stock stands at the end than at the start. */
  drift = 0;
  private readonly carried: (Float64Array | undefined)[] = [];
  private readonly sent: Float64Array;

  constructor(
    private readonly outlooks: readonly (Outlook | undefined)[],
    private readonly wholeRun: boolean,
    private readonly days: number,
  ) {
    this.sent = new Float64Array(outlooks.length);
  }

  note({ day }: State, decision: Decision): Decision {
    const { carried, sent } = this;
    sent.fill(0);
    for (const { item, quantity } of decision.deliveries) sent[item] += quantity;
    this.outlooks.forEach((outlook, item) => {
      if (!outlook?.today) return;
      const before = carried[item];
      const found = before ? valueAt(before, outlook.model.levelOf(outlook.position)) : 0;
      carried[item] = outlook.today.tomorrow;
      if (day < 1) return;
      this.expected += outlook.costToCome(sent[item]) - outlook.caution(sent[item]);
      if (day > 1 || !this.wholeRun) this.expected -= found;
      if (!this.wholeRun) this.drift += day === 1 ? -found : day === this.days ? found : 0;
    });
    return decision;
  }
}
