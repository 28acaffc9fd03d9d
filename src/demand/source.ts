import { type Calendar, cyclic } from "../model/calendar.ts";
import type { Demand } from "../model/demand.ts";
import type { Forecast } from "../model/dynamics.ts";
import { type Random, stream } from "../model/random.ts";
import type { Scenario } from "../model/scenario.ts";
import { distributionOf, factorOn, isCounted, isSteady } from "./demand.ts";
import { DynamicDemand } from "./dynamics/dynamic-demand.ts";

/** Names the random numbers of one run. Training and evaluation never share a stream. */
export interface Streams {
  seed: number;
  replication: number;
  use: "evaluation" | "training";
}

type Draw = (day: number) => number;

/**
 * Draws presence, demand and returns, a day at a time. Each site and item has its own streams, named by its ids, and
 * draws every day, present or not. So no policy, other site or absence changes what it draws.
 */
export class DemandSource {
  /** Today's, for each item. */
  readonly present: Uint8Array;
  readonly demand: Float64Array;
  readonly returns: Float64Array;
  /** This morning's, from the days before it alone. Only a scenario with `dynamics` has one. */
  readonly forecast?: Forecast;
  private readonly actual: Scenario["actual"];
  private readonly dynamic: DynamicDemand | undefined;
  private readonly demandDraws: Draw[];
  private readonly returnDraws: { item: number; draw: Draw }[] = [];
  private readonly uncertain: { presence: number; random: Random; items: number[] }[];

  constructor(scenario: Scenario, { seed, replication, use }: Streams) {
    const { items, sites, products, calendar } = scenario;
    const named = (...key: string[]): Random => stream(use, seed, replication, ...key);
    const itemsAt = sites.map((): number[] => []);
    this.present = new Uint8Array(items.length).fill(1);
    this.demand = new Float64Array(items.length);
    this.returns = new Float64Array(items.length);
    this.demandDraws = items.map(({ site, product, demand, returns }, item) => {
      const own = (purpose: string): Random => named(sites[site].id, products[product], purpose);
      itemsAt[site].push(item);
      if (returns) this.returnDraws.push({ item, draw: drawFrom(returns, calendar, own("returns")) });
      return drawFrom(demand, calendar, own("demand"));
    });
    this.actual = scenario.actual;
    if (scenario.dynamics) {
      const own = items.map(({ site, product }) => named(sites[site].id, products[product], "demand"));
      this.dynamic = new DynamicDemand(scenario, own, named("past days"));
      this.forecast = this.dynamic.forecast;
    }
    this.uncertain = sites.flatMap(({ id, presence }, site) =>
      presence < 1 ? [{ presence, random: named(id, "presence"), items: itemsAt[site] }] : [],
    );
  }

  /** Call it once for each day, in order. */
  draw(day: number): void {
    const { demand, returns, present, demandDraws } = this;
    if (this.dynamic) this.dynamic.draw(day, demand, present);
    else for (let item = 0; item < demandDraws.length; item++) demand[item] = demandDraws[item](day);
    if (this.actual && day > 0) demand.set(this.actual.map((days) => days[day - 1]));
    for (const { item, draw } of this.returnDraws) returns[item] = draw(day);
    for (const { presence, random, items } of this.uncertain) {
      const here = random() < presence;
      for (const item of items) {
        present[item] = here ? 1 : 0;
        if (!here) demand[item] = returns[item] = 0;
      }
    }
  }
}

function drawFrom(demand: Demand, calendar: Calendar, random: Random): Draw {
  const { values } = demand;
  if (demand.distribution === "trace") return (day) => values[cyclic(day - 1, values.length)];
  if (isSteady(demand)) return distributionOf(demand, factorOn(demand, calendar, 1)).sampler(random);
  if (!isCounted(demand)) {
    const draw = distributionOf(demand).sampler(random);
    return (day) => factorOn(demand, calendar, day) * draw();
  }
  const samplers = new Map<number, () => number>();
  return (day) => {
    const factor = factorOn(demand, calendar, day);
    if (!samplers.has(factor)) samplers.set(factor, distributionOf(demand, factor).sampler(random));
    return (samplers.get(factor) as () => number)();
  };
}
