import type { Summary } from "../engine/ledger.ts";
import { notesOf, sheetsOf, train } from "../engine/setup.ts";
import { InputError } from "../model/errors.ts";
import { courteousHost } from "../node/host.ts";
import { addSheets } from "../node/saved-run.ts";
import { simulationCaveats } from "../study/caveats.ts";
import type { PolicyReference } from "../study/policies.ts";
import { conditionsOf, type Simulation, targetOf, worstServed } from "../study/results.ts";
import { SAMPLES_FILE, scenarioFileOf } from "../study/saved-run.ts";
import { planStudy, type ScenarioRequest } from "../study/study.ts";
import { targetSheets, targetsOf } from "../study/targets.ts";
import { recordedRun, replicateOn, setupOf } from "../study/tasks.ts";
import { type Inputs, type Output, policyRecord, Run, routerRecords } from "./output.ts";

/** The scenario and the policy that `simulate` runs, and where it writes. */
export interface SimulateRequest extends ScenarioRequest, Output {
  policy: PolicyReference;
  /** Also log every item on every day, as sites.csv in `out`. */
  detail?: boolean;
}

/** One run of one policy: the first replication of a comparison with the same seed. */
export async function simulate(request: SimulateRequest): Promise<Simulation> {
  const { out, force = false, detail = false } = request;
  if (detail && out === undefined) throw new InputError("--detail adds a log to a run's folder. Give --out too.");
  const host = courteousHost(request.signal);
  const { groups, notes, files } = await planStudy(host, {
    ...request,
    policies: request.policy ? [request.policy] : [],
    vary: {},
  });
  const [{ scenario, packed, entries }] = groups;
  const [{ label, cell }] = entries;
  const setup = await setupOf(host, cell, scenario);
  const resultOf = async ({ cost, measures, items, resilience }: Summary, trained: unknown): Promise<Simulation> => {
    const targets = targetsOf(scenario, [{ cost, measures, items }]);
    const simulation = {
      scenario: scenario.name,
      policy: label,
      ...conditionsOf(scenario),
      cost,
      measures,
      worstServed: worstServed(scenario, items, 1),
      ...(resilience && { resilience }),
      ...targetOf(cell.options),
      ...(targets && { targets }),
      notes: [...notes, ...(await notesOf(setup, trained)).map((note) => `${label}: ${note}`)],
    };
    return { ...simulation, caveats: simulationCaveats(simulation, scenario, packed.spec.assumed) };
  };
  const settings = { policies: entries.map(policyRecord), routers: routerRecords(groups), detail };
  const inputs: Inputs = {
    command: "simulate",
    seed: scenario.seed,
    settings,
    scenarios: [packed.fingerprint],
    files,
  };
  const run = new Run<Simulation>({ out, force }, inputs);
  const { folder } = run;
  try {
    const trained = await train(setup);
    if (!folder) return await resultOf(await replicateOn(host, setup, trained, 0), trained);
    addSheets(folder, "", await sheetsOf(setup, trained));
    const { summary, sample } = await recordedRun(
      host,
      setup,
      trained,
      { detail, samples: 1 },
      folder.append.bind(folder),
    );
    addSheets(folder, "", targetSheets(scenario, [summary]));
    folder.addJson(scenarioFileOf(0), packed.spec);
    folder.addJson(SAMPLES_FILE, [sample]);
    return await run.finish(await resultOf(summary, trained));
  } finally {
    await run.close();
    await host.close?.();
  }
}
