import { tripsByVehicle } from "../../routing/evaluate.ts";
import { fullVisit, type RoutingProblem, type Solution, type Trip } from "../../routing/problem.ts";
import type { InputFile } from "../files.ts";
import { readText } from "../table/text.ts";
import { type Line, quoted, Source, words } from "./source.ts";

export interface SolutionFile {
  solution: Solution;
  /** The cost that the file states, and how far it may lie from the exact one, given the decimals printed. */
  stated: { cost: number; tolerance: number } | undefined;
}

/** "Route" is CVRPLIB's. The others say what it cannot, each for the route of the same number. */
const ROUTE_LINE = /^(route|vehicle|depot|delivered|collected)\s*#?\s*(\d+)\s*:\s*(.*)$/i;
const COST_LINE = /^cost\b\s*[:=]?\s*(.*)$/i;
const QUANTITY_LINES = [
  ["Delivered", "delivered"],
  ["Collected", "pickedUp"],
] as const;

export async function readSolution(file: InputFile, problem: RoutingProblem): Promise<SolutionFile> {
  return parseSolution(file.path, await readText(file, { encoding: "windows-1252" }), problem);
}

/** Customers are numbered from 1 in the order of the problem's stops. Other named lines, such as "Time", are ignored. */
export function parseSolution(path: string, text: string, problem: RoutingProblem): SolutionFile {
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
  const trips = [...routes].flatMap(([number, lines]) => {
    const trip = readTrip(source, problem, number, lines);
    if (trip.visits.length === 0) return [];
    const given = lines.get("vehicle");
    const key = given ? `vehicle ${source.whole(given, "the vehicle", given.text, 1)}` : `route ${number}`;
    if (!vehicles.has(key)) vehicles.set(key, vehicles.size);
    return { ...trip, vehicle: vehicles.get(key) as number };
  });
  source.throwFaults();
  return { solution: { trips }, stated };
}

function readTrip(
  source: Source,
  problem: RoutingProblem,
  number: number,
  lines: Map<string, Line>,
): Omit<Trip, "vehicle"> {
  const route = lines.get("route") ?? source.fail([...lines.values()][0], `there is no Route #${number}. Add it.`);
  const count = problem.stops.length;
  const customers = words(route.text);
  const visits = customers.flatMap((word) => {
    if (/^\d+$/.test(word) && Number(word) >= 1 && Number(word) <= count) return fullVisit(problem, Number(word) - 1);
    source.fault(
      route,
      `there is no customer ${quoted(word)}. Number them 1 to ${count} in file order, without the depot.`,
    );
    return [];
  });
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
  const home = lines.get("depot");
  const depot = home ? problem.depots.findIndex(({ id }) => id === home.text) : 0;
  if (depot < 0 || (!home && problem.depots.length > 1 && visits.length > 0)) {
    const ids = problem.depots.map(({ id }) => id).join(", ");
    source.fault(home ?? route, `route ${number} needs a line "Depot #${number}: ID", with one of the ids ${ids}.`);
  }
  return { depot, visits };
}

/** A plain CVRPLIB solution, with more lines only for several trips a vehicle, several depots or split stops. */
export function formatSolution(problem: RoutingProblem, { trips }: Solution, cost: number): string {
  const repeats = tripsByVehicle(trips).length < trips.length;
  const lines = trips.flatMap(({ vehicle, depot, visits }, index) => {
    const own: Record<string, (number | string)[]> = { Route: visits.map(({ stop }) => stop + 1) };
    if (repeats) own.Vehicle = [vehicle + 1];
    if (problem.depots.length > 1) own.Depot = [problem.depots[depot].id];
    for (const [kind, field] of QUANTITY_LINES) {
      const isPart = visits.some((visit) => visit[field] !== fullVisit(problem, visit.stop)[field]);
      if (isPart) own[kind] = visits.map((visit) => visit[field]);
    }
    return Object.entries(own).map(([kind, values]) => `${kind} #${index + 1}: ${values.join(" ")}`);
  });
  return `${[...lines, `Cost ${Number(cost.toFixed(6))}`].join("\n")}\n`;
}
