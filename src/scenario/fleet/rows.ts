// Vehicle types and products, from their lists or tables.

import { suggest } from "../../model/errors.ts";
import type { Placed, Reading } from "../findings.ts";
import { checkedRows, type GivenRow, givenRows } from "../row-source.ts";
import { type Overrides, TYPE_PREFIX, withValue } from "../settings/overrides.ts";
import { type Column, PRODUCT_HEADERS, readRecords } from "../table/index.ts";
import { possibleValues } from "../table/numbers.ts";
import { type ProductRow, productRow, type TypeRow, typeRow, UNITS } from "./keys.ts";

export interface FleetRows {
  /** None where the fleet lists no types. */
  types: Placed<TypeRow>[];
  products: Placed<ProductRow>[];
}

const number = (...synonyms: string[]): Column => ({ type: "number", synonyms });
const text = (...synonyms: string[]): Column => ({ type: "text", synonyms });
const hour = (...synonyms: string[]): Column => ({ type: "hour", synonyms });
const span: Column = { ...hour(), measure: "duration" };
const longSpan: Column = { ...span, isLong: true };

/** A key inside a section, such as break.after, is the column break_after. */
const TYPE_COLUMNS: Record<string, Column> = {
  name: { ...text("type", "vehicle type", "vehicle", "truck", "id"), required: true },
  vehicles: number("count", "number", "trucks"),
  capacity: number(),
  compartments: text(),
  unmetered: text(),
  products: text("product"),
  depot: text("base"),
  standing_cost: number(),
  fixed_cost: number(),
  trip_cost: number("cost per trip"),
  cost_per_distance: number("cost per km"),
  cost_per_hour: number("hourly cost"),
  overtime_after: longSpan,
  overtime_cost_per_hour: number("overtime cost"),
  multi_trip: text(),
  range: number(),
  speed: number("speed (km/h)", "km/h"),
  shift: longSpan,
  break_after: longSpan,
  break_hours: { ...span, synonyms: ["break"] },
  loading_time: span,
  start: hour(),
  end: hour(),
  working_days: text(),
  ends_at: text(),
};

const PRODUCT_COLUMNS: Record<string, Column> = {
  name: { ...text("product", ...PRODUCT_HEADERS), required: true },
  release: hour(),
};

type Fields = Record<string, unknown>;

/** What a cell of text stands for. One that cannot be read is kept, for the schema to refuse. */
function fromCell(key: string, cell: unknown): unknown {
  if (typeof cell !== "string") return cell;
  if (key === "unmetered" || key === "multi_trip")
    return /^(yes|true|y|1|x)$/i.test(cell) || (/^(no|false|n|0)$/i.test(cell) ? false : cell);
  if (key !== "compartments") return cell;
  // A size such as 6.000 or 6,000 has two readings.
  const sizeOf = (word: string): unknown => (new Set(possibleValues(word)).size === 1 ? possibleValues(word)[0] : word);
  return cell.split(/(?:,\s|[\s;|+/])+/).map(sizeOf);
}

/** A row of a table in the form of one in a list. */
function nested(values: Fields, dimensions: string[]): Fields {
  const row: Fields = {};
  const put = (section: string, key: string, value: unknown): void => {
    row[section] = { ...(row[section] as object), [key]: value };
  };
  const hasDimensions = dimensions.some((name) => name in values);
  for (const [key, value] of Object.entries(values)) {
    const [, section, inner] = /^(break|overtime)_(.*)/.exec(key) ?? [];
    if (section) put(section, inner, value);
    else if (dimensions.includes(key)) put("capacity", key, value);
    else if (key === "capacity" && hasDimensions) put("capacity", UNITS, value);
    else row[key] = fromCell(key, value);
  }
  return row;
}

/** The dimensions that the products may have: their other keys, or the other headers of their table. */
async function sizeNames({ outline, source }: Reading): Promise<string[]> {
  const { products = [], tables } = outline;
  const names =
    typeof products === "string"
      ? await readRecords(source.open(products), PRODUCT_COLUMNS, tables).then(
          ({ ignored }) => ignored.map((header) => header.toLowerCase()),
          () => [],
        )
      : products.flatMap((row) => Object.keys(Object(row)));
  return [...new Set(names)].filter((name) => !(name in PRODUCT_COLUMNS || name in TYPE_COLUMNS));
}

/** Sets "fleet.types.NAME.KEY" in the rows, wherever they came from. */
function applyOverrides({ findings }: Reading, rows: GivenRow[], overrides: Overrides): void {
  const names = rows.map(({ given }) => String(Object(given).name));
  for (const [key, value] of Object.entries(overrides).filter(([path]) => path.startsWith(TYPE_PREFIX))) {
    const rest = key.slice(TYPE_PREFIX.length);
    const index = names.findIndex((name) => rest.startsWith(`${name}.`));
    if (index < 0) {
      const [name] = rest.split(".");
      const remedy = names.includes(name)
        ? `Name one of its keys, as ${key}.vehicles.`
        : rows.length > 0
          ? suggest(name, names)
          : "List the types under fleet.types.";
      findings.faults.push(`The setting ${key} names no key of a vehicle type. ${remedy}`);
      continue;
    }
    const path = rest.slice(names[index].length + 1).split(".");
    const { given, placeOf } = rows[index];
    rows[index] = {
      ...rows[index],
      given: withValue(given, path, value, key),
      placeOf: (inner) => (inner[0] === path[0] ? `The setting ${key}` : placeOf(inner)),
    };
  }
}

export function dimensionsOf(rows: { capacity?: TypeRow["capacity"] }[]): string[] {
  const named = rows.flatMap(({ capacity }) => (typeof capacity === "object" ? Object.keys(capacity) : []));
  return [...new Set(named)].filter((name) => name !== UNITS);
}

export async function readFleetRows(reading: Reading, overrides: Overrides): Promise<FleetRows> {
  const { fleet = {}, products } = reading.outline;
  const sizes = await sizeNames(reading);
  const columnsFor = (names: string[]): Record<string, Column> =>
    Object.fromEntries(names.map((name) => [name, number(`capacity ${name}`, `${name} capacity`, `max ${name}`)]));
  const given = await givenRows(reading, ["fleet", "types"], fleet.types, { ...TYPE_COLUMNS, ...columnsFor(sizes) });
  const rows =
    typeof fleet.types === "string"
      ? given.map((row) => ({ ...row, given: nested(row.given as Fields, sizes) }))
      : given;
  applyOverrides(reading, rows, overrides);
  const types = checkedRows(reading, typeRow, rows);
  const limited = dimensionsOf([fleet, ...types.map(({ row }) => row)]);
  const productRows = await givenRows(reading, ["products"], products, { ...PRODUCT_COLUMNS, ...columnsFor(limited) });
  return { types, products: checkedRows<ProductRow>(reading, productRow, productRows) };
}
