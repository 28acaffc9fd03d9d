import { exceeds, sum } from "../../model/amounts.ts";
import { between, type Distances, matrixDistances } from "../../model/distances.ts";
import { isSymmetric } from "../neighbours.ts";
import { makeProblem, type RoutingProblem } from "../problem.ts";
import { featuresOf } from "../router.ts";
import { fullLoads } from "../truckloads.ts";
import { distance, entriesFor, loadDistances, nearestStops } from "./distances.ts";
import { reserve } from "./memory.ts";
import { mayServe, type Subfleet, subfleetsOf } from "./subfleets.ts";

const SCAN_ALL_UP_TO = 160;
/** These bound the memory that a quantity of countless truckloads could take. */
const MOST_TRIPS = 100_000;
const MOST_NODES = 320_000;

const noReals: Float64Array = new Float64Array(0);
const noIntegers: Int32Array = new Int32Array(0);

/**
 * The problem in hand, as the search reads it. A site is a stop, by its index, or a depot, numbered after the stops.
 * A node is a visit or the head of a trip. A stop's visit on a day is node `day * stops + stop`; further visits of split
 * stops follow, and the heads come last. Stops are split only where there is one day.
 */
export const data = {
  problem: makeProblem({ distances: matrixDistances([]), stops: [] }),
  stops: 0,
  depots: 0,
  days: 0,
  subfleets: [] as Subfleet[],
  mostTrips: 0,
  firstHead: 0,
  nodes: 0,
  /** For each stop, a row of the `width` stops nearest to it. */
  neighbours: noIntegers,
  width: 0,

  /** By stop. */
  delivery: noReals,
  pickup: noReals,
  /** What leaving it out costs: `mustServe` if it is required, and `-Infinity` if it is not on offer. */
  prize: noReals,
  /** The least that a trip to it alone costs, the vehicle aside. */
  soloCost: noReals,
  /** By site. */
  presence: noReals,
  places: noIntegers,
  /** By stop and subfleet: 1 where the subfleet may not serve the stop. */
  barred: noIntegers,

  /** The greatest of any subfleet. */
  capacity: NaN,
  rate: NaN,
  fixedCost: NaN,
  tripCost: NaN,
  /** More than serving one more required stop could add to any solution. */
  mustServe: NaN,
  /** Time per unit of distance: exact without a table of durations, else typical. */
  pace: NaN,
  durations: undefined as Distances | undefined,

  /** Whether a visit is tried in every place, or only near its neighbours. */
  scansAll: false,
  symmetric: false,
  multiTrip: false,
  hasPickups: false,
  hasWindows: false,
  /** Whether a vehicle's time or distance is limited. */
  hasDuties: false,
  hasAbsences: false,
  hasPrizes: false,
  hasSplits: false,
  /** Whether the quantities of a node may change during the search. A caller that sets them sets this too. */
  quantitiesVary: false,
  hasBars: false,
  hasFleetLimit: false,
  /** Whether trips differ in their subfleet or their day. */
  hasMixedTrips: false,
  hasSegments: false,
  hasShakes: false,
  /** Whether only distance and delivered load count. */
  isPlain: false,
  /** Whether the distances may break the triangle inequality by more than rounding does. */
  hasShortCuts: false,
};

export function loadData(problem: RoutingProblem, days: number, neighbours: number): void {
  const { stops, depots } = problem;
  data.problem = problem;
  data.stops = stops.length;
  data.depots = depots.length;
  data.days = days;
  data.subfleets = subfleetsOf(problem);
  for (const key of ["capacity", "rate", "fixedCost", "tripCost"] as const) {
    data[key] = data.subfleets.reduce((most, subfleet) => Math.max(most, subfleet[key]), 0);
  }
  data.places = new Int32Array([...stops, ...depots].map((site) => site.place));
  data.delivery = new Float64Array(stops.map((stop) => stop.delivery));
  data.pickup = new Float64Array(stops.map((stop) => stop.pickup));
  data.presence = new Float64Array([...stops.map((stop) => stop.presence), ...depots.map(() => 1)]);
  noteFeatures(problem);
  numberNodes(problem);
  const distances = entriesFor(problem.distances, data.places.length);
  reserve({ nodes: data.nodes, trips: data.mostTrips, subfleets: days * data.subfleets.length, distances });
  loadDistances(problem.distances, data.places, stops.length);
  data.width = Math.min(neighbours, stops.length - 1);
  data.neighbours = nearestStops(data.width);
  data.durations = problem.durations;
  data.pace = problem.durations ? typicalPace() : 1 / problem.fleet.speed;
  setCosts(problem);
}

export function outAndBack(stop: number, depot: number): number {
  return distance(data.stops + depot, stop) + distance(stop, data.stops + depot);
}

/** The time from one site to another. */
export function travel(from: number, to: number): number {
  return data.durations ? between(data.durations, data.places[from], data.places[to]) : distance(from, to) * data.pace;
}

export function allows(stop: number, subfleet: number): boolean {
  return !data.hasBars || data.barred[stop * data.subfleets.length + subfleet] === 0;
}

function noteFeatures(problem: RoutingProblem): void {
  const { stops, fleet } = problem;
  const { subfleets, days } = data;
  const features = featuresOf(problem);
  data.scansAll = stops.length <= SCAN_ALL_UP_TO;
  data.symmetric = isSymmetric(problem.distances);
  data.multiTrip = features.includes("multiTrip");
  data.hasFleetLimit = features.includes("fleet");
  data.hasMixedTrips = subfleets.length * days > 1;
  data.hasPickups = features.includes("pickups") && features.includes("capacity");
  data.hasWindows = features.includes("windows");
  data.hasDuties = data.hasWindows || features.includes("shift") || features.includes("range");
  data.hasAbsences = features.includes("presence");
  data.hasSegments = data.hasPickups || data.hasDuties || data.hasAbsences;
  data.hasShortCuts = problem.distances.kind === "matrix" || problem.durations !== undefined;
  data.hasPrizes = features.includes("prizes");
  data.isPlain = !data.hasSegments && !data.hasPrizes;
  data.hasSplits = problem.split && days === 1 && exceeds(sum(data.delivery) + sum(data.pickup), fleet.capacity);
  data.quantitiesVary = data.hasSplits || days > 1;
  data.hasShakes = !data.isPlain || subfleets.length > 1 || !data.symmetric || data.fixedCost + data.tripCost > 0;
  data.hasBars = stops.some((stop) => stop.depots !== undefined || stop.types !== undefined);
  if (data.hasBars)
    data.barred = new Int32Array(stops.flatMap((stop) => subfleets.map((own) => +!mayServe(own, stop))));
}

function numberNodes({ stops, fleet }: RoutingProblem): void {
  const loads = data.hasSplits ? sum(stops.map((s) => fullLoads(Math.max(s.delivery, s.pickup), fleet.capacity))) : 0;
  // As 32-bit integers, since V8 would otherwise keep these fields, and all that is computed from them, as floats.
  data.mostTrips = Math.min(data.days * (stops.length + loads + 1), MOST_TRIPS) | 0;
  const shares = data.hasSplits ? Math.min(2 * data.mostTrips, MOST_NODES - data.mostTrips - stops.length) : 0;
  data.firstHead = (data.days * stops.length + shares) | 0;
  data.nodes = data.firstHead + data.mostTrips;
}

function setCosts({ stops }: RoutingProblem): void {
  data.soloCost = new Float64Array(stops.length).fill(Infinity);
  let longest = 0;
  let prizes = 0;
  stops.forEach(({ presence, prize }, stop) => {
    if (prize < Infinity) prizes += prize;
    for (const { depot, tripCost, rate } of data.subfleets) {
      const length = outAndBack(stop, depot);
      longest = Math.max(longest, length);
      data.soloCost[stop] = Math.min(data.soloCost[stop], tripCost + rate * presence * length);
    }
  });
  data.mustServe = 1 + prizes + 10 * data.mostTrips * (data.fixedCost + data.tripCost + data.rate * longest);
  data.prize = new Float64Array(stops.map((stop) => Math.min(stop.prize, data.mustServe)));
}

function typicalPace(): number {
  let time = 0;
  let length = 0;
  for (let stop = 0; stop < data.stops; stop++) {
    time += travel(data.stops, stop);
    length += distance(data.stops, stop);
  }
  return time > 0 && length > 0 ? time / length : 1;
}
