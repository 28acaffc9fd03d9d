import { sum } from "../../model/amounts.ts";
import type { Legs } from "../transport/legs.ts";
import { CutDuals, type CutSet, makeFeasible } from "./feasibility.ts";
import { type Arc, type DualPoint, iterateFlows, LEAST_FLOW, type Program } from "./primal-dual.ts";
import { clusterCuts, type PricedSets, violatedCuts } from "./separation.ts";

/** For each place and kind of truck, the arcs into it that are taken up in a round. */
const NEW_ARCS = 4;
/** An arc without flow is kept while its slack is under this share of a leg between neighbours. */
const KEPT_SLACK = 0.1;

/**
 * Solves the flow program on a changing few of all its arcs (columns) and cuts (rows). Nothing here needs to be right
 * for the bound to hold: `makeFeasible` sees to that.
 */
export class RowAndColumnGeneration {
  private readonly places: number;
  private readonly program: Program;

  constructor(
    private readonly legs: Legs,
    limitedCapacity: boolean,
    private priced: PricedSets,
  ) {
    const { stops, cost } = legs;
    const places = stops + 1;
    const potentials = new Float64Array(limitedCapacity ? 2 * places : places);
    let reach = 0;
    for (let stop = 0; stop < stops; stop++) {
      reach += (cost(stops, stop) + cost(stop, stops)) / 2 / stops;
      if (!limitedCapacity) continue;
      potentials[stop] = -cost(stop, stops);
      potentials[places + stop] = cost(stops, stop);
    }
    const blank = (): Float64Array => new Float64Array(stops);
    const point = { visitPrice: blank(), loadPrice: blank(), visits: blank(), loads: blank() };
    const cuts = clusterCuts(legs).map((set) => cutSetOf(set, priced));
    this.places = places;
    this.program = { arcs: [], cuts, potentials, point, scale: reach / Math.sqrt(stops) || 1 };
  }

  /** Goes on from the present solution with the stops in groups. A group pays the shares that its members paid. */
  regroup(priced: PricedSets): void {
    const { program, legs } = this;
    const kept = program.cuts.map(({ stops, payers, shares, dual }) => {
      const cut = { ...cutSetOf([...stops], priced), dual };
      const shareOf = (set: number): number => sum(priced.sets[set].map((stop) => shares[payers.indexOf(stop)]));
      return { ...cut, shares: Float64Array.from(cut.payers, shareOf) };
    });
    program.cuts = distinct([...priced.sets.slice(legs.stops).map((set) => cutSetOf(set, priced)), ...kept]);
    const visits = Float64Array.from(priced.sets, (set) => Math.max(...set.map((stop) => program.point.visits[stop])));
    program.point = { ...program.point, visits, visitPrice: new Float64Array(visits.length) };
    this.priced = priced;
  }

  /** Feasible prices of a visit and of a truckload, from the present dual solution. */
  prices(): { visit: Float64Array; load: Float64Array } {
    const { potentials, cuts } = this.program;
    const full = potentials.length - this.places;
    const middle = potentials.slice(0, this.places).map((empty, place) => (empty + potentials[full + place]) / 2);
    return makeFeasible(this.legs, cuts, middle, this.priced.sets.length);
  }

  /** Renews the cuts and the arcs, and iterates on them. The prices that come back need not be feasible. */
  improve(iterations: number, solve: (point: DualPoint) => void): DualPoint {
    if (this.program.arcs.length > 0) this.renewCuts();
    this.renewArcs();
    iterateFlows(this.program, iterations, solve);
    return this.program.point;
  }

  private renewCuts(): void {
    const { places, program, priced } = this;
    const flows = program.arcs
      .filter(({ flow }) => flow > LEAST_FLOW)
      .map(({ from, to, flow }) => ({ from: from % places, to: to % places, flow }));
    const found = violatedCuts(flows, program.point.visits, places - 1, priced).map((set) => cutSetOf(set, priced));
    const kept = program.cuts.filter(({ payers, dual }) => dual > 0 || payers.length === 1);
    program.cuts = distinct([...found, ...kept]);
  }

  private renewArcs(): void {
    const { places, program, legs } = this;
    const { potentials } = program;
    const into = Array.from(potentials, (): Arc[] => []);
    for (const arc of program.arcs) into[arc.to].push(arc);
    const table = new CutDuals(legs.stops, program.cuts);
    const { total, shared } = table;
    const slacks = new Float64Array(places);
    program.arcs = [];
    for (let to = 0; to < places; to++) {
      table.focusOn(to);
      for (let kind = 0; kind < potentials.length; kind += places) {
        const atEnd = total[to] + potentials[kind + to];
        for (let from = 0; from < places; from++) {
          slacks[from] = from === to ? Infinity : legs.cost(from, to) + shared[from] + potentials[kind + from] - atEnd;
        }
        this.chooseArcs(to, kind, slacks, into[kind + to]);
      }
    }
  }

  /** The arcs from and to the depot are always there, so that the program has a solution. */
  private chooseArcs(to: number, kind: number, slacks: Float64Array, old: Arc[]): void {
    const { arcs, scale } = this.program;
    const depot = this.places - 1;
    for (const arc of old) {
      const from = arc.from - kind;
      if (from === depot || to === depot || arc.flow > LEAST_FLOW || slacks[from] < KEPT_SLACK * scale) arcs.push(arc);
      slacks[from] = Infinity;
    }
    const fresh = to === depot ? slacks.keys() : new Set([depot, ...least(slacks, NEW_ARCS)]);
    for (const from of fresh) {
      if (slacks[from] < Infinity)
        arcs.push({ from: kind + from, to: kind + to, cost: this.legs.cost(from, to), flow: 0 });
    }
  }
}

/** The indexes of the few least values. */
function least(values: Float64Array, count: number): number[] {
  const found: number[] = [];
  for (let k = 0, worst = Infinity; k < values.length; k++) {
    if (!(values[k] < worst)) continue;
    let at = Math.min(found.length, count - 1);
    for (; at > 0 && values[found[at - 1]] > values[k]; at--) found[at] = found[at - 1];
    found[at] = k;
    if (found.length === count) worst = values[found[count - 1]];
  }
  return found;
}

/** Each block pays once for all its stops inside. */
function cutSetOf(stops: number[], priced: PricedSets): CutSet {
  const inside = new Set(stops);
  const payers = Int32Array.from(
    new Set(stops.map((stop) => priced.setAround(stop, (other) => inside.has(other)))),
  ).sort();
  return {
    stops: new Int32Array(stops).sort(),
    payers,
    shares: new Float64Array(payers.length).fill(1 / payers.length),
    dual: 0,
  };
}

/** Of equal cuts, the last stands in the place of the first. */
function distinct(cuts: CutSet[]): CutSet[] {
  return [...new Map(cuts.map((cut) => [cut.stops.join(), cut])).values()];
}
