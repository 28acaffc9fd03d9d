import {
  cyclic,
  DAYS_A_YEAR,
  InputError,
  meanDemand,
  positionLimit,
  type RecordTable,
  type Scenario,
  type Sheet,
  suggest,
  WEEKDAYS,
  weekdayOf,
} from "../../src/plugin.ts";
import { stockedItems } from "../common/levels.ts";
import { SCHEDULE_VERSION } from "./columns.ts";
import { coverOn } from "./decider.ts";
import { upTo } from "./patterns.ts";
import { plain } from "./phrases.ts";
import { CellFault, RowReader } from "./row.ts";
import {
  type Call,
  callOn,
  callsByItem,
  gapAfter,
  leastCommonMultiple,
  type Schedule,
  takesDeliveryOn,
} from "./schedule.ts";

/** A user's schedule. Calls with no days yet have `times` visits to be placed in each interval. */
export interface Reading {
  calls: (Call & { times: number; line: number })[];
  onCall: number[];
  notes: string[];
}

type Values = RecordTable["records"][number]["values"];

/** Throws all the faults of the file at once. */
export function readSchedule(scenario: Scenario, table: RecordTable): Reading {
  const reader = new RowReader(scenario, table);
  const reading: Reading = { calls: [], onCall: [], notes: [] };
  const faults: string[] = [];
  const firstLine = new Map<number, { line: number; instead: boolean }>();
  const itemsIn = itemFinder(scenario);
  for (const { line, values } of table.records) {
    try {
      if (Number(values.version ?? 1) > SCHEDULE_VERSION) {
        throw new CellFault("version", `a later milkrun wrote version ${values.version}. Update milkrun.`);
      }
      const items = itemsIn(values);
      const clash = items.map((item) => firstLine.get(item)).find(Boolean);
      for (const item of items) if (!firstLine.has(item)) firstLine.set(item, { line, instead: false });
      const timing = reader.timing(values);
      if (clash && (clash.instead || "instead" in timing)) {
        throw new CellFault("site", `"${values.site}" is also in row ${clash.line}, which says otherwise. Keep one.`);
      }
      if ("instead" in timing) {
        for (const item of items) firstLine.set(item, { line, instead: true });
        if (timing.instead === "on call") reading.onCall.push(...items);
      } else
        for (const item of items) reading.calls.push(...timing.map((own) => callOf(scenario, item, own, values, line)));
    } catch (error) {
      if (!(error instanceof CellFault)) throw error;
      faults.push(
        `${table.source}, row ${line}, column "${table.headers[error.column] ?? error.column}": ${error.message}`,
      );
    }
  }
  const missing = stockedItems(scenario).filter((i) => !firstLine.has(i) && meanDemand(scenario.items[i]) > 0);
  if (missing.length > 0) {
    const ids = missing.slice(0, 8).map((item) => scenario.items[item].id);
    const more = missing.length > ids.length ? ` and ${missing.length - ids.length} more` : "";
    faults.push(
      `${table.source}: there is no row for ${ids.join(", ")}${more}. Give each its days, "on call" or "never".`,
    );
  }
  unifyRoutes(reading.calls);
  faults.push(...conflicts(scenario, reading.calls).map((fault) => `${table.source}, ${fault}`));
  if (faults.length > 0) throw new InputError([...new Set(faults)]);
  if (table.ignored.length > 0) reader.assumed.add(`These columns are not used: ${table.ignored.join(", ")}.`);
  return { ...reading, notes: [...reader.assumed] };
}

/** Gives the stocked items that a row is about: all of its site's, unless it names a product. */
function itemFinder(scenario: Scenario): (values: Values) => number[] {
  const { sites, items, products, depots } = scenario;
  const itemsAt = sites.map((): number[] => []);
  for (const [i, { site }] of items.entries()) itemsAt[site].push(i);
  const byName = new Map<string, number | undefined>();
  for (const [site, { name }] of sites.entries()) byName.set(name, byName.has(name) ? undefined : site);
  const byId = new Map(sites.map(({ id }, site) => [id, site]));
  return ({ site: id, product }) => {
    if (id === undefined) throw new CellFault("site", "the cell is blank. Fill it in, or delete the row.");
    const site = byId.get(String(id)) ?? byName.get(String(id));
    if (site === undefined) {
      const remedy = depots.some((depot) => depot.id === id) ? "It is a depot: delete the row." : undefined;
      const hint = suggest(String(id), [...byId.keys()]).replace(/^Use one of.*/s, "Use its id in the scenario.");
      throw new CellFault("site", `there is no site "${id}". ${remedy ?? hint}`);
    }
    const stocked = itemsAt[site].filter((i) => !items[i].ordering);
    if (stocked.length === 0) {
      throw new CellFault("site", `"${id}" orders for itself, and is served when it does. Delete the row.`);
    }
    const own = stocked.filter((i) => product === undefined || products[items[i].product] === String(product));
    if (own.length > 0) return own;
    const names = stocked.map((i) => products[items[i].product]);
    throw new CellFault(
      "product",
      `"${id}" stocks no "${product}". ${names[0] ? suggest(String(product), names) : "Leave it blank."}`,
    );
  };
}

function callOf(
  scenario: Scenario,
  index: number,
  { every, times, days = [], route }: { every: number; times: number; days?: number[]; route?: string },
  values: Values,
  line: number,
): Reading["calls"][number] {
  const item = scenario.items[index];
  const closed = every % 7 === 0 ? days.find((day) => !takesDeliveryOn(scenario, item, day + 1)) : undefined;
  if (closed !== undefined || times > item.deliveryDays.filter(Boolean).length) {
    const open = WEEKDAYS.filter((_, day) => item.deliveryDays[day]).join(" ");
    const asked =
      closed === undefined ? `${times} times a week` : `on ${WEEKDAYS[weekdayOf(scenario.calendar, closed + 1)]}`;
    throw new CellFault(
      "site",
      `"${values.site}" is to be served ${asked}, but its delivery_days are ${open}. Change one of the two.`,
    );
  }
  const name = route ?? values.route ?? values.vehicle;
  const stop = values.stop === undefined ? undefined : Number(values.stop);
  const { deadStock = 0 } = item;
  const given = levelOf(values.order_up_to, positionLimit(item) + deadStock);
  const level = given === undefined ? undefined : given - deadStock;
  return { item: index, every, times, days, route: name === undefined ? undefined : String(name), stop, level, line };
}

/** Names that differ only in case, spaces or a full stop are one route, under its first spelling. */
function unifyRoutes(calls: Call[]): void {
  const spellings = new Map<string, string>();
  for (const call of calls) {
    if (call.route === undefined) continue;
    const key = plain(call.route).replace(/ |\.$/g, "");
    if (!spellings.has(key)) spellings.set(key, call.route);
    call.route = spellings.get(key);
  }
}

/** In units, as a percentage of the site's capacity, or "full". */
function levelOf(cell: string | number | undefined, capacity: number): number | undefined {
  if (cell === undefined) return undefined;
  const text = plain(String(cell))
    .replace(/^(full|fill|max)$/, "100%")
    .replace(",", ".");
  // 1,200 and 1.200 are each a thousand times more in one country than in the next.
  const isClear = !/^[1-9]\d{0,2}\.\d{3}$/.test(text);
  const level = text.endsWith("%") ? (capacity * Number(text.slice(0, -1))) / 100 : Number(text);
  if (isClear && level >= 0 && level < Infinity) return level;
  throw new CellFault(
    "order_up_to",
    `"${cell}" is no clear level. Give units with no thousands separator or, where the site has a capacity, "80%" or "full".`,
  );
}

/** Rows that serve one item twice on a day, and routes whose stops are decided on different days. */
function conflicts({ items }: Scenario, calls: Reading["calls"]): string[] {
  const faults: string[] = [];
  const earlier = items.map((): Reading["calls"] => []);
  const firstOn = new Map<string, number>();
  for (const call of calls) {
    const { item, route, line } = call;
    const twin = earlier[item].find((other) => other.line !== line && overlap(call, other));
    if (twin) faults.push(`row ${line}: "${items[item].id}" is served on the same days by row ${twin.line}. Keep one.`);
    earlier[item].push(call);
    if (route === undefined) continue;
    const first = items[firstOn.get(route) ?? item];
    if (!firstOn.has(route)) firstOn.set(route, item);
    if (first.leadTime !== items[item].leadTime) {
      faults.push(
        `row ${line}: "${items[item].id}" and "${first.id}" share route "${route}" but not a lead_time. Leave the route blank.`,
      );
    }
  }
  return faults;
}

function overlap(a: Call, b: Call): boolean {
  const common = (a.every * b.every) / leastCommonMultiple(a.every, b.every);
  return a.days.length * b.days.length === 0 || a.days.some((x) => b.days.some((y) => cyclic(x - y, common) === 0));
}

/** The schedule as a file that `schedule=FILE` reads, and the levels that follow from it. */
export function scheduleSheets(scenario: Scenario, schedule: Schedule): Record<string, Sheet> {
  const byItem = callsByItem(scenario, schedule);
  const labelsOf = (item: number): string[] => {
    const { site, product } = scenario.items[item];
    return [scenario.sites[site].id, scenario.products[product]];
  };
  const rowOf = ({ item, every, days, route, stop, level }: Call): (string | number)[] => {
    const weekdays = days.map((day) => weekdayOf(scenario.calendar, day + 1)).sort();
    const when =
      every === 7
        ? [weekdays.map((day) => WEEKDAYS[day]).join(" "), "", ""]
        : ["", every, days.map((day) => day + 1).join(" ")];
    return [...when, route ?? "", stop ?? "", level === undefined ? "" : level + (scenario.items[item].deadStock ?? 0)];
  };
  const rows = stockedItems(scenario).flatMap((item) => {
    const instead = ["", schedule.onCall.includes(item) ? "on call" : "never", "", "", "", ""];
    const own = byItem[item].length > 0 ? byItem[item].map(rowOf) : [instead];
    return own.map((row) => [...labelsOf(item), ...row, SCHEDULE_VERSION]);
  });
  return {
    "schedule.csv": {
      columns: ["site", "product", "weekdays", "every", "first_day", "route", "stop", "order_up_to", "version"],
      rows,
    },
    "levels.csv": {
      columns: ["site", "product", "from_day", "days_covered", "order_up_to"],
      rows: byItem.flatMap((calls, item) => levelsOf(scenario, calls).map((row) => [...labelsOf(item), ...row])),
    },
  };
}

/** Each level that an item has in the first year, with the day on which it first holds. */
function levelsOf(scenario: Scenario, calls: Call[]): number[][] {
  const rows = new Map<string, number[]>();
  for (const day of upTo(Math.max(DAYS_A_YEAR, ...calls.map(({ every }) => every)))) {
    const call = callOn(scenario, calls, day + 1);
    if (!call) continue;
    const row = [
      gapAfter(scenario, calls, day + 1),
      (call.level ?? Number(coverOn(scenario, calls, day + 1).level.toPrecision(6))) +
        (scenario.items[call.item].deadStock ?? 0),
    ];
    if (!rows.has(String(row))) rows.set(String(row), [day + 1, ...row]);
  }
  return [...rows.values()];
}
