import { appendFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { loadPolicy, loadScenario } from "../../src/api/load.ts";
import { refusals, train } from "../../src/engine/setup.ts";
import { below, stream } from "../../src/model/random.ts";
import { host } from "../../src/node/host.ts";
import { autoRouter, routesAlong } from "../../src/plugin.ts";
import { recordedRun } from "../../src/study/tasks.ts";
import { mixedScenario, total } from "../scenarios.ts";
import { folderWith } from "../support.ts";
import { fleetScenario } from "./fleet-scenarios.ts";
import { auditSupply } from "./supply-audit.ts";

const SEEDS = Number(process.env.MILKRUN_SEEDS ?? 24);

/** A random network or fleet, with a random mix of shelf life, lots, dead stock, depots' stock and disruptions. */
function supplyScenario(seed, kinds) {
  const random = stream("supply", seed);
  const pick = (...choices) => choices[below(random, choices.length)];
  const maybe = (chance, fields) => (random() < chance ? fields : {});
  const {
    suppliers: _suppliers,
    cross_dock: _docks,
    ...spec
  } = (seed % 2 ? fleetScenario : mixedScenario)(seed, kinds);
  const goods = () => ({
    initial_stock: pick(0, 2, 10),
    ...maybe(0.5, { shelf_life: pick(1, 2, 4), waste_cost: pick(0, 3) }),
    ...maybe(0.3, { case_size: pick(2, 2.5, 4) }),
    ...maybe(0.2, { min_delivery: 5 }),
    ...maybe(0.3, { dead_stock: 3 }),
  });
  const stock = () => ({
    ...pick({ supply: pick(8, 25) }, { reorder_point: 20, order_up_to: 60, lead_time: pick(0, 2) }),
    initial_stock: pick(0, 30),
    holding_cost: 0.05,
    ...maybe(0.3, { capacity: 50 }),
  });
  const depots = spec.depots.map((depot) => ({ ...depot, ...maybe(0.6, stock()) }));
  const owned = spec.fleet.types?.[0] ?? spec.fleet;
  const possible = [
    { kind: "depot", depot: pick(undefined, "d0") },
    owned.vehicles && { kind: "vehicle", type: owned.name },
    depots.some((depot) => depot.holding_cost) && { kind: "supply", factor: pick(0, 0.5) },
    spec.fleet.speed && { kind: "travel", factor: pick(1.5, 4) },
  ];
  const disruptions = possible
    .filter((rule) => rule && random() < 0.5)
    .map((rule) => ({ ...rule, name: rule.kind, days: 2, ...pick({ day: 3 }, { chance: 0.2 }) }));
  if (spec.fleet.speed && random() < 0.2) disruptions.push({ kind: "travel", cv: 0.3 });
  const sites = spec.sites.map((site) => (site.kind === "ordering" ? site : { ...site, ...goods() }));
  return { ...spec, sites, depots, disruptions };
}

async function audited(seed, policy, kinds, changes = {}) {
  const spec = { ...supplyScenario(seed, kinds), ...changes };
  try {
    const named = typeof policy === "string" ? await loadPolicy(policy) : { policy, options: {} };
    const setup = { scenario: await loadScenario(spec), router: autoRouter, ...named };
    expect(await refusals(setup)).toEqual([]);
    const folder = folderWith();
    const append = (file, text) => appendFileSync(join(folder, file), text);
    const { summary } = await recordedRun(host, setup, await train(setup), { detail: true, samples: 1 }, append);
    return { summary, ...auditSupply(spec, folder, summary) };
  } catch (error) {
    throw new Error(`Seed ${seed} under ${policy.name ?? policy}: ${error.message}`, { cause: error });
  }
}

/** Fills every site, some on routes of its own, with no regard for lots or depots. */
const heedless = {
  name: "heedless",
  create: ({ scenario }) => ({
    decide({ room, returns }) {
      const deliveries = scenario.items.map((_, item) => ({ item, quantity: room[item], pickup: returns[item] }));
      const own = deliveries.filter(({ item, quantity }) => item % 3 > 0 && quantity > 0);
      return { deliveries, routes: routesAlong(scenario, own, 0) };
    },
  }),
};

describe("over random mixes of goods, depots and disruptions, units balance and every limit holds", () => {
  it("under s-S, and under a policy that heeds none of it", async () => {
    const runs = [];
    for (let seed = 0; seed < SEEDS; seed++) runs.push(await audited(seed, seed % 4 < 2 ? "s-S" : heedless));
    // The mixes must reach what they are for.
    for (const measure of ["wasted", "rationed", "roundedOff", "turnedAway"])
      expect(
        total(
          runs.map(({ summary }) => summary.measures),
          measure,
        ),
        measure,
      ).toBeGreaterThan(0);
    expect(runs.some(({ summary }) => summary.resilience?.incidents.length > 0)).toBe(true);
  });

  it("under the other policies that honour them", async () => {
    const policies = ["direct", "mdp", "periodic:effort=0.05", "can-order:effort=0.05", "lookahead:effort=0.05"];
    for (const [k, policy] of policies.entries())
      for (let seed = 1000 * k; seed < 1000 * k + SEEDS / 12; seed++)
        await audited(seed, policy, ["stocked"], { days: 5, router_iterations: 5 });
  });
});
