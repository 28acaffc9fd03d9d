import { exceeds, sum } from "../../model/amounts.ts";
import type { RoutingProblem } from "../problem.ts";
import { RegionEstimate } from "./estimate.ts";
import { type CrossDockProblem, stagesOf } from "./problem.ts";
import { docksOf, type Region, regionOf, roundTrip, type Shares, UNSERVED } from "./stage.ts";
import { moveShare, shareStores, type Transportation } from "./transport.ts";

/** The descent stops after this many stops' worth of estimates, so that a large day stays quick. */
const MOST_WORK = 800_000;

/** Two stores swap docks only if their round trips grow by no more than this factor. */
const FURTHEST_SWAP = 1.3;

export interface DockDay {
  pickups: Region;
  deliveries: Region;
}

/**
 * Chooses the dock of each supplier and store, such that no dock sends out more than it collects wherever that can be
 * found. Suppliers move and swap, the stores following at least round-trip distance; then stores move and swap.
 */
export function chooseDocks(problem: CrossDockProblem): DockDay[] {
  const choice = new DockChoice(problem);
  choice.improve();
  return choice.days();
}

class DockChoice {
  private readonly pickups: RoutingProblem;
  private readonly deliveries: RoutingProblem;
  private readonly docks: number[];
  private readonly collected: Shares;
  private readonly sent: Shares;
  private readonly backup: Shares;
  private readonly suppliers: number[][];
  private readonly transports: Transportation[];
  private uncovered: number[];
  private estimates: { dock: number; inbound: RegionEstimate; outbound: RegionEstimate }[] = [];
  /** Uncovered demand, then other breaches of the limits, then cost: compared in that order. */
  private best = [Infinity, Infinity, Infinity];
  private work = 0;

  constructor(private readonly problem: CrossDockProblem) {
    const { pickups, deliveries } = stagesOf(problem);
    this.pickups = pickups;
    this.deliveries = deliveries;
    this.docks = deliveries.depots.map((_, dock) => dock);
    this.collected = this.docks.map(() => new Float64Array(pickups.stops.length).fill(UNSERVED));
    this.sent = this.docks.map(() => new Float64Array(deliveries.stops.length).fill(UNSERVED));
    this.backup = this.sent.map((row) => row.slice());
    const demand = deliveries.stops.map((stop) => stop.delivery);
    const prices = this.docks.map((dock) =>
      Float64Array.from(demand, (_, store) =>
        docksOf(deliveries, store).includes(dock) ? roundTrip(deliveries, dock, store) : Infinity,
      ),
    );
    const having = (products: number[], product: number): number[] =>
      products.flatMap((own, stop) => (own === product ? [stop] : []));
    this.suppliers = problem.products.map((_, product) => having(problem.pickupProducts, product));
    this.transports = problem.products.map((_, p) => ({ stores: having(problem.deliveryProducts, p), demand, prices }));
    pickups.stops.forEach((_, supplier) => {
      const length = (dock: number): number => roundTrip(pickups, dock, supplier);
      const nearest = docksOf(pickups, supplier).reduce((a, b) => (length(b) < length(a) ? b : a));
      this.collectAt(supplier, nearest);
    });
    this.uncovered = this.transports.map((transport, product) =>
      shareStores(transport, this.stock(product), this.sent),
    );
  }

  days(): DockDay[] {
    return this.docks.map((dock) => ({
      pickups: regionOf("pickups", this.pickups, dock, this.collected),
      deliveries: regionOf("deliveries", this.deliveries, dock, this.sent),
    }));
  }

  improve(): void {
    const { pickups, deliveries } = this;
    const choices = [pickups, deliveries].flatMap((stage) => stage.stops.map((_, stop) => docksOf(stage, stop)));
    const open = new Set(choices.filter((docks) => docks.length > 1).flat());
    if (open.size === 0) return;
    // A dock that no choice touches counts only towards a shared fleet.
    const limited = Math.min(pickups.fleet.vehicles, deliveries.fleet.vehicles) < Infinity;
    this.estimates = this.docks
      .filter((dock) => limited || open.has(dock))
      .map((dock) => ({
        dock,
        inbound: new RegionEstimate(pickups, dock),
        outbound: new RegionEstimate(deliveries, dock),
      }));
    this.best = this.score();
    const products = this.transports.map((_, product) => product);
    const anyGain = (step: (product: number) => boolean): boolean => products.map(step).includes(true);
    while (anyGain((product) => this.moveSuppliers(product)) || this.gather(products));
    while (anyGain((product) => this.moveStores(product)));
  }

  private moveSuppliers(product: number): boolean {
    const suppliers = this.suppliers[product];
    const may = (supplier: number, dock: number): boolean => docksOf(this.pickups, supplier).includes(dock);
    let gained = this.gather([product]);
    for (const supplier of suppliers) {
      for (const dock of docksOf(this.pickups, supplier)) {
        if (dock !== this.dockOf(supplier) && this.tryDocks([product], [supplier], [dock])) gained = true;
      }
      for (const other of suppliers) {
        const [own, theirs] = [this.dockOf(supplier), this.dockOf(other)];
        if (other < supplier || own === theirs || !may(supplier, theirs) || !may(other, own)) continue;
        if (this.tryDocks([product], [supplier, other], [theirs, own])) gained = true;
      }
    }
    return gained;
  }

  /** Tries these products at a single dock, which saves trips that no move of one supplier does. */
  private gather(products: number[]): boolean {
    const suppliers = products.flatMap((product) => this.suppliers[product]);
    const gains = this.docks.map((dock) => {
      const movers = suppliers.filter((s) => this.dockOf(s) !== dock && docksOf(this.pickups, s).includes(dock));
      return movers.length > 1 && this.tryDocks(products, movers, new Array(movers.length).fill(dock));
    });
    return gains.includes(true);
  }

  private tryDocks(products: number[], suppliers: number[], docks: number[]): boolean {
    // While some demand is uncovered, feasibility is worth more than time.
    if (this.work > (this.best[0] > 0 ? 20 : 0.5) * MOST_WORK) return false;
    const before = suppliers.map((supplier) => this.dockOf(supplier));
    const uncovered = [...this.uncovered];
    for (const dock of this.docks) this.backup[dock].set(this.sent[dock]);
    for (let k = 0; k < suppliers.length; k++) this.collectAt(suppliers[k], docks[k]);
    for (const p of products) this.uncovered[p] = shareStores(this.transports[p], this.stock(p), this.sent);
    if (this.isBetter()) return true;
    for (let k = 0; k < suppliers.length; k++) this.collectAt(suppliers[k], before[k]);
    for (const dock of this.docks) this.sent[dock].set(this.backup[dock]);
    this.uncovered = uncovered;
    return false;
  }

  private moveStores(product: number): boolean {
    const { sent } = this;
    const { stores, prices } = this.transports[product];
    const stock = this.stock(product);
    let gained = false;
    for (const store of stores) {
      for (const from of this.docks) {
        for (const to of docksOf(this.deliveries, store)) {
          if (to === from || sent[from][store] === UNSERVED || this.work > MOST_WORK) continue;
          const spare = stores.reduce((left, other) => left - Math.max(0, sent[to][other]), stock[to]);
          if (!exceeds(sent[from][store], spare) && this.tryHandover(store, from, to)) gained = true;
          for (const other of stores) {
            const swapped = prices[to][store] + prices[from][other];
            if (other === store || from > to || swapped > FURTHEST_SWAP * (prices[from][store] + prices[to][other]))
              continue;
            if (sent[from][store] > 0 && sent[to][other] > 0 && this.tryHandover(store, from, to, other)) gained = true;
          }
        }
      }
    }
    return gained;
  }

  /** Hands a store's share to another dock: all of it, or as much as `other` gives back. */
  private tryHandover(store: number, from: number, to: number, other = store): boolean {
    const { sent } = this;
    const before = [sent[from][store], sent[to][store], sent[from][other], sent[to][other]];
    const amount = other === store ? sent[from][store] : Math.min(sent[from][store], sent[to][other]);
    moveShare(sent, store, from, to, amount);
    if (other !== store) moveShare(sent, other, to, from, amount);
    if (this.isBetter()) return true;
    [sent[from][store], sent[to][store], sent[from][other], sent[to][other]] = before;
    return false;
  }

  private isBetter(): boolean {
    const score = this.score();
    const differing = score.findIndex((value, k) => exceeds(value, this.best[k]) || exceeds(this.best[k], value));
    if (differing < 0 || score[differing] > this.best[differing]) return false;
    this.best = score;
    return true;
  }

  private score(): number[] {
    const { pickups, deliveries, problem } = this;
    const over = (value: number, limit: number): number => (exceeds(value, limit) ? (value - limit) / value : 0);
    let breach = 0;
    let cost = 0;
    let collecting = 0;
    let delivering = 0;
    const stops = pickups.stops.length + deliveries.stops.length;
    // Savings goes through the pairs of stops, at about a hundredth of the time for each.
    this.work += stops + stops ** 2 / 100;
    for (const { dock, inbound, outbound } of this.estimates) {
      inbound.update(this.collected[dock]);
      outbound.update(this.sent[dock]);
      cost += inbound.cost + outbound.cost;
      collecting += inbound.vehicles;
      delivering += outbound.vehicles;
      const leastDay = inbound.leastTime + (outbound.vehicles > 0 ? problem.sortingTime + outbound.leastTime : 0);
      breach += over(leastDay, problem.timeLimit);
      breach += over(inbound.leastTime, pickups.fleet.shift) + over(outbound.leastTime, deliveries.fleet.shift);
      breach += over(inbound.vehicles, pickups.depots[dock].vehicles);
      breach += over(outbound.vehicles, deliveries.depots[dock].vehicles);
    }
    breach += over(collecting, pickups.fleet.vehicles) + over(delivering, deliveries.fleet.vehicles);
    return [sum(this.uncovered), breach, cost];
  }

  private collectAt(supplier: number, dock: number): void {
    for (const row of this.collected) row[supplier] = UNSERVED;
    this.collected[dock][supplier] = this.pickups.stops[supplier].pickup;
  }

  private dockOf(supplier: number): number {
    return this.collected.findIndex((row) => row[supplier] !== UNSERVED);
  }

  private stock(product: number): number[] {
    return this.collected.map((row) => this.suppliers[product].reduce((all, s) => all + Math.max(0, row[s]), 0));
  }
}
