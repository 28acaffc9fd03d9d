import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { compare, simulate } from "../../src/index.ts";
import { VERSION } from "../../src/node/package.ts";
import { deciding, oneSite, rowsOf } from "../scenarios.ts";
import { folderWith } from "../support.ts";

const year = { scenario: "zhao-2014", policy: "s-S", days: 20 };
const text = (folder, file) => readFileSync(join(folder, file), "utf8");

it("records what it takes to repeat the run, and lists its files", async () => {
  const out = folderWith();
  const { cost } = await simulate({ ...year, seed: 7, set: { holding_cost: 2 }, out, detail: true });
  const record = JSON.parse(text(out, "run.json"));
  expect(record).toMatchObject({ format: 1, milkrun: VERSION, command: "simulate", seed: 7 });
  expect(readdirSync(out).sort()).toEqual([...record.files, "run.json"].sort());
  const again = await simulate({ scenario: join(out, "scenario.json"), policy: record.settings.policies[0].label });
  expect(again.cost).toEqual(cost);
  expect(text(out, "days.csv")).toMatch(/^day,holding,stockout,routing,total,.*\n1,/);
  expect(text(out, "routes.csv")).toMatch(/^day,vehicle,trip,stop,site,delivered\n/);
  expect(text(out, "sites.csv")).toMatch(/^day,site,opening,delivered,demand,short,closing\n/);
});

it("does not overwrite other work without force, and then replaces only the earlier run", async () => {
  const out = folderWith({ "notes.txt": "mine" });
  await expect(simulate({ ...year, out })).rejects.toThrow(/holds other work \(notes.txt\).*--force/);
  await simulate({ ...year, out, force: true, detail: true });
  await simulate({ ...year, out, detail: true });
  await expect(simulate({ ...year, seed: 2, out })).rejects.toThrow(/holds other work/);
  await simulate({ ...year, seed: 2, out, force: true });
  expect(readdirSync(out)).not.toContain("sites.csv");
  expect(text(out, "notes.txt")).toBe("mine");
});

it("leaves the earlier run whole when the new one fails", async () => {
  const out = folderWith();
  await simulate({ ...year, out });
  const before = readdirSync(out).map((file) => [file, text(out, file)]);
  const late = deciding(({ day }) => (day < 3000 ? { deliveries: [] } : undefined));
  await expect(simulate({ ...year, days: 4000, policy: late, out, force: true })).rejects.toThrow(/day 3000/);
  expect(readdirSync(out).map((file) => [file, text(out, file)])).toEqual(before);
});

it("removes nothing outside the folder that an edited record lists", async () => {
  const parent = folderWith({ "keep.txt": "mine" });
  const out = join(parent, "run");
  await simulate({ ...year, out });
  writeFileSync(join(out, "run.json"), text(out, "run.json").replace('"days.csv"', '"../keep.txt"'));
  await simulate({ ...year, out });
  expect(text(parent, "keep.txt")).toBe("mine");
});

it("keeps a formula as text, and a backlog as a number", async () => {
  const out = folderWith();
  const scenario = oneSite({ id: "=SUM(A1)", distribution: "constant" }, { shortage: "backlog", days: 1 });
  await simulate({ scenario, policy: deciding(() => ({ deliveries: [] })), out, detail: true });
  expect(rowsOf(out, "sites.csv")).toMatchObject([{ site: "'=SUM(A1)", closing: -4 }]);
});

it("keeps a comparison's table, its replications, and the logs of each first replication", async () => {
  const [out, single] = [folderWith(), folderWith()];
  const { results } = await compare({
    ...year,
    policies: ["zhao-2", "s-S"],
    replications: 3,
    workers: 1,
    bound: false,
    out,
  });
  await simulate({ ...year, out: single });
  expect(rowsOf(out, "results.csv").map((row) => row.total_low)).toEqual(results.map(({ cost }) => cost.total.low));
  expect(rowsOf(out, "replications.csv")).toHaveLength(6);
  for (const file of ["days.csv", "routes.csv", "levels.csv"])
    expect(text(out, `2-s-S/${file}`)).toBe(text(single, file));
});

it("never writes over its own input, even when forced", async () => {
  const sites = "id,x,y,demand_mean,capacity\nA,3,0,4,20\n";
  const out = folderWith({ "scenario.yaml": "sites: sites.csv\ndays: 5\n", "sites.csv": sites });
  const run = simulate({ scenario: out, policy: "s-S", out, detail: true, force: true });
  await expect(run).rejects.toThrow(/sites.csv: this is an input of the run/);
  expect(readdirSync(out).sort()).toEqual(["scenario.yaml", "sites.csv"]);
  expect(text(out, "sites.csv")).toBe(sites);
});

it("keeps the earlier run when no cell of a forced comparison succeeds", async () => {
  const out = folderWith();
  await simulate({ ...year, out });
  const before = text(out, "results.json");
  const { failures } = await compare({
    ...year,
    policies: [deciding(() => undefined)],
    out,
    force: true,
    bound: false,
  });
  expect(failures).toHaveLength(1);
  expect(text(out, "results.json")).toBe(before);
});
