import { extname } from "pathe";
import { brief, sum } from "../../model/amounts.ts";
import type { Rounding } from "../../model/distances.ts";
import { InputError } from "../../model/errors.ts";
import { truckload, type VehicleType } from "../../model/fleet.ts";
import { LIMITS } from "../../model/limits.ts";
import type { RoutingProblem } from "../../routing/problem.ts";
import type { Instance } from "../../scenario/instance/types.ts";
import type { Overrides, ScenarioSpec } from "../../scenario/read.ts";
import type { Host } from "../host.ts";

/** A VRPLIB, TSPLIB or Solomon file, a scenario (whose mean day is routed), or a problem made with `makeProblem`. */
export type RouteInput = string | ScenarioSpec | RoutingProblem;

/** Each replaces what the input says. */
export interface ProblemChanges {
  vehicles?: number;
  capacity?: number;
  fixedCost?: number;
  shift?: number;
  multiTrip?: boolean;
  split?: boolean;
  /** Drops the stops' time windows and the depots' hours. */
  ignoreWindows?: boolean;
  /** Of a file's or a scenario's distances. */
  rounding?: Rounding;
  /** Any other key of a scenario, by its path: `{ "fleet.speed": 50 }`. */
  set?: Overrides;
}

export interface NamedProblem {
  name: string;
  problem: RoutingProblem;
  /** For each stop, where the stops' own ids are not the sites'. */
  labels?: { site: string; product: string }[];
  /** A scenario's own. */
  router?: string;
  seed?: number;
  /** That of an instance file. */
  rounding?: Rounding;
  vehicles?: Instance["vehicles"];
  costScale?: number;
  notes: string[];
}

type Reader = (changes: ProblemChanges & { router?: string }) => Promise<NamedProblem>;

/** Loads only the code that this kind of input needs. */
export async function readerOf(host: Host, input: RouteInput): Promise<Reader> {
  if (typeof input !== "string" && "stops" in input) {
    return async (changes) => ({ name: "problem", problem: changed(input, changes), notes: [] });
  }
  if (typeof input !== "string" || isScenario(host, input)) return scenarioReader(host, input);
  const { readInstance } = await import("../../scenario/instance/read.ts");
  return async (changes) => {
    const { problem, ...rest } = await readInstance(host.open(input), { rounding: changes.rounding });
    return { ...rest, problem: changed(problem, changes) };
  };
}

/** Tables go to the scenario reader too, which tells how to make a scenario of them. */
export function isScenario({ kindOf }: Host, path: string): boolean {
  if (/\.(ya?ml|json|csv|tsv|xlsx?)$/i.test(path)) return true;
  return kindOf(path) ? kindOf(path) === "folder" : extname(path) === "";
}

function changed(problem: RoutingProblem, changes: ProblemChanges): RoutingProblem {
  const [key] = Object.keys(changes.set ?? {});
  if (key) throw new InputError(`The setting ${key} is for a scenario, and this is not one. Remove it.`);
  const { vehicles = problem.fleet.vehicles, split = problem.split, ignoreWindows } = changes;
  const altered = <Type extends VehicleType>(type: Type): Type => {
    const {
      capacity = type.capacity,
      fixedCost = type.fixedCost,
      shift = type.shift,
      multiTrip = type.multiTrip,
    } = changes;
    return {
      ...type,
      capacity,
      fixedCost,
      shift,
      multiTrip,
      ...(ignoreWindows && { earliest: undefined, latest: undefined }),
    };
  };
  const fleet = { ...altered(problem.fleet), vehicles, types: problem.fleet.types?.map(altered) };
  if (split)
    refuseCountlessLoads(problem.stops.map((stop) => [Math.max(stop.delivery, stop.pickup), truckload(fleet, stop)]));
  const opened = <Place>(places: Place[]): Place[] =>
    ignoreWindows ? places.map((place) => ({ ...place, earliest: 0, latest: Infinity, windows: undefined })) : places;
  return { ...problem, depots: opened(problem.depots), stops: opened(problem.stops), fleet, split };
}

/** A capacity in the wrong unit would otherwise fill the memory with trips. */
function refuseCountlessLoads(loads: [load: number, capacity: number][]): void {
  if (sum(loads.map(([load, capacity]) => load && load / capacity)) <= LIMITS.sites) return;
  const total = sum(loads.map(([load]) => load));
  const least = loads.reduce((soFar, [, capacity]) => Math.min(soFar, capacity), Infinity);
  const fault = `A load of ${brief(total)} takes over ${LIMITS.sites} trips at a capacity of ${least}.`;
  throw new InputError(`${fault} Check that both are in the same unit.`);
}

function overridesOf(changes: ProblemChanges): Overrides {
  const removed = changes.ignoreWindows ? null : undefined;
  return {
    "fleet.vehicles": changes.vehicles,
    "fleet.capacity": changes.capacity,
    "fleet.fixed_cost": changes.fixedCost,
    "fleet.shift": changes.shift,
    "fleet.multi_trip": changes.multiTrip,
    "fleet.split": changes.split,
    "sites.earliest": removed,
    "sites.latest": removed,
    "sites.windows": removed,
    rounding: changes.rounding,
  };
}

/** The keys that bear on stock and on the course of a run, and so on no single day of mean demand. */
const OF_STOCK =
  /^(?:sites\.|site_defaults\.|demand\.)?(holding_cost|stockout_cost|capacity(_days)?|initial_stock|lead_time|reorder_point|order_up_to|zone|demand_sd|return_sd|cv|variability|shortage|days|warmup)$/;
/** The scenario's notes on such keys, and on the windows that --ignore-windows removes. */
const OF_NO_CONCERN = /holding_cost|stockout_cost|demand_sd|sites\.(earliest|latest|windows) .*none to remove/;

async function scenarioReader(host: Host, reference: string | ScenarioSpec): Promise<Reader> {
  const [{ readRequested }, { dayProblem, meanLoad }] = await Promise.all([
    import("../study.ts"),
    import("../../engine/day-problem.ts"),
  ]);
  return async (changes) => {
    const request = { scenario: reference, set: changes.set, router: changes.router };
    const { scenario, notes: said } = await readRequested(host, request, overridesOf(changes));
    const { name, router, seed, items, sites, products } = scenario;
    const loads = items.map((_, item) => meanLoad(scenario, item));
    refuseCountlessLoads(
      loads.map(({ item, quantity, pickup }) => [Math.max(quantity, pickup), truckload(scenario.fleet, items[item])]),
    );
    const isIdle = (item: number): boolean => loads[item].quantity + loads[item].pickup === 0;
    const day = dayProblem(
      scenario,
      loads.filter(({ item }) => !isIdle(item)),
    );
    const idle = items.filter((_, item) => isIdle(item)).map(({ id }) => id);
    const notes = [
      ...said.filter((note) => !OF_NO_CONCERN.test(note)),
      ...Object.keys(changes.set ?? {})
        .filter((key) => OF_STOCK.test(key))
        .map((key) => `The setting ${key} has no effect: route plans one day of mean demand.`),
      ...(idle.length > 0 ? [`These sites have no demand, so they get no visit: ${idle.join(", ")}.`] : []),
      ...(scenario.crossDocking ? ["These are the routes from the docks to the stores, without the pickups."] : []),
    ];
    const labels = day.items.map((item) => ({
      site: sites[items[item].site].id,
      product: products[items[item].product],
    }));
    const problem = changed(day.problem, { ignoreWindows: changes.ignoreWindows });
    return { name, problem, labels: products.length > 1 ? labels : undefined, router, seed, notes };
  };
}
