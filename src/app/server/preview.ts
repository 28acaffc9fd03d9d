import { looksLikeDate } from "../../scenario/table/dates.ts";
// A table as init or plan would read it: its first rows, what each column is taken for, and what is wrong or unclear.

import { InputError } from "../../model/errors.ts";
import { disk } from "../../node/files.ts";
import { counted } from "../../report/format.ts";
import { SITE_COLUMNS } from "../../scenario/columns.ts";
import type { InputFile } from "../../scenario/files.ts";
import { knownSites, readSiteTable } from "../../scenario/init/sites.ts";
import { columnsFor, readStock } from "../../scenario/stock/read.ts";
import { faultText, TableError } from "../../scenario/table/faults.ts";
import {
  type Columns,
  countNamed,
  headerMatcher,
  mappedMeaning,
  type TakenColumn,
} from "../../scenario/table/headers.ts";
import { readHistory } from "../../scenario/table/history.ts";
import { readRecords } from "../../scenario/table/records.ts";
import { headerScore, SALES_COLUMNS } from "../../scenario/table/sales-layout.ts";
import { overlaid, type TableSettings } from "../../scenario/table/settings.ts";
import { type HeaderScore, openTable } from "../../scenario/table/table.ts";
import type { Fault, Preview, TableKind, Upload } from "../messages.ts";
import { scenarioAt } from "./network.ts";

export interface PreviewRequest extends Upload {
  kind: TableKind;
  /** What its ids are matched with: the list of sites for a history, and the scenario for stock and recent sales. */
  sites?: Upload;
  scenario?: string;
}

interface Reader {
  columns: Columns;
  settings: TableSettings;
  score?: HeaderScore;
  read(): Promise<{ taken: TakenColumn[]; summary: string; notes: string[] }>;
}

const SHOWN = { rows: 5, faultyRows: 8, columns: 40, faults: 100 };

/** Some of a table's faults are known only as sentences. */
export function faultsOf(error: InputError): Fault[] {
  const details = error instanceof TableError ? error.details : [];
  const inParts = new Map(details.map((detail) => [faultText(detail), detail]));
  return error.faults.slice(0, SHOWN.faults).map((text) => {
    const [, source, row, column, rest] = /^(.*?), row (\d+)(?:, column "(.*?)")?: (.*)$/s.exec(text) ?? [];
    return inParts.get(text) ?? (row ? { source, row: Number(row), column, text: rest } : { text });
  });
}

async function readerOf({ kind, tables, sites, scenario: path }: PreviewRequest, file: InputFile): Promise<Reader> {
  if (kind === "sites") {
    const read: Reader["read"] = async () => {
      const { records, taken, notes, warnings } = await readSiteTable(file, tables);
      return { taken, summary: counted(records.length, "row"), notes: [...notes, ...warnings] };
    };
    return { columns: SITE_COLUMNS, settings: tables, read };
  }
  if (kind === "history") {
    const settings = overlaid(path === undefined ? {} : (await scenarioAt(path)).tables, tables);
    const read: Reader["read"] = async () => {
      const list = sites && (await readSiteTable(disk.open(sites.path), sites.tables).catch(() => undefined));
      const { series, days, start, headers, notes, ...read } = await readHistory(
        file,
        settings,
        list && knownSites(list),
      );
      // A table with a column for each site, or for each date, has its sales in all of those.
      const ids = new Set(series.map(({ site }) => site));
      const figures = headers.filter(
        (header) => (ids.has(header) || looksLikeDate(header)) && mappedMeaning(header, tables) === undefined,
      );
      const taken = [...figures.map((header) => ({ file: file.path, header, meaning: "sales" })), ...read.taken];
      return {
        taken,
        summary: `${counted(ids.size, "site")}, ${counted(days, "day")} from ${start}`,
        notes,
      };
    };
    return { columns: SALES_COLUMNS, settings, score: headerScore(settings), read };
  }
  if (path === undefined) throw new InputError("Stock belongs to a scenario. Choose one.");
  const { scenario, tables: general } = await scenarioAt(path);
  const [columns, settings] = [columnsFor(scenario), overlaid(general, tables)];
  const read: Reader["read"] = async () => {
    const { notes } = await readStock(file, scenario, general, tables);
    const { records, taken } = await readRecords(
      file,
      columns,
      settings,
      new Set(scenario.sites.flatMap(({ id, name }) => [id, name])),
    );
    return { taken, summary: counted(records.length, "row"), notes };
  };
  return { columns, settings, read };
}

/** The first rows, and those with faults. */
async function excerpt(
  file: InputFile,
  { columns, settings, score }: Reader,
  faults: Fault[],
): Promise<Pick<Preview, "header" | "rows">> {
  const meaningOf = headerMatcher(columns, settings);
  const { table, blocks } = await openTable(file, settings, score ?? ((cells) => countNamed(cells, meaningOf)), true);
  const texts = (cells: unknown[]): string[] => cells.slice(0, SHOWN.columns).map(String);
  const faulty = [...new Set(faults.flatMap(({ row }) => row ?? []))].slice(0, SHOWN.faultyRows);
  const rows: Preview["rows"] = [];
  for await (const block of blocks) {
    for (const { line, cells } of block)
      if (rows.length < SHOWN.rows || faulty.includes(line)) rows.push({ line, cells: texts(cells) });
    if (rows.length >= SHOWN.rows && faulty.every((line) => line <= (block.at(-1)?.line ?? 0))) break;
  }
  return { header: texts(table.header.cells), rows };
}

export async function preview(request: PreviewRequest): Promise<Preview> {
  const file = disk.open(request.path);
  const reader = await readerOf(request, file);
  let faults: Fault[] = [];
  const refused = (error: unknown): undefined => {
    if (!(error instanceof InputError)) throw error;
    if (faults.length === 0) faults = faultsOf(error);
  };
  const read = await reader.read().catch(refused);
  const { header = [], rows = [] } = (await excerpt(file, reader, faults).catch(refused)) ?? {};
  const meaningOf = headerMatcher(reader.columns, reader.settings);
  const taken =
    read?.taken ??
    header.flatMap((name) => (meaningOf(name) ? { header: name, meaning: meaningOf(name) as string } : []));
  const meanings = Object.fromEntries(taken.map(({ header: name, meaning }) => [name, meaning]));
  return {
    header,
    rows,
    meanings,
    offered: Object.keys(reader.columns),
    faults,
    summary: read?.summary ?? "",
    notes: read?.notes ?? [],
  };
}
