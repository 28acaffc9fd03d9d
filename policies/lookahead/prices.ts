import { average, type Scenario } from "../../src/plugin.ts";
import { callSize } from "./fleet.ts";
import type { PriceEstimate } from "./price-estimates.ts";
import type { SitePrices } from "./recursion.ts";
import { siteModelsOf } from "./site-model.ts";
import { SiteValues } from "./values.ts";

/** Corrections to all estimates at once, for what a one-site model cannot see: that its visits bring on those of others. */
export interface Corrections {
  /** Natural logarithms of factors: on the price of a visit, on its spread, on the price of room, and on shortage costs. */
  level: number;
  spread: number;
  room: number;
  caution: number;
}

export const UNCORRECTED: Corrections = { level: 0, spread: 0, room: 0, caution: 0 };

/** On an item's share of a round trip for each unit: what a unit of room costs where every vehicle is full. */
const ROOM_FACTOR = 0.9;

export function pricesFrom(
  scenario: Scenario,
  estimates: PriceEstimate[],
  corrections: Corrections,
  shortagePenalty: number,
): SitePrices[] {
  const { items } = scenario;
  return estimates.map(({ visit, crowding, lateness }, item) => {
    const mean = average(visit);
    return {
      visit: visit.map(
        (price) => Math.exp(corrections.level) * Math.max(0, mean + Math.exp(corrections.spread) * (price - mean)),
      ),
      unit:
        (ROOM_FACTOR * Math.exp(corrections.room) * crowding * items[item].roundTripCost) /
        callSize(scenario, items[item]),
      lateness,
      shortageWeight: Math.exp(corrections.caution),
      shortagePenalty,
    };
  });
}

export function valuesAt(scenario: Scenario, prices: SitePrices[], lastDay: number): (SiteValues | undefined)[] {
  return siteModelsOf(scenario).map((model, item) => model && new SiteValues(model, prices[item], lastDay));
}
