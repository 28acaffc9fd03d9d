import { cyclic } from "../../model/calendar.ts";
import type { Scenario } from "../../model/scenario.ts";
import { knownFactor } from "./factors.ts";
import type { PastItem } from "./past.ts";
import { pastItemsOf } from "./start.ts";

/** The days that a forecast covers, besides the longest lead time. */
const HORIZON = 28;

/** Each item's known factor on the days that a forecast covers, worked out once for each day. */
export class ComingDays {
  readonly length: number;
  private readonly items: PastItem[];
  private readonly ring: { day: number; known: Float64Array }[];

  constructor(private readonly scenario: Scenario) {
    this.items = pastItemsOf(scenario);
    this.length = HORIZON + scenario.items.reduce((most, { leadTime }) => Math.max(most, leadTime), 0);
    this.ring = Array.from({ length: this.length + 1 }, () => ({
      day: Number.NaN,
      known: new Float64Array(this.items.length),
    }));
  }

  knownOn(day: number): Float64Array {
    const { items, ring } = this;
    const slot = ring[cyclic(day, ring.length)];
    if (slot.day !== day) {
      slot.day = day;
      for (let i = 0; i < items.length; i++) slot.known[i] = knownFactor(items[i], this.scenario.calendar, day);
    }
    return slot.known;
  }
}
