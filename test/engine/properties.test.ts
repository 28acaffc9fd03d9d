import { appendFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { train } from "../../src/engine/setup.ts";
import { InputError } from "../../src/model/errors.ts";
import { host } from "../../src/node/host.ts";
import { readScenario } from "../../src/scenario/read.ts";
import { planStudy } from "../../src/study/study.ts";
import { recordedRun, setupOf } from "../../src/study/tasks.ts";
import { mixedScenario } from "../scenarios.ts";
import { folderWith } from "../support.ts";
import { audit } from "./audit.ts";

/** More seeds, for a longer search: MILKRUN_SEEDS=200. */
const SEEDS = Number(process.env.MILKRUN_SEEDS ?? 8);

/** Undefined if the policy or the router says beforehand that it cannot serve the scenario. */
async function logged(scenario, policy, router) {
  const study = await planStudy(host, { scenario, policies: [policy], router }).catch((error) => {
    if (!(error instanceof InputError && /cannot serve|does not handle/.test(error.message))) throw error;
  });
  if (!study) return undefined;
  const setup = await setupOf(host, study.groups[0].entries[0].cell);
  const folder = folderWith();
  const append = (file, text) => appendFileSync(join(folder, file), text);
  return { folder, ...(await recordedRun(host, setup, await train(setup), { detail: true, samples: 1 }, append)) };
}

async function auditMany(policy, { kinds, router, seeds = SEEDS } = {}) {
  let served = 0;
  for (let k = 0; k < 30 * SEEDS && served < seeds; k++) {
    const seed = 1000 * [...`${policy}${router}`].reduce((code, letter) => code + letter.charCodeAt(0), 0) + k;
    const spec = mixedScenario(seed, kinds);
    try {
      const run = await logged(spec, policy, router);
      if (run) audit(spec, run.folder, run.summary);
      if (run) served++;
    } catch (error) {
      throw new Error(`Seed ${seed}: ${error.message}`, { cause: error });
    }
  }
  expect(served).toBeGreaterThan(0);
}

describe("over mixed scenarios, goods are conserved, every limit holds, and the logs add up to the summary", () => {
  const inventory = ["s-S", "direct", "fixed-route", "mdp", "zhao-1", "zhao-2", "fixed-partition", "refill:level=0.75"];
  it.each(inventory)("under %s", (policy) => auditMany(policy));
  it("under lookahead", () => auditMany("lookahead:effort=0.05", { seeds: SEEDS / 4 }));
  it("under fixed-partition:form=virtual", () => auditMany("fixed-partition:form=virtual"));
  it.each(["on-demand", "a-priori:iterations=50"])("under %s", (policy) => auditMany(policy, { kinds: ["ordering"] }));
  it.each(["search", "savings", "nearest-neighbour", "exact", "alns", "tabu", "genetic"])(
    "with the router %s",
    (router) => auditMany("s-S", { router }),
  );
});

it.each([1, 2, 3])("gives the same bytes for the same seed, and every policy the same demand: %d", async (seed) => {
  const spec = mixedScenario(seed);
  const [first, again, other] = [await logged(spec, "s-S"), await logged(spec, "s-S"), await logged(spec, "zhao-1")];
  const text = ({ folder }, file) => readFileSync(join(folder, file), "utf8");
  for (const file of ["days.csv", "routes.csv", "sites.csv"]) expect(text(again, file)).toBe(text(first, file));
  const demand = (run) =>
    text(run, "sites.csv")
      .split("\n")
      .map((line) => line.split(",")[4]);
  expect(demand(other)).toEqual(demand(first));
  expect(demand(await logged({ ...spec, seed: 99 }, "s-S"))).not.toEqual(demand(first));
});

it("resolves a scenario to JSON that reads as the same scenario", async () => {
  for (const reference of [
    "zhao-2014",
    "fuel-stations",
    "cross-dock",
    "li-2010",
    ...[1, 2, 3, 4, 5].map((seed) => mixedScenario(seed)),
  ]) {
    const { scenario, resolved } = await readScenario(host, reference);
    expect((await readScenario(host, JSON.parse(JSON.stringify(resolved)))).scenario).toEqual(scenario);
  }
});
