import { InputError } from "../model/errors.ts";
import { courteousHost } from "../node/host.ts";
import { backtestSheets } from "../report/backtest.ts";
import { toCsv } from "../scenario/table/csv.ts";
import type { Backtest } from "../study/backtest/format.ts";
import { type BacktestSettings, planBacktest } from "../study/backtest/plan.ts";
import { runBacktest, USUAL_REPLICATIONS } from "../study/backtest/run.ts";
import { checkSettings } from "../study/compare.ts";
import { scenarioFileOf } from "../study/saved-run.ts";
import { policyRecord, Run, routerRecords, type StudyOutput } from "./output.ts";

/** What `backtest` tests, and where it runs. */
export interface BacktestRequest extends BacktestSettings, StudyOutput {}

/** Fits and trains on the history before a date, and replays what came after. A policy that fails is listed in `failures`. */
export async function backtest(request: BacktestRequest): Promise<Backtest> {
  const { replications = USUAL_REPLICATIONS } = request;
  checkSettings({ replications });
  const host = courteousHost(request.signal);
  try {
    const plan = await planBacktest(host, request);
    const { groups, files } = plan.study;
    const [{ scenario, packed, entries }] = groups;
    const local = entries.find(({ cell }) => "object" in cell.policy);
    if (local && (request.redis !== undefined || request.resume))
      throw new InputError(
        `Policy "${local.label}" is an object, which neither a worker nor a journal can know. Give it as a file.`,
      );
    const run = new Run<Backtest>(request, {
      command: "backtest",
      seed: scenario.seed,
      settings: {
        policies: entries.map(policyRecord),
        routers: routerRecords(groups),
        from: plan.replayed.from,
        replications,
      },
      scenarios: [packed.fingerprint, host.fingerprint(plan.split.actual)],
      files,
    });
    try {
      if (run.finished) return await run.finish(run.finished);
      const result = await runBacktest(plan, replications, await run.executor(host, local !== undefined));
      if (result.results.length === 0) run.folder?.yieldToEarlier();
      run.folder?.addJson(scenarioFileOf(0), packed.spec);
      for (const [file, sheet] of Object.entries(backtestSheets(result))) run.folder?.append(file, toCsv(sheet));
      return await run.finish(result);
    } finally {
      await run.close();
    }
  } finally {
    await host.close?.();
  }
}
