import { sum } from "../../../model/amounts.ts";
import { vehicleTypes } from "../../../model/fleet.ts";
import { allows, data } from "../data.ts";
import { distance } from "../distances.ts";
import { NONE } from "../memory.ts";
import { type Kernel, MOST } from "./module.ts";
import { LARGEST, type Units } from "./units.ts";

/** A trip as it passes to and from the kernel. A stop that is left out has one to itself, with a subfleet of `NONE`. */
export interface Route {
  subfleet: number;
  stops: number[];
}

const NEVER = 2 ** 30;
/** Of a unit: less is an error of floating point, and is not rounded up or down. */
const SLIGHT = 1e-6;
/** More than any trip carries. */
const NO_LIMIT = 1e15;
/** At the start: for a whole load too many, in trips to one stop; and for a unit of time, in units of driving. */
const PENALTY = { load: 14, time: 3 };

/** The vehicles that these routes leave over: of the fleet, of each type and at each depot. */
export function quotasBeside(routes: readonly Route[]): number[] {
  const { fleet, depots } = data.problem;
  const left = [fleet, ...vehicleTypes(fleet), ...depots].map(({ vehicles }) => Math.min(NEVER, Math.floor(vehicles)));
  for (const { subfleet } of routes) if (subfleet !== NONE) for (const quota of quotasOf(subfleet)) left[quota]--;
  return left;
}

/** The indexes of the quotas that a subfleet's vehicles draw on. */
export function quotasOf(subfleet: number): [number, number, number] {
  const { type, depot } = data.subfleets[subfleet];
  return [0, 1 + type, 1 + vehicleTypes(data.problem.fleet).length + depot];
}

/** Some or all of the stops of the problem in hand, loaded into a kernel, which numbers them in the order given. */
export class Region {
  private readonly words: Int32Array;

  /** `numbers` is for its own use, with room for each stop of the problem. */
  constructor(
    private readonly kernel: Kernel,
    private readonly units: Units,
    readonly stops: readonly number[],
    private readonly numbers: Int32Array,
  ) {
    const { subfleets, problem } = data;
    const width = Math.min(data.width, stops.length - 1);
    this.words = new Int32Array(kernel.memory.buffer);
    for (let k = 0; k < stops.length; k++) this.numbers[stops[k]] = k;
    kernel.setProblem(stops.length, data.depots, subfleets.length, width);
    kernel.setFeatures(
      data.hasDuties,
      subfleets.some(({ shift }) => shift < Infinity),
      data.hasPrizes,
      data.hasBackhauls ? (problem.fleet.backhauls === "after-delivery" ? 2 : 1) : 0,
      data.hasTypes,
    );
    this.loadStops();
    this.loadSubfleets();
    const sites = Int32Array.from([...stops, ...problem.depots.map((_, depot) => data.stops + depot)]);
    const table = this.words.subarray(kernel.tableAddress.value / 4);
    for (let from = 0; from < sites.length; from++)
      fillRow(table, sites, from, units.distance, data.hasDuties ? 1 - SLIGHT : 0.5);
    const rows = new Uint16Array(kernel.memory.buffer, kernel.neighboursAddress.value);
    for (let k = 0; k < stops.length; k++) this.listNeighbours(rows, k, width);
  }

  /** Times are rounded so that what is feasible in the kernel is so in the problem. */
  private up(time: number): number {
    return Math.max(0, Math.ceil(time * this.units.time - SLIGHT));
  }

  private down(time: number): number {
    return time < Infinity ? Math.floor(time * this.units.time + SLIGHT) : NEVER;
  }

  private loadStops(): void {
    this.stops.forEach((stop, k) => {
      const { delivery, pickup, earliest, latest, service, prize } = data.problem.stops[stop];
      const admits = data.hasBars ? data.subfleets.reduce((bits, _, own) => bits | (+allows(stop, own) << own), 0) : -1;
      const worth = prize * this.units.cost;
      this.kernel.setStop(
        k,
        delivery + pickup,
        +(pickup > 0),
        admits,
        this.up(earliest),
        this.down(latest),
        this.up(service),
        worth,
      );
    });
  }

  private loadSubfleets(): void {
    data.subfleets.forEach(({ capacity, rate, fixedCost, tripCost, depot, opens, closes, shift, loadingTime }, k) => {
      const [, type, based] = quotasOf(k);
      const charges = (fixedCost + tripCost) * this.units.cost;
      this.kernel.setCosts(k, Math.min(capacity, NO_LIMIT), rate / data.rate, charges, type, based);
      const home = this.stops.length + depot;
      this.kernel.setHours(k, home, this.up(opens + loadingTime), this.down(closes), this.down(shift - loadingTime));
    });
  }

  /** At the region's edge a stop has too few, and they are listed over again. */
  private listNeighbours(rows: Uint16Array, own: number, width: number): void {
    const { neighbours } = data;
    const row = own * MOST.neighbours;
    let count = 0;
    for (let k = this.stops[own] * data.width, end = k + data.width; k < end && count < width; k++) {
      const number = this.numbers[neighbours[k]];
      if (this.stops[number] === neighbours[k]) rows[row + count++] = number;
    }
    if (count === 0) rows[row + count++] = (own + 1) % this.stops.length;
    for (let k = count; k < width; k++) rows[row + k] = rows[row + k - count];
  }

  /** Lays out trips that serve only its stops, with so many vehicles. Returns false if a required stop has no place. */
  start(routes: readonly Route[], vehicles: readonly number[], seed: number): boolean {
    const { kernel, words, units } = this;
    const trip = (sum(data.soloCost) / data.stops + data.fixedCost || 1) * units.cost;
    const load = data.capacity < Infinity ? data.capacity : 1;
    words.set(vehicles, kernel.quotasAddress.value / 4);
    kernel.clear(seed, (PENALTY.load * trip) / load, PENALTY.time);
    const visits = kernel.visitsAddress.value / 4;
    for (const { subfleet, stops } of routes) {
      if (subfleet === NONE) continue;
      for (let k = 0; k < stops.length; k++) words[visits + k] = this.numbers[stops[k]];
      kernel.addTrip(subfleet, stops.length);
    }
    return kernel.complete() === 1;
  }

  /** Of the solution that the kernel has saved. */
  routes(): Route[] {
    const { kernel, words } = this;
    const routes: Route[] = [];
    for (let slot = 0; slot < kernel.slots(); slot++) {
      const saved = kernel.savedIn(slot) / 4;
      const stops: number[] = [];
      for (let k = 0; k < words[saved]; k++) stops.push(this.stops[words[saved + 2 + k]]);
      if (stops.length === 0) continue;
      routes.push({ subfleet: words[saved + 1], stops });
    }
    return withLeftOut(routes, this.stops);
  }
}

/** The routes, and one for each of these stops that they leave out. */
export function withLeftOut(routes: Route[], all: readonly number[]): Route[] {
  if (sum(routes.map(({ stops }) => stops.length)) === all.length) return routes;
  const served = new Set(routes.flatMap(({ stops }) => stops));
  return [...routes, ...all.flatMap((stop) => (served.has(stop) ? [] : { subfleet: NONE, stops: [stop] }))];
}

function fillRow(table: Int32Array, sites: Int32Array, from: number, scale: number, rounding: number): void {
  const side = sites.length;
  for (let to = 0; to < from; to++) {
    const length = Math.min(LARGEST, distance(sites[from], sites[to]) * scale + rounding) | 0;
    table[from * side + to] = table[to * side + from] = length;
  }
  table[from * side + from] = 0;
}
