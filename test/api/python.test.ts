import { spawnSync } from "node:child_process";
import { chmodSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, describe, expect, it, vi } from "vitest";
import { between, compare, initScenario, meanDemand, plan, simulate, tripsFor } from "../../src/index.ts";
import { startMilkrun } from "../node/study.ts";
import { folderWith, hasPython, milkrun, ROOT } from "../support.ts";

const month = { scenario: "zhao-2014", days: 30 };
const fileWith = (text, more = {}) => join(folderWith({ "mine.py": text, ...more }), "mine.py");

const PYTHON = `
from helper import quantity
name = "twin"
options = {"coverDays": {"type": "number", "default": 1.5, "describe": "days"}}

def rule(scenario, cover, draw):
    def decide(state):
        low = [i for i, item in enumerate(scenario.items) if state.stock[i] < cover * item.mean_demand + draw()]
        low.sort(key=lambda i: scenario.distance(0, scenario.items[i].place))
        return {"deliveries": [{"item": i, "quantity": quantity(state, i)} for i in low], "routes": [{"stops": low[:2]}] if low else None}
    return decide

def train(scenario, options, trial):
    print("training")
    covers = [options.coverDays, 0.5, 3]
    return {"bestCover": min(covers, key=lambda cover: trial(rule(scenario, cover, lambda: 0), replication=1, days=20).cost.total)}

def create(scenario, options, trained, random):
    return rule(scenario, trained["bestCover"], random("noise"))

def notes(scenario, options, context):
    trips = context.trips([{"item": 0, "quantity": 1}, {"item": 1, "quantity": 1}])
    return [f"{context.trained['bestCover']} {len(trips)} {scenario.fleet.capacity == float('inf')} {scenario.hours}"]
`;
const HELPER = { "helper.py": "def quantity(state, i):\n    return state.room[i] / 3\n" };

const rule = (scenario, cover, draw) => ({
  decide({ stock, room }) {
    const away = (i) => between(scenario.distances, 0, scenario.items[i].place);
    const low = [...scenario.items.keys()].filter((i) => stock[i] < cover * meanDemand(scenario.items[i]) + draw());
    low.sort((a, b) => away(a) - away(b));
    const routes = low.length > 0 ? [{ stops: low.slice(0, 2) }] : undefined;
    return { deliveries: low.map((item) => ({ item, quantity: room[item] / 3 })), routes };
  },
});
const TYPESCRIPT = {
  name: "twin",
  train({ scenario, trial }) {
    const cost = (cover) =>
      trial(
        rule(scenario, cover, () => 0),
        { replication: 1, days: 20 },
      ).cost.total;
    return [1.5, 0.5, 3].reduce((best, cover) => (cost(cover) < cost(best) ? cover : best));
  },
  create: ({ scenario, trained, random }) => rule(scenario, trained, random("noise")),
  notes({ scenario, router, trained }) {
    const trips = tripsFor(
      scenario,
      router,
      [0, 1].map((item) => ({ item, quantity: 1 })),
    );
    return [`${trained} ${trips.length} True None`];
  },
};

/** A process that has ended may linger as a zombie until its new parent collects it. */
function isRunning(pid) {
  return /^[^Z]/.test(spawnSync("ps", ["-o", "stat=", "-p", pid], { encoding: "utf8" }).stdout);
}

async function expectEnded(file) {
  const pids = readFileSync(file, "utf8").split(" ");
  await vi.waitFor(() => expect(pids.filter(isRunning)).toEqual([]), { timeout: 20_000 });
}

/** On day 3, at line 8. It starts a process of its own first. */
const failing = (fault) => `import os, subprocess, sys, itertools, ctypes
child = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(600)"])
open(__file__ + ".pids", "w").write(f"{os.getpid()} {child.pid}")
def create(scenario, options):
    def decide(state):
        if state.day == 3:
            print("day three")
            ${fault}
        return {"deliveries": []}
    return decide
`;

afterEach(() => vi.unstubAllEnvs());

describe.skipIf(!hasPython)("a Python policy (skipped without python3 on the PATH)", () => {
  it("costs what the same rule does in TypeScript, with options, training, random numbers and routes", async () => {
    const request = { ...month, replications: 3, bound: false };
    const { results } = await compare({ ...request, policies: [TYPESCRIPT, fileWith(PYTHON, HELPER)], workers: 1 });
    expect(results[1].cost).toEqual(results[0].cost);
    expect(results[1].notes).toEqual(results[0].notes);
    const onThreads = await compare({ ...request, policies: [fileWith(PYTHON, HELPER)], workers: 2 });
    expect(onThreads.results[0].cost).toEqual(results[0].cost);
    const stock = Array.from({ length: 10 }, (_, k) => ({ site: String(k + 1), stock: k }));
    const [ours, theirs] = [
      await plan({ ...month, stock, policy: TYPESCRIPT }),
      await plan({ ...month, stock, policy: fileWith(PYTHON, HELPER) }),
    ];
    expect(theirs.routes).toEqual(ours.routes);
    expect(ours.routes.length).toBeGreaterThan(0);
  });

  it("is written by init, as the same rule as its policy.ts", async () => {
    const costs = [];
    for (const python of [false, true]) {
      const scenario = folderWith();
      await initScenario(scenario, { python });
      costs.push(
        (await simulate({ scenario, days: 60, policy: join(scenario, python ? "policy.py" : "policy.ts") })).cost,
      );
    }
    expect(costs[1]).toEqual(costs[0]);
    expect(costs[0].routing).toBeGreaterThan(0);
  });

  it("prints to standard error, checks its options, and is other work once its helper changes", () => {
    const folder = folderWith({ "mine.py": PYTHON, ...HELPER });
    const run = (policy) =>
      milkrun(["simulate", "zhao-2014", "--days", "5", "--policy", policy, "--json", "--out", "run"], folder);
    const { stdout, stderr } = run("mine.py");
    expect([JSON.parse(stdout).policy, stderr]).toEqual(["mine.py", expect.stringMatching(/^training\n/)]);
    expect(run("mine.py:coverDay=2").stderr).toMatch(/Did you mean "coverDays"/);
    writeFileSync(join(folder, "helper.py"), HELPER["helper.py"].replace("3", "4"));
    expect(run("mine.py").stderr).toMatch(/holds other work/);
  });

  it.each([
    ["1 / 0", /on day 3: mine.py, line 8: ZeroDivisionError/],
    ["sys.exit(4)", /on day 3: mine.py, line 8: SystemExit/],
    ["ctypes.string_at(0)", /on day 3: mine.py, line 8: it crashed \(SIGSEGV\)/],
    ["os._exit(3)", /on day 3: mine.py: it ended with exit code 3/],
    ["sum(itertools.count())", /on day 3: mine.py, line 8: it gave no answer in 5 s/],
    ['return {"deliveries": [{"item": 0, "quantity": float("nan")}]}', /on day 3: mine.py: ValueError/],
    ['return {"deliveries": [{"item": 0, "quantity": 1e6}]}', /impossible decision on day 3/],
  ])("ends with a message and no process left after %s", async (fault, message) => {
    vi.stubEnv("MILKRUN_POLICY_TIMEOUT", "5");
    const policy = fileWith(failing(fault));
    await expect(simulate({ ...month, policy })).rejects.toThrow(message);
    await expectEnded(`${policy}.pids`);
  });

  it("leaves no process when milkrun is killed while it hangs", async () => {
    const policy = fileWith(failing("sum(itertools.count())"));
    const run = startMilkrun(["simulate", "zhao-2014", "--policy", policy], ROOT);
    await run.says("day three");
    await run.kill("SIGKILL");
    await expectEnded(`${policy}.pids`);
  });

  it.each([
    ["def create(:\n", /mine.py, line 1: SyntaxError/],
    ["\nimport no_such_module\n", /mine.py, line 2: ModuleNotFoundError/],
    ["x = 1\n", /it has no create/],
    ["def create(scenario, options):\n    return 3\n", /create must return a function/],
    ['def create(s, o): pass\ndef refuses(s, o): return "it is shy."\n', /cannot serve this scenario: it is shy/],
  ])("is refused for what is wrong with %j", async (text, message) => {
    await expect(simulate({ ...month, policy: fileWith(text) })).rejects.toThrow(message);
  });

  it("says how to name an interpreter that is not found", async () => {
    vi.stubEnv("MILKRUN_PYTHON", join(folderWith(), "python9"));
    await expect(simulate({ ...month, policy: fileWith("") })).rejects.toThrow(
      /python9 cannot be started.*MILKRUN_PYTHON/,
    );
  });
});

it.skipIf(process.platform === "win32")("runs the program of the protocol's page, which is not Python", async () => {
  const [, text] = /```js title="fill"\n(.*?)```/s.exec(readFileSync(join(ROOT, "docs/reference/protocol.md"), "utf8"));
  const policy = join(folderWith({ fill: text }), "fill");
  await expect(simulate({ ...month, policy })).rejects.toThrow(/Make it an executable file/);
  chmodSync(policy, 0o755);
  const decide = ({ room }) => ({ deliveries: [...room].map((quantity, item) => ({ item, quantity })) });
  const same = await simulate({ ...month, policy: { name: "fill", create: () => ({ decide }) } });
  expect((await simulate({ ...month, policy })).cost).toEqual(same.cost);
});
