import { exceeds } from "../../../model/amounts.ts";
import { between } from "../../../model/distances.ts";
import { routingCost, type VehicleType } from "../../../model/fleet.ts";
import type { RoutingProblem, Trip } from "../../../routing/problem.ts";
import { DEPOT, makeNetwork, type Network } from "../../common/network.ts";
import { sweep } from "../../common/sweep.ts";

/** The segments one after another. `ends` marks the last stop of each trip, where the paper writes a 0. */
export interface Chromosome {
  genes: Int32Array;
  ends: Uint8Array;
  cost: number;
  /** How far it is from feasible: vehicles too many, plus overtime. */
  violation: number;
}

/** The stretch of a chromosome that holds one depot's trips in one stage. */
export class Segment {
  readonly from: number;
  readonly to: number;
  readonly network: Network;
  /** The longest trip to one stop alone. */
  readonly leastSpan: number;
  /** The figures of the last `decode`, full direct loads included. Their distance, a constant, is not in the cost. */
  cost = 0;
  span = 0;
  vehicles = 0;
  private readonly type: VehicleType;
  /** The problem's stops from near to far, which is how the sweep breaks ties. Node k is `stops[k - 1]`. */
  private readonly stops: number[];
  private readonly byAngle: number[];
  private readonly longestDirect: number;

  constructor(problem: RoutingProblem, from: number) {
    const away = problem.stops.map(({ place }) => between(problem.distances, problem.depots[0].place, place));
    this.stops = away.map((_, stop) => stop).sort((a, b) => away[a] - away[b]);
    this.network = makeNetwork({ ...problem, stops: this.stops.map((stop) => problem.stops[stop]) });
    this.from = from;
    this.to = from + this.stops.length;
    this.type = problem.fleet;
    const { time, size, directTimes } = this.network;
    this.byAngle = sweep(this.network, problem.distances).flatMap((tour) => tour.stops());
    this.leastSpan = this.byAngle.reduce((longest, node) => Math.max(longest, time[node] + time[node * size]), 0);
    this.longestDirect = directTimes.reduce((a, b) => Math.max(a, b), 0);
  }

  /** Writes the sweep that starts `turn` (from 0 to 1) of the way round. */
  sweepInto({ genes, ends }: Chromosome, turn: number, clockwise: boolean): void {
    const count = this.byAngle.length;
    const first = Math.floor(turn * count);
    for (let k = 0; k < count; k++) genes[this.from + k] = this.byAngle[(first + (clockwise ? count - k : k)) % count];
    ends.fill(0, this.from, this.to);
  }

  /** Measures the trips, and ends one early wherever its next stop would overload it or take it beyond `shift`. */
  decode({ genes, ends }: Chromosome, shift: number): void {
    const { size, distance, time, delivery, pickup, capacity } = this.network;
    const limit = Math.min(shift, this.network.shift);
    let length = 0;
    let trips = this.network.direct.length;
    let span = this.longestDirect;
    for (let position = this.from; position < this.to; trips++) {
      let at = DEPOT;
      let clock = 0;
      let peak = 0;
      let collected = 0;
      do {
        const node = genes[position];
        const reached = clock + time[at * size + node];
        collected += pickup[node];
        peak = Math.max(peak + delivery[node], collected);
        if (at !== DEPOT && (exceeds(peak, capacity) || exceeds(reached + time[node * size], limit))) break;
        length += distance[at * size + node];
        clock = reached;
        at = node;
      } while (ends[position++] === 0 && position < this.to);
      ends[position - 1] = 1;
      length += distance[at * size];
      span = Math.max(span, clock + time[at * size]);
    }
    this.cost = routingCost(this.type, length, trips);
    this.span = span;
    this.vehicles = trips;
  }

  /** The trips of a decoded chromosome, over the problem's stops. */
  trips({ genes, ends }: Chromosome): Trip[] {
    const all = this.network.direct.map(({ visits }) => visits);
    for (let position = this.from; position < this.to; position++) {
      if (position === this.from || ends[position - 1]) all.push([]);
      all[all.length - 1].push(this.network.visits[genes[position] - 1]);
    }
    return all.map((visits, vehicle) => ({
      vehicle,
      depot: 0,
      visits: visits.map((visit) => ({ ...visit, stop: this.stops[visit.stop] })),
    }));
  }
}
