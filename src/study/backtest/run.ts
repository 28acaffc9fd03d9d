import { average, sum } from "../../model/amounts.ts";
import { DAYS_A_YEAR } from "../../model/calendar.ts";
import { InputError } from "../../model/errors.ts";
import { onAssumptions } from "../caveats.ts";
import type { Executor } from "../executor.ts";
import { trainTask } from "../tasks.ts";
import { judged, meanRun } from "./blocks.ts";
import { BACKTEST_VERSION, type Backtest } from "./format.ts";
import { scoreForecasts } from "./pinball.ts";
import type { BacktestPlan } from "./plan.ts";
import { backtestTask, type Daily } from "./task.ts";

export const USUAL_REPLICATIONS = 10;
/** Fewer replayed days than this say little. */
const FEW_DAYS = 56;

function caveatsOf({ study, fitted, replayed, split }: BacktestPlan): Backtest["caveats"] {
  const { spec } = study.groups[0].packed;
  const isSpread = split.earlier.some(({ periods }) => periods?.length);
  const all: [boolean, string, string][] = [
    [
      fitted.days < DAYS_A_YEAR,
      "short-fit",
      `The fit saw ${fitted.days} days, so it knows nothing of the rest of the year's seasons and holidays.`,
    ],
    [
      replayed.days < FEW_DAYS,
      "short-run",
      `A replay of ${replayed.days} days says little: how it starts and ends weighs too much.`,
    ],
    [
      isSpread,
      "spread",
      "Some sales are totals between visits. The replay spreads them over their days, so it varies less than demand did, and flatters every policy.",
    ],
    [
      spec.demand?.forecast !== undefined,
      "own-forecast",
      "Your own forecast is taken as given. The test is fair only if it was made before the days that it is for.",
    ],
  ];
  return [
    ...onAssumptions(spec.assumed ?? []),
    ...all.flatMap(([applies, kind, text]) => (applies ? { kind, text } : [])),
  ];
}

/** Trains each policy on the fit, simulates its promise, and only then gives the engine the later days to replay. */
export async function runBacktest(plan: BacktestPlan, replications: number, executor: Executor): Promise<Backtest> {
  const { study, split, fitted, replayed, patterns } = plan;
  const [{ scenario, entries }] = study.groups;
  const [failures, notes] = [[] as string[], [...study.notes]];
  const trainings = await executor.map(
    trainTask,
    entries.map(({ title, cell }) => ({ label: title, input: cell, local: "object" in cell.policy })),
  );
  const refused = trainings.flatMap((outcome) => (!outcome.ok && outcome.badInput ? outcome.error : []));
  if (refused.length === entries.length) throw new InputError(refused);
  const ready = entries.flatMap((entry, k) => {
    const outcome = trainings[k];
    if (!outcome.ok) failures.push(outcome.error);
    else notes.push(...outcome.value.notes.map((note) => `${entry.title}: ${note}`));
    return outcome.ok ? { ...entry, trained: outcome.value.trained } : [];
  });
  const jobs = ready.flatMap(({ title, cell, trained }) =>
    Array.from({ length: replications + 1 }, (_, k) => ({
      label: `${title}, ${k < replications ? `replication ${k + 1}` : "the replay"}`,
      input:
        k < replications ? { cell, trained, replication: k } : { cell, trained, replication: 0, actual: split.actual },
      local: "object" in cell.policy,
      series: title,
    })),
  );
  const outcomes = await executor.map(backtestTask, jobs);
  const finished = ready.flatMap(({ label }, k) => {
    const own = outcomes.slice(k * (replications + 1), (k + 1) * (replications + 1));
    const [error] = own.flatMap((outcome) => (outcome.ok ? [] : outcome.error));
    if (error) failures.push(error);
    const runs = own.flatMap((outcome): Daily[] => (outcome.ok ? [outcome.value] : []));
    return error ? [] : { label, simulated: runs.slice(0, -1), replay: runs[replications] };
  });
  const [cheapest] = finished.toSorted((a, b) => sum(a.replay.cost) - sum(b.replay.cost));
  return {
    format: "milkrun-backtest",
    version: BACKTEST_VERSION,
    scenario: scenario.name,
    fitted,
    replayed,
    demand: {
      promised: cheapest ? average(meanRun(cheapest.simulated).demand) : 0,
      realised: sum(split.actual.map(sum)) / replayed.days,
    },
    patterns,
    forecasts: scoreForecasts(scenario, split),
    replications,
    seed: scenario.seed,
    router: scenario.router,
    ...(scenario.currency && { currency: scenario.currency }),
    results: finished.map(({ label, simulated, replay }) => ({
      policy: label,
      ...judged(simulated, replay, cheapest.replay, replayed.from),
    })),
    caveats: caveatsOf(plan),
    failures,
    notes,
  };
}
