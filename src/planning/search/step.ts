import { NONE } from "../../routing/search/memory.ts";
import { chance, randomInt, uniform } from "../../routing/search/random.ts";
import { arrange, insertionOrders } from "../../routing/search/recreate.ts";
import { pool, removeCluster, removeStrings } from "../../routing/search/ruin.ts";
import { firstTripOf, state } from "../../routing/search/solution.ts";
import { shake } from "../../routing/search/step.ts";
import { tidy } from "../../routing/search/trips.ts";
import { isStock } from "../problem.ts";
import { addedWithoutLoads, type Horizon } from "./horizon.ts";

const { data, current, accepted, totals } = state;
const ruin = pool;

const CHANCE = {
  /** Of starting at a stop that is short, or at a trip that breaks a limit. */
  focus: 0.15,
  /** Of keeping each visit on its day; and the same where the first stop has no choice of days. */
  oneDay: 0.3,
  oneDayIfFixed: 0.9,
  /** Of the ruins other than strings: one of the kernel's shakes, a whole trip, and a stop's nearest neighbours. */
  shake: 0.15,
  trip: 0.02,
  neighbours: 0.3,
  /** Of each departure from the plain costs. */
  lean: 0.3,
  avoid: 0.05,
  favour: 0.1,
  newTrip: 0.03,
  noise: 0.15,
};
/** A stop has several visits, so a ruin takes fewer stops than that of a single day does. */
const MEAN_REMOVED = 5;
const MOST_NEIGHBOURS = 8;
/** The most stops at the start of a recreate that have a day favoured. */
const MOST_FAVOURED = 3;
/** A whole trip is removed less often the more visits it has beyond this. */
const SHORT_TRIP = 10;

/** Ruin and recreate over several days, with the kernel's ruins and its insertion. */
export class Step {
  /** By stop: what it cost before it was withdrawn, routing aside. */
  private readonly former = new Float64Array(data.stops);
  /** By stop: 1 if it has a single pattern. */
  private readonly isFixed: Uint8Array;
  private meanTripSize = NaN;

  constructor(private readonly horizon: Horizon) {
    this.isFixed = Uint8Array.from(horizon.problem.needs, (need) =>
      isStock(need) || need.patterns.length > 1 ? 0 : 1,
    );
  }

  /** Makes so many changes, each kept or undone as in simulated annealing, and calls `onStep` after each. */
  run(count: number, temperature: number, onStep: () => void): void {
    const { horizon } = this;
    let visits = 0;
    for (let trip = 0; trip < totals.slots; trip++) visits += current.size[trip];
    this.meanTripSize = visits / (totals.slots || 1);
    for (let k = 0; k < count; k++) {
      const tolerance = -temperature * Math.log(uniform());
      if (this.change(tolerance) && horizon.settle(tolerance) < tolerance) horizon.keep();
      else horizon.undo();
      ruin.waiting.clear();
      onStep();
    }
  }

  /** Returns false if it gave up, as the stops put back so far cost more than the ruin saved. */
  private change(tolerance: number): boolean {
    const { short, places } = this.horizon;
    const isFocused = short.length > 0 && chance(CHANCE.focus);
    const centre = isFocused ? randomInt(data.days) * data.stops + short[randomInt(short.length)] : randomVisit();
    places.bias.reset();
    if (this.horizon.hasFlow && chance(CHANCE.lean)) places.bias.lean = 1;
    if (
      current.tripOf[centre] !== NONE &&
      chance(this.isFixed[current.site[centre]] === 1 ? CHANCE.oneDayIfFixed : CHANCE.oneDay)
    ) {
      this.removeVisits(centre);
      return this.putVisitsBack(tolerance);
    }
    if (current.tripOf[centre] === NONE || chance(CHANCE.neighbours)) poolNeighbours(centre);
    else if (chance(CHANCE.trip) && uniform() * current.size[current.tripOf[centre]] < SHORT_TRIP)
      removeCluster(centre, Infinity);
    else this.removeVisits(centre);
    if (chance(CHANCE.avoid)) places.bias.avoidedDay = (centre / data.stops) | 0;
    if (chance(CHANCE.noise)) places.bias.noise = uniform();
    return this.serveStopsAgain(tolerance);
  }

  private removeVisits(centre: number): void {
    if (data.hasShakes && chance(CHANCE.shake) && shake(centre) && chance(0.3)) return;
    removeStrings(centre, this.meanTripSize, MEAN_REMOVED);
  }

  /** Each of the pool's visits goes back on its own day. */
  private putVisitsBack(tolerance: number): boolean {
    const { places, capacities } = this.horizon;
    const { list, count } = ruin.waiting;
    tidy();
    sortPool();
    let left = tolerance - addedWithoutLoads();
    for (let k = 0; k < count; k++) {
      const trip = accepted.tripOf[list[k]];
      left += capacities.price[trip] * current.delivered[list[k]];
      places.countSpare(list[k], trip, -1);
    }
    for (let k = 0; k < count && left > 0; k++) {
      places.listTrips();
      left -= places.makeCheapest(list[k], left);
    }
    return left > 0;
  }

  /** The stops of the pool's visits are taken out of every day, and each goes back on its cheapest days. */
  private serveStopsAgain(tolerance: number): boolean {
    const { horizon, former } = this;
    const { bias } = horizon.places;
    const { list, count } = ruin.waiting;
    for (let k = 0; k < count; k++) former[current.site[list[k]]] = horizon.withdraw(current.site[list[k]]);
    tidy();
    sortPool();
    bias.newTrip = chance(CHANCE.newTrip);
    const favoured = bias.newTrip ? 1 : chance(CHANCE.favour) ? 1 + randomInt(MOST_FAVOURED) : 0;
    const favouredDay = randomInt(data.days);
    // A stop that was short may gain so much that it pays for any loss before it.
    let left = horizon.short.length > 0 && chance(0.5) ? Infinity : tolerance - addedWithoutLoads();
    for (let k = 0; k < count; k++) {
      const stop = current.site[list[k]];
      bias.favouredDay = k < favoured ? favouredDay : NONE;
      const cost = horizon.serve(stop);
      left -= cost - former[stop];
      if (cost === Infinity || (left <= 0 && k < count - 1)) return false;
    }
    return true;
  }
}

/** A visit that is made, if a few draws find one; now and then, one whose trip or vehicle breaks a limit. */
function randomVisit(): number {
  const { tripOf, overload, overtime } = current;
  const isFocused = totals.overloaded + totals.overdue > 0 && chance(CHANCE.focus);
  let node = 0;
  for (let k = isFocused ? 50 : 2 * data.days; k > 0; k--) {
    node = randomInt(data.firstHead);
    const trip = tripOf[node];
    if (trip !== NONE && (!isFocused || overload[trip] + overtime[firstTripOf(trip)] > 0)) break;
  }
  return node;
}

/** Pools the nodes of a stop and its nearest neighbours on one day, whether they are visited then or not. */
function poolNeighbours(centre: number): void {
  const { neighbours, width } = data;
  const stop = current.site[centre];
  ruin.waiting.add(centre);
  for (let k = randomInt(Math.min(width + 1, MOST_NEIGHBOURS)) - 1; k >= 0; k--)
    ruin.waiting.add(centre - stop + neighbours[stop * width + k]);
}

function sortPool(): void {
  arrange(insertionOrders.keys[randomInt(insertionOrders.keys.length)]);
}
