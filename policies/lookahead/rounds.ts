import { average, cyclic, oncePer, type State, type Trip } from "../../src/plugin.ts";
import type { Outlook } from "./outlook.ts";
import { type DayValues, valueAt } from "./recursion.ts";

/** Items that a calendar serves together, on rounds that no other item shares. Its days are those of the decision. */
export interface Area {
  items: number[];
  /** For each day of its cycle, the trips, and the part of their cost that the prices of their visits do not cover. */
  days: Trip[][];
  joint: number[];
}

/** For each day of a cycle, the constant that makes its values comparable with those of the other days. */
const biasesOf = oncePer((cycle: DayValues[]): number[] => relative(cycle.map(({ offset }) => offset)));

/** Of costs that repeat: for each day, what starting there costs in the long run over starting on the first. */
function relative(costs: number[]): number[] {
  const mean = average(costs);
  const biases = [0];
  for (let day = 1; day < costs.length; day++) biases.push(biases[day - 1] + mean - costs[day - 1]);
  return biases;
}

/**
 * Plans when each area's next rounds pass. Each morning it tries the area's calendar at every offset, and takes the one
 * from which the cost of all days to come is least. So a round comes early after busy days, and late after quiet ones.
 */
export class Rounds {
  /** For each item, the days by which its area's calendar is ahead this morning. */
  readonly shifts: Int32Array;
  private readonly areas: (Area & { outlooks: Outlook[]; biases: number[]; shift: number })[];

  constructor(areas: readonly Area[], outlooks: readonly (Outlook | undefined)[]) {
    this.shifts = new Int32Array(outlooks.length);
    this.areas = areas.map((area) => ({
      ...area,
      outlooks: area.items.map((item) => outlooks[item] as Outlook),
      biases: relative(area.joint),
      shift: 0,
    }));
  }

  plan(state: State): void {
    for (const area of this.areas) {
      const { outlooks, biases } = area;
      // Where weekdays matter, a shift is a number of whole weeks. Entry k is for today being day `first + k * stride`.
      const stride = outlooks.some(({ model }) => model.period === 7) ? 7 : 1;
      const count = biases.length % stride === 0 ? biases.length / stride : biases.length;
      const first = cyclic(state.day - 1, stride);
      const costs = Array.from({ length: count }, (_, k) => biases[(first + k * stride) % biases.length]);
      for (const outlook of count > 1 ? outlooks : []) {
        const cycle = outlook.values.cycleAbout(state.day);
        const own = biasesOf(cycle);
        const level = outlook.entryIn(state);
        for (let k = 0; k < count; k++) {
          const day = (first + k * stride) % cycle.length;
          costs[k] += own[day] + valueAt(cycle[day].morning, level);
        }
      }
      area.shift = cyclic(first + stride * costs.indexOf(Math.min(...costs)) - (state.day - 1), count * stride);
      for (const item of area.items) this.shifts[item] = area.shift;
    }
  }

  /** The calendar's trips for this morning, each area's on vehicles of its own. */
  tripsOn(day: number): Trip[] {
    let first = 0;
    return this.areas.flatMap(({ days, shift }) => {
      const trips = days[cyclic(day + shift - 1, days.length)].map((trip) => ({
        ...trip,
        vehicle: first + trip.vehicle,
      }));
      first = trips.reduce((next, { vehicle }) => Math.max(next, vehicle + 1), first);
      return trips;
    });
  }

  /** What the items' values on this day leave out: the cost of standing at this point of the calendar. */
  biasOn(day: number): number {
    let total = 0;
    for (const { outlooks, biases, shift } of this.areas) {
      total += biases[cyclic(day + shift - 1, biases.length)];
      for (const { values } of outlooks)
        total += biasesOf(values.cycleAbout(day))[cyclic(day + shift - 1, values.period)];
    }
    return total;
  }
}
