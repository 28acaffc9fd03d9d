import { z } from "zod";
import { BACKTEST_VERSION, type Backtest } from "../../study/backtest/format.ts";
import { backtestDocument } from "../backtest.ts";
import { listSection } from "./blocks.ts";
import type { Page } from "./page.ts";
import { reproductionPage } from "./reproduction-page.ts";

export function backtestPage(backtest: Backtest): Page {
  const page = reproductionPage({ document: backtestDocument(backtest), sheets: {}, failures: backtest.failures });
  return { ...page, kind: "Backtest", body: [page.body, listSection("notes", "Notes", backtest.notes)] };
}

/** What the page reads of a saved backtest. */
export function backtestSchema(): z.ZodType {
  const [figure, text] = [z.number(), z.string()];
  const interval = z.object({ mean: figure, low: figure, high: figure });
  const both = (value: z.ZodType): z.ZodType => z.object({ cost: value, fillRate: value });
  const sides = { promised: both(figure), realised: both(figure) };
  const span = z.object({ from: text, to: text, days: figure });
  const result = z.object({
    policy: text,
    ...sides,
    intervals: z.object({ promised: both(interval), realised: both(interval), gap: both(interval) }).nullable(),
    held: z.boolean(),
    overBest: interval.nullable(),
    blocks: z.array(z.object({ from: text, days: figure, ...sides })).min(1),
  });
  return z.object({
    version: z.literal(BACKTEST_VERSION),
    scenario: text,
    fitted: span,
    replayed: span,
    demand: z.object({ promised: figure, realised: figure }),
    patterns: z.array(z.object({ text })),
    forecasts: z.object({ forecast: figure, sameWeekday: figure }).nullable(),
    replications: figure,
    seed: figure,
    router: text,
    currency: z
      .string()
      .regex(/^[A-Za-z]{3}$/)
      .optional(),
    results: z.array(result),
    caveats: z.array(z.object({ text })),
    failures: z.array(text),
    notes: z.array(text),
  });
}
