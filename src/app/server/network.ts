import { statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { factorOn } from "../../demand/demand.ts";
import { datedFactor } from "../../demand/dynamics/factors.ts";
import { type SmoothedPast, smoothPast } from "../../demand/dynamics/past.ts";
import { pastItemsOf } from "../../demand/dynamics/start.ts";
import { meanDemand } from "../../demand/items.ts";
import { calendarFrom } from "../../model/calendar.ts";
import { InputError } from "../../model/errors.ts";
import type { Scenario } from "../../model/scenario.ts";
import { disk } from "../../node/files.ts";
import { digitsFor, fixed } from "../../report/format.ts";
import { itemName, siteName } from "../../report/html/explorer.ts";
import { unwrapped } from "../../report/html/land.ts";
import { layoutOf, locationsOf } from "../../report/html/layout.ts";
import { type ReadScenario, readScenario } from "../../scenario/read.ts";
import { type History, readHistory } from "../../scenario/table/history.ts";
import type { DemandView, MapData, Network } from "../messages.ts";
import { fieldsOf } from "./form.ts";

/** Without a history, the fitted demand is drawn for eight weeks. */
const SHOWN_DAYS = 56;

interface Kept extends ReadScenario {
  stamp: string;
  /** Worked out when the page first asks. */
  sales?: Promise<History>;
  smoothed?: SmoothedPast;
}

let last: Kept | undefined;

function stampOf(files: readonly string[]): string {
  return files.map((file) => `${file} ${statSync(file, { throwIfNoEntry: false })?.mtimeMs}`).join();
}

/** The page asks about one scenario many times, so it is read again only when a file of it has changed. */
export async function scenarioAt(file: string): Promise<Kept> {
  if (last?.files[0] === file && last.stamp === stampOf(last.files)) return last;
  const read = await readScenario(disk, file);
  last = { ...read, stamp: stampOf(read.files) };
  return last;
}

/** The scenario's own history, or else the one that init wrote beside it. */
function historyFileOf(file: string, { resolved }: ReadScenario): string | undefined {
  const path = resolved.demand?.history
    ? resolve(dirname(file), resolved.demand.history)
    : join(dirname(file), "history.csv");
  return disk.kindOf(path) === "file" ? path : undefined;
}

export function mapOf(scenario: Scenario): MapData {
  const { kind, points } = layoutOf(scenario);
  const locations = locationsOf(scenario);
  const places = locations.map((location, place) => {
    const { x, y } = kind === "globe" && location.point ? location.point : points[place];
    const beside =
      kind === "globe"
        ? unwrapped([
            [locations[0].point?.x ?? x, y],
            [x, y],
          ])[1][0]
        : x;
    return { name: siteName(location), isDepot: place < scenario.depots.length, x: beside, y };
  });
  return { layout: kind, places };
}

export async function networkView({ file }: { file: string }): Promise<Network> {
  const read = await scenarioAt(file);
  const { scenario, resolved, notes } = read;
  const { name, sites, products, items } = scenario;
  const assumed = new Set(resolved.assumed);
  return {
    name,
    map: mapOf(scenario),
    items: items.map((item) => ({
      name: itemName(scenario, sites[item.site], products[item.product]),
      place: item.place,
      mean: meanDemand(item),
    })),
    fields: await fieldsOf(file, assumed),
    alsoAssumed: [...assumed].map((key) => key.replace("sites.", "the sites' ").replaceAll("_", " ")),
    hasHistory: historyFileOf(file, read) !== undefined,
    notes,
  };
}

/** An item's mean on each day of its history, which ends on day 0; without one, on the first days of the run. */
function fittedOver(read: Kept, index: number, history: History | undefined): number[] {
  const { items, dynamics, calendar } = read.scenario;
  if (history && dynamics?.smoothing && dynamics.items[index].past.length === history.days) {
    read.smoothed ??= smoothPast(pastItemsOf(read.scenario), calendar, dynamics.smoothing);
    const { days, levels, factors } = read.smoothed;
    return days.map(({ known }, k) => levels[k][index] * factors[k][index] * known[index]).slice(-history.days);
  }
  const { demand, presence } = items[index];
  const days = history ? calendarFrom(history.start) : calendar;
  return Array.from({ length: history?.days ?? SHOWN_DAYS }, (_, k) => {
    const dated = dynamics ? datedFactor(dynamics.items[index], k + 1 - (history?.days ?? 0)) : 1;
    return presence * demand.mean * factorOn(demand, days, k + 1) * dated;
  });
}

export async function demandView({ file, item: index }: { file: string; item: number }): Promise<DemandView> {
  const read = await scenarioAt(file);
  const { items, sites, products } = read.scenario;
  const item = items[index];
  if (!item) throw new InputError(`The scenario has no item ${index}.`);
  const path = historyFileOf(file, read);
  if (path && !read.history) read.sales ??= readHistory(disk.open(path));
  const history = read.history ?? (await read.sales);
  const own = history?.series.filter(({ site }) => site === sites[item.site].id) ?? [];
  const series = own.find(({ product }) => own.length === 1 || product === products[item.product]);
  const sold: DemandView["sold"] = [...(series?.values ?? [])];
  for (const day of series?.unknown ?? []) sold[day] = null;
  const { demand } = item;
  const fitted = fittedOver(read, index, series && history);
  const figure = (value: number): string => fixed(value, Math.max(0, digitsFor(demand.mean) - 1));
  const summary = `${figure(meanDemand(item))} a day, ${demand.distribution}, with a standard deviation of ${figure(demand.sd)}`;
  return { summary, start: series && history?.start, sold, fitted };
}
