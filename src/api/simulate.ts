import type { Summary } from "../engine/ledger.ts";
import { notesOf, sheetsOf, train } from "../engine/setup.ts";
import { InputError } from "../model/errors.ts";
import type { Team } from "../model/team.ts";
import { courteousHost, createHost } from "../node/host.ts";
import { slotsFor } from "../node/runners.ts";
import { addSheets } from "../node/saved-run.ts";
import { inTeam } from "../node/team/index.ts";
import { simulationCaveats } from "../study/caveats.ts";
import type { Host } from "../study/host.ts";
import type { PolicyReference } from "../study/policies.ts";
import { conditionsOf, type Simulation, targetOf, worstServed } from "../study/results.ts";
import { SAMPLES_FILE, scenarioFileOf } from "../study/saved-run.ts";
import { gainsBySecondCore, helpRun, leading } from "../study/second-core.ts";
import { planStudy, type ScenarioRequest, type Study } from "../study/study.ts";
import { targetSheets, targetsOf } from "../study/targets.ts";
import { recordedRun, replicateOn, setupOf } from "../study/tasks.ts";
import { type Inputs, type Output, policyRecord, Run, routerRecords } from "./output.ts";

/** The scenario and the policy that `simulate` runs, and where it writes. */
export interface SimulateRequest extends ScenarioRequest, Output {
  policy: PolicyReference;
  /** Also log every item on every day, as sites.csv in `out`. */
  detail?: boolean;
  /** Threads. By default a long run takes a second one if there is a core for it. The result is the same. */
  workers?: number;
}

/** One run of one policy: the first replication of a comparison with the same seed. */
export async function simulate(request: SimulateRequest): Promise<Simulation> {
  if (request.detail && request.out === undefined)
    throw new InputError("--detail adds a log to a run's folder. Give --out too.");
  const slots = slotsFor(request.workers);
  const host = courteousHost(request.signal);
  const study = await planStudy(host, { ...request, policies: request.policy ? [request.policy] : [], vary: {} });
  const [{ scenario, entries }] = study.groups;
  const size = slots > 1 && gainsBySecondCore(entries[0].cell, scenario) ? 2 : 1;
  return inTeam(size, "src/api/simulate", (team) => runOnce(host, study, request, team));
}

export function help(team: Team): Promise<void> {
  return helpRun(createHost(), team);
}

async function runOnce(
  host: Host,
  { groups, notes, files }: Study,
  { out, force = false, detail = false }: SimulateRequest,
  team: Team,
): Promise<Simulation> {
  const [{ scenario, packed, entries }] = groups;
  const [{ label, cell }] = entries;
  const setup = leading(await setupOf(host, cell, scenario), cell, team);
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
    const trained = await train(setup, team);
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
    return await run.finish(await resultOf(summary, trained), [scenario]);
  } finally {
    await run.close();
    await host.close?.();
  }
}
