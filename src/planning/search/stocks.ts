import { Marks, NONE } from "../../routing/search/memory.ts";
import { state } from "../../routing/search/solution.ts";
import { setDelivered } from "../../routing/search/visits.ts";
import { isStock, type PlanningProblem } from "../problem.ts";
import type { Scales } from "./scales.ts";
import type { Spans } from "./spans.ts";

const { data, current } = state;

/** By node, for the visits to stocks. A pattern's visit keeps the values that they start with, and so cannot change. */
class Levels {
  /** The span that begins with the visit, or `NONE` if the visit is not booked. */
  readonly span = new Int32Array(data.firstHead).fill(NONE);
  /** The stop's next visit and its previous one, or `NONE`. */
  readonly onward = new Int32Array(data.firstHead).fill(NONE);
  readonly back = new Int32Array(data.firstHead).fill(NONE);
  /** Just after the delivery. */
  readonly level = new Float64Array(data.firstHead);
  /** What a unit more, or a unit less, of the level adds to the cost; `Infinity` at its limit. */
  readonly rise = new Float64Array(data.firstHead).fill(Infinity);
  readonly fall = new Float64Array(data.firstHead).fill(Infinity);
  /** The least that the visit must deliver, given the stop's visit days. */
  readonly floor = new Float64Array(data.firstHead).fill(Infinity);
  /** Of all the booked stocks. */
  cost = NaN;
}

/** The levels of the stocks and their cost, which follow the kernel's visits through each change, kept or undone. */
export class Stocks {
  readonly now = new Levels();
  readonly accepted = new Levels();
  readonly initial: Float64Array;
  private readonly touched = new Marks(data.firstHead);
  private readonly error: number = NaN;

  constructor(
    { needs }: PlanningProblem,
    readonly spans: Spans,
    scales: Scales,
  ) {
    this.initial = Float64Array.from(needs, (need) => (isStock(need) ? need.initial : NaN));
    this.error = scales.quantityError;
    this.now.cost = this.accepted.cost = 0;
  }

  keep(): void {
    this.transfer(this.now, this.accepted);
  }

  undo(): void {
    this.transfer(this.accepted, this.now);
  }

  /** Books a stock afresh, with the levels that the kernel's deliveries give it. */
  rebook(stop: number): void {
    const { spans } = this;
    let received = this.initial[stop];
    for (let day = 0, node = stop; day < data.days; day++, node += data.stops) {
      this.touched.add(node);
      this.now.span[node] = NONE;
      if (current.tripOf[node] === NONE) continue;
      received += current.delivered[node];
      this.now.level[node] = received - spans.demand[spans.of(stop, -1, day)];
    }
    this.book(stop);
  }

  /** Sets the level of a visit that is about to be booked. */
  setLevel(node: number, level: number): void {
    this.touched.add(node);
    this.now.level[node] = level;
  }

  /** Books a stock whose visits are made and have their levels: its spans, its deliveries and its cost. */
  book(stop: number): void {
    const { now, spans } = this;
    const { days, stops } = data;
    let back = NONE;
    let from = -1;
    let level = this.initial[stop];
    let mostLeft = NaN;
    for (let day = 0; day <= days; day++) {
      const node = day < days ? day * stops + stop : NONE;
      if (node !== NONE && current.tripOf[node] === NONE) continue;
      const span = spans.of(stop, from, day);
      const top = spans.top(span);
      if (back !== NONE) {
        const opening = level;
        level = now.level[back] = Math.max(spans.bottom(span), Math.min(now.level[back], top));
        now.span[back] = span;
        now.onward[back] = node;
        now.floor[back] = Math.max(0, Math.min(spans.least[span], top) - mostLeft);
        this.setSlopes(back);
        setDelivered(back, level - opening);
      }
      now.cost += spans.costAt(span, level);
      if (node === NONE) return;
      this.touched.add(node);
      now.back[node] = back;
      level -= spans.demand[span];
      mostLeft = top - spans.demand[span];
      back = node;
      from = day;
    }
  }

  /** Takes a stock out of the books, whether or not its visits are still made, and returns what it cost. */
  unbook(stop: number): number {
    const { now } = this;
    const cost = this.costOf(stop);
    for (let node = stop; node < data.firstHead; node += data.stops) {
      if (now.span[node] === NONE) continue;
      this.touched.add(node);
      now.span[node] = NONE;
    }
    now.cost -= cost;
    return cost;
  }

  costOf(stop: number): number {
    const { span, level } = this.now;
    let cost = 0;
    let first = data.days;
    for (let day = data.days - 1, node = day * data.stops + stop; day >= 0; day--, node -= data.stops) {
      if (span[node] === NONE) continue;
      cost += this.spans.costAt(span[node], level[node]);
      first = day;
    }
    return cost + this.spans.costAt(this.spans.of(stop, -1, first), this.initial[stop]);
  }

  /** Whether a booked stock goes under its minimum. */
  isShort(stop: number): boolean {
    const { span, level } = this.now;
    const { least } = this.spans;
    let first = data.days;
    for (let day = data.days - 1, node = day * data.stops + stop; day >= 0; day--, node -= data.stops) {
      if (span[node] === NONE) continue;
      if (level[node] < least[span[node]] - this.error) return true;
      first = day;
    }
    return this.initial[stop] < least[this.spans.of(stop, -1, first)];
  }

  /** How far a visit's level can go up (1) or down (-1) at its present slope. */
  leeway(node: number, way: number): number {
    const { firstPoint, level } = this.spans;
    const span = this.now.span[node];
    const at = this.now.level[node];
    let point = way > 0 ? firstPoint[span] : firstPoint[span + 1] - 1;
    while (way * (level[point] - at) <= this.error) point += way;
    return way * (level[point] - at);
  }

  /** Moves a level within its leeway. The stop's next visit makes up the difference. */
  shift(node: number, way: number, amount: number): void {
    const { now } = this;
    const onward = now.onward[node];
    this.touched.add(node);
    now.cost += amount * (way > 0 ? now.rise[node] : now.fall[node]);
    now.level[node] += way * amount;
    this.setSlopes(node);
    setDelivered(node, current.delivered[node] + way * amount);
    if (onward !== NONE) setDelivered(onward, current.delivered[onward] - way * amount);
  }

  private setSlopes(node: number): void {
    const { firstPoint, level, slope } = this.spans;
    const { span, rise, fall } = this.now;
    const first = firstPoint[span[node]];
    const at = this.now.level[node];
    let point = firstPoint[span[node] + 1] - 1;
    while (point > first && level[point] - at > this.error) point--;
    rise[node] = slope[point];
    while (point >= first && at - level[point] <= this.error) point--;
    fall[node] = point < first ? Infinity : -slope[point];
  }

  private transfer(from: Levels, to: Levels): void {
    const { list, count } = this.touched;
    for (let k = 0; k < count; k++) {
      const node = list[k];
      to.span[node] = from.span[node];
      to.onward[node] = from.onward[node];
      to.back[node] = from.back[node];
      to.level[node] = from.level[node];
      to.rise[node] = from.rise[node];
      to.fall[node] = from.fall[node];
      to.floor[node] = from.floor[node];
    }
    to.cost = from.cost;
    this.touched.clear();
  }
}
