import { sum } from "../../model/amounts.ts";
import { NONE } from "../../routing/search/memory.ts";
import { type Curve, costAt, isStock, type PlanningProblem, type Stock } from "../problem.ts";
import type { Scales } from "./scales.ts";

/** The points of all spans, one span after another. */
interface Points {
  levels: number[];
  costs: number[];
  slopes: number[];
}

/**
 * A span is the days of one stock from a visit up to the next. Its cost is a convex, piecewise linear function of the
 * level just after the first of the two visits, in which a shortage is a very steep piece. The depot's holding cost
 * is taken off the stop's, as `foldSupplyHolding` explains.
 */
export class Spans {
  /** By span: its first point. Its last is the one before the next span's first. */
  readonly firstPoint: Int32Array;
  /** By span: the least level that lasts it out, and the demand of its days. */
  readonly least: Float64Array;
  readonly demand: Float64Array;
  /** By point. The slope is that of the piece above it, and `Infinity` at a span's last. */
  readonly level: Float64Array;
  readonly cost: Float64Array;
  readonly slope: Float64Array;
  /** By stop: the number of its first span, or `NONE` if it holds no stock. */
  private readonly firstSpan: Int32Array;
  private readonly side: number;

  constructor(
    private readonly problem: PlanningProblem,
    private readonly scales: Scales,
  ) {
    const { needs, days } = problem;
    this.side = days + 1;
    let stocks = 0;
    this.firstSpan = Int32Array.from(needs, (need) => (isStock(need) ? stocks++ * this.side ** 2 : NONE));
    const count = stocks * this.side ** 2;
    this.firstPoint = new Int32Array(count + 1);
    this.least = new Float64Array(count);
    this.demand = new Float64Array(count);
    const points: Points = { levels: [], costs: [], slopes: [] };
    needs.forEach((need, stop) => {
      if (isStock(need)) for (let from = -1; from < days; from++) this.tabulate(points, need, stop, from);
    });
    this.firstPoint[count] = points.levels.length;
    this.level = new Float64Array(points.levels);
    this.cost = new Float64Array(points.costs);
    this.slope = new Float64Array(points.slopes);
  }

  /** `from` is -1 before the first visit, and `to` the number of days after the last. The next `to` is the next span. */
  of(stop: number, from: number, to: number): number {
    return this.firstSpan[stop] + (from + 1) * this.side + to;
  }

  bottom(span: number): number {
    return this.level[this.firstPoint[span]];
  }

  top(span: number): number {
    return this.level[this.firstPoint[span + 1] - 1];
  }

  /** It is measured from the point above, so that the large cost of a shortage blurs no other. */
  costAt(span: number, at: number): number {
    const { level, cost, slope } = this;
    const first = this.firstPoint[span];
    let point = this.firstPoint[span + 1] - 1;
    while (point > first && level[point - 1] >= at) point--;
    return point === first ? cost[point] : cost[point] - slope[point - 1] * (level[point] - at);
  }

  slopeAbove(span: number, at: number): number {
    let point = this.firstPoint[span + 1] - 1;
    while (point > this.firstPoint[span] && this.level[point] > at) point--;
    return this.slope[point];
  }

  /** The lowest level at which the cost, plus a price for each unit of the level, is least. */
  cheapest(span: number, price: number): number {
    let point = this.firstPoint[span];
    while (this.slope[point] + price < 0) point++;
    return this.level[point];
  }

  /** Adds the spans from one day. Those that no solution can have get no points. */
  private tabulate(points: Points, stock: Stock, stop: number, from: number): void {
    const { days, supply } = this.problem;
    const first = Math.max(0, from);
    const unvisited = stock.initial - sum(stock.demand.slice(0, first));
    const ample = Math.max(stock.initial, Math.max(0, stock.minimum) + sum(stock.demand.map(Math.abs)));
    // Where stock costs less at the stop than at the depot, the stop would take all that there is.
    const isCheaper = supply !== undefined && (stock.cost !== undefined || stock.holdingCost < supply.holdingCost);
    const surplus = isCheaper ? supply.initial + days * supply.production : 0;
    const isOpen = (day: number): boolean => stock.open?.[day] !== false;
    let demand = 0;
    let deepest = -Infinity;
    let unitDays = 0;
    for (let to = 0; to <= days; to++) {
      const span = this.of(stop, from, to);
      this.firstPoint[span] = points.levels.length;
      if (to > first) {
        demand += stock.demand[to - 1];
        deepest = Math.max(deepest, demand);
        unitDays += demand;
      }
      this.demand[span] = demand;
      if (to <= from || !isOpen(from) || (to < days && !isOpen(to))) continue;
      const lastsLonger = stock.overnight === true && to < days;
      const held = { days: to - first, unitDays };
      // Overnight, a visit's own day closes on what the span before it leaves.
      const atStop = {
        days: held.days + (lastsLonger ? 1 : 0) - (stock.overnight && from >= 0 ? 1 : 0),
        unitDays: unitDays + (lastsLonger ? demand : 0),
      };
      const curve = less(
        stock.cost ? lowerHull(stock.cost(from, to)) : holdingCurve(stock, atStop),
        supply?.holdingCost ?? 0,
        held,
      );
      const wanted = Math.max(ample, curve.levels[curve.levels.length - 1]) + surplus;
      const top = from < 0 ? stock.initial : Math.min(stock.capacity, wanted);
      const least = stock.minimum + Math.max(deepest, lastsLonger ? demand + stock.demand[to] : -Infinity);
      this.least[span] = Math.abs(least - top) <= this.scales.quantityError ? top : least;
      this.addPoints(points, curve, Math.min(unvisited, top), this.least[span], top, (to - first) / days);
    }
  }

  /** A shortage counts by the `share` of the horizon that its span takes, or else fewer visits would hide it. */
  private addPoints(points: Points, curve: Curve, bottom: number, least: number, top: number, share: number): void {
    const { quantityError } = this.scales;
    const shortage = share * this.scales.shortage;
    const { levels, costs } = curve;
    let piece = 0;
    for (let at = bottom; ; ) {
      points.levels.push(at);
      points.costs.push(costAt(curve, at) + (at < least ? shortage * (least - at) : 0));
      if (at >= top) break;
      while (piece < levels.length - 2 && levels[piece + 1] <= at + quantityError) piece++;
      const slope = levels.length > 1 ? (costs[piece + 1] - costs[piece]) / (levels[piece + 1] - levels[piece]) : 0;
      points.slopes.push(at < least ? slope - shortage : slope);
      at = Math.min(top, at < least ? least : top, piece < levels.length - 2 ? levels[piece + 1] : top);
    }
    points.slopes.push(Infinity);
  }
}

/** Over so many `days` a level would be held in full, were it not for demand, which takes `unitDays` off that. */
interface Holding {
  days: number;
  unitDays: number;
}

function holdingCurve({ holdingCost, initial }: Stock, { days, unitDays }: Holding): Curve {
  const reach = Math.abs(unitDays) || Math.abs(initial) || 1;
  return { levels: [-reach, 0], costs: [-holdingCost * (reach * days + unitDays), -holdingCost * unitDays] };
}

/** A curve less the cost of holding its level at a rate. */
function less({ levels, costs }: Curve, rate: number, { days, unitDays }: Holding): Curve {
  return { levels, costs: costs.map((cost, k) => cost - rate * (levels[k] * days - unitDays)) };
}

/** The points that lie on the greatest convex function under a curve. */
function lowerHull(curve: Curve): Curve {
  const levels: number[] = [];
  const costs: number[] = [];
  curve.levels.forEach((level, k) => {
    const cost = curve.costs[k];
    if (level <= levels[levels.length - 1]) return;
    for (let last = levels.length - 1; last > 0; last--) {
      const rise = (costs[last] - costs[last - 1]) * (level - levels[last]);
      if (rise < (cost - costs[last]) * (levels[last] - levels[last - 1])) break;
      levels.pop();
      costs.pop();
    }
    levels.push(level);
    costs.push(cost);
  });
  return { levels, costs };
}
