// What a policy in Python adds to a year of 100 sites, beside the same rule in TypeScript.
// Run: node dist/bench/python.js

import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { loadPolicy, loadScenario } from "../src/api/load.ts";
import type { AsyncPolicy, Decision, State } from "../src/engine/policy.ts";
import { replicate } from "../src/engine/setup.ts";
import { savingsRouter } from "../src/routing/savings.ts";

const ROUNDS = 7;
const PYTHON = `def create(scenario, options):
    return lambda state: {"deliveries": [{"item": i, "quantity": room} for i, room in enumerate(state.room) if room > 75]}
`;

function decide({ room }: State): Decision {
  return { deliveries: [...room].flatMap((quantity, item) => (quantity > 75 ? { item, quantity } : [])) };
}

const scenario = await loadScenario({
  depot: { id: "D", x: 50, y: 50 },
  site_defaults: { capacity: 100, holding_cost: 0.1, stockout_cost: 10 },
  demand: { distribution: "gamma", cv: 0.3 },
  sites: Array.from({ length: 100 }, (_, k) => ({
    id: `S${k}`,
    x: (37 * k) % 100,
    y: (k * k) % 97,
    demand_mean: 5 + (k % 9),
  })),
});
const folder = mkdtempSync(join(tmpdir(), "milkrun-"));
writeFileSync(join(folder, "rule.py"), PYTHON);
const policies: AsyncPolicy[] = [
  { name: "rule", create: () => ({ decide }) },
  (await loadPolicy(join(folder, "rule.py"))).policy,
];
const fastest = [Infinity, Infinity];
const costs = [0, 0];
for (let round = 0; round < ROUNDS; round++) {
  policies.forEach((policy, k) => {
    const start = performance.now();
    costs[k] = replicate({ scenario, policy, options: {}, router: savingsRouter }, undefined, 0).cost.total;
    fastest[k] = Math.min(fastest[k], (performance.now() - start) / 1000);
  });
}
rmSync(folder, { recursive: true });
console.log(`TypeScript ${fastest[0].toFixed(3)} s, Python ${fastest[1].toFixed(3)} s; costs ${costs.join(" and ")}`);
