import { dirname, join } from "pathe";
import { InputError } from "../../model/errors.ts";
import { dateAfter } from "../../scenario/dynamics/dates.ts";
import type { KeptPattern } from "../../scenario/dynamics/fitted.ts";
import type { ReadScenario } from "../../scenario/read.ts";
import { readHistory, type TableSettings } from "../../scenario/table/index.ts";
import type { Host } from "../host.ts";
import type { PolicyReference } from "../policies.ts";
import { planStudy, readRequested, type ScenarioRequest, type Study } from "../study.ts";
import type { Backtest } from "./format.ts";
import { daysBefore, refit, type Sales, type Split, split } from "./split.ts";

/** The policies to test, and where to split the history. `days` replays only so many days. */
export interface BacktestSettings extends ScenarioRequest {
  policies: readonly PolicyReference[];
  /** The first day that is replayed, as 2026-01-31; by default the middle of the history. */
  from?: string;
  /** A file of sales; by default the scenario's `demand.history`, or else the history.csv beside it. */
  history?: string;
  /** The simulated runs that make the promise; 10 by default. */
  replications?: number;
}

/** A backtest that has been checked and can run. Its study knows nothing of the later days. */
export interface BacktestPlan extends Pick<Backtest, "fitted" | "replayed"> {
  study: Study;
  split: Split;
  patterns: KeptPattern[];
}

/** A Monday 1 January, which is what a scenario without `start` begins with. */
const NO_START = "2024-01-01";

/** The sales that a scenario writes out as traces, if it does so for all its items. */
function tracesOf({ scenario: { items, sites, products }, resolved }: ReadScenario): Sales | undefined {
  if (items.some(({ demand }) => demand.distribution !== "trace")) return undefined;
  const days = items.reduce((least, { demand }) => Math.min(least, demand.values.length), Infinity);
  const series = items.map(({ site, product, demand }) => ({
    site: sites[site].id,
    product: products[product],
    values: demand.values.slice(0, days),
    unknown: [],
  }));
  return { start: resolved.start ?? NO_START, days, series };
}

async function historyOf(
  host: Host,
  read: ReadScenario,
  named: string | undefined,
): Promise<Sales & { notes?: string[]; file?: string }> {
  const own = named === undefined && (read.history ?? tracesOf(read));
  if (own) return own;
  const beside = read.files.length > 0 ? join(dirname(read.files[0]), "history.csv") : undefined;
  const file = named ?? (beside && host.kindOf(beside) === "file" ? beside : undefined);
  // The file that `init` wrote is by the day, and must raise no question.
  const settings: TableSettings = named === undefined ? { sales: "daily", ...read.tables } : read.tables;
  if (file !== undefined) return { ...(await readHistory(host.open(file), settings)), file };
  throw new InputError(
    `${read.files[0] ?? "scenario"}: a backtest needs past sales, and this scenario has none. Give --history FILE, or run milkrun init with --history.`,
  );
}

/** Splits the history, fits the scenario to its earlier days, and checks the policies against that. */
export async function planBacktest(host: Host, request: BacktestSettings): Promise<BacktestPlan> {
  const { policies, router, signal } = request;
  const read = await readRequested(host, {
    ...request,
    days: undefined,
    set: { ...request.set, "demand.holidays": null },
  });
  const history = await historyOf(host, read, request.history);
  const before = daysBefore(history, request.from);
  const days = Math.min(request.days ?? Infinity, history.days - before);
  const cut = split(read, history, before, days);
  const { spec, patterns } = refit(read, cut.earlier, history.start, days);
  const study = await planStudy(host, { scenario: spec, policies, router, signal });
  const span = (first: number, count: number): Backtest["fitted"] => ({
    from: dateAfter(history.start, first),
    to: dateAfter(history.start, first + count - 1),
    days: count,
  });
  return {
    study: {
      ...study,
      notes: [...new Set([...(history.notes ?? []), ...cut.notes, ...study.notes])],
      files: [...read.files, ...(history.file === undefined ? [] : [history.file]), ...study.files],
    },
    split: cut,
    patterns,
    fitted: span(0, before),
    replayed: span(before, days),
  };
}
