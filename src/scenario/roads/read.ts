import { InputError } from "../../model/errors.ts";
import type { Location } from "../../model/scenario.ts";
import type { InputFile } from "../files.ts";
import { type Cell, filled, type Row } from "../table/cells.ts";
import { mappedMeaning } from "../table/headers.ts";
import { isMatrixHeader, matrixOf } from "../table/matrix.ts";
import { possibleValues } from "../table/numbers.ts";
import type { TableSettings } from "../table/settings.ts";
import { readTable, type Table } from "../table/table.ts";
import { readText } from "../table/text.ts";
import { readOsrmTable } from "./osrm.ts";
import { endColumns, namesEnds, pairTable } from "./pairs.ts";
import type { Measure, RoadTable } from "./table.ts";
import { measureOf } from "./units.ts";

/** Reads a matrix, a table with a row for each pair, or a response of OSRM's table service. */
export async function readRoads(file: InputFile, places: Location[], settings: TableSettings = {}): Promise<RoadTable> {
  if (isJson(file)) return readOsrmTable(file, places);
  const ids = places.map(({ id }) => id);
  const wanted = new Set(ids);
  const isWords = (cells: Cell[]): boolean =>
    filled(cells).length >= 3 &&
    filled(cells).every((cell) => !wanted.has(String(cell)) && possibleValues(cell).length === 0);
  const score = (cells: Cell[], below: Row[]): number =>
    isWords(cells) && namesEnds(meant(cells, settings)) ? 3 : Number(isMatrixHeader(cells, below, wanted));
  const table = await readTable(file, settings, score);
  const headers = new Set(table.header.cells.map(String));
  if (ids.every((id) => headers.has(id)) && ids.length > 2) return matrixTable(table, ids);
  // Under headers in other words, the first pair looks like the head of a matrix.
  const listing = isWords(table.header.cells)
    ? table
    : await readTable(file, settings, (cells) => Number(isWords(cells))).catch(() => table);
  const mapped = { ...listing, header: { ...listing.header, cells: meant(listing.header.cells, settings) } };
  const ends = isWords(listing.header.cells) ? endColumns(mapped, ids) : undefined;
  return ends ? pairTable(mapped, ids, ends) : matrixTable(table, ids);
}

/** Headers as the user has mapped them. */
function meant(headers: Cell[], settings: TableSettings): Cell[] {
  return headers.map((header) => mappedMeaning(header, settings) ?? header);
}

/** The corner of a matrix may state its unit. Times are converted to hours; any unit of distance serves as it is. */
function matrixTable(table: Table, ids: string[]): RoadTable {
  const [corner] = filled(table.header.cells);
  const { unit } = ids.includes(String(corner)) ? { unit: undefined } : measureOf(corner);
  const notes: string[] = [];
  const read = (measure: Measure): Float64Array[] => {
    const rows = matrixOf(table, ids);
    if (!unit || (unit.size === 1 && unit.measure === measure)) return rows;
    if (measure === "distances") {
      notes.push(
        `${table.source}: distances stay in ${unit.name}, the unit in which to give cost_per_distance, speed and range.`,
      );
      return rows;
    }
    if (unit.measure === measure) return rows.map((row) => row.map((value) => value * unit.size));
    throw new InputError(
      `${table.source}: the matrix is in ${unit.name}, so it holds no durations. Name a table of travel times.`,
    );
  };
  return { hasBoth: false, read, notes };
}

/** Whether a file of distances has travel times beside them. */
export async function hasDurations(file: InputFile, settings: TableSettings = {}): Promise<boolean> {
  if (isJson(file)) return /"durations"\s*:\s*\[/.test(await readText(file));
  const { header } = await readTable(
    file,
    settings,
    (cells) => Number(namesEnds(cells)) + Number(filled(cells).length > 3),
  );
  const measures = meant(header.cells, settings).map((cell) => measureOf(cell).measure);
  return measures.includes("distances") && measures.includes("durations");
}

function isJson({ path }: InputFile): boolean {
  return /\.json$/i.test(path);
}
