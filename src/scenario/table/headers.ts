import { type Cell, filled, halfWidth, type Row, shown, someOf } from "./cells.ts";
import { factorOf, isOfStock, type Measure } from "./conversion.ts";
import { meaning, question, TableError, type TableFault } from "./faults.ts";
import type { TableSettings } from "./settings.ts";
import { measuresAmong, readUnit, type StatedUnit, wordsOf } from "./units.ts";

export interface Column {
  /** "hour" takes 8, 8.5, 08:30 or a spreadsheet's time, and gives hours. "date" gives an ISO date. */
  type: "text" | "number" | "date" | "hour";
  synonyms?: string[];
  required?: boolean;
  /** Whether the numbers are quantities, of which a percentage makes no sense. */
  units?: boolean;
  /** Without it, a header that states a scale or a period is refused. */
  measure?: Measure;
  /** Of a duration: whether many hours are usual, as of a shift. */
  isLong?: boolean;
  /** For a name that exports also use for other things: a column is left out if no cell matches, or the test fails. */
  holds?: RegExp | ((cells: Cell[], header: Cell) => boolean);
}

export type Columns = Record<string, Column>;

/** Which column of a file was taken for what. */
export interface TakenColumn {
  file: string;
  header: string;
  meaning: string;
  /** What its figures were multiplied by, to convert a stated unit. */
  factor?: number;
}

/** A table as far as its headers go. */
export interface Headed {
  source: string;
  header: Row;
  /** The cells of a row of units below the header. */
  units?: Cell[];
  settings?: TableSettings;
}

/** A header's column, how closely it names it, and the words that state its unit. */
interface Match {
  name: string;
  rank: number;
  unit: string[];
}

const RANKS = { mapped: 4, exact: 3, synonym: 2, withUnit: 1 };
export const IGNORE = "ignore";
const UNIT = /[([]([^()[\]]*)[)\]]\W*$/;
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

/** Whether a word of the label speaks of a total, as in "North total". It takes the figures to prove it. */
export function hintsAtTotal(cell: Cell): boolean {
  return wordsOf(String(cell)).some((word) => TOTAL.test(word) || /^(all|alle|tous|todos)$|summe$/.test(word));
}

/** A row labelled as a total in its `key` column, or elsewhere with that column blank. */
export function isTotalRow({ cells }: Row, key: number): boolean {
  return isTotalLabel(cells[key] === "" ? filled(cells)[0] : cells[key]);
}

/** A header without the unit in brackets at its end, and that unit's words. */
export function splitHeader(cell: Cell): { stem: string; unit: string[] } {
  const text = halfWidth(String(cell));
  return { stem: text.replace(UNIT, ""), unit: wordsOf(UNIT.exec(text)?.[1] ?? "") };
}

/** Case and spacing do not count, but signs do: "Sales (€)" is not "Sales". */
export function isSameHeader(first: Cell, second: Cell): boolean {
  const key = (cell: Cell): string => halfWidth(String(cell)).normalize().toLowerCase().replace(/\s+/g, "");
  return key(first) === key(second);
}

/** What the user says that a header means. */
export function mappedMeaning(cell: Cell, settings: TableSettings = {}): string | undefined {
  return Object.entries(settings.columns ?? {}).find(([header]) => isSameHeader(header, cell))?.[1];
}

/** Whether words outside brackets can be the unit of such a column. "Min stock" and "Stock EUR" are other columns. */
function suits(stated: StatedUnit, measure: Measure): boolean {
  const { of, unknown } = stated;
  if (unknown.length > 0 || factorOf(stated, measure) === undefined) return false;
  if (isOfStock(measure)) return of?.kind !== "time" && of?.kind !== "money";
  // "Service days" are those of the week.
  if (measure === "duration") return of !== undefined && of.size <= 1;
  return measure !== "position" || of?.kind === "length";
}

function matcher(columns: Columns, settings?: TableSettings): (cell: Cell) => Match | undefined {
  const names = new Map<string, string>();
  for (const [name, { synonyms = [] }] of Object.entries(columns)) {
    for (const synonym of synonyms) names.set(headerKey(synonym), name);
  }
  for (const name of Object.keys(columns)) names.set(headerKey(name), name);

  /** A name with a unit before or after it, as in "Weekly demand" and "service_time_min". */
  const withUnit = (stem: string, bracketed: string[]): Match | undefined => {
    const words = wordsOf(stem);
    for (let length = words.length > 8 ? 0 : words.length - 1; length > 0; length--) {
      for (let from = 0; from + length <= words.length; from++) {
        const key = headerKey(words.slice(from, from + length).join(""));
        const name = names.get(key) ?? names.get(`daily${key}`);
        const measure = name && columns[name].measure;
        if (!measure) continue;
        const unit = [...words.slice(0, from), ...words.slice(from + length)];
        const stated = readUnit(unit);
        const statesNothing =
          !stated.of && !stated.period && !stated.per && stated.scale === 1 && !/^units?$/.test(unit.at(-1) ?? "");
        if (statesNothing || !suits(stated, measure) || !(names.has(key) || stated.period)) continue;
        return { name, rank: RANKS.withUnit, unit: [...bracketed, ...unit] };
      }
    }
    return undefined;
  };

  const byName = (cell: Cell): Match | undefined => {
    const { stem, unit } = splitHeader(cell);
    const whole = names.get(headerKey(cell));
    // A key has no signs, so "Sales (€)" comes here with its unit.
    if (whole) return { name: whole, rank: headerKey(cell) === headerKey(whole) ? RANKS.exact : RANKS.synonym, unit };
    const name = names.get(headerKey(stem));
    if (name) return { name, rank: RANKS.synonym, unit };
    const daily = names.get(`daily${headerKey(stem)}`);
    if (daily && columns[daily].measure && readUnit(unit).period) return { name: daily, rank: RANKS.withUnit, unit };
    return withUnit(stem, unit);
  };

  return (cell) => {
    const meant = mappedMeaning(cell, settings);
    if (meant === undefined) return byName(cell);
    const given = byName(meant);
    if (!given) return undefined;
    const own = given.unit.length > 0 ? given.unit : unitWordsIn(cell, columns[given.name].measure);
    return { name: given.name, rank: RANKS.mapped, unit: own };
  };
}

/** The words of a header that state a unit, where the others are not known: those in brackets, and any at either end. */
export function unitWordsIn(cell: Cell, measure: Measure | undefined): string[] {
  const { stem, unit } = splitHeader(cell);
  if (!measure) return unit;
  const words = wordsOf(stem);
  const fits = (some: string[]): boolean => suits(readUnit(some), measure);
  const from = words.findIndex((_, i) => fits(words.slice(i)));
  const leading = from !== 0 && words.length > 1 && fits([words[0]]) ? [words[0]] : [];
  return [...unit, ...leading, ...(from < 0 ? [] : words.slice(from))];
}

/** Gives the column that a header means, with or without a unit. */
export function headerMatcher(columns: Columns, settings?: TableSettings): (cell: Cell) => string | undefined {
  const match = matcher(columns, settings);
  return (cell) => (/\p{L}/u.test(String(cell)) || settings?.columns ? match(cell)?.name : undefined);
}

/** The unit of the column at `place`, by the user's mapping, its header or the row of units. */
export function unitWordsAt(table: Headed, place: number, name: string, column: Column): string[] {
  const cell = table.header.cells[place];
  const words = matcher({ [name]: column }, table.settings)(cell)?.unit ?? unitWordsIn(cell, column.measure);
  // A header such as "Litres sold" is a synonym and a unit at once.
  const named = isOfStock(column.measure) ? measuresAmong(wordsOf(String(cell))) : [];
  return [words, wordsOf(String(table.units?.[place] ?? "")), named].find(({ length }) => length > 0) ?? [];
}

/** Whether a row below the header holds only units. A label that is merged over both rows stands in both. */
export function isUnitsRow({ cells }: Row, header: Row): boolean {
  const first = header.cells.findIndex((cell) => cell !== "");
  const isUnit = (cell: Cell): boolean =>
    !/%/.test(String(cell)) && !/^\W*\d(?!0*[,.' ]?00\D*\p{L}|00)/u.test(String(cell));
  const isUnlabelled = /^(|-|[([].*[)\]])$/.test(String(cells[first])) || cells[first] === header.cells[first];
  return isUnlabelled && cells.every((cell, place) => cell === header.cells[place] || isUnit(cell));
}

/** The number of different columns that a row names. */
export function countNamed(cells: Cell[], meaningOf: (cell: Cell) => string | undefined): number {
  return new Set(cells.map(meaningOf).filter((name) => name !== undefined)).size;
}

/** The question which of several headers means a column. */
export function whichHeader({ source, header }: Headed, places: number[], name: string, doubt: string): TableFault {
  const headers = places.slice(0, 6).map((place) => header.cells[place]);
  const place = { source, row: header.line };
  if (new Set(headers.map(headerKey)).size < headers.length && headers.some((a, i) => i && isSameHeader(a, headers[0])))
    return { ...place, text: `${doubt} Call the right one "${name}", and only that one.` };
  const choices = headers.map((cell) => meaning(`it is ${shown(cell)}`, cell, name));
  return question(place, doubt, choices);
}

export function missingColumn({ source, header }: Headed, name: string, spare: Cell[]): TableFault {
  const remedy = `Add it, or say which it is with --column "HEADER=${name}" (in a scenario, tables.columns).`;
  return {
    source,
    row: header.line,
    text: `there is no column "${name}". The headers are ${someOf(filled(header.cells))}. ${remedy}`,
    choices: filled(spare).map((cell) => meaning(`it is ${shown(cell)}`, cell, name)),
  };
}

/** A height or a value is a poorer reading of a quantity than a column beside it that is neither. */
function standing({ rank, unit }: Match, { measure }: Column): number {
  const kind = isOfStock(measure) && rank < RANKS.mapped ? readUnit(unit).of?.kind : undefined;
  return kind === "length" || kind === "money" ? rank / 10 : rank;
}

/**
 * Where each of `columns` stands. Throws if a required one is missing, or if it is unclear which header is meant.
 * `found` holds the columns that their values have given away, which only a mapping overrules.
 */
export function locateColumns(table: Headed, columns: Columns, found = new Map<string, number>()): Map<string, number> {
  const { cells } = table.header;
  const matches = cells.map(matcher(columns, table.settings));
  for (const [name, place] of found) {
    if (mappedMeaning(cells[place], table.settings) === undefined)
      matches[place] = { name, rank: RANKS.mapped - 0.5, unit: [] };
  }
  const places = new Map<string, number>();
  const faults: TableFault[] = [];
  for (const [name, column] of Object.entries(columns)) {
    // A table without ids goes by its names.
    const byName = column.required && column.type === "text" && !matches.some((match) => match?.name === name);
    if (byName) for (const match of matches) if (match?.name === "name") match.name = name;
    const ranks = matches.map((match) => (match?.name === name ? standing(match, column) : 0));
    const top = ranks.reduce((a, b) => Math.max(a, b), 0);
    const best = top === 0 ? [] : [...ranks.keys()].filter((place) => ranks[place] === top);
    if (best.length > 1) {
      const headers = someOf(best.map((place) => cells[place]));
      const ignored = Object.fromEntries(best.map((place) => [cells[place], IGNORE]));
      const fallback = top <= RANKS.withUnit && { fallback: { label: "none does", settings: { columns: ignored } } };
      faults.push({ ...whichHeader(table, best, name, `the headers ${headers} each mean ${name}.`), ...fallback });
    } else if (best.length === 1) places.set(name, best[0]);
    else if (column.required) {
      const spare = cells.filter((_, place) => !matches[place]);
      faults.push(missingColumn(table, name, spare));
    }
  }
  if (faults.length > 0) throw new TableError(faults);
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

export const UNIT_HEADERS = [
  "uom",
  "unit of measure",
  "unit of measure code",
  "sales unit",
  "einheit",
  "mengeneinheit",
  "unite",
  "unidad",
  "单位",
];
