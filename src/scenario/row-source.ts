// Rows of any kind, from a table or from a list in the scenario.

import type { z } from "zod";
import { nearest } from "../model/errors.ts";
import type { Findings, Placed, Reading } from "./findings.ts";
import type { Path } from "./source.ts";
import { mappedMeaning } from "./table/headers.ts";
import { type Column, readScenarioRecords } from "./table/index.ts";

/** A row that is yet to be checked. */
export interface GivenRow {
  given: unknown;
  placeOf(path: Path): string;
  /** Whether a cell could not be read. */
  faulty: boolean;
}

/** The row at this path of the scenario. */
export function inlineRow({ source }: Reading, given: unknown, path: Path): GivenRow {
  const last = path.at(-1);
  const which = typeof last === "number" ? `${path.slice(0, -1).join(".")} entry ${last + 1}` : path.join(".");
  return { given, placeOf: (inner) => `${source.placeOf([...path, ...inner])}, ${which}`, faulty: false };
}

/** The rows of the file that is named at this path, or of the list that stands there. */
export async function givenRows(
  reading: Reading,
  path: Path,
  given: string | unknown[] = [],
  columns: Record<string, Column> = {},
): Promise<GivenRow[]> {
  const { source, outline, findings } = reading;
  if (typeof given !== "string") return given.map((row, index) => inlineRow(reading, row, [...path, index]));
  const input = source.open(given);
  const file = input.path;
  const table = await findings.attempt(() => readScenarioRecords(input, columns, outline.tables));
  if (!table) return [];
  for (const fault of table.faults) findings.faults.push(fault);
  findings.notes.push(...table.notes, ...table.warnings);
  const target = table.headers.fill_rate;
  if (target && !/^fill_rate$|target/i.test(target) && !mappedMeaning(target, outline.tables)) {
    findings.notes.push(
      `${file}: "${target}" is taken as a target. If it is what was achieved, give tables: { columns: { "${target}": ignore } }.`,
    );
  }
  // Other things go by names like those that need a test of their cells, as "Fill date" does.
  const isUsable = (name: string): boolean =>
    !columns[name].holds && (name !== "vehicle_types" || outline.fleet?.types !== undefined);
  reportIgnored(
    findings,
    file,
    table.ignored,
    Object.keys(columns).filter((name) => isUsable(name) && table.records.every(({ values }) => !(name in values))),
  );
  const faultyLines = new Set(table.faults.map((fault) => Number(/row (\d+)/.exec(fault.slice(file.length))?.[1])));
  return table.records.map(({ line, values }) => ({
    given: values,
    placeOf: () => `${file}, row ${line}`,
    faulty: faultyLines.has(line),
  }));
}

export function checkedRows<Row>({ findings }: Reading, schema: z.ZodType<Row>, rows: GivenRow[]): Placed<Row>[] {
  return rows.map(({ given, placeOf, faulty }) => {
    const before = findings.faults.length;
    const row = findings.checked(schema, withLists(given), placeOf);
    return { row, place: placeOf([]), faulty: faulty || findings.faults.length > before };
  });
}

/** Names may hold spaces, so only punctuation parts a list of them in one cell. */
function withLists(given: unknown): unknown {
  if (typeof given !== "object" || given === null) return given;
  const row: Record<string, unknown> = { ...given };
  for (const key of ["depots", "products"]) {
    if (typeof row[key] === "string" || typeof row[key] === "number") row[key] = String(row[key]).split(/\s*[,;|]\s*/);
  }
  return Array.isArray(given) ? given : row;
}

/** An extra column is harmless, unless it is a misspelling of one that is missing. */
function reportIgnored(findings: Findings, file: string, ignored: string[], missing: string[]): void {
  const longNames = missing.filter((name) => name.length >= 8);
  for (const header of ignored) {
    const meant = header.length >= 7 ? nearest(header.replace(/\s+/g, "_"), longNames, 2) : undefined;
    if (meant)
      findings.faults.push(
        `${file}: the column "${header}" looks like a misspelling. Call it "${meant}", or something unlike that.`,
      );
  }
  if (ignored.length > 0) findings.notes.push(`${file}: these columns are not used: ${ignored.join(", ")}.`);
}
