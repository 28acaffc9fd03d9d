// The solution format of the inventory routing track of the 12th DIMACS challenge. It numbers the sites from 1 in
// the order of the instance's rows.

import { exceeds } from "../../model/amounts.ts";
import type { ScheduleEvaluation } from "../../planning/evaluate.ts";
import type { PlanningProblem, Schedule } from "../../planning/problem.ts";
import type { Visit } from "../../routing/problem.ts";
import type { InputFile } from "../files.ts";
import { type Line, quoted, Source } from "../instance/source.ts";
import { readText } from "../table/text.ts";

/** The costs that follow the routes, in their order, each with its decimals. */
const STATED_COSTS = [
  { key: "routing", name: "transportation cost", digits: 0 },
  { key: "holding", name: "holding cost at the sites", digits: 2 },
  { key: "supplyHolding", name: "holding cost at the depot", digits: 2 },
  { key: "cost", name: "total cost", digits: 2 },
] as const;

export interface DimacsSolution {
  schedule: Schedule;
  /** In the order of `STATED_COSTS`. */
  stated: { line: number; value: number }[];
}

const DAY_LINE = /^day\s+(\d+)$/i;
const ROUTE_LINE = /^route\s+(\d+)\s*:\s*(.*)$/i;
const VISIT = /^(\S+?)\s*\(\s*(\S+?)\s*\)$/;
/** A dash between places, as against the sign of a quantity. */
const DASH = /-(?![^(]{0,40}\))/;
const EXAMPLE = '"Route 1: 0 - 3 ( 72 ) - 5 ( 15 ) - 0", or "Route 1: 0 - 0" if it is not driven';

export async function readDimacsSolution(file: InputFile, problem: PlanningProblem): Promise<DimacsSolution> {
  return parseDimacsSolution(file.path, await readText(file, { encoding: "windows-1252" }), problem);
}

/** Routes that are not driven may be left out, and so may the processor and the time, which are not read. */
export function parseDimacsSolution(path: string, text: string, problem: PlanningProblem): DimacsSolution {
  const source: Source = new Source(path, text);
  const { lines } = source;
  if (!DAY_LINE.test(lines[0]?.text ?? ""))
    source.fail(lines[0], 'this is not a DIMACS inventory routing solution, which begins with the line "Day 1".');
  const end = lines.findLastIndex((line) => /^(day|route)\b/i.test(line.text)) + 1;
  const days: Schedule["days"] = [];
  const routeLines = new Map<number, Line>();
  for (const line of lines.slice(0, end)) {
    const [, day] = line.text.match(DAY_LINE) ?? [];
    const [, route, rest] = line.text.match(ROUTE_LINE) ?? [];
    if (day !== undefined) {
      if (Number(day) !== days.length + 1)
        source.fail(line, `"Day ${days.length + 1}" is missing. Give each day once, in order.`);
      days.push({ trips: [] });
      routeLines.clear();
    } else if (route !== undefined) {
      const visits = readVisits(source, line, rest, problem.network.stops.length);
      const vehicle = source.whole(line, "the route's number", route, 1) - 1;
      const other = routeLines.get(vehicle);
      if (other) source.fault(line, `route ${route} is also on line ${other.number}. Give it once a day.`);
      routeLines.set(vehicle, line);
      if (visits.length > 0) days[days.length - 1].trips.push({ vehicle, depot: 0, visits });
    } else source.fault(line, `${quoted(line.text)} is neither a day nor a route. Write a route as ${EXAMPLE}.`);
  }
  if (days.length !== problem.days)
    source.fail(
      lines[end - 1],
      `there are ${days.length} days where the instance has ${problem.days}. Is this its solution?`,
    );
  const stated = STATED_COSTS.map(({ name }, k) => {
    const line = lines[end + k] ?? source.fail(lines.at(-1), `the file ends before its ${name}. Is it cut short?`);
    return { line: line.number, value: source.number(line, `the ${name}`, line.text) };
  });
  source.throwFaults();
  return { schedule: { days }, stated };
}

function readVisits(source: Source, line: Line, text: string, sites: number): Visit[] {
  const parts = text.split(DASH).map((part) => part.trim());
  const stops = parts.slice(1, -1).map((part) => part.match(VISIT));
  if (parts.length < 2 || parts[0] !== "0" || parts.at(-1) !== "0" || stops.includes(null)) {
    source.fault(line, `${quoted(line.text)} is not a route. Write it as ${EXAMPLE}.`);
    return [];
  }
  return (stops as RegExpMatchArray[]).map(([, site, quantity]) => {
    if (!/^\d+$/.test(site) || Number(site) < 1 || Number(site) > sites)
      source.fault(line, `there is no site ${quoted(site)}. Number them 1 to ${sites} in the order of the instance.`);
    const delivered = source.whole(line, `the quantity for site ${site}`, quantity, 0);
    return { stop: Number(site) - 1, delivered, pickedUp: 0 };
  });
}

/** A line for each cost that the file states and its routes do not come to, to the decimals of the format. */
export function misstatedCosts(path: string, { stated }: DimacsSolution, evaluation: ScheduleEvaluation): string[] {
  return STATED_COSTS.flatMap(({ key, name, digits }, k) => {
    const { line, value } = stated[k];
    if (!exceeds(Math.abs(value - evaluation[key]), 0.5 / 10 ** digits + 1e-9 * value)) return [];
    return `${path}, line ${line}: the ${name} is given as ${value}, but it comes to ${evaluation[key].toFixed(digits)}.`;
  });
}

/** The challenge has every vehicle listed on every day, and ends with the processor and the seconds taken. */
export function formatDimacsSolution(
  { network }: PlanningProblem,
  { days }: Schedule,
  evaluation: ScheduleEvaluation,
  run: { processor: string; seconds: number },
): string {
  const lines = days.flatMap(({ trips }, day) => [
    `Day ${day + 1}`,
    ...Array.from({ length: network.fleet.vehicles }, (_, k) => {
      const visits = (trips[k]?.visits ?? []).map(({ stop, delivered }) => `${stop + 1} ( ${delivered} )`);
      return `Route ${k + 1}: ${[0, ...visits, 0].join(" - ")}`;
    }),
  ]);
  const costs = STATED_COSTS.map(({ key, digits }) => evaluation[key].toFixed(digits));
  return `${[...lines, ...costs, run.processor, run.seconds.toFixed(2)].join("\n")}\n`;
}
