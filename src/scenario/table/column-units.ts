import { shown } from "./cells.ts";
import { factorOf, givenSize, inOneUnit, isOfStock, stockUnitOf } from "./conversion.ts";
import { meaning, type Place, question, TableError, type TableFault } from "./faults.ts";
import { type Columns, headerMatcher, IGNORE, mappedMeaning, UNIT_HEADERS, unitWordsAt } from "./headers.ts";
import { placeOf, type Table } from "./table.ts";
import { isUnitName, readUnit, type Unit, unitOrPack } from "./units.ts";

/** How a table's columns are brought to one unit of stock, to hours and to days. */
export interface ColumnUnits {
  factors: Map<string, number>;
  /** The columns whose unit the file or the user states. */
  stated: Set<string>;
  /** The unit of stock, if any column names one. */
  unit: string | undefined;
}

/** The question about a column of quantities that is given as a height or in money. */
export function heightOrMoney(place: Place, name: string, unit: Unit): TableFault {
  const header = place.column as string;
  if (unit.kind === "money") {
    const doubt = `the figures are in ${unit.name}, so they may be a value and not a quantity. Give a column of quantities.`;
    const cash = meaning("the stock itself is money, as in a cash machine", header, name);
    return question(place, doubt, [cash], cash);
  }
  const text =
    `the figures are in ${unit.name}, which is a height and not a quantity. Give the volume from the tank's chart. ` +
    `If every ${unit.name} holds the same N units of stock, give --unit ${unit.name}=N. In a scenario, the key is tables.units.`;
  const fallback = { label: `all stock is measured in ${unit.name}`, settings: { units: { [unit.name]: 1 } } };
  return { ...place, text, units: [unit.name], fallback };
}

export function unclearUnit(place: Place, name: string, words: string[]): TableFault {
  const header = place.column as string;
  const doubt = `the unit ${shown(words.join(" "))} cannot be converted to that of ${name} for certain. Give plain units, hours and days, or state another unit, as in "${name} (per week)" or "(min)".`;
  const plain = meaning("the figures need no converting", header, `${name} (units)`);
  const { scale, period } = readUnit(words);
  const mayBePlain = scale === 1 && (period?.size ?? 24) === 24;
  const choices = [plain, meaning("the column is something else", header, IGNORE)];
  return question(place, doubt, choices, mayBePlain ? plain : undefined);
}

/** Reads the unit of each located column. Throws the questions about those that cannot be converted for certain. */
export function columnUnits(table: Table, columns: Columns, places: Map<string, number>): ColumnUnits {
  const { header, settings } = table;
  const faults: TableFault[] = [];
  const numeric = [...places].filter(([name]) => ["number", "hour"].includes(columns[name].type));
  const read = numeric.map(([name, place]) => {
    const { measure } = columns[name];
    const words = unitWordsAt(table, place, name, columns[name]);
    const stated = readUnit(words);
    // An hour of the day may say so, as in "Window start (hh:mm)".
    const isClock = columns[name].type === "hour" && !measure && stated.of?.name === "h";
    const factor = isClock ? 1 : factorOf(stated, measure);
    if (factor === undefined) faults.push(unclearUnit(placeOf(table, header, place), name, words));
    return { name, place, measure, words, factor: factor ?? 1, unit: stockUnitOf(stated, measure) };
  });
  // Sites whose capacity is money hold cash.
  const holdsCash = read.some(({ name, unit }) => name === "capacity" && unit?.kind === "money");
  for (const { name, place, measure, unit } of read) {
    if (!unit || !isOfStock(measure) || (unit.kind !== "length" && (unit.kind !== "money" || holdsCash))) continue;
    if (givenSize(unit, settings) === undefined && mappedMeaning(header.cells[place], settings) === undefined)
      faults.push(heightOrMoney(placeOf(table, header, place), name, unit));
  }
  if (faults.length > 0) throw new TableError(faults);
  const counted = read.filter(({ unit }) => unit);
  const names = counted.map(({ unit }) => (unit as Unit).name);
  const { sizes, base } = inOneUnit({ source: table.source, row: header.line }, names, settings);
  for (const [i, column] of counted.entries()) column.factor *= isOfStock(column.measure) ? sizes[i] : 1 / sizes[i];
  return {
    factors: new Map(read.map(({ name, factor }) => [name, factor])),
    stated: new Set(read.filter(({ words }) => words.length > 0).map(({ name }) => name)),
    unit: base,
  };
}

/**
 * The size of each row's unit in the unit of stock, where a column of units says what the rows count in. Products may
 * each have their own unit, so theirs are converted only if the unit of stock is set.
 */
export function rowUnits(table: Table, hasProducts: boolean): { place: number; sizes: number[] } | undefined {
  const { header, rows, settings } = table;
  const place = header.cells
    .map(headerMatcher({ unit: { type: "text", synonyms: UNIT_HEADERS } }, settings))
    .indexOf("unit");
  if (place < 0) return undefined;
  const at = placeOf(table, header, place);
  const names = [...new Set(rows.map(({ cells }) => String(cells[place])))].filter(Boolean);
  const height = names
    .map(unitOrPack)
    .find((unit) => unit.kind === "length" && givenSize(unit, settings) === undefined);
  if (height) throw new TableError([heightOrMoney(at, "stock", height)]);
  if (names.includes("%"))
    throw new TableError([
      { ...at, text: 'some figures are percentages. Give those in a column "fill", with the sign.' },
    ]);
  const isSet = Object.keys(settings.units ?? {}).length > 0;
  const isUnit = (name: string): boolean => isUnitName(name) || givenSize(unitOrPack(name), settings) !== undefined;
  if ((hasProducts && !isSet) || !names.some(isUnit)) return undefined;
  const { sizes } = inOneUnit(at, names, settings);
  return { place, sizes: rows.map(({ cells }) => sizes[names.indexOf(String(cells[place]))] ?? 1) };
}
