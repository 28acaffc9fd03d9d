import {
  average,
  type Scenario,
  schedule,
  shareBeforeDelivery,
  sum,
  tripsByVehicle,
  typeOf,
} from "../../src/plugin.ts";
import { callsOf } from "./calls.ts";
import type { LookaheadDecider } from "./decider.ts";
import { plannedFleetOf } from "./fleet.ts";
import type { Manifest } from "./handover.ts";
import { siteModelsOf } from "./site-model.ts";

/** What one item was seen to pay. */
export interface PriceEstimate {
  /** Ascending, and each as likely: the least worth at which it would have had a visit, before any charge for room. */
  visit: number[];
  /** The share of its visits made by a full vehicle that it shared. */
  crowding: number;
  lateness: number;
  /** Its mean delivery. */
  load: number;
}

interface Morning {
  worth: number;
  price: number;
}

/** One item's mornings, and sums over its visits. */
interface Tally extends Omit<PriceEstimate, "visit"> {
  mornings: Morning[];
  visits: number;
}

const PRICE_POINTS = 6;
/** For each morning on which an item bought a visit, this many of its neediest mornings count. */
const MORNINGS_A_VISIT = 1.2;
/** An item's own visits count beside this many at the mean of all items. */
const POOLED_VISITS = 4;
/** In round trips: the price on a day when no vehicle could have called. */
const OUT_OF_REACH = 2;

/** Before anything has been seen: a third of a round trip, give or take. */
export function firstEstimates(scenario: Scenario): PriceEstimate[] {
  const models = siteModelsOf(scenario);
  const crowding = sum(models.map((model) => model?.mean ?? 0)) > plannedFleetOf(scenario).capacity / 2 ? 1 : 0;
  return scenario.items.map((item, i) => ({
    visit: Array.from({ length: PRICE_POINTS }, (_, k) => (item.roundTripCost * (k + 1)) / (2 * PRICE_POINTS)),
    crowding,
    lateness: shareBeforeDelivery(scenario, item),
    load: (models[i]?.lot ?? 0) / 2,
  }));
}

/** Watches a decider's plans, and notes each morning what a visit to each item would have cost, made or not. */
export class PriceObserver {
  private readonly tallies: Tally[];

  constructor(
    private readonly scenario: Scenario,
    private readonly decider: LookaheadDecider,
    private readonly estimates: PriceEstimate[],
  ) {
    this.tallies = estimates.map(() => ({ mornings: [], visits: 0, crowding: 0, lateness: 0, load: 0 }));
  }

  watch(leadTime: number, manifest?: Manifest): void {
    const { outlooks, subsets, offers } = this.decider;
    for (const outlook of outlooks) {
      if (!outlook?.open || outlook.model.item.leadTime !== leadTime) continue;
      const { index } = outlook.model;
      const forRoom = outlook.values.prices.unit * this.estimates[index].load;
      const price = Math.max(0, subsets ? subsets.priceOf(index) : this.priceOf(index, forRoom));
      const call = callsOf(this.scenario).firstCall[index];
      const worth = offers.active[call] ? offers.netWorth(call, offers.usualPrice[call]) : 0;
      this.tallies[index].mornings.push({ worth, price });
    }
    if (manifest) this.noteVisits(manifest);
  }

  /** The estimates moved this share of the way to what has been seen. */
  revised(share: number): PriceEstimate[] {
    const { tallies } = this;
    const visits = sum(tallies.map((tally) => tally.visits));
    const towards = (old: number, seen: number): number => old + share * (seen - old);
    const pooled = (key: "crowding" | "lateness"): number =>
      visits > 0 ? sum(tallies.map((tally) => tally[key])) / visits : 0;
    const usual = { crowding: pooled("crowding"), lateness: pooled("lateness") };
    return this.estimates.map((estimate, item) => {
      const tally = tallies[item];
      if (tally.mornings.length === 0) return estimate;
      const mean = (key: "crowding" | "lateness"): number =>
        (tally[key] + POOLED_VISITS * usual[key]) / (tally.visits + POOLED_VISITS);
      return {
        visit: sliceMeans(pricesWhenDue(tally.mornings)).map((price, k) => towards(estimate.visit[k], price)),
        crowding: towards(estimate.crowding, mean("crowding")),
        lateness: towards(estimate.lateness, mean("lateness")),
        load: tally.visits > 0 ? towards(estimate.load, tally.load / tally.visits) : estimate.load,
      };
    });
  }

  /** A detour; or, where the trip would not pay without the item, the rest of its cost; or a trip of its own. */
  private priceOf(item: number, forRoom: number): number {
    const { roundTripCost } = this.scenario.items[item];
    const { made, detour, trip } = this.decider.search.costOf(callsOf(this.scenario).firstCall[item]);
    if (made) return Math.min(roundTripCost - forRoom, Math.max(detour, trip - forRoom));
    return Math.min(detour < Infinity ? detour : OUT_OF_REACH * roundTripCost, trip - forRoom);
  }

  private noteVisits({ problem, trips, deliveries }: Manifest): void {
    const { hours } = this.scenario;
    const fleet = plannedFleetOf(this.scenario);
    for (const roster of tripsByVehicle(trips)) {
      const own = roster.map((trip) => trips[trip]);
      const times = hours && schedule(problem, own);
      own.forEach(({ visits, type }, trip) => {
        const full =
          visits.length > 1 && sum(visits.map((visit) => visit.delivered)) > 0.9 * typeOf(fleet, type).capacity;
        visits.forEach(({ stop, delivered }, k) => {
          const tally = this.tallies[deliveries[stop].item];
          tally.visits++;
          tally.load += delivered;
          if (full) tally.crowding++;
          if (!times) return;
          const share = (times[trip].arrivals[k] - hours.opens) / (hours.closes - hours.opens);
          tally.lateness += Math.min(1, Math.max(0, share));
        });
      });
    }
  }
}

/** Neighbours fall due together, so a visit is cheaper when it is needed than on a day picked at random. */
function pricesWhenDue(mornings: Morning[]): number[] {
  const bought = mornings.filter(({ worth, price }) => worth > price).length;
  const neediest = mornings.toSorted((a, b) => b.worth - a.worth);
  return neediest.slice(0, Math.max(PRICE_POINTS, Math.ceil(MORNINGS_A_VISIT * bought))).map(({ price }) => price);
}

/** The means of equal slices of the sorted values. */
function sliceMeans(values: number[]): number[] {
  const sorted = Float64Array.from(values).sort();
  const edge = (slice: number): number => (slice * sorted.length) / PRICE_POINTS;
  return Array.from({ length: PRICE_POINTS }, (_, k) =>
    average(sorted.subarray(Math.floor(edge(k)), Math.ceil(edge(k + 1)))),
  );
}
