import {
  admits,
  below,
  between,
  featuresOf,
  nearestNeighbours,
  oncePer,
  type Random,
  type RoutingProblem,
  routingCost,
  shuffle,
  stream,
  type Trip,
  tabulated,
  tripLength,
  typeOf,
  unitsHeld,
  vehicleTypes,
  vehicleViolations,
} from "../../src/plugin.ts";

/** One way to serve a stop: its days, its load on each, and what that costs apart from routing. */
export interface Pattern {
  days: number[];
  loads: number[];
  cost: number;
}

/** The periodic vehicle routing problem with service choice (Francis, Smilowitz and Tzur, 2006). */
export interface PatternProblem {
  network: RoutingProblem;
  days: number;
  /** For each stop, its choices: none, or some of which the last has no days. */
  patterns: Pattern[][];
}

export interface PatternPlan {
  /** For each stop, an index into its patterns. */
  choice: number[];
  days: Trip[][];
  cost: number;
}

/** A place for a stop on one day: a position in a trip, or a new trip, which has no visits. */
interface Opening {
  trip: Trip;
  position: number;
  cost: number;
  room: number;
  feasible?: boolean;
}

const [NEIGHBOURS, USUAL_RUIN, LARGEST_RUIN] = [24, 8, 40];
/** The first temperature, as a share of a stop's mean routing cost. */
const WARMTH = 0.1;
const PLAIN_FEATURES = ["capacity", "multiTrip", "oversize", "fleet"];

const geometryOf = oncePer((network: RoutingProblem) => {
  const distances = network.distances.size <= 2000 ? tabulated(network.distances) : network.distances;
  const width = Math.min(NEIGHBOURS, network.stops.length - 1);
  const places = Int32Array.from(network.stops, ({ place }) => place);
  return { distances, width, places, neighbours: nearestNeighbours(distances, places, width) };
});

/** Takes neighbouring stops out of every day, and puts each back on its cheapest pattern, with annealing. */
export function planPatterns(
  problem: PatternProblem,
  { seed, iterations, start }: { seed: number; iterations: number; start: number[] },
): PatternPlan {
  const random = stream("patterns", seed);
  const plan = new Assignment(problem);
  const { network, patterns } = problem;
  const stops = [...patterns.keys()].filter((stop) => patterns[stop].length > 0);
  const reach = (stop: number): number =>
    between(network.distances, network.depots[0].place, network.stops[stop].place);
  for (const stop of stops.toSorted((a, b) => reach(b) - reach(a))) plan.place(stop, start[stop]);
  let best = plan.copy();
  const warmth = (WARMTH * plan.routing()) / stops.length;
  for (let round = 0, current = best; round < iterations; round++) {
    const taken = ruin(plan, network, stops[below(random, stops.length)], random).filter((s) => patterns[s].length > 0);
    plan.remove(taken);
    // A trip pays only for a group, so the first stop may go on a pattern that is not its cheapest, for others to join.
    const first = random() < 0.3 ? below(random, patterns[taken[0]].length) : undefined;
    for (const [k, stop] of shuffle(random, taken).entries()) plan.place(stop, k === 0 ? first : undefined);
    const allowance = -warmth * (1 - round / iterations) * Math.log(1 - random());
    if (plan.cost() <= current.cost * (1 + 1e-12) + allowance) current = plan.copy();
    else plan.restore(current);
    if (current.cost < best.cost * (1 - 1e-9)) best = current;
  }
  return best;
}

/** The stops near this one, or now and then those of one of its trips. */
function ruin(plan: Assignment, network: RoutingProblem, stop: number, random: Random): number[] {
  const { neighbours, width } = geometryOf(network);
  const trip = random() < 0.1 ? plan.tripOf(stop, random) : undefined;
  if (trip && trip.visits.length <= LARGEST_RUIN) return trip.visits.map((visit) => visit.stop);
  const count = Math.min(width, below(random, random() < 0.1 ? NEIGHBOURS : USUAL_RUIN));
  return [stop, ...neighbours.subarray(stop * width, stop * width + count)];
}

/** Each stop's pattern and each day's trips. Trips and days are replaced, never changed, so a copy is cheap. */
class Assignment {
  private choice: number[];
  private days: Trip[][];
  private readonly checked: boolean;
  private readonly dayCost = oncePer((trips: Trip[]): number => {
    const { network } = this.problem;
    const seen = new Set<number>();
    let cost = 0;
    for (const trip of trips) {
      cost += routingCost(
        typeOf(network.fleet, trip.type),
        tripLength(network, trip),
        1,
        seen.has(trip.vehicle) ? 0 : 1,
      );
      seen.add(trip.vehicle);
    }
    return cost;
  });

  constructor(private readonly problem: PatternProblem) {
    this.choice = problem.patterns.map(() => -1);
    this.days = Array.from({ length: problem.days }, () => []);
    this.checked = featuresOf(problem.network).some((feature) => !PLAIN_FEATURES.includes(feature));
  }

  routing(): number {
    return this.days.reduce((cost, trips) => cost + (trips.length > 0 ? this.dayCost(trips) : 0), 0);
  }

  cost(): number {
    return this.choice.reduce((cost, k, stop) => cost + (this.problem.patterns[stop][k]?.cost ?? 0), this.routing());
  }

  copy(): PatternPlan {
    return { choice: [...this.choice], days: [...this.days], cost: this.cost() };
  }

  restore({ choice, days }: PatternPlan): void {
    this.choice = [...choice];
    this.days = [...days];
  }

  tripOf(stop: number, random: Random): Trip | undefined {
    const { days } = this.problem.patterns[stop][this.choice[stop]];
    return this.days[days[below(random, days.length)]]?.find(({ visits }) => visits.some((v) => v.stop === stop));
  }

  remove(stops: number[]): void {
    const gone = new Set(stops);
    for (const day of new Set(stops.flatMap((stop) => this.problem.patterns[stop][this.choice[stop]].days))) {
      this.days[day] = this.days[day]
        .map((trip) => ({ ...trip, visits: trip.visits.filter(({ stop }) => !gone.has(stop)) }))
        .filter(({ visits }) => visits.length > 0);
    }
  }

  /** Puts the stop on the wanted pattern if that fits, and else on its cheapest. */
  place(stop: number, wanted?: number): void {
    const patterns = this.problem.patterns[stop];
    // Idle days are all alike, and share the last slot.
    const openings = new Array<Opening[]>(this.days.length + 1);
    const openingFor = (day: number, load: number): Opening | undefined => {
      const slot = this.days[day].length > 0 ? day : this.days.length;
      openings[slot] ??= this.openings(stop, day);
      return openings[slot].find((opening) => load <= opening.room && this.isFeasible(opening, day, stop, load));
    };
    const costOf = ({ days, loads, cost }: Pattern, limit: number): number => {
      let total = cost;
      for (let k = 0; k < days.length && total < limit; k++) total += openingFor(days[k], loads[k])?.cost ?? Infinity;
      return total;
    };
    let chosen = wanted ?? -1;
    if (!(patterns[chosen] && costOf(patterns[chosen], Infinity) < Infinity)) {
      let least = Infinity;
      patterns.forEach((pattern, k) => {
        const cost = costOf(pattern, least);
        if (cost < least * (1 - 1e-9)) [chosen, least] = [k, cost];
      });
    }
    this.choice[stop] = chosen;
    const { days, loads } = patterns[chosen];
    days.forEach((day, k) => {
      this.days[day] = this.dayWith(openingFor(day, loads[k]) as Opening, day, stop, loads[k]);
    });
  }

  private dayWith({ trip, position }: Opening, day: number, stop: number, load: number): Trip[] {
    const longer = { ...trip, visits: trip.visits.toSpliced(position, 0, { stop, delivered: load, pickedUp: 0 }) };
    return trip.visits.length > 0 ? this.days[day].map((t) => (t === trip ? longer : t)) : [...this.days[day], longer];
  }

  private isFeasible(opening: Opening, day: number, stop: number, load: number): boolean {
    if (!this.checked) return true;
    const roster = (): Trip[] =>
      this.dayWith(opening, day, stop, load).filter((t) => t.vehicle === opening.trip.vehicle);
    opening.feasible ??= vehicleViolations(this.problem.network, roster()).length === 0;
    return opening.feasible;
  }

  /** The stop's best places on a day, the cheapest first. With time windows, every position of a trip is one. */
  private openings(stop: number, day: number): Opening[] {
    const { network } = this.problem;
    const { distances, places } = geometryOf(network);
    const cargo = network.stops[stop];
    const everywhere = this.checked && hasWindows(network);
    const found: Opening[] = [];
    const consider = (trip: Trip, trips: number, vehicles: number): void => {
      if (!admits(cargo, trip.type) || cargo.depots?.includes(trip.depot) === false) return;
      const type = typeOf(network.fleet, trip.type);
      const home = network.depots[trip.depot].place;
      let room = unitsHeld(type, cargo) * (1 + 1e-9);
      for (const { delivered } of trip.visits) room -= delivered;
      let [best, least] = [0, Infinity];
      for (let position = 0, from = home; position <= trip.visits.length; position++) {
        const to = position < trip.visits.length ? places[trip.visits[position].stop] : home;
        const detour =
          between(distances, from, cargo.place) + between(distances, cargo.place, to) - between(distances, from, to);
        if (everywhere) found.push({ trip, position, room, cost: routingCost(type, detour, trips, vehicles) });
        else if (detour < least) [best, least] = [position, detour];
        from = to;
      }
      if (!everywhere) found.push({ trip, position: best, room, cost: routingCost(type, least, trips, vehicles) });
    };
    const trips = this.days[day];
    const inUse = trips.filter((trip, k) => trips.findIndex(({ vehicle }) => vehicle === trip.vehicle) === k);
    for (const trip of trips) consider(trip, 0, 0);
    for (const trip of inUse) if (typeOf(network.fleet, trip.type).multiTrip) consider({ ...trip, visits: [] }, 1, 0);
    for (const trip of freeVehicles(network, inUse)) consider(trip, 1, 1);
    return found.sort((a, b) => a.cost - b.cost);
  }
}

const hasWindows = oncePer((network: RoutingProblem): boolean => featuresOf(network).includes("windows"));

/** An empty trip for each type and depot that has a vehicle left. */
function freeVehicles({ fleet, depots }: RoutingProblem, inUse: Trip[]): Trip[] {
  const free: Trip[] = [];
  if (inUse.length >= fleet.vehicles) return free;
  const vehicle = inUse.reduce((next, trip) => Math.max(next, trip.vehicle + 1), 0);
  const left = (limit: number, counts: (trip: Trip) => boolean): boolean =>
    limit > inUse.length || inUse.filter(counts).length < limit;
  vehicleTypes(fleet).forEach(({ vehicles }, type) => {
    for (let depot = 0; depot < depots.length; depot++) {
      if (left(vehicles, (trip) => trip.type === type) && left(depots[depot].vehicles, (trip) => trip.depot === depot))
        free.push({ vehicle, depot, type, visits: [] });
    }
  });
  return free;
}
