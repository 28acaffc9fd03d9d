import { WEEKDAYS } from "../model/calendar.ts";
import { asShare } from "./fields.ts";
import type { DepotRow, SiteRow, SupplierRow } from "./schema.ts";
import type { Cell } from "./table/cells.ts";
import { splitHeader } from "./table/headers.ts";
import { type Column, NAME_HEADERS, PRODUCT_HEADERS, SITE_HEADERS } from "./table/index.ts";
import { possibleValues } from "./table/numbers.ts";

// How the fields of a row appear in a table, with the headers that people give them.

const number = (...synonyms: string[]): Column => ({ type: "number", synonyms });
/** A percentage is refused here, since 80% is not 0.8 units. */
const units = (...synonyms: string[]): Column => ({ type: "number", synonyms, units: true, measure: "quantity" });
const rate = (...synonyms: string[]): Column => ({ ...units(...synonyms), measure: "rate" });
const position = (...synonyms: string[]): Column => ({ ...number(...synonyms), measure: "position" });
const text = (...synonyms: string[]): Column => ({ type: "text", synonyms });
const hour = (...synonyms: string[]): Column => ({ type: "hour", synonyms });
/** For a header that lists also use for remarks, such as "chilled" under "Shelf life". */
const ifFigures = (column: Column): Column => ({ ...column, holds: /^\D{0,3}\d/ });

function location(idHeaders: string[]): Record<"id" | "name" | "x" | "y" | "lat" | "lon", Column> {
  return {
    id: { type: "text", synonyms: idHeaders, required: true },
    name: text(...NAME_HEADERS),
    x: position("x coord", "x coordinate", "easting"),
    y: position("y coord", "y coordinate", "northing"),
    lat: position("latitude", "breite", "breitengrad", "纬度"),
    lon: position("longitude", "lng", "long", "länge", "längengrad", "经度"),
  };
}

const factors = Object.fromEntries(WEEKDAYS.map((day) => [`factor_${day}`, number(`${day} factor`)])) as Record<
  `factor_${(typeof WEEKDAYS)[number]}`,
  Column
>;

const serviceTime: Column = { ...hour("service", "service hours", "stop time", "unloading time"), measure: "duration" };

/** A "Fill rate" may also be that of a pump, in litres a minute, or a word such as "slow". */
function holdsShares(cells: Cell[], header: Cell): boolean {
  if (/target/i.test(String(header))) return true;
  const isShare = (cell: Cell): boolean => possibleValues(cell).some((value) => Number(asShare(value)) <= 1);
  const hasUnit = splitHeader(header).unit.some((word) => !/^(%|percent|pct)$/.test(word));
  return !hasUnit && 2 * cells.filter(isShare).length >= cells.length;
}

export const SITE_COLUMNS: Record<keyof SiteRow, Column> = {
  ...location(SITE_HEADERS),
  product: text(...PRODUCT_HEADERS),
  kind: text(),
  demand_mean: rate(
    "demand",
    "mean",
    "mean demand",
    "average demand",
    "avg demand",
    "daily demand",
    "demand per day",
    "daily sales",
    "average sales",
    "avg daily sales",
    "average daily sales",
    "sales per day",
    "daily usage",
    "daily consumption",
    "bedarf",
    "verbrauch",
    "demande",
    "demanda",
    "需求均值",
  ),
  demand_sd: {
    ...units("sd", "std", "stdev", "std dev", "standard deviation", "demand std", "demand stdev", "sd demand"),
    measure: "deviation",
  },
  distribution: text("demand distribution", "dist"),
  demand_values: text(),
  presence: number("presence probability", "probability"),
  zero_inflation: number(),
  ...factors,
  trend: { ...number(), holds: /\d/ },
  season: { ...text(), holds: /^[\d.,;\s]+[,;\s][\d.]+$/ },
  return_mean: rate("returns", "pickup", "mean returns"),
  return_sd: { ...number(), measure: "deviation" },
  holding_cost: {
    ...units("holding", "carrying cost", "storage cost", "unit holding cost", "持有成本"),
    measure: "daily cost",
  },
  stockout_cost: {
    measure: "cost",
    ...number("stockout", "shortage cost", "penalty", "penalty cost", "backorder cost", "lost sale cost", "缺货损失"),
  },
  fill_rate: { ...number("target fill rate", "fill rate target"), holds: holdsShares },
  capacity: units(
    "tank capacity",
    "tank size",
    "tank",
    "tank volume",
    "max capacity",
    "storage",
    "storage capacity",
    "max stock",
    "maximum stock",
    "max inventory",
    "容量",
    "kapazität",
    "tankgröße",
    "库容",
    "罐容",
  ),
  capacity_days: { ...number(), measure: "days" },
  initial_stock: units(
    "opening stock",
    "starting stock",
    "initial inventory",
    "stock",
    "current stock",
    "on hand",
    "stock level",
    "inventory",
  ),
  shelf_life: ifFigures({ ...number("shelf life days"), measure: "days" }),
  waste_cost: ifFigures({ ...number(), measure: "cost" }),
  case_size: ifFigures(units()),
  min_delivery: ifFigures(units("minimum delivery")),
  dead_stock: ifFigures(units()),
  lead_time: { ...number("lead time days"), measure: "days" },
  delivery_days: text(),
  service_time: serviceTime,
  earliest: hour("window start", "earliest delivery", "ready time"),
  latest: hour("window end", "latest delivery", "due time"),
  windows: { ...text("time windows", "delivery windows"), holds: /\d\D|\D\d|\d{5}/ },
  service_per_unit: { ...hour(), measure: "duration" },
  release: hour("release time"),
  vehicle_types: text("vehicle type", "allowed vehicles", "allowed types", "truck types"),
  depots: text("allowed depots"),
  reorder_point: units("reorder level", "rop"),
  order_up_to: units("order up to level"),
  zone: text(),
};

/** In a fleet without types, a header such as "Vehicle type" is a remark and no rule. */
export function siteColumns(hasTypes: boolean): Record<string, Column> {
  return hasTypes ? SITE_COLUMNS : { ...SITE_COLUMNS, vehicle_types: text("allowed vehicles", "allowed types") };
}

export const DEPOT_COLUMNS: Record<keyof DepotRow, Column> = {
  ...location(["depot", "depot id", "dock", "dock id", "code"]),
  vehicles: number("trucks"),
  products: text("product"),
  initial_stock: ifFigures(units()),
  supply: ifFigures(rate("daily supply")),
  capacity: ifFigures(units()),
  holding_cost: ifFigures({ ...units(), measure: "daily cost" }),
  reorder_point: ifFigures(units()),
  order_up_to: ifFigures(units()),
  lead_time: ifFigures({ ...number(), measure: "days" }),
};

export const SUPPLIER_COLUMNS: Record<keyof SupplierRow, Column> = {
  ...location(["supplier", "supplier id", "code"]),
  product: text(...PRODUCT_HEADERS),
  supply: rate("daily supply"),
  service_time: serviceTime,
  depots: text("dock", "docks", "depot"),
};
