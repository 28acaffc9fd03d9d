// The built library, whose calls run on threads. From source, as in the other tests, they run in place.

import { spawnSync } from "node:child_process";
import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, it } from "vitest";
import * as inPlace from "../../src/index.ts";
import { folderWith, ROOT } from "../support.ts";

const LIBRARY = pathToFileURL(join(ROOT, "dist/src/index.js")).href;
const library = await import(LIBRARY);
const month = { scenario: "zhao-2014", days: 30 };
const quick = { ...month, replications: 2, workers: 1, bound: false };

const fillsTo = (share) => (state) => ({
  deliveries: [...state.room].map((room, item) => ({ item, quantity: share * room })),
});

it("gives on a thread what it gives in place, with progress and errors of their own class", async () => {
  const request = { ...quick, policies: ["s-S", "direct"] };
  const stages = new Set();
  const answer = await library.compare({ ...request, onProgress: ({ stage }) => stages.add(stage) });
  expect(answer).toEqual(await inPlace.compare(request));
  expect([...stages]).toEqual(["train", "replicate"]);
  const error = await library.simulate({ ...month, policy: "s-s" }).catch((caught) => caught);
  expect(error).toBeInstanceOf(library.InputError);
  expect(error.faults[0]).toMatch(/Did you mean "s-S"/);
});

// None of these would end in hours, so only a timer that runs and a cancel that works let the test pass.
it.each([
  ["route", (signal) => library.route("li-2010", { timeLimit: 1e5, signal })],
  ["compare", (signal) => library.compare({ ...quick, policies: ["s-S"], replications: 1e5, days: 1e6, signal })],
  [
    "simulate of a policy that is an object",
    (signal) => {
      const policy = {
        name: "slow",
        create: () => ({ decide: (state) => Array.from({ length: 1e5 }) && fillsTo(1)(state) }),
      };
      return library.simulate({ ...month, days: 1e6, policy, signal });
    },
  ],
])("keeps its caller's timers running during %s, and cancels it", async (_, call) => {
  await expect(call(AbortSignal.timeout(400))).rejects.toMatchObject({ name: "TimeoutError" });
  await expect(call(AbortSignal.abort())).rejects.toMatchObject({ name: "AbortError" });
});

it("leaves no lock or unfinished file when cancelled, and resumes", async () => {
  const out = folderWith();
  const request = { ...quick, policies: ["s-S"], replications: 400, days: 365, out };
  const cancel = new AbortController();
  const onProgress = ({ stage, done }) => stage === "replicate" && done > 0 && cancel.abort();
  await expect(library.compare({ ...request, signal: cancel.signal, onProgress })).rejects.toThrow(/abort/);
  expect(readdirSync(out)).toEqual(["journal.jsonl"]);
  let resumed = 0;
  const { results } = await library.compare({
    ...request,
    resume: true,
    onProgress: (progress) => (resumed += progress.resumed),
  });
  expect([results[0].replications, resumed > 0]).toEqual([400, true]);
});

const PLUGIN = `import { share } from "./share.mjs";
export default { create: () => ({ decide: (${fillsTo})(share) }) };`;
const costUnder = async (share) =>
  (await inPlace.simulate({ ...month, policy: { name: "fills", create: () => ({ decide: fillsTo(share) }) } })).cost
    .total;

it("loads a plug-in afresh with its helpers", async () => {
  const folder = folderWith({ "policy.mjs": PLUGIN });
  for (const share of [0.3, 0.9]) {
    writeFileSync(join(folder, "share.mjs"), `export const share = ${share};`);
    const { cost } = await library.simulate({ ...month, policy: join(folder, "policy.mjs") });
    expect(cost.total).toBe(await costUnder(share));
  }
});

it("tells two plug-ins of one text apart by where they are", async () => {
  const text = PLUGIN.replace(
    /import .*/,
    `import { readFileSync } from "node:fs"; const share = +readFileSync(new URL("share.txt", import.meta.url), "utf8");`,
  );
  const folder = folderWith({ "low/p.mjs": text, "low/share.txt": "0.3", "high/p.mjs": text, "high/share.txt": "0.9" });
  const policies = ["low", "high"].map((name) => join(folder, name, "p.mjs"));
  const { results } = await inPlace.compare({ ...quick, replications: 1, policies });
  expect(results.map(({ cost }) => cost.total.mean)).toEqual([await costUnder(0.3), await costUnder(0.9)]);
});

it("forgets between calls what an object policy keeps on itself, and sees what its owner changes", async () => {
  class Learner {
    name = "learner";
    memory = { shares: [0.3] };
    create() {
      const decide = fillsTo(this.memory.shares.at(-1));
      this.memory.shares.push(0.9);
      return { decide };
    }
  }
  const policy = new Learner();
  const cost = async () => (await inPlace.simulate({ ...month, policy })).cost.total;
  expect([await cost(), await cost()]).toEqual([await costUnder(0.3), await costUnder(0.3)]);
  policy.memory.shares = [0.5];
  expect(await cost()).toBe(await costUnder(0.5));
});

it("awaits every hook but decide", async () => {
  const out = folderWith();
  const policy = {
    name: "patient",
    refuses: async ({ options }) => (options.sulk ? "it sulks." : undefined),
    train: async () => 0.3,
    create: async ({ trained }) => ({ decide: fillsTo(trained) }),
    sheets: async () => ({ "mine.csv": { columns: ["a"], rows: [[1]] } }),
    notes: async () => ["It took its time."],
  };
  const { cost, notes } = await inPlace.simulate({ ...month, policy, out });
  expect([cost.total, notes]).toEqual([await costUnder(0.3), ["patient: It took its time."]]);
  expect(readdirSync(out)).toContain("mine.csv");
  await expect(inPlace.simulate({ ...month, policy: { policy, options: { sulk: true } } })).rejects.toThrow(/it sulks/);
  const late = { name: "late", create: () => ({ decide: async () => ({ deliveries: [] }) }) };
  await expect(inPlace.simulate({ ...month, policy: late })).rejects.toThrow(/"late"/);
});

it("names a plug-in that waits for ever, changes no V8 flag, and lets its caller end", () => {
  const folder = folderWith({ "waits.mjs": "export default { train: () => new Promise(() => {}), create() {} };" });
  const program = `import { cachedDataVersionTag as flags } from "node:v8";
    const before = flags();
    const { compare } = await import(${JSON.stringify(LIBRARY)});
    const { failures } = await compare({ scenario: "zhao-2014", days: 5, policies: ["s-S", "./waits.mjs"], workers: 2 });
    console.log(flags() === before, failures.join());`;
  const run = spawnSync(process.execPath, ["--input-type=module", "-e", program], { cwd: folder, encoding: "utf8" });
  expect(run.stdout).toMatch(/^true .*waits.*in training.*never come/);
});
