import { InputError } from "../../model/errors.ts";
import { LIMITS } from "../../model/limits.ts";
import { centreOf } from "../centre.ts";
import { siteColumns } from "../columns.ts";
import type { InputFile } from "../files.ts";
import type { DepotRow, SiteRow } from "../schema.ts";
import { type Records, readRecords, TableError, type TableSettings } from "../table/index.ts";
import type { KnownSites } from "../table/sales-layout.ts";
import { throwFaults } from "../table/table.ts";
import { type Draft, type InitOptions, type Listed, significant } from "./draft.ts";

const DEPOT_WORD = /\b(d[eé]p[oô]t|terminal|warehouse|dc|hub|lager)(\b|\d)|仓库|配送中心|油库/i;
const POSITION = /^\s*([-+]?\d+(?:\.\d+)?)\s*,\s*([-+]?\d+(?:\.\d+)?)\s*$/;

/** The list of sites as its file has it, in the unit of stock that `tables` may declare. */
export async function readSiteTable(
  input: InputFile,
  tables: TableSettings | undefined,
  hasTypes = true,
): Promise<Records> {
  const table = await readRecords(input, siteColumns(hasTypes), tables);
  throwFaults(table);
  if (table.doubts.length > 0) throw new TableError(table.doubts);
  return table;
}

export function knownSites({ records, unit }: Records): KnownSites {
  const all = (...keys: string[]): Set<string> =>
    new Set(records.flatMap(({ values }) => keys.flatMap((key) => values[key] ?? [])).map(String));
  return { ids: all("id", "name"), products: all("product"), unit };
}

export function draftFrom(
  file: string,
  { records, ignored, taken, notes, unit }: Records,
  options: InitOptions,
): Draft {
  if (records.length > LIMITS.sites) {
    throw new InputError(
      `${file}: there are ${records.length} sites, and the most is ${LIMITS.sites}. Split the list by region.`,
    );
  }
  const sites = records.map(({ line, values }) => ({ row: values as SiteRow, place: `${file}, row ${line}` }));
  const nameless = sites.filter(({ row }) => row.id === undefined);
  if (nameless.length > 0)
    throw new InputError(nameless.map(({ place }) => `${place}: id is missing. Give every row one.`));
  const unused =
    ignored.length > 0
      ? [`These columns of ${file} are not used: ${ignored.join(", ")}. To use one, give --column "HEADER=meaning".`]
      : [];
  return { options, sites, depots: [], unused, columns: taken, unit, assumed: [], notes: [...notes, ...unused] };
}

export function isGeographic({ sites }: Draft): boolean {
  return sites.some(({ row }) => row.lat !== undefined || row.lon !== undefined);
}

function takeDepots(draft: Draft, rows: Listed[]): void {
  draft.depots = rows.map(({ row: { id, x, y, lat, lon } }) => ({ id, x, y, lat, lon }));
  draft.sites = draft.sites.filter((site) => !rows.includes(site));
}

function depotAt(draft: Draft, first: number, second: number): DepotRow {
  const taken = new Set(draft.sites.map(({ row }) => row.id));
  let id = "depot";
  while (taken.has(id)) id = `main-${id}`;
  return isGeographic(draft) ? { id, lat: first, lon: second } : { id, x: first, y: second };
}

function namedDepot(draft: Draft, named: string): void {
  const listed = draft.sites.find(({ row }) => row.id === named);
  const position = POSITION.exec(named);
  if (listed) takeDepots(draft, [listed]);
  else if (draft.options.distances) draft.depots = [{ id: named }];
  else if (position) draft.depots = [depotAt(draft, Number(position[1]), Number(position[2]))];
  else
    throw new InputError(
      `--depot is "${named}". Give the id of a row of ${draft.options.sites}, or a position as 52.1,9.4.`,
    );
}

function centralDepot(draft: Draft): void {
  if (draft.options.distances) {
    throw new InputError(
      `${draft.options.sites}: no row is a depot. Give --depot with the id it has in the distances.`,
    );
  }
  const geographic = isGeographic(draft);
  const points = draft.sites.flatMap(({ row }) => {
    const [x, y] = geographic ? [row.lon, row.lat] : [row.x, row.y];
    return x === undefined || y === undefined ? [] : { x, y };
  });
  if (points.length === 0) {
    throw new InputError([
      `${draft.options.sites}: the sites have no position. Add the columns lat and lon, or x and y, or give --distances.`,
      ...draft.unused,
    ]);
  }
  const { x, y } = centreOf(points, geographic);
  const [first, second] = (geographic ? [y, x] : [x, y]).map((value) => significant(value, 6));
  draft.depots = [depotAt(draft, first, second)];
  draft.assumed.push({ key: "depot", value: `${first}, ${second}`, basis: "the centre of the sites" });
}

/** The depot is the one named, else the rows that call themselves one and sell nothing, else the sites' centre. */
export function findDepots(draft: Draft, sells: (row: SiteRow) => boolean): void {
  const isDepot = ({ row }: Listed): boolean =>
    !sells(row) && !row.demand_mean && (row.id === "0" || DEPOT_WORD.test(`${row.id} ${row.name} ${row.kind}`));
  const found = draft.sites.filter(isDepot);
  if (found.length === draft.sites.length) {
    throw new InputError(`${draft.options.sites}: there are no sites. Give a row for each, below the header.`);
  }
  if (draft.options.depot !== undefined) namedDepot(draft, draft.options.depot);
  else if (found.length === 0) centralDepot(draft);
  else {
    takeDepots(draft, found);
    const value = found.map(({ row }) => row.id).join(", ");
    draft.assumed.push({ key: "depot", value, basis: "named like a depot in the list, and without demand" });
  }
}
