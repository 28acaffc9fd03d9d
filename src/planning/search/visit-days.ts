import { NONE } from "../../routing/search/memory.ts";
import { state } from "../../routing/search/solution.ts";
import { update } from "../../routing/search/trips.ts";
import type { Stock } from "../problem.ts";
import { PLACES_A_DAY, type Places } from "./places.ts";
import type { Scales } from "./scales.ts";
import type { Stocks } from "./stocks.ts";

const { data, current } = state;

const LABELS_A_PLACE = 3;

/**
 * Chooses a stock's visit days, places and levels together, as a shortest path through the places of all days. Load is
 * charged at each trip's dual price, and at the penalty beyond the trip's room. Since an earlier visit can make up for
 * a later one's lack of room, a label holds the highest level that its visit could reach, as well as its cost.
 */
export class VisitDays {
  /** By place: the number of its labels, which are numbered from `place * LABELS_A_PLACE`. */
  private readonly count = new Int32Array(data.days * PLACES_A_DAY);
  /** By label. The cost has the opening stock taken off at the trip's price, so that the level is charged in full. */
  private readonly cost = new Float64Array(this.count.length * LABELS_A_PLACE);
  private readonly opening = new Float64Array(this.cost.length);
  private readonly reachable = new Float64Array(this.cost.length);
  /** By label: the cost of a unit that the visits before must bring, for want of room. */
  private readonly aid = new Float64Array(this.cost.length);
  /** By label: that of the visit before, or `NONE`, and the level after that visit. */
  private readonly parent = new Int32Array(this.cost.length);
  private readonly parentLevel = new Float64Array(this.cost.length);
  /** The cheapest way to the end of the horizon. */
  private readonly end = { cost: NaN, label: NONE, level: NaN };

  constructor(
    private readonly stocks: Stocks,
    private readonly places: Places,
    private readonly scales: Scales,
  ) {}

  /**
   * Makes and books a stock's visits, and returns their cost at the trips' prices; or `Infinity`, with nothing made.
   * Only if it `mayRunShort` are visits tried so far apart that a full delivery does not last.
   */
  serve(stop: number, { open }: Stock, mayRunShort: boolean): number {
    const { places, count, end } = this;
    places.listTrips();
    for (let day = 0; day < data.days; day++) {
      if (open === undefined || open[day] !== false) places.list(stop, day, data.delivery[stop]);
      else places.count[day] = 0;
      for (let k = day * PLACES_A_DAY, last = k + places.count[day]; k < last; k++) count[k] = 0;
    }
    end.cost = Infinity;
    this.start(stop, mayRunShort);
    for (let day = 0; day < data.days; day++) {
      for (let place = day * PLACES_A_DAY, last = place + places.count[day]; place < last; place++) {
        for (let k = 0; k < count[place]; k++) this.extend(stop, day, place, place * LABELS_A_PLACE + k, mayRunShort);
      }
    }
    if (end.cost < Infinity) this.makeVisits(stop);
    return end.cost;
  }

  /** Labels each place that could be the first. */
  private start(stop: number, mayRunShort: boolean): void {
    const { places, end } = this;
    const { spans } = this.stocks;
    const initial = this.stocks.initial[stop];
    for (let to = 0, span = spans.of(stop, -1, 0); to <= data.days; to++, span++) {
      if (to < data.days && places.count[to] === 0) continue;
      if (!mayRunShort && spans.least[span] > initial) return;
      const cost = spans.costAt(span, initial);
      const opening = initial - spans.demand[span];
      if (to === data.days) {
        end.cost = cost;
        end.label = NONE;
        return;
      }
      for (let place = to * PLACES_A_DAY, last = place + places.count[to]; place < last; place++) {
        const arrival = cost + places.detour[place] - places.price[place] * opening;
        const slot = this.slotFor(place, arrival, opening + places.room[place], Infinity);
        this.opening[slot] = opening;
        this.parent[slot] = NONE;
        this.aid[slot] = Infinity;
      }
    }
  }

  /** Goes on from a label to each place of each later day, and to the end of the horizon. */
  private extend(stop: number, day: number, place: number, label: number, mayRunShort: boolean): void {
    const { end } = this;
    const { count, detour, price, room } = this.places;
    const { spans } = this.stocks;
    const { days } = data;
    const surcharge = this.places.surcharge[place];
    const error = this.scales.quantityError;
    const stock = this.opening[label];
    const unaided = stock + room[place];
    const reachable = this.reachable[label];
    const aid = Math.min(this.aid[label], surcharge);
    for (let to = day + 1, span = spans.of(stop, day, to); to <= days; to++, span++) {
      if (to < days && count[to] === 0) continue;
      const top = spans.top(span);
      if (!mayRunShort && spans.least[span] > top) return;
      for (let next = to * PLACES_A_DAY, last = next + (to < days ? count[to] : 1); next < last; next++) {
        const gap = price[place] - (to < days ? price[next] : 0);
        let level = spans.cheapest(span, gap);
        let extra = 0;
        if (level > unaided) {
          level = Math.max(unaided, spans.cheapest(span, gap + aid));
          if (level > reachable) level = Math.max(reachable, spans.cheapest(span, gap + surcharge));
          extra = aid * (level - unaided) + (surcharge - aid) * Math.max(0, level - reachable);
        }
        // A visit that brings nothing for its own days may yet bring what the next one has no room for.
        if (level - stock <= error && (to === days || top - stock <= error || room[next] >= top)) continue;
        level = Math.max(level, stock);
        const cost = this.cost[label] + spans.costAt(span, level) + price[place] * level + extra;
        if (to < days) {
          const opening = level - spans.demand[span];
          const mostLeft = Math.min(top, Math.max(level, reachable)) - spans.demand[span];
          const slot = this.slotFor(next, cost + detour[next] - price[next] * opening, mostLeft + room[next], top);
          if (slot === NONE) continue;
          this.opening[slot] = opening;
          this.parent[slot] = label;
          this.parentLevel[slot] = level;
          this.aid[slot] = Math.max(0, spans.slopeAbove(span, level) + gap + (level >= unaided ? aid : 0));
        } else if (cost < end.cost) {
          end.cost = cost;
          end.label = label;
          end.level = level;
        }
      }
    }
  }

  /**
   * Starts a label, unless another is as cheap and reaches as high, where no level above `top` counts. It replaces one
   * that it beats, or else the dearest. Returns its number, or `NONE`.
   */
  private slotFor(place: number, cost: number, reachable: number, top: number): number {
    const first = place * LABELS_A_PLACE;
    const count = this.count[place];
    const wanted = Math.min(reachable, top);
    let slot = NONE;
    let dearest = first;
    for (let k = first; k < first + count; k++) {
      if (this.cost[k] <= cost && this.reachable[k] >= wanted) return NONE;
      if (this.cost[k] >= cost && Math.min(this.reachable[k], top) <= wanted) slot = k;
      if (this.cost[k] > this.cost[dearest]) dearest = k;
    }
    if (slot === NONE && count < LABELS_A_PLACE) slot = first + this.count[place]++;
    else if (slot === NONE && cost < this.cost[dearest]) slot = dearest;
    if (slot === NONE) return NONE;
    this.cost[slot] = cost;
    this.reachable[slot] = reachable;
    return slot;
  }

  /** Follows the labels back. What a visit has no room for is brought by the one before it. */
  private makeVisits(stop: number): void {
    const { places, stocks } = this;
    let { level } = this.end;
    for (let label = this.end.label; label !== NONE; label = this.parent[label]) {
      const place = (label / LABELS_A_PLACE) | 0;
      const node = ((place / PLACES_A_DAY) | 0) * data.stops + stop;
      places.make(node, place);
      stocks.setLevel(node, level);
      const lacking = Math.min(level, this.reachable[label]) - places.room[place] - this.opening[label];
      level = this.parentLevel[label] + Math.max(0, lacking);
    }
    stocks.book(stop);
    for (let node = stop; node < data.firstHead; node += data.stops) {
      if (current.tripOf[node] === NONE) continue;
      places.countSpare(node, current.tripOf[node], 1);
      if (data.hasSegments) update(current.tripOf[node]);
    }
  }
}
