import { vehicleTypes } from "../../model/fleet.ts";
import type { RoutingProblem } from "../../routing/problem.ts";
import { added, keep, undo } from "../../routing/search/change.ts";
import { NONE } from "../../routing/search/memory.ts";
import { penalties } from "../../routing/search/penalty-manager.ts";
import { state } from "../../routing/search/solution.ts";
import { tidy } from "../../routing/search/trips.ts";
import { unlink } from "../../routing/search/visits.ts";
import { isStock, type PlanningProblem } from "../problem.ts";
import { Capacities } from "./capacities.ts";
import { Flow } from "./flow.ts";
import { PatternChoice } from "./patterns.ts";
import { Places } from "./places.ts";
import { type Scales, scalesOf } from "./scales.ts";
import { Spans } from "./spans.ts";
import { Stocks } from "./stocks.ts";
import { VisitDays } from "./visit-days.ts";

const { data, current, accepted, totals, touched } = state;

/** Where overload is forbidden, the flow takes it at this many times the cost of a shortage, so that prices stay finite. */
const FORBIDDEN_OVERLOAD = 10;

/**
 * A solution over all the days: the kernel's trips, and the stocks and patterns that they serve. A change withdraws
 * stops, serves them again, settles the quantities, and is then kept or undone. Make it with the workspace open.
 */
export class Horizon {
  readonly scales: Scales;
  readonly places: Places;
  readonly capacities: Capacities;
  /** Whether quantities are chosen by the flow. If not, each stop keeps what it took of the room that it found. */
  readonly hasFlow: boolean;
  /** The stops that lacked stock or a visit when the solution was last settled whole. */
  readonly short: number[] = [];
  private readonly stocks: Stocks;
  private readonly flow: Flow;
  private readonly visitDays: VisitDays;
  private readonly patterns: PatternChoice;
  /** By stop: 1 if it is in `short`. */
  private readonly wasShort = new Uint8Array(data.stops);
  /** As of the last change that was kept. */
  private patternCost = NaN;
  private supplyCost = NaN;

  constructor(readonly problem: PlanningProblem) {
    const scales = scalesOf(problem);
    this.scales = scales;
    this.hasFlow = problem.needs.some(isStock) && takeLikeRoom(problem.network);
    this.stocks = new Stocks(problem, new Spans(problem, scales), scales);
    this.capacities = new Capacities(problem, scales);
    this.flow = new Flow(this.stocks, this.capacities, scales);
    this.places = new Places(this.stocks, this.capacities);
    this.visitDays = new VisitDays(this.stocks, this.places, scales);
    this.patterns = new PatternChoice(this.places, scales);
  }

  /** With shortages at their great cost, but without the penalties for excess. */
  get cost(): number {
    return totals.cost + this.stocks.accepted.cost + this.patternCost + this.supplyCost;
  }

  /** Whether the supply lasts, and the stops that were `short` are so no longer. */
  meetsNeeds(): boolean {
    return this.supplyCost <= this.scales.costError && !this.short.some((stop) => this.isShort(stop));
  }

  /** Goes on from whatever solution the kernel now holds. Its quantities need only be a guess. */
  rebook(): void {
    this.problem.needs.forEach((need, stop) => {
      if (isStock(need)) this.stocks.rebook(stop);
      else this.patterns.rebook(stop, need.patterns);
    });
    this.capacities.clear();
    this.settleAll();
  }

  /** Makes all quantities the cheapest at the kernel's present penalty, and keeps that. It adds the costs up afresh. */
  settleAll(): void {
    const { stocks, patterns, short } = this;
    this.capacities.penalty = Math.min(penalties.overload, FORBIDDEN_OVERLOAD * this.scales.shortage);
    touchAll();
    this.settle(Infinity);
    // The flow knows nothing of time, so its quantities may break a limit that is forbidden.
    if (penalties.overload > this.scales.shortage && added() > data.mustServe) this.undo();
    else this.keep();
    let stockCost = 0;
    let patternCost = 0;
    short.length = 0;
    this.problem.needs.forEach((need, stop) => {
      if (isStock(need)) stockCost += stocks.costOf(stop);
      else patternCost += patterns.cost[stop];
      this.wasShort[stop] = this.isShort(stop) ? 1 : 0;
      if (this.wasShort[stop] === 1) short.push(stop);
    });
    stocks.now.cost = stocks.accepted.cost = stockCost;
    this.patternCost = patternCost;
  }

  /** Takes out all of a stop's visits that a ruin has left. Returns what it cost, routing aside, at the trips' prices. */
  withdraw(stop: number): number {
    const { price } = this.capacities;
    let cost = isStock(this.problem.needs[stop]) ? this.stocks.unbook(stop) : this.patterns.cost[stop];
    for (let node = stop; node < data.firstHead; node += data.stops) {
      const trip = accepted.tripOf[node];
      if (trip === NONE) continue;
      cost += price[trip] * current.delivered[node];
      this.places.countSpare(node, trip, -1);
      if (current.tripOf[node] !== NONE) unlink(node);
    }
    return cost;
  }

  /** Gives a withdrawn stop its cheapest visits, and returns their cost at the trips' prices: `Infinity` if it has none. */
  serve(stop: number): number {
    const need = this.problem.needs[stop];
    return isStock(need)
      ? this.visitDays.serve(stop, need, this.wasShort[stop] === 1)
      : this.patterns.serve(stop, need.patterns);
  }

  /** Leaves a withdrawn stop without visits. */
  leaveOut(stop: number): void {
    const need = this.problem.needs[stop];
    if (isStock(need)) this.stocks.book(stop);
    else this.patterns.rebook(stop, need.patterns);
  }

  /**
   * Gives the pending change its cheapest quantities, and returns what it then adds to the cost. Most changes are seen
   * to add more than `tolerance` long before that, by the Lagrangian bound, and get `Infinity`.
   */
  settle(tolerance: number): number {
    do {
      if (this.hasFlow && !this.balance(tolerance)) return Infinity;
    } while (this.dropIdleVisits());
    tidy();
    return added() + this.needsAdded() + this.capacities.supplyCost() - this.supplyCost;
  }

  keep(): void {
    this.patternCost += this.patterns.added();
    this.supplyCost = this.capacities.supplyCost();
    this.places.keep();
    this.capacities.keep();
    this.stocks.keep();
    this.patterns.keep();
    keep();
  }

  undo(): void {
    this.places.undo();
    this.capacities.undo();
    this.stocks.undo();
    this.patterns.undo();
    undo();
  }

  private balance(tolerance: number): boolean {
    const { capacities, flow } = this;
    if (capacities.supplyBinds) touchAll();
    tidy();
    capacities.readLimits();
    flow.followPrices();
    // With pickups, a trip's limit depends on where along it the quantities are.
    if (data.hasPickups) {
      tidy();
      capacities.readLimits();
    }
    const allowance = tolerance < Infinity && !capacities.supplyBinds ? tolerance - this.bound() : Infinity;
    return allowance > 0 && flow.balance(allowance);
  }

  private isShort(stop: number): boolean {
    return isStock(this.problem.needs[stop])
      ? this.stocks.isShort(stop)
      : this.patterns.cost[stop] > this.scales.missedVisit / 2;
  }

  private needsAdded(): number {
    return this.stocks.now.cost - this.stocks.accepted.cost + this.patterns.added();
  }

  /** The least that the pending change can add, once its levels follow the prices. */
  private bound(): number {
    const { capacities } = this;
    let bound = addedWithoutLoads() + this.needsAdded();
    for (let k = 0; k < touched.trips.count; k++) {
      const trip = touched.trips.list[k];
      if (current.size[trip] > 0 && capacities.price[trip] > 0) bound += capacities.price[trip] * capacities.over(trip);
      bound -= penalties.overload * accepted.overload[trip];
    }
    return bound;
  }

  /** The flow does not keep a delivery from falling to 0 or below. Such a visit is better not made at all. */
  private dropIdleVisits(): boolean {
    const { stocks } = this;
    let dropped = false;
    for (let k = 0; k < touched.nodes.count; k++) {
      const node = touched.nodes.list[k];
      if (node >= data.firstHead || stocks.now.span[node] === NONE) continue;
      if (current.delivered[node] > this.scales.quantityError) continue;
      stocks.unbook(current.site[node]);
      unlink(node);
      stocks.book(current.site[node]);
      dropped = true;
    }
    return dropped;
  }
}

/** What the pending change adds to the routing cost and to the penalties for time, whatever the trips carry. */
export function addedWithoutLoads(): number {
  const { overload } = penalties;
  penalties.overload = 0;
  const cost = added();
  penalties.overload = overload;
  return cost;
}

/** Whether a unit for any stop takes the same room as one for any other, which makes a trip's limit a single number. */
function takeLikeRoom({ stops, fleet }: RoutingProblem): boolean {
  const [first] = stops;
  const divided = vehicleTypes(fleet).filter(({ compartments }) => compartments);
  const isOneProduct = stops.every(({ product }) => product === first.product);
  if (divided.length > 0 && (!isOneProduct || divided.some(({ unmetered }) => unmetered))) return false;
  return stops.every(({ size }) => String(size) === String(first.size));
}

function touchAll(): void {
  for (let node = 0; node < data.firstHead; node++) if (current.tripOf[node] !== NONE) touched.nodes.add(node);
  for (let trip = 0; trip < totals.slots; trip++) touched.trips.add(trip);
}
