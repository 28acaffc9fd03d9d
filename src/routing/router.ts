import type { Distances } from "../model/distances.ts";
import { InputError } from "../model/errors.ts";
import { truckload, unitsHeld, vehicleTypes } from "../model/fleet.ts";
import { oncePer } from "../model/memo.ts";
import type { Team } from "../model/team.ts";
import type { RoutingProblem, Solution } from "./problem.ts";

/** What a problem may ask of a router beyond visiting stops at least cost, over distances that may be asymmetric. */
export const FEATURES = {
  capacity: "a vehicle capacity",
  pickups: "pickups",
  windows: "time windows",
  shift: "a limit on working time",
  range: "a limit on distance",
  fleet: "a limited fleet",
  multiTrip: "several trips a vehicle",
  /** Permission to split is no demand on a router; a quantity that no single vehicle holds is. */
  oversize: "quantities larger than a vehicle",
  depots: "several depots",
  prizes: "optional stops",
  presence: "stops that may be absent",
  types: "vehicle types, or vehicles with hours of their own",
  dimensions: "capacity in several dimensions",
  compartments: "compartments",
  timeCosts: "a cost of working time",
  breaks: "drivers' breaks",
  ends: "routes that do not return to their depot",
  multipleWindows: "several time windows a stop",
  unitService: "a service time for each unit",
  releases: "goods released during the day",
  backhauls: "deliveries before pickups",
  missingRoads: "pairs of places with no road",
} as const;

/** The name of something that a problem may ask of a router. */
export type Feature = keyof typeof FEATURES;

/** A search ends at whichever limit comes first. With neither, the router takes iterations to suit the problem's size. */
export interface SolveOptions {
  seed?: number;
  /** With this limit alone, the answer is a function of the problem and the seed. */
  iterations?: number;
  /** The caller brings the clock, as `elapsed`: seconds since the limit began to run. */
  time?: { seconds: number; elapsed: () => number };
  /** A solution to go on from, for routers that can. It may be partial or infeasible: what cannot be kept is planned anew. */
  start?: Solution;
  /** Threads that solve the same problem at once, for routers that can share the work. Each has the whole budget. */
  team?: Team;
}

/**
 * In a fresh process, most of a time limit shorter than this goes to waiting for the compiler.
 * @deprecated It serves milkrun's own search. Give `SolveOptions.time` the limit that you need.
 */
export const BRIEF_SECONDS = 0.3;

/** A solver of routing problems. It is given only problems whose features it lists, and its answers are checked. */
export interface Router {
  name: string;
  description: string;
  features: readonly Feature[];
  /** The most stops it takes, if it has a limit. */
  maxStops?: number;
  solve(problem: RoutingProblem, options?: SolveOptions): Solution;
}

/** The features that a router needs for this problem. */
export function featuresOf(problem: RoutingProblem): Feature[] {
  const { depots, stops, fleet, split } = problem;
  const types = vehicleTypes(fleet);
  const used: Partial<Record<Feature, boolean>> = {
    capacity: types.some((type) => unitsHeld(type, {}) < Infinity),
    pickups: stops.some((stop) => stop.pickup > 0),
    windows: stops.some((stop) => stop.earliest > 0 || stop.latest < Infinity),
    shift:
      types.some((type) => Math.min(type.shift, type.latest ?? Infinity) < Infinity) ||
      depots.some((depot) => depot.latest < Infinity),
    range: types.some((type) => type.range < Infinity),
    fleet: [fleet, ...types, ...depots].some(({ vehicles }) => vehicles < Infinity),
    multiTrip: types.some((type) => type.multiTrip),
    oversize: split && stops.some((stop) => Math.max(stop.delivery, stop.pickup) > truckload(fleet, stop)),
    depots: depots.length > 1,
    prizes: stops.some((stop) => stop.prize < Infinity),
    presence: stops.some((stop) => stop.presence < 1),
  };
  return [...(Object.keys(used) as Feature[]).filter((feature) => used[feature]), ...richFeaturesOf(problem)];
}

const lacksRoads = oncePer(
  (distances: Distances) => distances.kind === "matrix" && distances.values.includes(Infinity),
);

/** Those of a problem's features that go beyond identical vehicles with one capacity, and stops with one window. */
export function richFeaturesOf({ fleet, stops, distances, durations }: RoutingProblem): Feature[] {
  const used: Feature[] = [];
  const note = (feature: Feature): void => {
    if (!used.includes(feature)) used.push(feature);
  };
  for (const type of vehicleTypes(fleet)) {
    if (fleet.types || (type.depot ?? type.earliest ?? type.latest) !== undefined) note("types");
    if (type.capacities) note("dimensions");
    if (type.compartments) note("compartments");
    if (type.costPerHour || type.overtime) note("timeCosts");
    if (type.break) note("breaks");
    if (type.end !== undefined) note("ends");
  }
  for (const stop of stops) {
    if (stop.types?.length === 0) note("types");
    if (stop.windows) note("multipleWindows");
    if (stop.servicePerUnit) note("unitService");
    if (stop.release) note("releases");
  }
  if (fleet.backhauls) note("backhauls");
  if (lacksRoads(distances) || (durations && lacksRoads(durations))) note("missingRoads");
  return used;
}

/** For a router that is called without a look at its features, so that it never ignores what a vehicle can carry or do. */
export function refuseRichFeatures(router: Router, problem: RoutingProblem): void {
  const features = richFeaturesOf(problem);
  const reason =
    features.length > 0 &&
    refusal(
      router,
      features.filter((feature) => feature !== "missingRoads"),
      0,
    );
  if (reason) throw new InputError(reason);
}

/** Why the router cannot take a problem of these features and this size, or undefined if it can. */
export function refusal(router: Router, features: readonly Feature[], stops: number): string | undefined {
  const lacks: string[] = features.filter((feature) => !router.features.includes(feature)).map((f) => FEATURES[f]);
  if (stops > (router.maxStops ?? Infinity)) lacks.push(`more than ${router.maxStops} stops (here ${stops})`);
  if (lacks.length === 0) return undefined;
  return `Router "${router.name}" does not handle ${lacks.join(", ")}. Use the router "auto" or "search".`;
}
