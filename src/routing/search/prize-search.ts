import { type RoutingProblem, type Trip, withQuantities } from "../problem.ts";
import { typicalLeg } from "./annealing.ts";
import { added, keep, undo } from "./change.ts";
import { distance } from "./distances.ts";
import { adopt, trim } from "./initial.ts";
import { begin, found, place, setBlinking, tryNewTrips, tryTrips } from "./insertion.ts";
import { restartMoves, tryMoves } from "./local-search.ts";
import { NONE } from "./memory.ts";
import { insertOffer } from "./offer-insertion.ts";
import { OfferMoves } from "./offer-moves.ts";
import { type Offers, QuantitySegments } from "./quantity-segment.ts";
import { chance, randomInt, seedRandom, uniform } from "./random.ts";
import { arrange } from "./recreate.ts";
import { tripsOf } from "./result.ts";
import { pool, poolNeighbours, removeCluster, removeStrings, removeVehicle, removeWorstRun } from "./ruin.ts";
import { savingsTrips } from "./savings-start.ts";
import { segments } from "./segments.ts";
import { clearSolution, state } from "./solution.ts";
import { tidy } from "./trips.ts";
import { countUnserved, unlink } from "./visits.ts";
import { Workspace } from "./workspace.ts";

const { data, current, totals } = state;

/** In typical legs. */
const INITIAL_TEMPERATURE = 0.2;
/** Visits beyond this many get half the iterations, which gives up little on a large day and keeps a year to minutes. */
const MANY_VISITS = 100;
/** The local search goes over the stops on offer this many times, times the root of the effort; over many, a third as often. */
const SWEEPS = 15;
/** With windows, the router's moves know the times: every so many iterations, those of so many pairs of stops are tried. */
const TIMED_MOVES = { every: 8, pairs: 120 };
/** Savings starts from the stops whose surplus is over this share of a trip of their own, each with so many neighbours. */
const SAVINGS = { surplus: 0.04, neighbours: 10 };
/** The mean number of visits that a small ruin removes, and the most stops left out that it offers a place. */
const SMALL_RUIN = { removed: 6, recalled: 8 };
/** The share of ruins that pool enough for a new trip, and the most that they pool. */
const LARGE_RUIN = { share: 0.05, pooled: 48 };

/**
 * Chooses which of a problem's stops to visit, their quantities and the trips, for the most worth less routing cost.
 * It is built once for a network, and solves again whenever the `offers` have been filled anew. The stops' own
 * quantities and prizes are not read.
 */
export class PrizeSearch {
  private readonly workspace: Workspace;
  private readonly quantities: QuantitySegments;
  private readonly moves: OfferMoves;
  /** Keys by which to put stops back: at random, or those that are due first. */
  private readonly orders: [Float64Array, Float64Array];

  constructor(
    problem: RoutingProblem,
    private readonly offers: Offers,
  ) {
    const stops = problem.stops.map((stop) => ({ ...stop, delivery: 0, pickup: 0, prize: 0 }));
    this.workspace = new Workspace({ ...problem, stops, split: false }, { neighbours: 64 });
    this.quantities = segments.quantities = new QuantitySegments(offers);
    this.moves = new OfferMoves(offers, this.quantities);
    this.orders = [new Float64Array(stops.length), new Float64Array(stops.length)];
  }

  /**
   * `effort` is the number of iterations for each visit of the first solution. That is built on `start`, whose stops must
   * be on offer, unless its trips break a limit. The answer depends on no earlier one.
   */
  solve(seed: number, effort: number, start: readonly Trip[] = []): void {
    const { stops } = this.offers;
    if (this.adopt(start) === -Infinity) this.clear();
    if (stops.length === 0) return;
    seedRandom(seed);
    setBlinking(false);
    restartMoves();
    this.moves.restart();
    if (start.length === 0) this.startFromSavings();
    this.construct();
    const visits = stops.length - totals.unserved + Math.min(4, stops.length - 1);
    const iterations = Math.ceil(effort * Math.min(visits, (visits + MANY_VISITS) / 2));
    const moves = Math.ceil(
      (SWEEPS * Math.sqrt(effort) * Math.min(stops.length, (stops.length + 2 * MANY_VISITS) / 3)) / iterations,
    );
    const initial = INITIAL_TEMPERATURE * typicalLeg();
    for (let k = 0; k < iterations; k++) {
      // A first trip is too long to be judged by; so unprofitable ones go only once they have been improved.
      if (k === iterations >> 1) this.dropLosses();
      const temperature = initial * Math.max(0, 1 - (1.25 * k) / iterations);
      if (!data.siftsByTime) this.moves.tryStops(moves, temperature);
      else if (k % TIMED_MOVES.every === 0) tryMoves(TIMED_MOVES.pairs, temperature);
      this.step(temperature);
    }
    for (const stop of stops) insertOffer(this.quantities, stop, 0);
    keep();
    this.dropLosses();
  }

  /** The trips of the solution in hand. Each visit has its least quantity: the caller shares out the rest of the room. */
  trips(): Trip[] {
    this.workspace.enter();
    return tripsOf();
  }

  /** Makes these trips the solution, and returns its worth less its cost: `-Infinity` if they break a limit. */
  adopt(trips: readonly Trip[]): number {
    this.clear();
    const forgone = totals.cost;
    adopt(trips);
    keep();
    return totals.overloaded + totals.overdue > 0 ? -Infinity : forgone - totals.cost;
  }

  /**
   * What a visit to a stop, on offer or not, costs in the solution in hand. If it is `made`: what leaving it out would
   * save, and the part of its trip's cost that the other stops' worth does not cover. If not: its cheapest detour, room
   * aside, and a trip of its own. A visit that cannot be made costs `Infinity`.
   */
  costOf(stop: number): { made: boolean; detour: number; trip: number } {
    this.workspace.enter();
    const trip = current.tripOf[stop];
    if (trip === NONE) return { made: false, detour: cheapest(stop, tryTrips), trip: cheapest(stop, tryNewTrips) };
    const others = this.quantities.worthOf(trip) - data.prize[stop] + this.quantities.saved(trip, stop);
    return {
      made: true,
      detour: savingOf(stop),
      trip: chargesOf(trip) + current.rate[trip] * current.length[trip] - others,
    };
  }

  /** Reads the offers, and leaves every stop out. */
  private clear(): void {
    const { stops, dualPrices, quantity, worth, surplus } = this.offers;
    this.workspace.enter();
    data.prize.fill(-Infinity);
    for (const stop of stops) {
      data.prize[stop] = worth[stop * dualPrices.length];
      data.delivery[stop] = quantity[(stop + 1) * dualPrices.length - 1];
      this.orders[1][stop] = surplus[stop] > 0 ? 0 : 1;
    }
    clearSolution();
    this.quantities.clear();
    for (const stop of stops) countUnserved(stop, 1);
    keep();
  }

  /** Routes the stops that are well due, with their usual quantities. A limited fleet must go to the neediest instead. */
  private startFromSavings(): void {
    if (data.hasFleetLimit) return;
    const { stops, surplus, usualPrice, quantity, dualPrices } = this.offers;
    const due = stops.filter((stop) => surplus[stop] > SAVINGS.surplus * data.soloCost[stop]);
    const loaded = due.map((stop) =>
      withQuantities(data.problem.stops[stop], quantity[stop * dualPrices.length + usualPrice[stop]], 0),
    );
    const trips = savingsTrips(loaded, SAVINGS.neighbours);
    for (const { visits } of trips) for (const visit of visits) visit.stop = due[visit.stop];
    adopt(trips);
    keep();
    trim();
    keep();
  }

  /** The stops that would pay on a cheap day, the furthest first; then any that pay beside them. */
  private construct(): void {
    const { stops, surplus, usualPrice } = this.offers;
    const offerAll = (listed: readonly number[], credit: number): boolean => {
      for (const stop of listed) {
        this.quantities.limitPrice(usualPrice[stop]);
        insertOffer(this.quantities, stop, credit);
      }
      return listed.every((stop) => current.tripOf[stop] !== NONE);
    };
    const due = stops.filter((stop) => surplus[stop] > 0).sort((a, b) => data.soloCost[b] - data.soloCost[a]);
    if (!offerAll(due, data.mustServe)) {
      // The fleet is too small for them all, so the neediest go first.
      undo();
      offerAll(
        due.sort((a, b) => surplus[b] - surplus[a]),
        data.mustServe,
      );
    }
    offerAll(stops, 0);
    this.quantities.limitPrice(NONE);
    keep();
  }

  /** One ruin and recreate. Stops often pay only together, so they are let in on credit and thrown out if they do not. */
  private step(temperature: number): void {
    const { surplus, usualPrice } = this.offers;
    const { waiting } = pool;
    const large = chance(LARGE_RUIN.share);
    const centre = this.pick(!large);
    if (large) {
      poolNeighbours(centre, 1 + randomInt(LARGE_RUIN.pooled), chance(0.6));
      // A trip elsewhere may have to give up its vehicle.
      const other = this.pick(true);
      const trip = current.tripOf[other];
      if (trip !== NONE && current.size[trip] <= waiting.count && chance(0.4)) removeCluster(other, Infinity);
    } else {
      removeStrings(centre, (this.offers.stops.length - totals.unserved) / (totals.slots + 0.01), SMALL_RUIN.removed);
      poolNeighbours(centre, waiting.count + 1 + randomInt(SMALL_RUIN.recalled), false);
      arrange(this.orders[randomInt(2)]);
    }
    tidy();
    const trust = chance(0.3) ? 0 : 2 * uniform();
    const ceiling = chance(0.4) ? usualPrice[centre] : NONE;
    this.quantities.limitPrice(ceiling);
    for (let k = 0; k < waiting.count; k++) countUnserved(waiting.list[k], 1);
    if (chance(large ? 0.7 : 0.1)) insertOffer(this.quantities, centre, data.mustServe, true);
    let lastPlaced = 0;
    for (let k = 0; k < waiting.count; k++) {
      const stop = waiting.list[k];
      insertOffer(this.quantities, stop, surplus[stop] > 0 ? trust * data.prize[stop] : 0);
      if (current.tripOf[stop] !== NONE) lastPlaced = k;
    }
    this.quantities.limitPrice(NONE);
    // Those that came too early may find a trip now.
    for (let k = 0; k < (ceiling === NONE ? lastPlaced : waiting.count); k++)
      insertOffer(this.quantities, waiting.list[k], 0);
    if (chance(0.5) || added() > 0) for (let k = waiting.count - 1; k >= 0; k--) this.dropIfLosing(waiting.list[k]);
    waiting.clear();
    keepIfBelow(-temperature * Math.log(uniform()));
  }

  /** The better of two stops drawn at random: the one that is visited or not, as asked, or else the more due. */
  private pick(visited: boolean): number {
    const { stops, surplus } = this.offers;
    const one = stops[randomInt(stops.length)];
    const other = stops[randomInt(stops.length)];
    const suits = (current.tripOf[one] !== NONE) === visited;
    if (suits !== ((current.tripOf[other] !== NONE) === visited)) return suits ? one : other;
    return surplus[one] > surplus[other] ? one : other;
  }

  private dropIfLosing(stop: number): void {
    const trip = current.tripOf[stop];
    if (trip === NONE || data.prize[stop] - this.quantities.saved(trip, stop) >= savingOf(stop)) return;
    unlink(stop);
    countUnserved(stop, 1);
    tidy();
  }

  /** Throws out the visits, trips and vehicles that cost more than they are worth. */
  private dropLosses(): void {
    for (const stop of this.offers.stops) {
      this.dropIfLosing(stop);
      keepIfBelow(0);
    }
    for (let trip = 0; trip < totals.slots; trip++) {
      if (current.size[trip] > 2) tryWithout(() => removeWorstRun(trip));
      if (current.size[trip] > 0) tryWithout(() => removeCluster(current.next[data.firstHead + trip], Infinity));
      if (current.later[trip] !== NONE && current.earlier[trip] === NONE) tryWithout(() => removeVehicle(trip));
    }
  }
}

function keepIfBelow(tolerance: number): void {
  if (added() <= tolerance) keep();
  else undo();
}

function tryWithout(remove: () => void): void {
  const { waiting } = pool;
  remove();
  for (let k = 0; k < waiting.count; k++) countUnserved(waiting.list[k], 1);
  waiting.clear();
  tidy();
  keepIfBelow(0);
}

function cheapest(stop: number, tryPlaces: () => void): number {
  begin(stop, 0, 0, data.mustServe);
  tryPlaces();
  return found() ? place.cost : Infinity;
}

/** The routing cost that leaving a visit out would save. */
function savingOf(stop: number): number {
  const { next, previous, tripOf, site, leg, size, rate } = current;
  const trip = tripOf[stop];
  const detour = leg[previous[stop]] + leg[stop] - distance(site[previous[stop]], current.destination[next[stop]]);
  return rate[trip] * detour + (size[trip] === 1 ? chargesOf(trip) : 0);
}

/** The trip's fixed cost, and its vehicle's if that makes no other. */
function chargesOf(trip: number): number {
  const { tripCost, fixedCost } = data.subfleets[current.subfleetOf[trip]];
  return tripCost + (current.earlier[trip] === NONE && current.later[trip] === NONE ? fixedCost : 0);
}
