import { sum } from "../../model/amounts.ts";
import { roomOn } from "../../routing/search/segments.ts";
import { state } from "../../routing/search/solution.ts";
import { isStock, type PlanningProblem } from "../problem.ts";
import type { Scales } from "./scales.ts";

const { data, current, totals, acceptedTotals } = state;

/**
 * The limits that deliveries share, each with its dual price. They are the nodes of a tree: the trips, by their
 * numbers; above them the depot's supply up to each day, if that can run out; and a root, which has no limit.
 */
export class Capacities {
  readonly root = data.mostTrips + data.days;
  readonly supplyBinds: boolean;
  /** By node: what a unit of load costs there and in all nodes above it. */
  readonly price = new Float64Array(this.root + 1);
  /** For a unit over a trip's limit. */
  penalty = NaN;
  private readonly acceptedPrice = new Float64Array(this.root + 1);
  private readonly limit = new Float64Array(this.root);
  /** By day: what is drawn from the supply up to then. */
  private readonly drawn = new Float64Array(data.days);

  constructor(
    problem: PlanningProblem,
    private readonly scales: Scales,
  ) {
    const { initial = Infinity, production = 0 } = problem.supply ?? {};
    let binds = false;
    for (let day = 0; day < data.days; day++) {
      this.limit[data.mostTrips + day] = initial + (day + 1) * production;
      binds ||= initial < Infinity && mostDelivered(problem, day) > this.limit[data.mostTrips + day];
    }
    this.supplyBinds = binds;
  }

  clear(): void {
    this.price.fill(0);
    this.acceptedPrice.fill(0);
  }

  keep(): void {
    this.transfer(this.price, this.acceptedPrice);
  }

  undo(): void {
    this.transfer(this.acceptedPrice, this.price);
  }

  /**
   * A node's price, for the choice of a stop's visits. Where a shortage sets the price, the stop would as soon go short
   * as pay it, so it is quoted less.
   */
  quote(node: number): number {
    return Math.min(this.price[node], this.scales.dearestLoad);
  }

  /** The same for a trip with room to spare on a day. */
  dayQuote(day: number): number {
    return this.quote(data.mostTrips + day);
  }

  /** Gives a new trip no price of its own. */
  open(trip: number): void {
    this.price[trip] = this.price[this.parentOf(trip)];
  }

  parentOf(node: number): number {
    if (!this.supplyBinds) return this.root;
    return node < data.mostTrips ? data.mostTrips + current.dayOf[node] : node + 1;
  }

  /** Reads the trips' limits, and brings each trip's own price between 0 and the penalty. */
  readLimits(): void {
    const { price, limit } = this;
    for (let trip = 0; trip < totals.slots; trip++) {
      if (current.size[trip] === 0) continue;
      limit[trip] = current.load[trip] + roomOn(trip, current.site[current.next[data.firstHead + trip]]);
      const least = price[this.parentOf(trip)];
      price[trip] = Math.max(least, Math.min(price[trip], least + this.penalty));
    }
  }

  /** Adds up what the trips draw from the supply. */
  readSupply(): void {
    const { drawn } = this;
    drawn.fill(0);
    for (let trip = 0; trip < totals.slots; trip++) {
      if (current.size[trip] > 0) drawn[current.dayOf[trip]] += current.load[trip] - this.imbalance(trip);
    }
    for (let day = 1; day < data.days; day++) drawn[day] += drawn[day - 1] - this.imbalance(data.mostTrips + day - 1);
  }

  /** A node's load less its limit. */
  over(node: number): number {
    return (node < data.mostTrips ? current.load[node] : this.drawn[node - data.mostTrips]) - this.limit[node];
  }

  /**
   * The load that a node must shed, or if negative take on, to agree with its price. It may be over its limit only at
   * the full penalty, and under it only at no price of its own.
   */
  imbalance(node: number): number {
    const over = this.over(node);
    return this.headroom(node, over > 0 ? 1 : -1) > this.scales.priceError ? over : 0;
  }

  /** How far a node's own price can go up (1) or down (-1). */
  headroom(node: number, way: number): number {
    const own = this.price[node] - this.price[this.parentOf(node)];
    return way < 0 ? own : (node < data.mostTrips ? this.penalty : 2 * this.scales.shortage) - own;
  }

  /** The penalty for drawing more than the supply holds. */
  supplyCost(): number {
    if (!this.supplyBinds) return 0;
    let cost = 0;
    let drawn = 0;
    for (let day = 0; day < data.days; day++) {
      for (let trip = 0; trip < totals.slots; trip++) if (current.dayOf[trip] === day) drawn += current.load[trip];
      cost += 2 * this.scales.shortage * Math.max(0, drawn - this.limit[data.mostTrips + day]);
    }
    return cost;
  }

  private transfer(from: Float64Array, to: Float64Array): void {
    for (let trip = Math.max(totals.slots, acceptedTotals.slots) - 1; trip >= 0; trip--) to[trip] = from[trip];
    if (this.supplyBinds) for (let node = data.mostTrips; node < this.root; node++) to[node] = from[node];
  }
}

/** The most that the stops could have taken by the end of a day. */
function mostDelivered({ needs }: PlanningProblem, day: number): number {
  return sum(
    needs.map((need) =>
      isStock(need)
        ? Math.max(0, need.capacity - need.initial + sum(need.demand.slice(0, day).map(Math.abs)))
        : need.patterns.reduce((most, { loads }) => Math.max(most, sum(loads)), 0),
    ),
  );
}
