import { Marks, NONE } from "../../routing/search/memory.ts";
import { penalties } from "../../routing/search/penalty-manager.ts";
import { state } from "../../routing/search/solution.ts";
import { setDelivered } from "../../routing/search/visits.ts";
import type { Pattern } from "../problem.ts";
import { PLACES_A_DAY, type Places } from "./places.ts";
import type { Scales } from "./scales.ts";

const { data, current } = state;

/** Gives a pattern's visit its quantities. */
function loadVisit(node: number, { loads, pickups }: Pattern, visit: number): void {
  setDelivered(node, loads[visit]);
  current.pickedUp[node] = pickups?.[visit] ?? 0;
}

/** The cost of the cheapest pattern that includes all of a stop's visits, and of the visits of it that are not made. */
function patternCost(stop: number, patterns: readonly Pattern[], scales: Scales): number {
  let made = 0;
  for (let node = stop; node < data.firstHead; node += data.stops) if (current.tripOf[node] !== NONE) made++;
  let least = patterns.length > 0 ? Infinity : 0;
  for (const { days, loads, pickups, cost } of patterns) {
    if (days.length < made) continue;
    let matched = 0;
    for (let k = 0; k < days.length; k++) {
      const node = days[k] * data.stops + stop;
      if (current.tripOf[node] === NONE || current.delivered[node] !== loads[k]) continue;
      if (current.pickedUp[node] === (pickups?.[k] ?? 0)) matched++;
    }
    if (matched === made) least = Math.min(least, cost + (days.length - made) * scales.missedVisit);
  }
  return least;
}

/** Puts stops back on their cheapest patterns, as in the periodic vehicle routing problem. */
export class PatternChoice {
  /** By stop: what its pattern costs, with the visits of it that are not made. */
  readonly cost = new Float64Array(data.stops);
  private readonly acceptedCost = new Float64Array(data.stops);
  private readonly touched = new Marks(data.stops);
  /** By day: whether the places of the stop in hand are listed yet. */
  private readonly isListed = new Uint8Array(data.days);

  constructor(
    private readonly places: Places,
    private readonly scales: Scales,
  ) {}

  /** What the pending change adds to the patterns' costs. */
  added(): number {
    const { list, count } = this.touched;
    let added = 0;
    for (let k = 0; k < count; k++) added += this.cost[list[k]] - this.acceptedCost[list[k]];
    return added;
  }

  keep(): void {
    this.transfer(this.cost, this.acceptedCost);
  }

  undo(): void {
    this.transfer(this.acceptedCost, this.cost);
  }

  /** Books a stop's pattern afresh, from the visits that the kernel has. */
  rebook(stop: number, patterns: readonly Pattern[]): void {
    this.touched.add(stop);
    this.cost[stop] = patternCost(stop, patterns, this.scales);
  }

  /** Makes the visits of the cheapest pattern, as far as they find places, and returns its cost at the trips' prices. */
  serve(stop: number, patterns: readonly Pattern[]): number {
    if (patterns.length === 0) return 0;
    const { places } = this;
    const { missedVisit } = this.scales;
    places.listTrips();
    const pattern = patterns.length === 1 ? patterns[0] : this.cheapest(stop, patterns);
    this.touched.add(stop);
    this.cost[stop] = pattern.cost;
    let routing = 0;
    for (let k = 0; k < pattern.days.length; k++) {
      const day = pattern.days[k];
      const node = day * data.stops + stop;
      loadVisit(node, pattern, k);
      const cost = places.makeCheapest(node, missedVisit);
      if (cost === Infinity) this.cost[stop] += missedVisit;
      // A favoured visit is on credit, as it is in the choice of the pattern.
      else if (day !== places.bias.favouredDay) routing += cost;
    }
    return this.cost[stop] + routing;
  }

  private transfer(from: Float64Array, to: Float64Array): void {
    const { list, count } = this.touched;
    for (let k = 0; k < count; k++) to[list[k]] = from[list[k]];
    this.touched.clear();
  }

  private cheapest(stop: number, patterns: readonly Pattern[]): Pattern {
    this.isListed.fill(0);
    let [best] = patterns;
    let least = Infinity;
    for (const pattern of patterns) {
      let { cost } = pattern;
      for (let k = 0; k < pattern.days.length; k++) cost += this.visitCost(stop, pattern.days[k], pattern.loads[k]);
      if (cost >= least) continue;
      best = pattern;
      least = cost;
    }
    return best;
  }

  private visitCost(stop: number, day: number, load: number): number {
    const { places } = this;
    if (this.isListed[day] === 0) places.list(stop, day, data.delivery[stop]);
    this.isListed[day] = 1;
    const { count, detour, price, room } = places;
    let least = this.scales.missedVisit;
    for (let place = day * PLACES_A_DAY, last = place + count[day]; place < last; place++) {
      const over = load - room[place];
      const penalty = over > this.scales.quantityError ? penalties.overload * over : 0;
      least = Math.min(least, detour[place] + price[place] * load + penalty);
    }
    return least;
  }
}
