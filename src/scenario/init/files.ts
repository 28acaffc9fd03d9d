import { stringify } from "yaml";
import type { DailySales } from "../../demand/patterns/sales.ts";
import { WEEKDAYS } from "../../model/calendar.ts";
import { between, type Distances } from "../../model/distances.ts";
import type { Scenario } from "../../model/scenario.ts";
import type { Sheet } from "../../model/table.ts";
import { assumedComment } from "../assumed.ts";
import { SITE_COLUMNS } from "../columns.ts";
import type { FactorRow } from "../dynamics/schema.ts";
import type { DepotRow, SiteRow } from "../schema.ts";
import { csvLines } from "../table/csv.ts";
import { isoDate } from "../table/dates.ts";
import type { History } from "../table/index.ts";
import { joined } from "../table/text.ts";
import { type Draft, emptyShare, type ItemFit, type Listed, significant } from "./draft.ts";
import { isGeographic } from "./sites.ts";
import type { Terms } from "./terms.ts";

const COMMENT_COLUMN = 30;

const FITTED_HEAD = `# Each site's demand is drawn from the distribution in sites.csv. Try:
#   npx milkrun compare scenario.yaml --policy s-S --policy ./policy.ts --out results`;
const REPLAY_HEAD = `# The sales in history.csv, day by day as they happened. Everything else is as in scenario.yaml: change both alike.
#   npx milkrun simulate replay.yaml --policy s-S`;

function flowMap(row: DepotRow): string {
  const given = Object.entries(row).filter(([, value]) => value !== undefined);
  return `{ ${given.map(([key, value]) => `${key}: ${JSON.stringify(value)}`).join(", ")} }`;
}

/** The text of scenario.yaml, or of replay.yaml. */
export function scenarioText(draft: Draft, terms: Terms, replay = false): string {
  const assumed = new Set(draft.assumed.map(({ key }) => key));
  const noted = (text: string, comment: string): string => `${text.padEnd(COMMENT_COLUMN)} # ${comment}`;
  /** A key without a value is written as a comment, with an example to fill in. */
  const line = (key: string, value: string | number | undefined, comment: string, example = ""): string => {
    const indent = key.includes(".") ? "  " : "";
    const name = key.slice(key.indexOf(".") + 1);
    const text = value === undefined ? `${indent}# ${name}: ${example}` : `${indent}${name}: ${value}`;
    const isAssumed = assumed.has(key.replace("site_defaults.", "").replace("depots", "depot"));
    return noted(text, isAssumed ? assumedComment(comment, String(value ?? "none")) : comment);
  };
  const listed = (indent: string, key: string, rows: { row: object }[] = [], comment = ""): string[] =>
    rows.length === 0
      ? []
      : [
          noted(`${indent}${key}:`, comment),
          ...rows.map(({ row }) => `${indent}  - ${stringify(row, { collectionStyle: "flow", lineWidth: 0 }).trim()}`),
        ];
  const { costPerDistance = 1, fixedCost = 0, vehicles, shift, openingHours } = draft.options;
  const types = draft.fleet?.types ?? [];
  const isOwn = (key: "cost_per_distance" | "fixed_cost"): boolean =>
    types.length > 0 && types.every(({ row }) => row[key] !== undefined);
  const depots = draft.depots.map(flowMap);
  const measure = isGeographic(draft) ? "haversine" : "euclidean";
  const { trend, season, holidays, smoothing } = draft.fitted?.demand ?? {};
  const flow = (value: object): string => stringify(value, { flow: true, lineWidth: 0 }).trim();
  const lineIf = (key: string, value: string | number | undefined, comment: string): string[] =>
    value === undefined ? [] : [line(key, value, comment)];
  const rates = lineIf("demand.smoothing", smoothing && flow(smoothing), "Spells and drift, and how forecasts learn.");
  const demand = replay
    ? [
        "demand:",
        "  history: history.csv",
        line("demand.replay", "true", "The run is as long as the history."),
        ...rates,
      ]
    : [
        ...lineIf(
          "start",
          draft.fitted?.patterns.length ? draft.fitted.start : undefined,
          "Day 1: the day after the history.",
        ),
        line("days", 365, "The length of a run."),
        line("seed", 1, "The same seed gives the same demand."),
        "demand:",
        line("demand.variability", 1, "Multiplies every site's variance."),
        ...lineIf("demand.trend", trend, "Growth in a year."),
        ...lineIf("demand.holidays", holidays && "holidays.csv", "Fitted factors by date. Give your own as factors."),
        ...lineIf(
          "demand.history",
          smoothing && "history.csv",
          "Simulated days draw on its surprises, at all sites at once.",
        ),
        ...rates,
        ...lineIf("demand.season", season && flow(season), "Factors for the weeks of the year."),
      ];
  const { unit, options } = draft;
  const units = { ...(unit && { [unit]: 1 }), ...options.tables?.units };
  const ofHistory = (replay || smoothing) && { sales: "daily", blanks: "unknown" };
  const tables = { ...(Object.keys(units).length > 0 && { units }), ...ofHistory };
  return `${[
    "# yaml-language-server: $schema=scenario.schema.json",
    replay ? REPLAY_HEAD : FITTED_HEAD.replace("policy.ts", draft.options.python ? "policy.py" : "policy.ts"),
    ...(assumed.size > 0
      ? [
          "# Values marked ASSUMED were not in your files. Results say so until you replace the value, or delete the mark.",
        ]
      : []),
    "version: 1",
    "",
    line("sites", "sites.csv", "A row a site: position, demand, capacity and initial stock."),
    ...["capacity", "initial_stock", "demand_mean", "distribution"]
      .flatMap((column) => draft.assumed.filter(({ key }) => key === column))
      .map(({ key, value, basis }) => `# ASSUMED in sites.csv: ${key} is ${value} (${basis}).`),
    noted("site_defaults:", "For the sites that leave a cell blank."),
    line("site_defaults.holding_cost", terms.holding_cost, "For a unit in stock overnight.", "0.1"),
    line("site_defaults.stockout_cost", terms.stockout_cost, "For a unit of demand that is not met.", "5"),
    line("lead_time", 0, "Days from the decision to the delivery, for the sites that give none."),
    line("shortage", "lost", "lost, backlog or emergency."),
    line(
      "opening_hours",
      openingHours && `[${openingHours.join(", ")}]`,
      "When sites sell; else all day. Needs speed.",
      "[6, 22]",
    ),
    "",
    ...demand,
    "",
    depots.length === 1
      ? line("depot", depots[0], "Where every trip starts and ends.")
      : line("depots", `[${depots.join(", ")}]`, "Where trips start and end."),
    line(
      "distances",
      draft.options.distances ? "distances.csv" : measure,
      "euclidean (x, y), haversine (lat, lon; km), or a matrix file.",
    ),
    ...(draft.hasDurations ? [line("durations", "durations.csv", "Travel times in hours.")] : []),
    ...(draft.options.distances ? [] : [line("detour", terms.detour, "Road distance over straight distance.", "1.3")]),
    "",
    "fleet:",
    line("fleet.capacity", terms.vehicleCapacity, "The load of one vehicle, in the unit of demand.", "100"),
    line(
      "fleet.cost_per_distance",
      isOwn("cost_per_distance") ? options.costPerDistance : costPerDistance,
      "In the currency of the other costs.",
      "1",
    ),
    line(
      "fleet.fixed_cost",
      isOwn("fixed_cost") ? options.fixedCost : fixedCost,
      "For each vehicle used on a day.",
      "0",
    ),
    line("fleet.vehicles", vehicles, "Unlimited without a number.", "4"),
    line("fleet.speed", terms.speed, "Distance an hour. With it, vehicles take time.", "50"),
    line("fleet.start", undefined, "When vehicles start; else when sites open. Needs speed.", "5"),
    line("fleet.shift", shift, "The hours a vehicle may work. Needs speed.", "10"),
    line(
      "fleet.multi_trip",
      shift === undefined ? undefined : "true",
      "A vehicle may reload and go out again.",
      "true",
    ),
    ...listed("  ", "types", draft.fleet?.types, "The keys above are their defaults. One without vehicles is hired."),
    ...listed("", "products", draft.fleet?.products, "What one unit of each takes up."),
    ...(Object.keys(tables).length > 0
      ? ["", line("tables", flow(tables), "How to read the history and each morning's stock.")]
      : []),
  ].join("\n")}\n`;
}

export function sitesSheet(sites: Listed[]): Sheet {
  const fields = Object.keys(SITE_COLUMNS) as (keyof SiteRow)[];
  const used = fields.filter((field) => sites.some(({ row }) => row[field] !== undefined));
  // The long lists go last, where they hide nothing.
  const lists = ["season", "demand_values"];
  const columns = used.toSorted((a, b) => lists.indexOf(a) - lists.indexOf(b));
  const cell = (value: SiteRow[keyof SiteRow] = ""): string | number =>
    Array.isArray(value) ? value.join(" ") : value;
  return { columns, rows: sites.map(({ row }) => columns.map((field) => cell(row[field]))) };
}

/** One item's rows: n/a for a day that is not known, and one row at the end of each period. */
function historyRows(
  { values, unknown, periods = [] }: DailySales,
  dates: string[],
): [string, string | number, number][] {
  const lengths = new Map(periods.map(({ first, days }) => [first, days]));
  const passedOver = new Set(unknown);
  const rows: [string, string | number, number][] = [];
  for (let first = 0; first < dates.length; first += lengths.get(first) ?? 1) {
    const days = lengths.get(first) ?? 1;
    let total = 0;
    for (let day = first; day < first + days; day++) total += passedOver.has(day) ? Number.NaN : (values[day] ?? 0);
    if (Number.isNaN(total)) for (const date of dates.slice(first, first + days)) rows.push([date, "n/a", 1]);
    else rows.push([dates[first + days - 1], Number.isInteger(total) ? total : significant(total, 12), days]);
  }
  return rows;
}

/** The bytes of history.csv, which holds what is known and no estimate. They are made an item at a time, to spare memory. */
export function historyCsv(sites: Listed[], sales: Map<Listed, DailySales>, { start, days }: History): Uint8Array {
  const hasProducts = sites.every(({ row }) => row.product !== undefined);
  const hasPeriods = [...sales.values()].some(({ periods }) => periods?.length);
  const hasCensored = [...sales.values()].some(({ censored }) => censored?.length);
  const first = Date.parse(start) / 86_400_000;
  const dates = Array.from({ length: days }, (_, day) => isoDate(first + day));
  const header = [
    "date",
    "site",
    ...(hasProducts ? ["product"] : []),
    "quantity",
    ...(hasPeriods ? ["days_covered"] : []),
    ...(hasCensored ? ["out_of_stock"] : []),
  ];
  const encoder = new TextEncoder();
  const items = sites.map((site) => {
    const labels = csvLines([[site.row.id, ...(hasProducts ? [site.row.product] : [])].map(String)]).slice(0, -1);
    const rows = historyRows(sales.get(site) ?? { values: [] }, dates);
    const ranOut = new Set(sales.get(site)?.censored?.map((day) => dates[day]));
    const marks = (date: string, covered: number): string =>
      `${hasPeriods ? `,${covered}` : ""}${hasCensored ? `,${Number(ranOut.has(date))}` : ""}`;
    return encoder.encode(
      rows.map(([date, sold, covered]) => `${date},${labels},${sold}${marks(date, covered)}\n`).join(""),
    );
  });
  return joined([encoder.encode(csvLines([header])), ...items]);
}

/** Distances or durations between the scenario's places. "none" stands for a pair without a road. */
export function matrixSheet({ depots, sites }: Scenario, matrix: Distances): Sheet {
  const places = [...depots, ...sites];
  const cell = (value: number): string | number => (value === Infinity ? "none" : value);
  return {
    columns: ["from/to", ...places.map(({ id }) => id)],
    rows: places.map((from) => [from.id, ...places.map((to) => cell(between(matrix, from.place, to.place)))]),
  };
}

export function holidaysSheet(rows: FactorRow[]): Sheet {
  const columns = (["date", "name", "factor", "product", "sites"] as const).filter((key) =>
    rows.some((row) => row[key] !== undefined),
  );
  const cell = (value: FactorRow[keyof FactorRow] = ""): string | number =>
    Array.isArray(value) ? value.join("; ") : value;
  return { columns, rows: rows.map((row) => columns.map((key) => cell(row[key]))) };
}

export function fitSheet(fits: ItemFit[]): Sheet {
  const factors = WEEKDAYS.map((day) => `factor_${day}`);
  return {
    columns: [
      "site",
      "product",
      "distribution",
      "demand_mean",
      "demand_sd",
      "presence",
      ...factors,
      "days",
      "paused_days",
      "gap",
      "fit",
      "drifts",
      "zero_inflation",
    ],
    rows: fits.map(({ site, product = "", demand, presence, days, pausedDays, gap, verdict, drifts }) => [
      site,
      product,
      demand.distribution,
      ...[demand.mean, demand.sd].map((value) => significant(value, 5)),
      ...[presence, ...demand.weekday].map((value) => significant(value, 4)),
      days,
      pausedDays,
      Number(gap.toFixed(4)),
      verdict,
      drifts ? "yes" : "no",
      significant(emptyShare(demand), 4),
    ]),
  };
}
