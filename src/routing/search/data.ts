import { exceeds, sum } from "../../model/amounts.ts";
import { between, type Distances, matrixDistances } from "../../model/distances.ts";
import { truckload, unitsHeld, vehicleTypes } from "../../model/fleet.ts";
import { isSymmetric } from "../neighbours.ts";
import { makeProblem, type RoutingProblem, type Stop } from "../problem.ts";
import { type Feature, featuresOf } from "../router.ts";
import { fullLoads } from "../truckloads.ts";
import { distance, entriesFor, loadDistances, NOWHERE } from "./distances.ts";
import { reserve } from "./memory.ts";
import { mayServe, type Subfleet, subfleetsOf } from "./subfleets.ts";

const SCAN_ALL_UP_TO = 160;
/** These bound the memory that a quantity of countless truckloads could take. */
const MOST_TRIPS = 100_000;
const MOST_NODES = 320_000;

const noReals: Float64Array = new Float64Array(0);
const noIntegers: Int32Array = new Int32Array(0);

/**
 * The problem in hand, as the search reads it. A site is a stop, by its index, or after those a depot or the end of a route.
 * A node is a visit or the head of a trip. A stop's visit on a day is node `day * stops + stop`; further visits of split
 * stops follow, and the heads come last. Stops are split only where there is one day.
 */
export const data = {
  problem: makeProblem({ distances: matrixDistances([]), stops: [] }),
  features: [] as Feature[],
  stops: 0,
  depots: 0,
  days: 0,
  subfleets: [] as Subfleet[],
  rests: undefined as ((type: number, day: number) => boolean) | undefined,
  mostTrips: 0,
  firstHead: 0,
  nodes: 0,
  /** For each stop, a row of the `width` stops nearest to it. */
  neighbours: noIntegers,
  width: 0,

  /** By stop. */
  delivery: noReals,
  pickup: noReals,
  /** The most of it that one trip can bring. */
  truckload: noReals,
  service: noReals,
  servicePerUnit: noReals,
  release: noReals,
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
  /** For a unit of time, overtime included. */
  wage: NaN,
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
  /** Whether the order of a vehicle's trips bears on its times. */
  mayWait: false,
  /** Whether there are so many stops with windows that places and moves are first sifted by their times. */
  siftsByTime: false,
  hasUnitService: false,
  hasEnds: false,
  hasBackhauls: false,
  /** Whether a depot has vehicles of several types. */
  hasTypes: false,
  /** Whether a vehicle's time or distance is limited, or its time paid for. */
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
  const { stops, depots, fleet } = problem;
  data.problem = problem;
  data.stops = stops.length;
  data.depots = depots.length;
  data.days = days;
  data.subfleets = subfleetsOf(problem);
  data.features = featuresOf(problem);
  data.capacity = greatest((subfleet) => subfleet.capacity);
  const ends = data.features.includes("ends")
    ? vehicleTypes(fleet).map(({ end }) => (end === "open" ? NOWHERE : (end ?? NOWHERE)))
    : [];
  data.places = new Int32Array([...[...stops, ...depots].map((site) => site.place), ...ends]);
  data.delivery = new Float64Array(stops.map((stop) => stop.delivery));
  data.pickup = new Float64Array(stops.map((stop) => stop.pickup));
  data.presence = new Float64Array([...stops.map((stop) => stop.presence), ...depots.map(() => 1)]);
  noteFeatures(problem);
  if (data.hasSplits) data.truckload = new Float64Array(stops.map((stop) => truckload(fleet, stop)));
  if (data.hasDuties) loadTimes(problem);
  numberNodes(problem);
  const distances = entriesFor(problem.distances, data.places);
  reserve({ nodes: data.nodes, trips: data.mostTrips, subfleets: days * data.subfleets.length, distances });
  loadDistances(problem, data.places, data.features.includes("missingRoads"));
  data.width = Math.min(neighbours, stops.length - 1);
  data.durations = problem.durations;
  data.pace = greatest((subfleet) => subfleet.pace) * (problem.durations ? typicalPace(problem.durations) : 1);
  setCosts(problem);
}

function greatest(measure: (subfleet: Subfleet) => number): number {
  return data.subfleets.reduce((most, subfleet) => Math.max(most, measure(subfleet)), 0);
}

export function allows(stop: number, subfleet: number): boolean {
  return !data.hasBars || data.barred[stop * data.subfleets.length + subfleet] === 0;
}

function noteFeatures({ stops, fleet, distances, durations, split }: RoutingProblem): void {
  const { subfleets, days, features } = data;
  const has = (...any: Feature[]): boolean => any.some((feature) => features.includes(feature));
  data.scansAll = stops.length <= SCAN_ALL_UP_TO;
  data.hasBackhauls = has("backhauls");
  data.hasEnds = has("ends");
  data.symmetric = isSymmetric(distances) && !data.hasEnds && !(durations && has("missingRoads"));
  data.multiTrip = has("multiTrip");
  data.hasFleetLimit = has("fleet");
  data.hasTypes = new Set(subfleets.map((subfleet) => subfleet.depot)).size < subfleets.length;
  data.hasMixedTrips = subfleets.length * days > 1 || data.hasEnds;
  data.hasPickups = has("pickups") && has("capacity");
  data.hasWindows = has("windows");
  data.hasUnitService = has("unitService");
  data.hasDuties = has("windows", "shift", "range", "timeCosts");
  data.mayWait = has("windows", "releases", "ends", "breaks");
  data.siftsByTime = data.hasWindows && !has("presence") && (!data.scansAll || has("types", "releases"));
  data.hasAbsences = has("presence");
  data.hasSegments =
    data.hasPickups || data.hasDuties || has("presence", "dimensions", "compartments", "backhauls", "missingRoads");
  data.hasShortCuts = distances.kind === "matrix" || durations !== undefined;
  data.hasPrizes = has("prizes");
  data.isPlain = !data.hasSegments && !data.hasPrizes;
  const mayPay =
    has("types", "dimensions", "compartments") || exceeds(sum(data.delivery) + sum(data.pickup), fleet.capacity);
  data.hasSplits = split && days === 1 && mayPay;
  data.quantitiesVary = data.hasSplits || days > 1;
  const charged = greatest((subfleet) => subfleet.fixedCost + subfleet.tripCost) > 0;
  data.hasShakes = !data.isPlain || subfleets.length > 1 || !data.symmetric || charged;
  data.hasBars = stops.some((stop) => stop.depots !== undefined || stop.types !== undefined);
  if (data.hasBars)
    data.barred = new Int32Array(stops.flatMap((stop) => subfleets.map((own) => +!mayServe(own, stop))));
}

function loadTimes({ stops }: RoutingProblem): void {
  data.service = new Float64Array(stops.map((stop) => stop.service));
  data.servicePerUnit = new Float64Array(stops.map((stop) => stop.servicePerUnit ?? 0));
  data.release = new Float64Array(stops.map((stop) => stop.release ?? -Infinity));
}

function numberNodes({ stops }: RoutingProblem): void {
  const loadsOf = (stop: Stop): number =>
    greatest(({ vehicle }) => fullLoads(Math.max(stop.delivery, stop.pickup), unitsHeld(vehicle, stop)));
  const loads = data.hasSplits ? sum(stops.map(loadsOf)) : 0;
  // As 32-bit integers, since V8 would otherwise keep these fields, and all that is computed from them, as floats.
  data.mostTrips = Math.min(data.days * (stops.length + loads + 1), MOST_TRIPS) | 0;
  const shares = data.hasSplits ? Math.min(2 * data.mostTrips, MOST_NODES - data.mostTrips - stops.length) : 0;
  data.firstHead = (data.days * stops.length + shares) | 0;
  data.nodes = data.firstHead + data.mostTrips;
}

function setCosts({ stops }: RoutingProblem): void {
  const roundTrip = (stop: number, { home, end }: Subfleet): number =>
    distance(home, stop) + Math.min(distance(stop, home), distance(stop, end));
  const longest = greatest((subfleet) => stops.reduce((most, _, stop) => Math.max(most, roundTrip(stop, subfleet)), 0));
  const prizes = stops.reduce((total, { prize }) => (prize < Infinity ? total + prize : total), 0);
  data.fixedCost = greatest((subfleet) => subfleet.fixedCost);
  data.tripCost = greatest((subfleet) => subfleet.tripCost);
  data.wage = greatest(({ vehicle }) => (vehicle.costPerHour ?? 0) + (vehicle.overtime?.costPerHour ?? 0));
  const charges = data.fixedCost + data.tripCost + (data.wage > 0 ? data.wage * longestTime(stops, longest) : 0);
  const scale = charges + greatest((subfleet) => subfleet.rate) * longest || prizes / stops.length || 1;
  for (const subfleet of data.subfleets) subfleet.rate ||= (1e-7 * scale) / (longest || 1);
  data.rate = greatest((subfleet) => subfleet.rate);
  data.soloCost = new Float64Array(stops.length).fill(Infinity);
  for (const subfleet of data.subfleets) {
    stops.forEach(({ presence }, stop) => {
      const cost = subfleet.tripCost + subfleet.rate * presence * roundTrip(stop, subfleet);
      data.soloCost[stop] = Math.min(data.soloCost[stop], cost);
    });
  }
  data.mustServe = scale + prizes + 10 * data.mostTrips * (charges + data.rate * longest);
  data.prize = new Float64Array(stops.map((stop) => Math.min(stop.prize, data.mustServe)));
}

/** Roughly the most working time that one stop could add: waiting, driving there and back, loading and service. */
function longestTime(stops: readonly Stop[], length: number): number {
  const atStop = ({ earliest, windows, release = 0, service, servicePerUnit = 0, delivery, pickup }: Stop): number =>
    Math.max(windows?.at(-1)?.[0] ?? earliest, release) + service + servicePerUnit * (delivery + pickup);
  const resting = greatest(({ vehicle }) => (vehicle.break ? vehicle.break.duration / vehicle.break.after : 0));
  const driving = length * data.pace * (1 + resting) + greatest((subfleet) => subfleet.loadingTime);
  return stops.reduce((most, stop) => Math.max(most, atStop(stop)), 0) + driving;
}

function typicalPace(durations: Distances): number {
  let time = 0;
  let length = 0;
  for (let stop = 0; stop < data.stops; stop++) {
    const own = between(durations, data.places[data.stops], data.places[stop]);
    if (own === Infinity) continue;
    time += own;
    length += distance(data.stops, stop);
  }
  return time > 0 && length > 0 ? time / length : 1;
}
