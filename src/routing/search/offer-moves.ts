import { added, keep, undo } from "./change.ts";
import { distance } from "./distances.ts";
import { joinStarts, reverseBetween, swapEnds } from "./exchanges.ts";
import { NONE } from "./memory.ts";
import { mayJoin, relocate } from "./moves.ts";
import { EMPTY, type Offers, type QuantitySegments } from "./quantity-segment.ts";
import { uniform } from "./random.ts";
import { state } from "./solution.ts";
import { tidy } from "./trips.ts";
import { countUnserved, link, unlink } from "./visits.ts";

const { data, current } = state;

/** How many visited neighbours are tried: by a stop that is visited, and by one that is left out. */
const TRIED = { moving: 12, entering: 5 };
/** A neighbour is tried only within this multiple of the stop's longer leg, since a move must shorten some leg. */
const REACH = 1.5;
/** An exchange that drives further is priced if this share of what the two trips forgo would pay for it. */
const HOPE = 0.1;
/** As a share of a trip to the stop alone. A move must gain this much, so that a cold search makes none that changes nothing. */
const LEAST_GAIN = 1e-10;

/**
 * The local search among offers: a stop enters, leaves, replaces a neighbour, or moves by relocate, swap, 2-opt or 2-opt*.
 * A move is priced by distance and by the worth that its trips forgo. One that passes is made, priced in full, and
 * undone if it fails.
 */
export class OfferMoves {
  private cursor = 0;
  private rate = NaN;
  /** What the move in hand may cost. */
  private tolerance = NaN;

  constructor(
    private readonly offers: Offers,
    private readonly quantities: QuantitySegments,
  ) {}

  restart(): void {
    this.cursor = 0;
    this.rate = data.rate + data.wage * data.pace;
  }

  /** Gives so many of the stops on offer, in turn, one move each. */
  tryStops(count: number, temperature: number): void {
    const { stops } = this.offers;
    for (let left = count; left > 0; left--) {
      const stop = stops[this.cursor];
      this.cursor = this.cursor + 1 < stops.length ? this.cursor + 1 : 0;
      this.tolerance = -temperature * Math.log(uniform()) - LEAST_GAIN * data.soloCost[stop];
      if (!(current.tripOf[stop] === NONE ? this.enter(stop) : this.move(stop))) continue;
      tidy();
      if (added() < this.tolerance) keep();
      else undo();
    }
  }

  /** Puts a stop beside a neighbour, or in its place. */
  private enter(stop: number): boolean {
    const { next, previous, tripOf, site, destination, leg } = current;
    const { neighbours, width, prize } = data;
    const { quantities, rate } = this;
    const row = quantities.rowOf(stop);
    const allowed = this.tolerance + prize[stop];
    for (let k = stop * width, end = k + width, left = TRIED.entering; k < end && left > 0; k++) {
      const other = neighbours[k];
      const trip = tripOf[other];
      if (trip === NONE) continue;
      left--;
      if (data.hasBars && !mayJoin(stop, trip)) continue;
      const before = previous[other];
      const into = distance(site[before], stop) - leg[before];
      const out = distance(stop, destination[next[other]]) - leg[other];
      const beside = rate * (distance(stop, other) + Math.min(into, out));
      if (beside < allowed && beside + quantities.exchanged(trip, row, EMPTY) < allowed)
        return admit(stop, into < out ? before : other);
      const instead = rate * (into + out) + prize[other];
      if (instead - quantities.lossOf(trip) >= allowed) continue;
      if (instead + quantities.exchanged(trip, row, quantities.rowOf(other)) < allowed)
        return admit(stop, other) && dismiss(other);
    }
    return false;
  }

  /** Makes the first move that passes: to leave the stop out, or to put it beside a neighbour or in its place. */
  private move(stop: number): boolean {
    const { next, previous, tripOf, site, destination, leg } = current;
    const { neighbours, width } = data;
    const { quantities, rate, tolerance } = this;
    const trip = tripOf[stop];
    const before = previous[stop];
    const row = quantities.rowOf(stop);
    const lifted = distance(site[before], destination[next[stop]]) - leg[before] - leg[stop];
    const removal = rate * lifted + quantities.exchanged(trip, EMPTY, row);
    if (removal + data.prize[stop] < tolerance) return dismiss(stop);
    const reach = REACH * Math.max(leg[before], leg[stop]) + tolerance / rate;
    for (let k = stop * width, end = k + width, left = TRIED.moving; k < end && left > 0; k++) {
      const other = neighbours[k];
      const theirs = tripOf[other];
      if (theirs === NONE) continue;
      left--;
      const joined = distance(stop, other);
      if (joined > reach) return false;
      const theirBefore = previous[other];
      const into = distance(site[theirBefore], stop) - leg[theirBefore];
      const out = distance(stop, destination[next[other]]) - leg[other];
      if (theirs === trip) {
        if (before !== other && rate * (lifted + joined + out) < tolerance) return relocate(stop, other);
        if (theirBefore !== stop && rate * (lifted + joined + into) < tolerance) return relocate(stop, theirBefore);
        if (before !== other && theirBefore !== stop && this.reverse(stop, other)) return true;
      } else if (!data.hasBars || mayJoin(stop, theirs)) {
        const cost = removal + rate * (joined + Math.min(into, out));
        if (cost < tolerance && cost + quantities.exchanged(theirs, row, EMPTY) < tolerance)
          return relocate(stop, into < out ? theirBefore : other);
        if (this.exchange(stop, other)) return true;
      }
    }
    return false;
  }

  /** 2-opt, of two stops on one trip that are not side by side. */
  private reverse(stop: number, other: number): boolean {
    const { next, previous, site, destination, leg } = current;
    const slack = this.tolerance / this.rate - distance(stop, other);
    const before = previous[stop];
    const theirBefore = previous[other];
    if (distance(destination[next[stop]], destination[next[other]]) - leg[stop] - leg[other] < slack)
      reverseBetween(stop, other);
    else if (distance(site[before], site[theirBefore]) - leg[before] - leg[theirBefore] < slack)
      reverseBetween(before, theirBefore);
    else return false;
    return true;
  }

  /** Swap and 2-opt*, of stops on two trips. */
  private exchange(stop: number, other: number): boolean {
    const { next, previous, tripOf, site, destination, leg } = current;
    const { quantities } = this;
    const own = tripOf[stop];
    const theirs = tripOf[other];
    const before = previous[stop];
    const after = destination[next[stop]];
    const theirBefore = previous[other];
    const theirAfter = destination[next[other]];
    const slack = (this.tolerance + HOPE * (quantities.lossOf(own) + quantities.lossOf(theirs))) / this.rate;
    const joined = distance(stop, other);
    let detour = distance(site[theirBefore], stop) + distance(stop, theirAfter) - leg[theirBefore] - leg[other];
    detour += distance(site[before], other) + distance(other, after) - leg[before] - leg[stop];
    if (detour < slack && this.passes(detour, own, theirs, quantities.rowOf(stop), quantities.rowOf(other)))
      return (!data.hasBars || mayJoin(other, own)) && relocate(stop, other) && relocate(other, before);
    detour = joined + distance(site[theirBefore], after) - leg[stop] - leg[theirBefore];
    if (detour < slack && this.cross(detour, stop, theirBefore)) return true;
    detour = joined + distance(site[before], theirAfter) - leg[before] - leg[other];
    if (detour < slack && this.cross(detour, before, other)) return true;
    detour = joined + distance(after, theirAfter) - leg[stop] - leg[other];
    if (detour < slack && this.turn(detour, stop, other)) return true;
    detour = joined + distance(site[before], site[theirBefore]) - leg[before] - leg[theirBefore];
    return detour < slack && this.turn(detour, before, theirBefore);
  }

  /** Cuts after each node and exchanges the ends. */
  private cross(detour: number, one: number, other: number): boolean {
    const { quantities } = this;
    const { tripOf } = current;
    return (
      this.passes(detour, tripOf[one], tripOf[other], quantities.rowUpTo(one), quantities.rowUpTo(other)) &&
      swapEnds(one, other)
    );
  }

  /** Cuts after each node and joins the two. */
  private turn(detour: number, one: number, other: number): boolean {
    const { quantities } = this;
    const { tripOf } = current;
    return (
      this.passes(detour, tripOf[one], tripOf[other], quantities.rowAfter(one), quantities.rowUpTo(other)) &&
      joinStarts(one, other)
    );
  }

  /** Whether it pays that a trip gives one row of offers to another trip, and takes one from it. */
  private passes(detour: number, own: number, theirs: number, given: number, taken: number): boolean {
    const { quantities } = this;
    const cost = this.rate * detour + quantities.exchanged(own, taken, given);
    return cost < Infinity && cost + quantities.exchanged(theirs, given, taken) < this.tolerance;
  }
}

function admit(stop: number, after: number): boolean {
  countUnserved(stop, -1);
  link(stop, after);
  return true;
}

function dismiss(stop: number): boolean {
  unlink(stop);
  countUnserved(stop, 1);
  return true;
}
