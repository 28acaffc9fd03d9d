import { InputError } from "../../model/errors.ts";
import { type Cell, filled, halfWidth, type Row, shown, someOf } from "./cells.ts";

export interface Column {
  /** "hour" takes 8, 8.5, 08:30 or a spreadsheet's time, and gives hours. "date" gives an ISO date. */
  type: "text" | "number" | "date" | "hour";
  synonyms?: string[];
  required?: boolean;
  /** Whether the numbers are quantities, of which a percentage makes no sense. */
  units?: boolean;
}

export type Columns = Record<string, Column>;

const UNIT = /[([]([^()[\]]*)[)\]]\W*$/;
/** Units that change what a figure means: "Demand (per week)" must not pass for demand a day. */
const RESCALING = /week|month|year|annu|p\.a\.|\b(wk|yr|min|minutes?|k|cents?)\b|000|thousand|million/i;
const TOTAL = /^((grand|sub)?totals?|sum|summe|gesamt(summe|ergebnis)?|totale|totaal|totalgeneral|合计|总计|小计)$/;

/** A header without case, accents, spaces and punctuation. */
export function headerKey(cell: Cell): string {
  return String(cell)
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");
}

export function isTotalLabel(cell: Cell): boolean {
  return typeof cell === "string" && /^\D{2,20}$/.test(cell) && TOTAL.test(headerKey(cell));
}

/** A row labelled as a total in its `key` column, or elsewhere with that column blank. */
export function isTotalRow({ cells }: Row, key: number): boolean {
  return isTotalLabel(cells[key] === "" ? filled(cells)[0] : cells[key]);
}

/** Gives the column that a header means, with or without a unit in brackets. */
export function headerMatcher(columns: Columns): (cell: Cell) => string | undefined {
  const names = new Map<string, string>();
  for (const [name, { synonyms = [] }] of Object.entries(columns)) {
    for (const synonym of synonyms) names.set(headerKey(synonym), name);
  }
  for (const name of Object.keys(columns)) names.set(headerKey(name), name);
  return (cell) => names.get(headerKey(cell)) ?? names.get(headerKey(withoutUnit(cell)));
}

/** Whether a row below the header holds only units, and none that would change what a figure means. */
export function isUnitsRow({ cells }: Row, header: Row): boolean {
  const label = cells[header.cells.findIndex((cell) => cell !== "")];
  const isUnit = (cell: Cell): boolean => !/^\W*\d|%/.test(String(cell)) && !RESCALING.test(String(cell));
  return /^(|-|[([].*[)\]])$/.test(String(label)) && cells.every(isUnit);
}

function withoutUnit(cell: Cell): string {
  return halfWidth(String(cell)).replace(UNIT, "");
}

/** The number of different columns that a row names. */
export function countNamed(cells: Cell[], meaning: (cell: Cell) => string | undefined): number {
  return new Set(cells.map(meaning).filter((name) => name !== undefined)).size;
}

function unitFault(cell: Cell, name: string, { type, synonyms = [] }: Column): string | undefined {
  const unit = UNIT.exec(halfWidth(String(cell)))?.[1];
  if (type === "text" || type === "date" || !unit || !RESCALING.test(unit)) return undefined;
  if ([name, ...synonyms].some((known) => headerKey(known) === headerKey(cell))) return undefined;
  return `the header ${shown(cell)} gives ${name} in a unit that is not converted. Give it in plain units, hours and days, and drop "${unit}".`;
}

/** Where each of `columns` stands. Throws if a required one is missing, or if it is unclear which header is meant. */
export function locateColumns(
  { source, header }: { source: string; header: Row },
  columns: Columns,
): Map<string, number> {
  const meanings = header.cells.map(headerMatcher(columns));
  const places = new Map<string, number>();
  const faults: (string | undefined)[] = [];
  for (const [name, column] of Object.entries(columns)) {
    // A table without ids goes by its names.
    const byName = column.required && column.type === "text" && !meanings.includes(name);
    if (byName) for (const [place, meant] of meanings.entries()) if (meant === "name") meanings[place] = name;
    const all = [...meanings.keys()].filter((place) => meanings[place] === name);
    const exact = all.filter((place) => headerKey(header.cells[place]) === headerKey(name));
    const found = exact.length === 1 ? exact : all;
    if (found.length > 1) {
      const headers = someOf(found.map((place) => header.cells[place]));
      faults.push(`the headers ${headers} each mean ${name}. Call the right one "${name}", and only that one.`);
    } else if (found.length === 1) {
      places.set(name, found[0]);
      faults.push(unitFault(header.cells[found[0]], name, column));
    } else if (column.required) {
      faults.push(`there is no column "${name}". The headers are ${someOf(filled(header.cells))}: rename or add one.`);
    }
  }
  const named = faults.flatMap((fault) => (fault ? `${source}, row ${header.line}: ${fault}` : []));
  if (named.length > 0) throw new InputError(named);
  return places;
}

/** The usual headers of the columns that several tables share. */
export const SITE_HEADERS = [
  ...["site", "customer", "station", "store", "location", "shop", "outlet", "client", "retailer", "machine"].flatMap(
    (noun) => ["", " id", " no", " nr", " number", " code"].map((suffix) => noun + suffix),
  ),
  ...["kunden", "filial", "standort", "stations"].flatMap((noun) => ["nummer", "nr", " id"].map((end) => noun + end)),
  ...["站点", "门店", "客户", "油站"].flatMap((noun) => ["", "编号", "编码", "代码"].map((suffix) => noun + suffix)),
  ...["id", "code", "node", "kunde", "filiale", "standort", "cliente", "tienda", "magasin", "编号"],
];

export const NAME_HEADERS = [
  ...["site", "customer", "station", "store", "location", "shop", "outlet", "client"].map((noun) => `${noun} name`),
  ...["名称", "站点名称", "门店名称", "客户名称"],
];

export const PRODUCT_HEADERS = ["product id", "product code", "sku", "item", "article", "grade", "产品", "商品"];
