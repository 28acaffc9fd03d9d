import { isCounted } from "../demand/demand.ts";
import { descendingBy, exceeds, ROUNDING_ERROR } from "../model/amounts.ts";
import { lotAtLeast, lotAtMost } from "../model/lots.ts";
import type { Item, Scenario } from "../model/scenario.ts";
import { demandToCover, urgencyOn } from "./urgency.ts";

/** What one visit is to bring. */
export interface Request {
  item: number;
  asked: number;
  /** What earlier requests of the same item ask for. */
  before: number;
  granted: number;
}

/** A step of a request, up to a quantity, with the shortage cost that each of its units averts. */
interface Step {
  request: Request;
  upTo: number;
  worth: number;
}

/** Steps end where the stock covers the mean demand plus so many deviations. What lies beyond is not urgent. */
const DEVIATIONS = [-2, -1, -0.5, 0, 0.5, 1, 1.5, 2];

/**
 * Shares out a depot's stock. Units go first to where they avert most shortage cost before the site's next delivery day.
 * What is left completes whole requests, those that have a visit already first, so that few stops get little.
 */
export class Rationing {
  private readonly urgency: ReturnType<typeof urgencyOn>;

  constructor(
    private readonly scenario: Scenario,
    private readonly day: number,
    private readonly stock: Float64Array,
  ) {
    this.urgency = urgencyOn(scenario, day, stock);
  }

  /** Sets what each request is granted, and gives what is left. */
  share(requests: readonly Request[], available: number): number {
    let left = available;
    const raise = (request: Request, wanted: number): void => {
      const most = request.granted + left;
      const item = this.scenario.items[request.item];
      const granted = exceeds(wanted, most, available) ? partOf(item, most) : wanted;
      if (granted <= request.granted) return;
      left = exceeds(most, granted, available) ? most - granted : 0;
      request.granted = granted;
    };
    for (const request of requests) request.granted = 0;
    const steps = requests.flatMap((request) => this.stepsOf(request));
    for (const { request, upTo } of descendingBy(steps, ({ worth }) => worth)) raise(request, upTo);
    const byNeed = descendingBy(requests, (request) => this.worthOf(request, request.asked) / request.asked);
    for (const request of descendingBy(byNeed, ({ granted }) => +(granted > 0))) raise(request, request.asked);
    return left;
  }

  private worthOf({ item, before }: Request, quantity: number): number {
    const averted = (delivered: number): number => this.urgency({ stop: item, delivered, pickedUp: 0 });
    return averted(before + quantity) - averted(before);
  }

  /** Along the concave hull of the request's worth, so that each step is worth less a unit than the one before. */
  private stepsOf(request: Request): Step[] {
    const item = this.scenario.items[request.item];
    const ends = item.ordering ? [request.asked] : this.endsOf(request, item);
    const hull: { upTo: number; total: number }[] = [{ upTo: 0, total: 0 }];
    const slope = (from: (typeof hull)[number], to: (typeof hull)[number]): number =>
      (to.total - from.total) / (to.upTo - from.upTo);
    for (const upTo of ends) {
      const end = { upTo, total: this.worthOf(request, upTo) };
      while (
        hull.length > 1 &&
        slope(hull[hull.length - 2], end) >= slope(hull[hull.length - 2], hull[hull.length - 1])
      )
        hull.pop();
      hull.push(end);
    }
    return hull.slice(1).map((end, k) => ({ request, upTo: end.upTo, worth: slope(hull[k], end) }));
  }

  private endsOf({ item: index, asked, before }: Request, item: Item): number[] {
    const { mean, variance } = demandToCover(this.scenario, item, this.day);
    const held = this.stock[index] - (item.deadStock ?? 0) + before;
    const needs = DEVIATIONS.map((z) => mean + z * Math.sqrt(variance) - held).filter((need) => exceeds(need, 0, mean));
    const whole = (need: number): number => (isCounted(item.demand) ? Math.ceil(need - ROUNDING_ERROR) : need);
    return [...new Set(needs.map((need) => Math.min(asked, lotAtLeast(item, whole(need)))))];
  }
}

/** As much of the quantity as can be delivered. Goods that are sold by the piece are not cut in parts. */
function partOf(item: Item, quantity: number): number {
  return lotAtMost(item, isCounted(item.demand) ? Math.floor(quantity * (1 + ROUNDING_ERROR)) : quantity);
}
