// Which column of a history holds the quantity sold: by its name, its unit, its values and its neighbours.
import { sum } from "../../model/amounts.ts";
import { type Cell, type Row, shown, someOf } from "./cells.ts";
import { heightOrMoney } from "./column-units.ts";
import { givenSize } from "./conversion.ts";
import { ask, meaning, TableError, type TableFault } from "./faults.ts";
import { headerKey, missingColumn, splitHeader, unitWordsIn, whichHeader } from "./headers.ts";
import { isNumber, median, numbersIn, shareOf } from "./sample.ts";
import { placeOf, type Table } from "./table.ts";
import { readUnit, type Unit, unitOrPack, wordsOf } from "./units.ts";

const QUANTITY_WORDS = [
  ...["quantity", "qty", "sold", "demand", "units", "volume", "litres", "liters", "gallons", "consumption", "usage"],
  ...["menge", "absatz", "quantite", "cantidad", "销量", "数量"],
];
/** These may name the takings as well. */
const SALES_WORDS = ["sales", "ventes", "ventas"];
const QUANTITY_PHRASES = [
  "units sold",
  "quantity sold",
  "qty sold",
  "litres sold",
  "liters sold",
  "sales quantity",
  "sales volume",
];
export const QUANTITY_HEADERS = [...QUANTITY_WORDS, ...QUANTITY_PHRASES, ...SALES_WORDS];

// Words only break ties and raise doubts. Figures that look like money do so under any header.
const MONEY =
  /^(revenue|turnover|takings|value|price|cost|margin|tax|vat|umsatz|betrag|preis|montant|prix|importe|precio)$|wert$|金额|销售额/;
const NOT_SALES =
  /^(stock|inventory|level|balance|remaining|capacity|returned|returns|hand|ullage|dip|customers|visitors|footfall)$|bestand$|库存/;
/** These say that goods went out, where "quantity" and "volume" may as well be in stock, forecast or wasted. */
const GONE_OUT =
  /^(sales?|sold|demand|consum|usage|invoiced|billed|dispensed|ventes|vend|ventas|verk|absatz|faktur)|销量/;
const IDENTIFIER = /^(no|nr|id|code|number|week|month|year|day|weekday|hour)$|(nummer|nr)$/;

/** How surely a header names the quantity. */
const RANKS = { named: 3, hinted: 2, sales: 1, unknown: 0, other: -1 };

interface Candidate {
  place: number;
  header: Cell;
  rank: number;
  values: number[];
  unit: Unit | undefined;
}

/** Whether a header is one of the usual names of the quantity sold. */
export function namesQuantity(header: Cell): boolean {
  const key = headerKey(splitHeader(header).stem);
  return QUANTITY_HEADERS.some((name) => headerKey(name) === key);
}

/** Whether a header says that its figures went out. */
export function namesSales(header: Cell): boolean {
  return wordsOf(String(header)).some((word) => GONE_OUT.test(word));
}

function rankOf(header: Cell, unit: Unit | undefined): number {
  const { stem } = splitHeader(header);
  const words = wordsOf(stem);
  if (unit?.kind === "money" || unit?.kind === "length" || /[%％]|percent/i.test(String(header))) return RANKS.other;
  if ([...QUANTITY_WORDS, ...QUANTITY_PHRASES].some((name) => headerKey(name) === headerKey(stem))) return RANKS.named;
  if (SALES_WORDS.includes(headerKey(stem))) return unit ? RANKS.named : RANKS.sales;
  if (words.some((word) => MONEY.test(word) || NOT_SALES.test(word))) return RANKS.other;
  const isHinted = words.some((word) => QUANTITY_WORDS.some((known) => word.endsWith(known)));
  return isHinted || (unit && unit.kind !== "time") ? RANKS.hinted : RANKS.unknown;
}

/** The unit in a header, in its cells' currency signs, or in the row of units. */
function unitOf(table: Table, rows: Row[], place: number): Unit | undefined {
  const header = table.header.cells[place];
  const words = [...unitWordsIn(header, "quantity"), ...wordsOf(String(table.units?.[place] ?? ""))];
  const sign = rows.map(({ cells }) => /\p{Sc}/u.exec(String(cells[place]))?.[0]).find(Boolean) ?? "";
  const last = readUnit([...wordsOf(String(header)).slice(-1), ...wordsOf(sign)].reverse()).of;
  return readUnit(words).of ?? (last?.kind === "money" ? last : undefined);
}

/** The typical relative change between one figure of a site and its next. */
function unsteadiness(series: number[][], valueAt: (row: number) => number): number {
  const steps = series.flatMap((rows) =>
    rows.slice(1).map((row, i) => Math.abs(Math.log(valueAt(row) / valueAt(rows[i])))),
  );
  const finite = steps.filter(Number.isFinite);
  return finite.length < 4 ? Number.NaN : median(finite);
}

/** How much the ratio of two columns changes, as a share of how much they do. It is near 0 for a quantity and its value. */
function looseness(series: number[][], { values: first }: Candidate, { values: second }: Candidate): number {
  return unsteadiness(series, (row) => first[row] / second[row]) / unsteadiness(series, (row) => first[row]);
}

const [TIGHT, RELATED] = [0.15, 0.5];

/** Whether two columns rise and fall together, beyond chance, as takings do with the items of a mixed basket. */
function moveTogether(series: number[][], { values: first }: Candidate, { values: second }: Candidate): boolean {
  const signs = series
    .flatMap((rows) =>
      rows.slice(1).map((row, i) => Math.sign((first[row] - first[rows[i]]) * (second[row] - second[rows[i]]))),
    )
    .filter(Boolean);
  return sum(signs) > Math.max(0.3 * signs.length, 3 * Math.sqrt(signs.length));
}

function isWhole({ values }: Candidate): boolean {
  return !values.some((value) => value % 1 > 0);
}

function hasCents({ values }: Candidate): boolean {
  const known = values.filter(Number.isFinite);
  const isInCents = known.every((value) => Math.abs(100 * value - Math.round(100 * value)) < 1e-6);
  return isInCents && known.some((value) => Math.abs(10 * value - Math.round(10 * value)) > 1e-6);
}

/** Where one column is another times a steadier one with decimals, those are the value and the price. */
function valuesAndPrices(series: number[][], all: Candidate[]): Set<Candidate> {
  const found = new Set<Candidate>();
  const unsteady = all.map(({ values }) => unsteadiness(series, (row) => values[row]));
  for (const [p, price] of all.entries()) {
    if (!price.values.some((value) => value % 1 > 0)) continue;
    for (const [q, quantity] of all.entries()) {
      if (!(unsteady[p] < RELATED * unsteady[q])) continue;
      for (const value of all.filter((other) => other !== price && other !== quantity)) {
        const errors = value.values.map((each, i) => Math.abs(each / (price.values[i] * quantity.values[i]) - 1));
        if (median(errors.filter(Number.isFinite)) < 0.003) found.add(value).add(price);
      }
    }
  }
  return found;
}

/** A document's number, or something that each site has one of, such as its postcode. */
function isLabel(series: number[][], { header, values }: Candidate): boolean {
  const isSerial =
    values.length > 3 && values.every((value, i) => value % 1 === 0 && (i === 0 || value >= values[i - 1]));
  const isFixed =
    series.some(({ length }) => length > 3) &&
    series.every((rows) => rows.every((row) => values[row] === values[rows[0]]));
  return isSerial || isFixed || IDENTIFIER.test(wordsOf(String(header)).at(-1) ?? "");
}

function askWhich(table: Table, rivals: Candidate[], doubt: string): never {
  const places = rivals.map(({ place }) => place);
  throw new TableError([withNamed(table, whichHeader(table, places, "quantity", doubt))]);
}

/** Gives a question the fallback of the one column that has a usual name of the quantity, if there is one. */
function withNamed({ header }: Table, fault: TableFault): TableFault {
  const named = header.cells.filter(namesQuantity);
  const exact = named.filter((cell) => headerKey(cell) === "quantity");
  const [only, other] = exact.length > 0 ? exact : named;
  if (only === undefined || other !== undefined) return fault;
  return { ...fault, fallback: meaning(`the quantity is ${shown(only)}`, only, "quantity") };
}

/** "Sales" beside a column that rises and falls with it is the value of that column, or the other way round. */
function salesOrNeighbour(table: Table, series: number[][], sales: Candidate, others: Candidate[]): Candidate {
  // Takings may include other goods, and so follow the quantity only loosely.
  const isRival = (other: Candidate): boolean =>
    hasCents(sales) && (other.rank === RANKS.hinted || (isWhole(other) && moveTogether(series, sales, other)));
  const related = others.filter((other) => looseness(series, sales, other) < RELATED || isRival(other));
  const [first] = related;
  if (!first && hasCents(sales))
    table.notes.push(
      `${shown(sales.header)} is taken for a quantity. It has two decimals, so check that it is not money.`,
    );
  if (!first || (isWhole(sales) && related.every((other) => hasCents(other) && other.rank < RANKS.hinted)))
    return sales;
  if (related.length === 1 && first.rank === RANKS.hinted && hasCents(sales) && looseness(series, sales, first) < TIGHT)
    return first;
  const doubt = `${shown(sales.header)} may be the value in money of ${shown(first.header)}, or the other way round.`;
  return askWhich(table, [...related, sales], doubt);
}

/** Asks where a neighbour may be the quantity sold, or a part of it, though `best` has the better header. */
function askOfNeighbours(table: Table, series: number[][], best: Candidate, others: Candidate[]): void {
  const apart = others.filter((other) => !(looseness(series, best, other) < TIGHT));
  const packs = apart.filter(
    (other) =>
      other.unit?.kind === "pack" &&
      readUnit(wordsOf(String(other.header))).unknown.length === 0 &&
      !moveTogether(series, best, other),
  );
  if (packs.length > 0 && !namesSales(best.header)) {
    const doubt = `${shown(best.header)} may count only what was sold beside ${shown(packs[0].header)}. If so, add them up in one column.`;
    askWhich(table, [best, ...packs], doubt);
  }
  const isQualified = wordsOf(String(best.header)).some(
    (word) => !/^(net|total|fuel)$/.test(word) && !QUANTITY_WORDS.includes(word) && readUnit([word]).unknown.length > 0,
  );
  if (best.rank !== RANKS.hinted || !isQualified || namesSales(best.header)) return;
  const rivals = [best, ...apart.filter(({ rank }) => rank === RANKS.unknown)];
  if (rivals.length > 1)
    askWhich(table, rivals, `any of ${someOf(rivals.map(({ header }) => header))} may be the quantity sold.`);
}

/** The currency of a column that holds nothing else. It is that of the figures, if the table has only one kind. */
function currencyBeside(table: Table, rows: Row[]): Unit | undefined {
  const units = table.header.cells.map((_, place) => {
    const first = String(rows[0].cells[place]);
    const isCode = /^([A-Z]{3}|\p{Sc})$/u.test(first);
    return isCode && shareOf(rows, place, (cell) => cell === first) > 0.9 ? unitOrPack(first) : undefined;
  });
  return units.find((unit) => unit?.kind === "money");
}

/** No header names a quantity, so the figures have to. */
function unnamed(table: Table, series: number[][], open: Candidate[], money: Candidate[]): Candidate {
  const priced = open.filter((each) => money.some((value) => looseness(series, value, each) < TIGHT));
  if (priced.length === 1 && !(hasCents(priced[0]) && open.length > 1)) return priced[0];
  if (open.length + money.length > 1)
    askWhich(
      table,
      [...open, ...money],
      `any of ${someOf([...open, ...money].map(({ header }) => header))} may be the quantity sold.`,
    );
  const [only] = open;
  if (hasCents(only)) {
    const doubt =
      "the figures have two decimals, so they may be money and not a quantity. Give a column of quantities.";
    ask(placeOf(table, table.header, only.place), doubt, [meaning("they are the quantity", only.header, "quantity")]);
  }
  return only;
}

/**
 * The column of the quantity sold, among those that are `free`. `series` groups the sample's `rows` by site and product,
 * and `stockUnit` is the unit that the sites' stock is known to be in. Asks where two readings remain.
 */
export function quantityColumn(
  table: Table,
  rows: Row[],
  free: number[],
  series: number[][],
  stockUnit?: string,
): number {
  const exact = free.filter((place) => /^quantity$/i.test(String(table.header.cells[place])));
  if (exact.length === 1) return exact[0];
  const described = free.map((place): Candidate => {
    const [header, unit] = [table.header.cells[place], unitOf(table, rows, place)];
    const isStock =
      unit &&
      (givenSize(unit, table.settings) !== undefined || (stockUnit && unit.name === unitOrPack(stockUnit).name));
    const rank = rankOf(header, unit);
    return {
      place,
      header,
      unit,
      rank: isStock && rank < 0 && /money|length/.test(unit.kind) ? RANKS.hinted : rank,
      values: numbersIn(rows, place),
    };
  });
  const numeric = described.filter(
    ({ place, rank }) => rank === RANKS.named || rank === RANKS.sales || shareOf(rows, place, isNumber) > 0.8,
  );
  const figures = numeric.filter((each) => each.rank !== RANKS.unknown || !isLabel(series, each));
  const all =
    figures.length > 0
      ? figures
      : numeric.filter(({ header }) => !IDENTIFIER.test(wordsOf(String(header)).at(-1) ?? ""));
  const priced = valuesAndPrices(series, all.slice(0, 12));
  const ranked = (rank: number): Candidate[] =>
    all.filter((each) => each.rank === rank && (rank >= RANKS.hinted || !priced.has(each)));
  const [named, hinted, sales, open] = [RANKS.named, RANKS.hinted, RANKS.sales, RANKS.unknown].map(ranked);
  const best = [named, sales, hinted].find(({ length }) => length > 0) ?? [];
  if (best.length > 1)
    askWhich(table, best, `the headers ${someOf(best.map(({ header }) => header))} each mean quantity.`);
  const currency = all.length === 1 && [...sales, ...open].length === 1 ? currencyBeside(table, rows) : undefined;
  if (currency && currency.name !== stockUnit)
    throw new TableError([heightOrMoney(placeOf(table, table.header, all[0].place), "quantity", currency)]);
  if (best === sales) return salesOrNeighbour(table, series, sales[0], [...hinted, ...open]).place;
  if (best.length === 1) {
    askOfNeighbours(
      table,
      series,
      best[0],
      [...hinted, ...open].filter((each) => each !== best[0]),
    );
    return best[0].place;
  }
  const money = all.filter((each) => each.rank === RANKS.other || priced.has(each));
  if (open.length > 0) return unnamed(table, series, open, money).place;
  const stated = money.find(({ unit }) => unit?.kind === "money" || unit?.kind === "length");
  if (stated)
    throw new TableError([heightOrMoney(placeOf(table, table.header, stated.place), "quantity", stated.unit as Unit)]);
  const spare = all.map(({ header }) => header);
  throw new TableError([withNamed(table, missingColumn(table, "quantity", spare))]);
}
