// Holds a policy to the scenario's service targets, by the cost of a unit short that it is shown for each item.

import { meanDemand } from "../../demand/items.ts";
import { sum } from "../../model/amounts.ts";
import type { Scenario } from "../../model/scenario.ts";
import type { Summary } from "../ledger.ts";
import { allowedBy, Multiplier } from "./multiplier.ts";
import { atPrices, breakEven, guessedPrice, ownPrices } from "./prices.ts";

/** A policy, as tuning calls it. Each scenario is the one that the policy is to see. */
export interface Tunable {
  train(priced: Scenario): Promise<unknown>;
  /** Undefined where the policy has no quicker way to new prices than to train again. */
  retrain?(priced: Scenario, trained: unknown): Promise<unknown>;
  /** One whole run on training streams. What waits for a vehicle goes by the same prices. */
  run(priced: Scenario, trained: unknown, replication: number): Promise<Summary>;
}

/** What training gives where there are targets. It is plain data. */
export interface Tuned {
  /** The policy's own. */
  trained: unknown;
  /** For each item, the cost of a unit short that the policy is shown. */
  prices: Float64Array;
  /** Whether the policy's decisions answer to those at all. */
  responds: boolean;
  /** The targets that the last runs still missed. */
  unreached: { network: boolean; items: number[] };
}

/** A unit of work is the fewest runs that have this many item-days, up to a limit. */
const [ITEM_DAYS, MOST_RUNS] = [15_000, 100];
/** Rounds of one unit, with long steps: after the first training, and after each later one. */
const SEARCH_ROUNDS = { first: 6, later: 4 };
/** Longer rounds then average out the noise: each has its units, and its share of all that is known by then. */
const SETTLING = [
  { units: 2, weight: 0.6 },
  { units: 3, weight: 0.45 },
  { units: 4, weight: 0.4 },
];
/** The last rounds only raise the prices of what is still missed. */
const CONFIRMING = { units: 3, rounds: 5 };
/** In standard errors. The network's costs little, since all sites together are measured far better than one. */
const MARGINS = { site: 2, network: 3 };
const MOST_TRAININGS = 6;
/** A policy is trained again where prices have moved by this factor on average, or by the second at a missed target. */
const MOVED = { usual: 2, missed: 3 };
/** Training sees at least this multiple of the price at which serving pays, so that no calendar leaves a site out. */
const OVER_BREAK_EVEN = 1.5;

export function tuned(scenario: Scenario, policy: Tunable): Promise<Tuned> {
  return new Tuning(scenario, policy).tuned();
}

class Tuning {
  private readonly own: Float64Array;
  private readonly means: number[];
  private readonly runsInUnit: number;
  private readonly sites = new Map<number, Multiplier>();
  /** Its price is the mean of all items'. What that has over the mean of their own is added to each. */
  private readonly network: Multiplier | undefined;
  private readonly all: Multiplier[];
  /** The last full training, and the prices that it saw. */
  private basis: { trained: unknown; prices: Float64Array } | undefined;
  /** The least prices for a full training. */
  private readonly floors = new Map<Multiplier, number>();
  private replications = 0;

  constructor(
    private readonly scenario: Scenario,
    private readonly policy: Tunable,
  ) {
    const { items, days, warmup, networkFillRate } = scenario;
    this.own = ownPrices(scenario);
    this.means = items.map(meanDemand);
    this.runsInUnit = Math.min(MOST_RUNS, Math.ceil(ITEM_DAYS / (items.length * (days + warmup))));
    const runsInAll = this.runsInUnit * sum(SETTLING.map(({ units }) => units));
    const multiplier = (target: number, own: number, guess: number, margin: number): Multiplier =>
      new Multiplier(target, own || guess, { own, guess, margin, runsInAll });
    items.forEach((item, i) => {
      if (item.fillRate === undefined) return;
      const guess = guessedPrice(scenario, item, allowedBy(item.fillRate));
      this.sites.set(i, multiplier(item.fillRate, this.own[i], guess, MARGINS.site));
    });
    if (networkFillRate !== undefined) {
      const guess = this.meanOf(items.map((item) => guessedPrice(scenario, item, allowedBy(networkFillRate))));
      this.network = multiplier(networkFillRate, this.meanOf(this.own), guess || 1, MARGINS.network);
    }
    this.all = [...this.sites.values(), ...(this.network ? [this.network] : [])];
  }

  async tuned(): Promise<Tuned> {
    const { scenario, policy, own } = this;
    if (!policy.retrain && !(await this.responds())) {
      const unreached = { network: false, items: [] };
      return { trained: await policy.train(scenario), prices: own, responds: false, unreached };
    }
    for (let training = 1; ; training++) {
      const prices = this.forTraining();
      if (policy.retrain) this.basis = { trained: await policy.train(atPrices(scenario, prices)), prices };
      await this.search(training === 1 ? SEARCH_ROUNDS.first : SEARCH_ROUNDS.later);
      const mayTrain = policy.retrain && training < MOST_TRAININGS;
      if (mayTrain && (this.heldBack(prices) || (training === 1 && this.hasMoved(prices)))) continue;
      await this.settle();
      if (!(mayTrain && this.heldBack(prices))) break;
    }
    const isMissed = (multiplier?: Multiplier): boolean => !!multiplier && multiplier.unmet > 2 * multiplier.allowed;
    const prices = this.prices();
    return {
      trained: await this.trainedAt(prices),
      prices,
      responds: true,
      unreached: {
        network: isMissed(this.network),
        items: [...this.sites.keys()].filter((i) => isMissed(this.sites.get(i))),
      },
    };
  }

  /** Weighted by demand. */
  private meanOf(values: ArrayLike<number>): number {
    return sum(this.means.map((mean, i) => mean * values[i])) / sum(this.means) || 0;
  }

  private get surcharge(): number {
    return this.network ? Math.max(0, this.network.price - this.meanOf(this.own)) : 0;
  }

  private prices(): Float64Array {
    const { surcharge } = this;
    return this.own.map((own, i) => Math.max(own + surcharge, this.sites.get(i)?.price ?? 0));
  }

  /** Whether far lower and far higher prices at the targets give different runs on the same demand. */
  private async responds(): Promise<boolean> {
    const { scenario, policy } = this;
    const outcomes = new Set<string>();
    for (const factor of [0.01, 100]) {
      const prices = this.prices().map((price, i) => (this.network || this.sites.has(i) ? factor * price : price));
      const priced = atPrices(scenario, prices);
      const { cost, measures } = await policy.run(priced, await policy.train(priced), 0);
      outcomes.add(JSON.stringify([cost, measures]));
    }
    return outcomes.size > 1;
  }

  /** Brings the prices near their answer. */
  private async search(rounds: number): Promise<void> {
    for (const multiplier of this.all) multiplier.restart();
    for (let round = 0; round < rounds; round++) {
      await this.measure(1);
      const isNear = this.all.every((multiplier) => multiplier.isNear(0.1));
      for (const multiplier of this.all) multiplier.step();
      if (isNear) return;
    }
  }

  private async settle(): Promise<void> {
    for (const { units, weight } of SETTLING) {
      await this.measure(units);
      for (const multiplier of this.all) multiplier.step(weight);
    }
    for (let round = 0; round < CONFIRMING.rounds; round++) {
      await this.measure(CONFIRMING.units);
      const missed = this.all.filter(({ isMet }) => !isMet);
      if (missed.length === 0) return;
      for (const multiplier of missed) multiplier.raise();
    }
  }

  private forTraining(): Float64Array {
    const { scenario, own, network, floors } = this;
    const surcharge = Math.max(0, ((network && floors.get(network)) ?? 0) - this.meanOf(own));
    return this.prices().map((found, i) => {
      const site = this.sites.get(i);
      const price = Math.max(found, own[i] + surcharge, (site && floors.get(site)) ?? 0);
      return price > own[i] ? Math.max(price, OVER_BREAK_EVEN * breakEven(scenario, scenario.items[i])) : price;
    });
  }

  private hasMoved(trainedAt: Float64Array): boolean {
    const moves = this.forTraining().map((price, i) => Math.abs(Math.log(price / trainedAt[i])) || 0);
    return this.meanOf(moves) > Math.log(MOVED.usual);
  }

  /**
   * Where a plan cannot meet a target, as with too few visits, the price runs away. Takes such prices back, and says if
   * there were any. Later trainings see no less there, or they would return to the plan that failed.
   */
  private heldBack(trainedAt: Float64Array): boolean {
    const limits = [...this.sites].map(([i, multiplier]) => ({ multiplier, most: MOVED.missed * trainedAt[i] }));
    if (this.network) limits.push({ multiplier: this.network, most: MOVED.missed * this.meanOf(trainedAt) });
    const stuck = limits.filter(
      ({ multiplier, most }) => multiplier.price > most && multiplier.unmet > multiplier.allowed,
    );
    for (const { multiplier, most } of stuck) {
      multiplier.price = most;
      this.floors.set(multiplier, most);
    }
    return stuck.length > 0;
  }

  private async trainedAt(prices: Float64Array): Promise<unknown> {
    const { scenario, policy, basis } = this;
    if (basis?.prices.every((price, i) => price === prices[i])) return basis.trained;
    const priced = atPrices(scenario, prices);
    return basis && policy.retrain ? policy.retrain(priced, basis.trained) : policy.train(priced);
  }

  /** Runs the policy at today's prices, on demand that no earlier round has met. */
  private async measure(units: number): Promise<void> {
    const prices = this.prices();
    const priced = atPrices(this.scenario, prices);
    const trained = await this.trainedAt(prices);
    const totals: Summary["items"][] = [];
    for (let run = 0; run < units * this.runsInUnit; run++)
      totals.push((await this.policy.run(priced, trained, ++this.replications)).items);
    this.network?.observe(totals.map(({ short, demand }) => ({ short: sum(short), demand: sum(demand) })));
    for (const [i, multiplier] of this.sites) {
      multiplier.observe(totals.map(({ short, demand }) => ({ short: short[i], demand: demand[i] })));
      // Under the network's price a site's own has no effect, so a rise starts from there.
      if (!multiplier.isMet) multiplier.price = prices[i];
    }
  }
}
