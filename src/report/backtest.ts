import type { Sheet } from "../model/table.ts";
import { TOLERANCE } from "../study/backtest/blocks.ts";
import type { Backtest, BacktestResult, CostAndService } from "../study/backtest/format.ts";
import { type Interval, isClear } from "../study/statistics.ts";
import { type Block, chart, type Document, heading, list, paragraph, table } from "./document.ts";
import { counted, digitsFor, fixed, money, percent, signed } from "./format.ts";

const WITHIN = `${percent(TOLERANCE.cost, 0)} on cost and ${fixed(100 * TOLERANCE.fillRate, 0)} point on fill rate`;

const cheapestBy = (results: BacktestResult[], side: "promised" | "realised"): BacktestResult =>
  results.reduce((best, each) => (each[side].cost < best[side].cost ? each : best));

function miss({ policy, promised, realised }: BacktestResult): string {
  const cost = realised.cost / promised.cost - 1;
  const fill = realised.fillRate - promised.fillRate;
  const parts = [
    Math.abs(cost) > TOLERANCE.cost && `cost ${percent(Math.abs(cost))} ${cost > 0 ? "more" : "less"} than it promised`,
    Math.abs(fill) > TOLERANCE.fillRate &&
      `met ${percent(realised.fillRate)} of the demand where it promised ${percent(promised.fillRate)}`,
  ];
  return `${policy} ${parts.filter(Boolean).join(", and ")}.`;
}

function ranking(results: BacktestResult[]): string[] {
  if (results.length < 2) return [];
  const [promised, realised] = [cheapestBy(results, "promised"), cheapestBy(results, "realised")];
  const close = results.filter((each) => each !== realised && !(each.overBest && isClear(each.overBest)));
  const asPromised = promised === realised ? ", as promised" : `, although ${promised.policy} promised to`;
  const doubt =
    close.length > 0 ? ` It cannot be told apart from ${close.map(({ policy }) => policy).join(" or ")}.` : "";
  return [`${realised.policy} cost least in the replay${asPromised}.${doubt}`];
}

function answer({ results }: Backtest): string {
  const missed = results.filter(({ held }) => !held);
  const held = results.filter((each) => each.held).map(({ policy }) => policy);
  const whose = held.length > 1 && missed.length === 0 ? "every policy" : held.join(" and of ");
  const kept = held.length > 0 && `The promise of ${whose} held, within ${WITHIN}.`;
  return [...missed.map(miss), kept, ...ranking(results)].filter(Boolean).join(" ");
}

function resultsTable({ results, currency }: Backtest): Block {
  const digits = digitsFor(cheapestBy(results, "realised").realised.cost);
  const margin = (gap: Interval | undefined, scale: number, decimals: number): string =>
    gap ? ` ± ${fixed(scale * (gap.mean - gap.low), decimals)}` : "";
  return table(
    ["policy", "promised cost", "realised", "gap, %", "promised fill rate", "realised", "gap, points"],
    results.map(({ policy, promised, realised, intervals }) => [
      policy,
      money(promised.cost, digits, currency),
      money(realised.cost, digits, currency),
      promised.cost > 0
        ? signed(100 * (realised.cost / promised.cost - 1)) + margin(intervals?.gap.cost, 100 / promised.cost, 1)
        : "-",
      percent(promised.fillRate, 2),
      percent(realised.fillRate, 2),
      signed(100 * (realised.fillRate - promised.fillRate), 2) + margin(intervals?.gap.fillRate, 100, 2),
    ]),
  );
}

const SIDES = ["promised", "realised"] as const;
const AXES: Record<keyof CostAndService, [title: string, label: string, scale: number]> = {
  cost: ["Cost", "cost a day", 1],
  fillRate: ["Fill rate", "fill rate, %", 100],
};

function charts({ results, replayed }: Backtest, key: keyof CostAndService): Block[] {
  const [title, yLabel, scale] = AXES[key];
  const totals = results.flatMap((result) =>
    SIDES.map((series) => {
      const range = result.intervals?.[series][key];
      return {
        x: result.policy,
        y: scale * result[series][key],
        series,
        ...(range && { low: scale * range.low, high: scale * range.high }),
      };
    }),
  );
  const overTime = ({ policy, blocks }: BacktestResult): Block => {
    const middles = blocks.map(({ days }, k) => k * blocks[0].days + days / 2);
    const points = SIDES.flatMap((series) =>
      blocks.map((block, k) => ({ x: middles[k], y: scale * block[series][key], series })),
    );
    return chart({
      mark: "line",
      title: `${title} of ${policy}, block by block`,
      xLabel: `days from ${replayed.from}`,
      yLabel,
      points,
    });
  };
  return [
    chart({
      mark: "dot",
      title: `${title}, promised and realised, with 95% intervals`,
      xLabel: "policy",
      yLabel,
      points: totals,
    }),
    ...results.filter(({ blocks }) => blocks.length > 1).map(overTime),
  ];
}

function onTheFit({ patterns, demand, forecasts }: Backtest): Block[] {
  const gap = demand.realised / demand.promised - 1;
  const gain = forecasts && forecasts.sameWeekday > 0 ? 1 - forecasts.forecast / forecasts.sameWeekday : undefined;
  return [
    heading("The fit"),
    list([
      `Besides each site's weekdays, it kept ${patterns.length > 0 ? patterns.map(({ text }) => text).join("; ") : "no pattern"}.`,
      `Demand was ${fixed(demand.realised, digitsFor(demand.realised))} a day, ${percent(Math.abs(gap))} ${gap > 0 ? "more" : "less"} than it expected.`,
      ...(gain === undefined
        ? []
        : [
            `Its forecasts of the next seven days had ${percent(Math.abs(gain))} ${gain > 0 ? "less" : "more"} pinball loss than the same weekday's mean of the last eight weeks.`,
          ]),
    ]),
  ];
}

export function backtestDocument(backtest: Backtest): Document {
  const { scenario, results, fitted, replayed, replications, seed, router, caveats } = backtest;
  if (results.length === 0) return { title: `${scenario}: no policy has a result`, blocks: [] };
  const [{ blocks, intervals }] = results;
  const margins = intervals ? `; ± gives a 95% interval, from ${blocks.length} blocks of ${blocks[0].days} days` : "";
  const method =
    `Fitted and trained on ${counted(fitted.days, "day")}, ${fitted.from} to ${fitted.to}. Replayed ${counted(replayed.days, "day")}, ${replayed.from} to ${replayed.to}.\n` +
    `Costs are averages a day${margins}. The promise is the mean of ${counted(replications, "simulated run")} of those dates, seed ${seed}, router ${router}.`;
  return {
    title: scenario,
    blocks: [
      paragraph(answer(backtest)),
      ...(caveats.length > 0 ? [list(caveats.map(({ text }) => text))] : []),
      resultsTable(backtest),
      paragraph(method),
      ...charts(backtest, "cost"),
      ...charts(backtest, "fillRate"),
      ...onTheFit(backtest),
    ],
  };
}

/** The tables of a backtest's folder, by file name. */
export function backtestSheets({ results }: Backtest): Record<string, Sheet> {
  const figures = ["promised_cost", "realised_cost", "promised_fill_rate", "realised_fill_rate"];
  const cells = ({ promised, realised }: Pick<BacktestResult, "promised" | "realised">): number[] => [
    promised.cost,
    realised.cost,
    promised.fillRate,
    realised.fillRate,
  ];
  return {
    "results.csv": {
      columns: ["policy", ...figures, "held"],
      rows: results.map((result) => [result.policy, ...cells(result), result.held ? "yes" : "no"]),
    },
    "blocks.csv": {
      columns: ["policy", "from", "days", ...figures],
      rows: results.flatMap(({ policy, blocks }) =>
        blocks.map((block) => [policy, block.from, block.days, ...cells(block)]),
      ),
    },
  };
}
