import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { expect, it } from "vitest";
import { compare, environment, loadScenario, simulate } from "../../src/index.ts";
import { hasPython, ROOT } from "../support.ts";

const decide = ({ position, room, open }) => ({
  deliveries: [...room.keys()]
    .filter((i) => open[i] && position[i] < room[i] / 2)
    .map((item) => ({ item, quantity: room[item] })),
});
const policy = { name: "half", create: () => ({ decide }) };

function dailyCost(env, ...seeds) {
  const sums = { total: 0, holding: 0, stockout: 0, routing: 0 };
  for (let step = { state: env.reset(...seeds), done: false }; !step.done; ) {
    step = env.step(decide(step.state));
    for (const part in sums) sums[part] += step.cost[part];
  }
  return Object.fromEntries(
    Object.entries(sums).map(([part, sum]) => [part, expect.closeTo(sum / env.scenario.days, 8)]),
  );
}

it.each([
  ["zhao-2014", { days: 40, warmup: 5, set: { lead_time: 2 } }],
  ["fuel-stations", { days: 3 }],
  ["city-orders", { days: 3 }],
  ["cross-dock", { days: 2 }],
])("costs what simulate says on %s, whatever came before", async (scenario, changes) => {
  const env = await environment(scenario, changes);
  env.step(decide(env.reset(3)));
  expect((await simulate({ scenario, ...changes, seed: 7, policy })).cost).toEqual(dailyCost(env, 7));
});

it("meets the demand of each replication of a comparison", async () => {
  const env = await environment(await loadScenario("zhao-2014", { days: 20 }));
  const { results } = await compare({
    scenario: "zhao-2014",
    days: 20,
    policies: [policy],
    replications: 2,
    bound: false,
  });
  const [first, second] = [0, 1].map((replication) => dailyCost(env, undefined, replication).total.sample);
  expect(results[0].cost.total.mean).toBeCloseTo((first + second) / 2, 8);
  expect(first).not.toBe(second);
});

it("gives states that may be kept, and steps only within an episode", async () => {
  const env = await environment("zhao-2014", { days: 2 });
  const idle = { deliveries: [] };
  expect(() => env.step(idle)).toThrow(/Call reset/);
  const first = env.reset();
  const kept = structuredClone(first);
  expect([env.step(decide(first)), env.step(idle)].map(({ done, state }) => [done, state.day])).toEqual([
    [false, 2],
    [true, 3],
  ]);
  expect(first).toEqual(kept);
  expect(() => env.step(idle)).toThrow(/Call reset/);
  env.reset();
  expect(() => env.step({ deliveries: [{ item: 0, quantity: 1e9 }] })).toThrow(/impossible decision on day 1/);
  expect(() => env.step(idle)).toThrow(/Call reset/);
  expect(() => env.reset(0.5)).toThrow(/seed is 0.5/);
});

const python = (...words) => spawnSync("python3", ["-B", ...words], { cwd: join(ROOT, "python"), encoding: "utf8" });

it.skipIf(!hasPython)("costs the same from Python, with Gymnasium's signatures (skipped without python3)", async () => {
  const { stdout } = python(
    "-c",
    `import milkrun
with milkrun.Env("zhao-2014", days=30, **{"fleet.capacity": 60}) as env:
    state, info = env.reset(seed=7)
    total, truncated = 0, False
    while not truncated:
        state, reward, terminated, truncated, info = env.step([r if p < r / 2 else 0 for p, r in zip(state.position, state.room)])
        total -= reward
print(total / 30)
try:
    milkrun.Env("zhao-2041")
except milkrun.MilkrunError as error:
    print(error)`,
  );
  const { cost } = await simulate({ scenario: "zhao-2014", days: 30, seed: 7, set: { "fleet.capacity": 60 }, policy });
  expect(Number.parseFloat(stdout)).toBeCloseTo(cost.total, 8);
  expect(stdout).toMatch(/Did you mean "zhao-2014"/);
});

it.skipIf(!hasPython)("has an example that learns (skipped without python3)", () => {
  const [before, after] = python("../examples/learn.py")
    .stdout.match(/[\d.]+\d/g)
    .map(Number);
  expect(after).toBeLessThan(0.95 * before);
});
