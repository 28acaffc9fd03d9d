import { SITE_COLUMNS } from "../columns.ts";
import type { Files, InputFile } from "../files.ts";
import { hasDurations } from "../roads/read.ts";
import { filled } from "../table/cells.ts";
import type { Columns } from "../table/headers.ts";
import { type History, readHistory } from "../table/index.ts";
import { type ReadHeaders, refuseIdleMappings } from "../table/mappings.ts";
import { SALES_COLUMNS } from "../table/sales-layout.ts";
import { overlaid, type TableSettings } from "../table/settings.ts";
import { readTable } from "../table/table.ts";
import type { Draft, InitOptions } from "./draft.ts";
import { readFleet } from "./fleet.ts";
import { draftFrom, knownSites, readSiteTable } from "./sites.ts";

/** The columns of a table of roads, types or products are open-ended, so a mapping need only find its header there. */
async function headersOf(file: InputFile, tables: TableSettings): Promise<ReadHeaders> {
  const { header } = await readTable(file, tables, (cells) => filled(cells).length);
  const meanings = Object.values(tables.columns ?? {}).map((name): [string, Columns[string]] => [
    name,
    { type: "text" },
  ]);
  return { source: file.path, headers: header.cells.map(String), columns: Object.fromEntries(meanings) };
}

/** Reads the list of sites and the history, both in the history's unit of stock if it names one. */
export async function readTables(
  files: Files,
  file: string,
  options: InitOptions,
): Promise<{ draft: Draft; history?: History }> {
  const { tables = {}, history: sales } = options;
  let list = await readSiteTable(files.open(file), tables, options.fleet !== undefined);
  const history = sales === undefined ? undefined : await readHistory(files.open(sales), tables, knownSites(list));
  const fleet = await readFleet(files, options);
  const others: ReadHeaders[] = [];
  for (const source of [options.distances, options.fleet, options.products]) {
    if (source !== undefined && tables.columns && !/\.json$/i.test(source))
      others.push(await headersOf(files.open(source), tables));
  }
  refuseIdleMappings(tables, [
    ...others,
    { source: file, headers: list.allHeaders, columns: SITE_COLUMNS },
    ...(history ? [{ source: sales as string, headers: history.headers, columns: SALES_COLUMNS }] : []),
  ]);
  const units = new Set(history?.series.map(({ unit }) => unit));
  const unit = units.size === 1 ? [...units][0] : undefined;
  if (unit && list.unit && list.unit !== unit) {
    const inSalesUnit = overlaid({ units: { [unit]: 1 } }, tables);
    list = await readSiteTable(files.open(file), inSalesUnit, options.fleet !== undefined);
  }
  const draft = draftFrom(file, list, options);
  draft.unit = units.size > 1 ? undefined : (unit ?? list.unit);
  draft.fleet = fleet;
  draft.notes.push(...fleet.notes);
  draft.columns.push(...(history?.taken ?? []));
  draft.notes.push(...(history?.notes ?? []));
  if (units.size > 1 && options.products === undefined)
    draft.notes.push(
      `The products' units differ (${[...units].filter(Boolean).join(", ")}), but each takes the same room in a vehicle. To convert one, give --unit.`,
    );
  const isTimed = options.distances !== undefined && (await hasDurations(files.open(options.distances), tables));
  draft.hasDurations =
    isTimed && options.speed === undefined && fleet.types.every(({ row }) => row.speed === undefined);
  if (isTimed && !draft.hasDurations)
    draft.notes.push(
      `The travel times in ${options.distances} are not used, since a speed is given. Leave it out to keep them.`,
    );
  return { draft, history };
}
