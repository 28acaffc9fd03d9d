import { SITE_COLUMNS } from "../columns.ts";
import type { Files } from "../files.ts";
import { hasDurations } from "../roads/read.ts";
import { type History, readHistory } from "../table/index.ts";
import { refuseIdleMappings } from "../table/mappings.ts";
import { SALES_COLUMNS } from "../table/sales-layout.ts";
import { overlaid } from "../table/settings.ts";
import type { Draft, InitOptions } from "./draft.ts";
import { draftFrom, knownSites, readSiteTable } from "./sites.ts";

/** Reads the list of sites and the history, both in the history's unit of stock if it names one. */
export async function readTables(
  files: Files,
  file: string,
  options: InitOptions,
): Promise<{ draft: Draft; history?: History }> {
  const { tables = {}, history: sales } = options;
  let list = await readSiteTable(files.open(file), tables);
  const history = sales === undefined ? undefined : await readHistory(files.open(sales), tables, knownSites(list));
  refuseIdleMappings(tables, [
    { source: file, headers: list.allHeaders, columns: SITE_COLUMNS },
    ...(history ? [{ source: sales as string, headers: history.headers, columns: SALES_COLUMNS }] : []),
  ]);
  const units = new Set(history?.series.map(({ unit }) => unit));
  const unit = units.size === 1 ? [...units][0] : undefined;
  if (unit && list.unit && list.unit !== unit) {
    const inSalesUnit = overlaid({ units: { [unit]: 1 } }, tables);
    list = await readSiteTable(files.open(file), inSalesUnit);
  }
  const draft = draftFrom(file, list, options);
  draft.unit = units.size > 1 ? undefined : (unit ?? list.unit);
  draft.columns.push(...(history?.taken ?? []));
  draft.notes.push(...(history?.notes ?? []));
  if (units.size > 1)
    draft.notes.push(
      `The products' units differ (${[...units].filter(Boolean).join(", ")}), but each takes the same room in a vehicle. To convert one, give --unit.`,
    );
  const isTimed = options.distances !== undefined && (await hasDurations(files.open(options.distances), tables));
  draft.hasDurations = isTimed && options.speed === undefined;
  if (isTimed && !draft.hasDurations)
    draft.notes.push(
      `The travel times in ${options.distances} are not used, since --speed is given. Leave it out to keep them.`,
    );
  return { draft, history };
}
