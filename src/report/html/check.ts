import { join } from "pathe";
import { z } from "zod";
import { InputError } from "../../model/errors.ts";
import type { Scenario } from "../../model/scenario.ts";
import { RECORD_FILE, RESULTS_FILE, SAMPLES_FILE, type SavedRun } from "../../study/saved-run.ts";
import { MEASURES, SUPPLY_MEASURES } from "../measures.ts";
import { backtestSchema } from "./backtest.ts";

const figure = z.number();
const texts = z.array(z.string());
const interval = z.object({ mean: figure, low: figure, high: figure });
const setting = z.record(z.string(), z.unknown());
const caveats = z.array(z.object({ kind: z.string(), text: z.string() })).optional();
const resilience = z.object({
  incidents: z.array(
    z.object({ name: z.string(), first: figure, last: figure, short: figure, recovery: figure.nullable() }),
  ),
  worstWeeks: z.array(z.object({ first: figure, fillRate: figure, cost: figure })),
});
const index = (count: number): z.ZodType<number> => z.int().min(0).lt(count);

function targets(): z.ZodType {
  const status = z.enum(["met", "unclear", "missed"]);
  const target = z.object({ target: figure, fillRate: interval, status });
  const under = z.array(target.extend({ site: z.string(), name: z.string(), product: z.string() }));
  const sites = z.object({ count: figure, together: target, under });
  return z.object({ status, network: target.optional(), sites: sites.optional() });
}

/** What one run and a comparison's result both hold, as figures or as intervals. */
function outcome(value: z.ZodType): z.ZodRawShape {
  const service = { site: z.string(), name: z.string(), product: z.string() };
  const measure = (key: string): z.ZodType => (/fillRate|load|time|Per/.test(key) ? value.nullable() : value);
  return {
    policy: z.string(),
    days: figure,
    warmup: figure,
    seed: figure,
    router: z.string(),
    currency: z
      .string()
      .regex(/^[A-Z]{3}$/)
      .optional(),
    cost: z.object({ total: value, holding: value, stockout: value, routing: value, waste: value.optional() }),
    measures: z.object({
      ...Object.fromEntries(MEASURES.map(({ key }) => [key, measure(key)])),
      ...Object.fromEntries(SUPPLY_MEASURES.map(({ key }) => [key, value.nullish()])),
    }),
    worstServed: z.array(z.object({ ...service, fillRate: figure, short: figure, stockoutDays: figure })),
    targets: targets().optional(),
  };
}

function comparison(groups: number): z.ZodType {
  const result = z.object({
    ...outcome(interval),
    label: z.string(),
    vary: setting,
    group: index(groups),
    replications: figure,
    difference: interval,
    verdict: z.enum(["best", "tied", "worse", "unknown"]),
    gap: figure.nullable(),
  });
  return z.object({
    scenario: z.string(),
    groups: z.array(z.object({ vary: setting, bound: figure.nullable(), whyNoBound: z.string().optional() })).min(1),
    results: z.array(result),
    failures: texts,
    notes: texts,
    caveats,
  });
}

function reproduction(): z.ZodType {
  // JSON keeps a figure that is not finite as null.
  const maybe = figure.nullish();
  const point = z.object({
    x: z.union([z.string(), figure]),
    y: maybe,
    low: maybe,
    high: maybe,
    series: z.string().optional(),
  });
  const block = z.discriminatedUnion("kind", [
    z.object({ kind: z.enum(["heading", "paragraph"]), text: z.string() }),
    z.object({ kind: z.literal("list"), items: texts }),
    z.object({ kind: z.literal("table"), columns: texts, rows: z.array(texts) }),
    z.object({
      kind: z.literal("chart"),
      mark: z.enum(["bar", "line", "dot", "box"]),
      title: z.string(),
      xLabel: z.string(),
      yLabel: z.string(),
      points: z.array(point),
    }),
  ]);
  return z.object({ document: z.object({ title: z.string(), blocks: z.array(block) }), failures: texts });
}

function sample({ days, items, distances }: Scenario): z.ZodType {
  // There may be 400,000 of these numbers, too many for a schema each.
  const numbers = (most: number, isValid: (value: number) => boolean): z.ZodType<number[]> =>
    z.custom<number[]>((list) => Array.isArray(list) && list.length > 0 && list.length <= most && list.every(isValid));
  const daily = numbers(days, Number.isFinite);
  const trip = numbers(Infinity, (place) => Number.isInteger(place) && place >= 0 && place < distances.size);
  return z
    .object({
      holding: daily,
      stockout: daily,
      routing: daily,
      waste: daily.optional(),
      resilience: resilience.optional(),
      stock: z.array(z.object({ item: index(items.length), closing: daily, shortOn: z.array(index(days + 1)) })),
      trips: z.array(z.array(trip)).min(1),
      vehiclesOut: z.array(numbers(Infinity, Number.isInteger)).optional(),
    })
    .refine(({ holding, stockout, routing, waste = holding, stock, trips }) => {
      const series = [stockout, routing, waste, ...stock.map(({ closing }) => closing)];
      return trips.length <= holding.length && series.every(({ length }) => length === holding.length);
    });
}

/** Refuses a run whose files are JSON, but not what milkrun wrote. */
export function checkRun(folder: string, run: SavedRun): void {
  const check = (file: string, schema: z.ZodType, content: unknown, ...within: number[]): void => {
    const issue = schema.safeParse(content).error?.issues[0];
    if (!issue) return;
    const place = [...within, ...issue.path].join(".") || "its content";
    throw new InputError(
      `${join(folder, file)} is damaged (${place} is not as milkrun writes it). Restore it, or repeat the run.`,
    );
  };
  const command = z.enum(["simulate", "compare", "backtest", "reproduce"]);
  check(RECORD_FILE, z.object({ command, milkrun: z.string(), seed: figure }), run.record);
  if (run.command === "reproduce" || run.command === "backtest") {
    check(RESULTS_FILE, run.command === "backtest" ? backtestSchema() : reproduction(), run.results);
    return;
  }
  const simulation = z.object({ ...outcome(figure), scenario: z.string(), notes: texts, caveats });
  check(RESULTS_FILE, run.command === "simulate" ? simulation : comparison(run.scenarios.length), run.results);
  const groups = run.command === "simulate" ? [0] : run.results.results.map(({ group }) => group);
  check(SAMPLES_FILE, z.array(z.unknown()).length(groups.length), run.samples);
  const samples = run.scenarios.map(sample);
  for (const [k, group] of groups.entries()) check(SAMPLES_FILE, samples[group], run.samples[k], k);
}
