import { euclideanDistances, type Point } from "../../model/distances.ts";
import type { PlanningProblem, Stock, Supply } from "../../planning/problem.ts";
import { makeProblem } from "../../routing/problem.ts";
import type { InputFile } from "../files.ts";
import { type Line, quoted, Source, words } from "../instance/source.ts";
import { readText } from "../table/text.ts";

const HEADER = ["places", "days", "capacity", "vehicles"];
const DEPOT = ["id", "x", "y", "stock", "production", "holding cost"];
const SITE = ["id", "x", "y", "stock", "maximum", "minimum", "demand", "holding cost"];

/** Far above any published instance, so that a slip in the header is refused before memory runs out. */
const MOST = { days: 1000, vehicles: 10_000 };

/** An instance of the inventory routing track of the 12th DIMACS challenge. */
export async function readDimacs(file: InputFile): Promise<PlanningProblem> {
  return parseDimacs(file.path, await readText(file, { encoding: "windows-1252" }));
}

export function parseDimacs(path: string, text: string): PlanningProblem {
  const source: Source = new Source(path, text);
  const { places, days, capacity, vehicles } = readHeader(source);
  const [header, first, ...rest] = source.lines;
  if (source.lines.length - 1 !== places) {
    const counts = `the header gives ${places} places with the depot, but ${source.lines.length - 1} rows follow`;
    source.fail(header, `${counts}. Correct the number, or check that the file is whole.`);
  }
  const depot = readDepot(source, first);
  const sites = rest.flatMap((line) => readSite(source, line, days) ?? []);
  const seen = new Map<number, Line>([[depot.id, first]]);
  for (const { id, line } of sites) {
    const other = seen.get(id);
    if (other && id >= 0) source.fault(line, `id ${id} is also on line ${other.number}. Give each once.`);
    seen.set(id, line);
  }
  source.throwFaults();
  const network = makeProblem({
    distances: euclideanDistances([depot.point, ...sites.map(({ point }) => point)], "nearest"),
    depots: [{ id: String(depot.id), place: 0 }],
    stops: sites.map(({ id }, k) => ({ id: String(id), place: k + 1 })),
    fleet: { capacity, vehicles },
  });
  return { network, days, needs: sites.map(({ stock }) => stock), supply: depot.supply };
}

function readHeader(source: Source): { places: number; days: number; capacity: number; vehicles: number } {
  const [line] = source.lines;
  if (!line) source.fail(undefined, "the file is empty. Give a DIMACS inventory routing instance, or a scenario.");
  if (/^day\s+1$/i.test(line.text))
    source.fail(line, "this looks like a solution. Name the instance, and give this file with --check.");
  if (!/^[\d+-]/.test(line.text)) {
    const remedy = `Its first line gives ${HEADER.join(", ")}. A VRPLIB or Solomon file is for "milkrun route".`;
    source.fail(line, `this is not a DIMACS inventory routing instance. ${remedy}`);
  }
  const cells = cellsOf(source, line, HEADER) ?? source.fail(line, "without this header nothing more can be read.");
  const [places, days, capacity, vehicles] = cells.map((word, k) => source.whole(line, HEADER[k], word, 1));
  if (days > MOST.days) source.fault(line, `days is ${days}. Give at most ${MOST.days}.`);
  if (vehicles > MOST.vehicles) source.fault(line, `vehicles is ${vehicles}. Give at most ${MOST.vehicles}.`);
  source.throwFaults();
  return { places, days, capacity, vehicles };
}

function cellsOf(source: Source, line: Line, fields: string[]): string[] | undefined {
  const cells = words(line.text);
  if (cells.length === fields.length) return cells;
  source.fault(line, `${quoted(line.text)} has ${cells.length} values. Give ${fields.length}: ${fields.join(", ")}.`);
  return undefined;
}

/** A row's id, its position, its quantities, which the challenge keeps whole, and its holding cost. */
function readRow(source: Source, line: Line, fields: string[]): number[] | undefined {
  return cellsOf(source, line, fields)?.map((word, k) => {
    if (k === 1 || k === 2) return source.number(line, fields[k], word);
    return k === fields.length - 1 ? source.amount(line, fields[k], word) : source.whole(line, fields[k], word, 0);
  });
}

function readDepot(source: Source, line: Line): { id: number; point: Point; supply: Supply } {
  const [id, x, y, initial, production, holdingCost] =
    readRow(source, line, DEPOT) ?? source.fail(line, "this row is the depot's, which comes before the sites.");
  return { id, point: { x, y }, supply: { initial, production, holdingCost } };
}

function readSite(
  source: Source,
  line: Line,
  days: number,
): { id: number; line: Line; point: Point; stock: Stock } | undefined {
  const row = readRow(source, line, SITE);
  if (!row) return undefined;
  const [id, x, y, initial, capacity, minimum, demand, holdingCost] = row;
  if (minimum > capacity) source.fault(line, `minimum ${minimum} is over maximum ${capacity}. Correct one.`);
  const stock = { initial, capacity, minimum, demand: new Array<number>(days).fill(demand), holdingCost };
  return { id, line, point: { x, y }, stock };
}
