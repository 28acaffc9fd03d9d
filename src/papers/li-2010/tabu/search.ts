import { exceeds, sum } from "../../../model/amounts.ts";
import { below, type Random, shuffle } from "../../../model/random.ts";
import { DEPOT, type Network } from "../../common/network.ts";
import { Tour } from "../../common/tour.ts";
import type { Assignment } from "./assignment.ts";

/** The paper's iterations without a new best before a restart. */
const RESTART_AFTER = 20;
/** The paper's 3,000 km for an hour of overtime at 35 km/h, as a multiple of the distance driven in that time. */
const OVERTIME_PENALTY = 3000 / 35;

export interface Plan {
  tours: Tour[];
  length: number;
  overtime: number;
}

export interface Budget {
  iterations: number;
  expired: () => boolean;
  random: Random;
}

/** The two trips that a move changes, as indexes, and their new stops. A move within one trip names it twice. */
export interface Move {
  first: number;
  second: number;
  stops: [number[], number[]];
}

/** Shows each move of one kind, on these two trips, to the search. */
export type Neighbourhood = (search: TabuSearch, first: number, second: number) => void;

export function makePlan(network: Network, tours: Tour[], assignment: Assignment | undefined): Plan {
  const overtime = assignment?.overtime(durationsOf(network, tours)) ?? 0;
  return { tours, length: sum(tours.map((tour) => tour.length)), overtime };
}

function durationsOf(network: Network, tours: Tour[]): number[] {
  return [...tours.map((tour) => tour.duration), ...network.directTimes];
}

/** The paper's rule for the best plan: less overtime, or as much and less distance. */
function beats(length: number, overtime: number, best: Plan): boolean {
  return exceeds(best.overtime, overtime) || (!exceeds(overtime, best.overtime) && exceeds(best.length, length));
}

/**
 * Capacity is never broken. With an assignment, overtime is allowed at a penalty; without one, time is ignored.
 * bench/readings/li-2010.ts tries other readings of the paper through the protected members.
 */
export class TabuSearch {
  /** The current trips, then an empty one. */
  tours: Tour[] = [];
  /** A move that adds this much length, or more, cannot be the best of its neighbourhood. */
  cutoff = Infinity;
  move: Move | undefined;
  best: Plan;
  /** Moves for which a removed arc may not come back, drawn anew for each move. The paper gives no tenure. */
  protected readonly tenure = { least: 5, most: 15 };
  protected current: Plan;
  private durations: number[] = [];
  private totalDuration = 0;
  private moves = 0;
  private readonly tabuUntil: Float64Array;
  protected readonly penalty: number;

  constructor(
    readonly network: Network,
    start: Tour[],
    protected readonly budget: Budget,
    private readonly assignment?: Assignment,
  ) {
    this.penalty = OVERTIME_PENALTY * network.speed;
    this.tabuUntil = new Float64Array(network.size ** 2);
    this.best = this.current = makePlan(network, start, assignment);
    this.moveTo(this.best);
  }

  /** An iteration makes one move from each neighbourhood in turn. */
  run(sequence: readonly Neighbourhood[]): Plan {
    const { iterations, expired, random } = this.budget;
    let stalled = 0;
    for (let iteration = 0; iteration < iterations && !expired(); iteration++) {
      const before = this.best;
      for (const neighbourhood of sequence) this.step(neighbourhood);
      stalled = this.best === before ? stalled + 1 : 0;
      if (stalled < RESTART_AFTER) continue;
      stalled = 0;
      this.moveTo(this.best);
      this.tabuUntil.fill(0);
      for (const neighbourhood of shuffle(random, [...new Set(sequence)]).slice(0, 2)) this.perturb(neighbourhood);
    }
    return this.best;
  }

  isTabu(from: number, to: number): boolean {
    return this.tabuUntil[from * this.network.size + to] > this.moves;
  }

  /**
   * Whether a move that keeps to the capacity is the best so far of its neighbourhood; if so, the caller sets `move`.
   * A tabu move has to give a new best plan (the aspiration criterion), and
   * one that opens a trip has to improve on the current plan.
   */
  prefers(first: number, second: number, added: number, firstTime: number, secondTime: number, tabu: boolean): boolean {
    const { durations, assignment, current, penalty } = this;
    let overtime = 0;
    if (assignment) {
      const [firstWas, secondWas] = [durations[first], durations[second]];
      const gained = firstTime - firstWas + (first === second ? 0 : secondTime - secondWas);
      if (added + penalty * assignment.leastOvertime(this.totalDuration + gained) >= this.cutoff) return false;
      durations[second] = secondTime;
      durations[first] = firstTime;
      overtime = assignment.overtime(durations);
      durations[second] = secondWas;
      durations[first] = firstWas;
    }
    const value = added + penalty * overtime;
    if (value >= this.cutoff || (tabu && !beats(current.length + added, overtime, this.best))) return false;
    if (this.tours[second].count === 0 && !exceeds(penalty * current.overtime, value)) return false;
    this.cutoff = value;
    return true;
  }

  /** One of the two moves that change the direction of the search after a restart. */
  protected perturb(neighbourhood: Neighbourhood): void {
    this.step(neighbourhood);
  }

  protected step(neighbourhood: Neighbourhood): void {
    const move = this.bestMove(neighbourhood);
    if (!move) return;
    const { first, second, stops } = move;
    const tours = [...this.tours];
    tours[second] = new Tour(this.network, stops[1]);
    tours[first] = new Tour(this.network, stops[0]);
    this.forbidRemovedArcs([this.tours[first], this.tours[second]], [tours[first], tours[second]]);
    const used = tours.filter((tour) => tour.count > 0);
    this.moveTo(makePlan(this.network, used, this.assignment));
    if (beats(this.current.length, this.current.overtime, this.best)) this.best = this.current;
  }

  protected bestMove(neighbourhood: Neighbourhood): Move | undefined {
    this.cutoff = Infinity;
    this.move = undefined;
    for (let first = 0; first < this.tours.length - 1 && !this.budget.expired(); first++) {
      for (let second = 0; second < this.tours.length; second++) neighbourhood(this, first, second);
    }
    return this.move;
  }

  private forbidRemovedArcs(before: Tour[], after: Tour[]): void {
    const { size } = this.network;
    const arcs = (tours: Tour[]): number[] =>
      tours.flatMap(({ nodes }) => nodes.slice(1).map((node, k) => nodes[k] * size + node));
    const kept = new Set([DEPOT, ...arcs(after)]);
    const until =
      ++this.moves + this.tenure.least + below(this.budget.random, this.tenure.most - this.tenure.least + 1);
    for (const arc of arcs(before).filter((old) => !kept.has(old))) {
      const opposite = (arc % size) * size + Math.floor(arc / size);
      this.tabuUntil[arc] = until;
      if (!kept.has(opposite)) this.tabuUntil[opposite] = until;
    }
  }

  private moveTo(plan: Plan): void {
    this.current = plan;
    this.tours = [...plan.tours, new Tour(this.network, [])];
    this.durations = durationsOf(this.network, this.tours);
    this.totalDuration = sum(this.durations);
  }
}
