import { typeNames, vehicleTypes } from "../../model/fleet.ts";
import { tripsByVehicle } from "../../routing/evaluate.ts";
import { fullVisit, type RoutingProblem, type Solution, type Trip, type Visit } from "../../routing/problem.ts";
import type { InputFile } from "../files.ts";
import { readText } from "../table/text.ts";
import { type Line, quoted, Source, words } from "./source.ts";
import type { Instance } from "./types.ts";

export interface SolutionFile {
  solution: Solution;
  /** The cost that the file states, and how far it may lie from the exact one, given the decimals printed. */
  stated: { cost: number; tolerance: number } | undefined;
}

type Listed = Instance["vehicles"];

/** "Route" is CVRPLIB's. The others say what it cannot, each for the route of the same number. */
const ROUTE_LINE = /^(route|vehicle|depot|type|delivered|collected)\s*#?\s*(\d+)\s*:\s*(.*)$/i;
const COST_LINE = /^cost\b\s*[:=]?\s*(.*)$/i;
const QUANTITY_LINES = [
  ["Delivered", "delivered"],
  ["Collected", "pickedUp"],
] as const;

export async function readSolution(file: InputFile, problem: RoutingProblem, listed?: Listed): Promise<SolutionFile> {
  return parseSolution(file.path, await readText(file, { encoding: "windows-1252" }), problem, listed);
}

/**
 * Customers are numbered from 1 in the order of the problem's stops, and a 0 is a return to the depot. Where the
 * instance has `listed` its vehicles, route k is vehicle k. Other named lines, such as "Time", are ignored.
 */
export function parseSolution(path: string, text: string, problem: RoutingProblem, listed?: Listed): SolutionFile {
  const source = new Source(path, text);
  const routes = new Map<number, Map<string, Line>>();
  let stated: SolutionFile["stated"];
  for (const line of source.lines) {
    const [, kind, number, rest] = line.text.match(ROUTE_LINE) ?? [];
    const cost = line.text.match(COST_LINE)?.[1];
    if (kind) {
      const route = routes.get(Number(number)) ?? new Map<string, Line>();
      const first = route.get(kind.toLowerCase());
      if (first) source.fault(line, `${kind} #${number} is also on line ${first.number}. Give it once.`);
      routes.set(Number(number), route.set(kind.toLowerCase(), { number: line.number, text: rest }));
    } else if (cost !== undefined) {
      const decimals = cost.match(/\.(\d+)$/)?.[1].length ?? 0;
      stated = { cost: source.number(line, "the cost", cost), tolerance: 0.5 / 10 ** decimals };
    } else if (/^route\b/i.test(line.text) || (routes.size > 0 && /^[^a-z]/i.test(line.text))) {
      source.fault(line, `${quoted(line.text)} is not a route. Write each on one line, as "Route #1: 3 1 2".`);
    }
  }
  if (routes.size === 0 && !stated) source.fail(undefined, 'there is no route. Write each as "Route #1: 3 1 2".');
  const vehicles = new Map<string, number>();
  // PyVRP's solutions have no Depot lines, and number the depots from 0 before the customers.
  const byNode = listed && ![...routes.values()].some((lines) => lines.has("depot"));
  const keepsNumbers = byNode && !routes.has(0) && ![...routes.values()].some((lines) => lines.has("vehicle"));
  const firstCustomer = byNode ? problem.depots.length : 1;
  const trips = [...routes].flatMap(([number, lines]) => {
    const rounds = readVisits(source, problem, number, lines, firstCustomer);
    if (rounds.length === 0) return [];
    const given = lines.get("vehicle");
    const key = given ? `vehicle ${source.whole(given, "the vehicle", given.text, 1)}` : `route ${number}`;
    if (!vehicles.has(key)) vehicles.set(key, keepsNumbers ? number - 1 : vehicles.size);
    const base = readBase(source, problem, number, lines, byNode || problem.fleet.types ? listed : undefined);
    return rounds.map((visits) => ({ ...base, visits, vehicle: vehicles.get(key) as number }));
  });
  source.throwFaults();
  return { solution: { trips }, stated };
}

/** The visits of each of a route's trips. */
function readVisits(
  source: Source,
  problem: RoutingProblem,
  number: number,
  lines: Map<string, Line>,
  firstCustomer: number,
): Visit[][] {
  const route = lines.get("route") ?? source.fail([...lines.values()][0], `there is no Route #${number}. Add it.`);
  const last = firstCustomer + problem.stops.length - 1;
  const mayReload = vehicleTypes(problem.fleet).some((type) => type.multiTrip);
  const rounds: Visit[][] = [[]];
  const customers: string[] = [];
  for (const word of words(route.text)) {
    const customer = /^\d+$/.test(word) ? Number(word) : Number.NaN;
    if (mayReload && customer < firstCustomer) {
      rounds.push([]);
      continue;
    }
    customers.push(word);
    if (customer >= firstCustomer && customer <= last)
      rounds[rounds.length - 1].push(fullVisit(problem, customer - firstCustomer));
    else
      source.fault(
        route,
        `there is no customer ${quoted(word)}. Number them ${firstCustomer} to ${last} in file order, without the depot.`,
      );
  }
  const visits = rounds.flat();
  for (const [heading, field] of QUANTITY_LINES) {
    const kind = heading.toLowerCase();
    const line = lines.get(kind);
    if (!line) continue;
    const amounts = words(line.text).map((word) => source.amount(line, `a quantity ${kind}`, word));
    if (amounts.length !== customers.length) {
      source.fault(
        line,
        `there are ${amounts.length} quantities for ${customers.length} customers. Give one for each.`,
      );
    }
    for (const [k, visit] of visits.entries()) visit[field] = amounts[k];
  }
  return rounds.filter((round) => round.length > 0);
}

/** A route's depot and type: those that its lines give, else those of the listed vehicle, else the only ones. */
function readBase(
  source: Source,
  { depots, fleet }: RoutingProblem,
  number: number,
  lines: Map<string, Line>,
  listed: Listed,
): Pick<Trip, "depot" | "type"> {
  const choose = (kind: string, names: string[], usual: number | undefined): number => {
    const line = lines.get(kind.toLowerCase());
    const index = line ? names.indexOf(line.text) : (usual ?? (names.length === 1 ? 0 : -1));
    const fault = `route ${number} needs a line "${kind} #${number}: ID", with one of the ids ${names.join(", ")}.`;
    if (index < 0) source.fault(line ?? lines.get("route"), fault);
    return index;
  };
  const vehicle = listed?.[number - 1];
  const depot = choose(
    "Depot",
    depots.map(({ id }) => id),
    vehicle?.depot,
  );
  return fleet.types ? { depot, type: choose("Type", typeNames(fleet), vehicle?.type) } : { depot };
}

/** The solution with each vehicle numbered as a listed one of its type, as far as there are any left. */
export function asListed({ trips }: Solution, listed: Listed = []): Solution {
  const free = [...listed.keys()];
  let beyond = listed.length;
  const numbered = tripsByVehicle(trips).flatMap((roster) => {
    const at = free.findIndex((k) => listed[k].type === undefined || listed[k].type === (trips[roster[0]].type ?? 0));
    const vehicle = at < 0 ? beyond++ : free.splice(at, 1)[0];
    return roster.map((index) => ({ ...trips[index], vehicle }));
  });
  return { trips: numbered.sort((a, b) => a.vehicle - b.vehicle) };
}

/**
 * A plain CVRPLIB solution, with more lines only for several trips a vehicle, depots or types, or for split stops. With
 * `listed` vehicles at one depot it is written as their published solutions are: route k is vehicle k of `asListed`.
 */
export function formatSolution(problem: RoutingProblem, { trips }: Solution, cost: number, listed?: Listed): string {
  const byVehicle =
    listed && problem.depots.length === 1 && !problem.split && trips.every(({ vehicle }) => vehicle < listed.length);
  const lines = byVehicle ? linesByVehicle(trips) : linesByTrip(problem, trips);
  return `${[...lines, `Cost ${Number(cost.toFixed(6))}`].join("\n")}\n`;
}

function linesByVehicle(trips: Trip[]): string[] {
  return Array.from({ length: Math.max(0, ...trips.map(({ vehicle }) => vehicle + 1)) }, (_, k) => {
    const rounds = trips
      .filter(({ vehicle }) => vehicle === k)
      .map(({ visits }) => visits.map(({ stop }) => stop + 1).join(" "));
    return `Route #${k + 1}: ${rounds.join(" 0 ")}`.trimEnd();
  });
}

function linesByTrip(problem: RoutingProblem, trips: Trip[]): string[] {
  const repeats = tripsByVehicle(trips).length < trips.length;
  return trips.flatMap(({ vehicle, depot, type = 0, visits }, index) => {
    const own: Record<string, (number | string)[]> = { Route: visits.map(({ stop }) => stop + 1) };
    if (repeats) own.Vehicle = [vehicle + 1];
    if (problem.depots.length > 1) own.Depot = [problem.depots[depot].id];
    if (problem.fleet.types) own.Type = [typeNames(problem.fleet)[type]];
    for (const [kind, field] of QUANTITY_LINES) {
      const isPart = visits.some((visit) => visit[field] !== fullVisit(problem, visit.stop)[field]);
      if (isPart) own[kind] = visits.map((visit) => visit[field]);
    }
    return Object.entries(own).map(([kind, values]) => `${kind} #${index + 1}: ${values.join(" ")}`);
  });
}
