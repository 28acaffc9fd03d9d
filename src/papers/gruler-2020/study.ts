import { average } from "../../model/amounts.ts";
import type { Executor } from "../../study/executor.ts";
import type { Host } from "../../study/host.ts";
import type { GivenOptions } from "../../study/policy-options.ts";
import { type Interval, interval } from "../../study/statistics.ts";
import { failuresOf, groupsOf } from "../common/results.ts";
import type { PublishedCell } from "./case.ts";
import { type GrulerCell, grulerScenario } from "./scenario.ts";
import cellTask, { type Priced } from "./task.ts";

export const UNIFORM_LEVELS = [0, 0.25, 0.5, 0.75, 1];

export interface Settings extends Required<Pick<GrulerCell, "seed" | "capacity" | "initialStock">> {
  replications: number;
  /** The options of simvns. */
  search: GivenOptions;
}

export type Baseline = "uniform" | "singlePeriod";

export interface CellResult extends Record<Baseline | "simvns", Priced> {
  published: PublishedCell;
  /** The cheapest uniform level on the evaluation demand itself, which favours that baseline. */
  level: number;
  /** For each of `UNIFORM_LEVELS`. */
  byLevel: Priced[];
}

/** Runs the cells whose instances have a file, one job each. */
export async function grulerStudy(
  host: Host,
  cells: readonly PublishedCell[],
  files: ReadonlyMap<string, string>,
  { replications, search, ...reading }: Settings,
  executor: Executor,
): Promise<{ results: CellResult[]; failures: string[] }> {
  const jobs = [];
  for (const { instance, variance, periods } of cells) {
    const scenario = await grulerScenario(host, { file: files.get(instance) as string, variance, periods, ...reading });
    const label = `${instance}, variance ${variance}, ${periods} periods`;
    jobs.push({ label, input: { scenario, levels: UNIFORM_LEVELS, replications, search } });
  }
  const outcomes = await executor.map(cellTask, jobs);
  const results = outcomes.flatMap((outcome, k) => {
    if (!outcome.ok) return [];
    const { uniform: byLevel, singlePeriod, simvns } = outcome.value;
    const totals = byLevel.map(({ mean }) => mean.total);
    const best = totals.indexOf(Math.min(...totals));
    return { published: cells[k], level: UNIFORM_LEVELS[best], byLevel, uniform: byLevel[best], singlePeriod, simvns };
  });
  return { results, failures: failuresOf(outcomes) };
}

/**
 * SimVNS's saving as a share of the baseline's cost, averaged over the cells. Cells share their random numbers, so the
 * independent observations are the replications, not the cells.
 */
export function gapOf(cells: readonly CellResult[], baseline: Baseline): Interval {
  const gapIn = (cell: CellResult, run: number): number =>
    (cell[baseline].totals[run] - cell.simvns.totals[run]) / cell[baseline].mean.total;
  return interval(cells[0].simvns.totals.map((_, run) => average(cells.map((cell) => gapIn(cell, run)))));
}

export function publishedGapOf(cells: readonly CellResult[], baseline: Baseline): number {
  return average(cells.map(({ published }) => 1 - published.simvns / published[baseline]));
}

/** The cells of one variance factor and horizon. The paper has nine such columns. */
interface Column {
  variance: number;
  periods: number;
  cells: CellResult[];
}

export function columnsOf(results: readonly CellResult[]): Column[] {
  return groupsOf(results, ({ published }) => `${published.variance} ${published.periods}`)
    .map(([, cells]) => ({ variance: cells[0].published.variance, periods: cells[0].published.periods, cells }))
    .sort((a, b) => a.variance - b.variance || a.periods - b.periods);
}
