import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { modulesIn } from "../../src/node/package.ts";
import { folderWith, milkrun, ROOT } from "../support.ts";

const TOP_UP = `export default {
  name: "top-up",
  create: ({ scenario }) => ({
    decide: ({ stock }) => ({
      deliveries: scenario.items.flatMap((item, i) =>
        stock[i] < item.capacity / 4 ? [{ item: i, quantity: item.capacity - stock[i] }] : []),
    }),
  }),
};`;

const TYPED = `import { definePolicy, type Delivery } from "milkrun";
import { share } from "./share.ts";
console.log("loading");
export default definePolicy<{ of: number }>({
  name: "typed",
  create: ({ scenario, options }) => ({
    decide({ stock, room }) {
      const due = (i: number): boolean => stock[i] < (options.of * share) * scenario.items[i].capacity;
      return { deliveries: [...stock.keys()].filter(due).map((item): Delivery => ({ item, quantity: room[item] })) };
    },
  }),
});`;

it("runs .mjs and .ts plug-ins with no build step, on threads, and prints nothing but JSON", () => {
  const folder = folderWith({
    "top-up.mjs": TOP_UP,
    "typed.ts": TYPED,
    "share.ts": "export const share: number = 0.5;",
  });
  const policies = ["./top-up.mjs", "typed.ts:of=0.5", "s-S:s=4,S=20", join(ROOT, "examples/ride-along.ts")];
  const words = [
    "compare",
    "zhao-2014",
    "--days",
    "30",
    "--replications",
    "3",
    "--workers",
    "2",
    "--no-bound",
    "--json",
  ];
  const { status, stdout, stderr } = milkrun([...words, ...policies.flatMap((policy) => ["--policy", policy])], folder);
  const { results } = JSON.parse(stdout);
  expect([status, results.map(({ policy }) => policy)]).toEqual([0, policies]);
  expect(results[0].cost).toEqual(results[2].cost);
  expect(results[1].cost).toEqual(results[2].cost);
  expect(stderr).toContain("loading");
});

it("exits 1 when a policy throws, naming it, the day and the line, with no stack trace", () => {
  const folder = folderWith({
    "bad.ts": 'export default { name: "bad", create: () => ({\n decide() { throw new Error("oops"); } }) };',
  });
  expect(milkrun(["simulate", "zhao-2014", "--policy", "./bad.ts"], folder)).toEqual({
    status: 1,
    stdout: "",
    stderr: 'Policy "bad" failed on day 1 (bad.ts:2): oops\n',
  });
});

it("exits 2 on a bad scenario, naming every fault with its place", () => {
  const folder = folderWith({
    "scenario.yaml": "sites: sites.csv\ndistances: matrix.csv\nfleet: { capcity: 5 }\nsuppliers: gone.csv\n",
    "sites.csv": "id,demand_mean,holding_cost\nA,3,1\nB,4,-2\nA,5,1\n",
    "matrix.csv": ",0,A,B\n0,0,1,2\nA,1,0\nB,2,1,0\n",
  });
  const { status, stdout, stderr } = milkrun(["validate", "."], folder);
  expect([status, stdout]).toEqual([2, ""]);
  expect(stderr.trimEnd().split("\n")).toEqual([
    expect.stringMatching(/scenario.yaml, line 3: unknown key "fleet.capcity". Did you mean "capacity"/),
    expect.stringMatching(/gone.csv: .*no such file/),
    expect.stringMatching(/sites.csv, row 3: holding_cost is -2. Give/),
    expect.stringMatching(/sites.csv, row 4: id "A" is a duplicate: see sites.csv, row 2/),
    expect.stringMatching(/matrix.csv, row 3/),
  ]);
});

describe("bad usage exits 2 with a remedy", () => {
  it.each([
    ["simulate zhao-2041 --policy s-S", /Did you mean "zhao-2014"/],
    ["simulate zhao-2014 --policy zhao2", /no policy "zhao2". Did you mean "zhao-2"/],
    ["simulate zhao-2014 --policy zhao-2:allocation=equl", /Did you mean "equal"/],
    ["compare zhao-2014 --policy s-S --days 1.5", /--days is "1.5". Give a whole number/],
    ["compare zhao-2014 --policy s-S --precision 0.5", /with its sign/],
    ["compare zhao-2014 --policy s-S --vary days", /Write KEY=A,B,C/],
    ["worker --redis redis://h redis://:secret@h", /redis:\/\/\*\*\*@h/],
  ])("%s", (line, message) => {
    const { status, stdout, stderr } = milkrun(line.split(" "));
    expect([status, stdout]).toEqual([2, ""]);
    expect(stderr).toMatch(message);
    expect(stderr).not.toMatch(/^\s+at |secret/m);
  });
});

it.each(modulesIn("src/cli/commands"))("shows an example in %s --help", (command) => {
  expect(milkrun([command, "--help"]).stdout).toMatch(new RegExp(`Examples:\\n\\s+milkrun ${command}`));
});

it("compares the policies of the ten-customer case for npm start", () => {
  const [, , ...words] = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8")).scripts.start.split(" ");
  const { status, stdout } = milkrun(words);
  expect(status).toBe(0);
  expect(stdout).toMatch(/^zhao-2 +32\d\.\d ± /m);
});
