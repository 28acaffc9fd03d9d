import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { BIN, folderWith, milkrun, ROOT } from "../support.ts";

const NAME = "A\u001b[2J\u009b1m\u202e\r\u0007";
const scenario = (more) => ({
  depot: { id: "D", x: 0, y: 0 },
  sites: [{ id: NAME, x: 3, y: 4, demand_mean: 5 }],
  ...more,
});

it("shows the control codes in a user's names as text, and keeps them whole in JSON", () => {
  const folder = folderWith({
    "good.json": JSON.stringify(scenario()),
    "bad.json": JSON.stringify(scenario({ [NAME]: 1 })),
  });
  const [table, json, refusal] = [["good.json"], ["good.json", "--json"], ["bad.json"]].map((words) =>
    milkrun(["route", ...words], folder),
  );
  for (const { stdout, stderr } of [table, json, refusal])
    expect((stdout + stderr).replaceAll("\n", "")).not.toMatch(/[\p{Cc}\u202e]/u);
  expect(table.stdout).toContain("A␛[2J");
  expect(refusal.stderr).toContain("A␛[2J");
  expect(JSON.parse(json.stdout).routes[0].stops[0].site).toBe(NAME);
});

it("has no command that prints around that guard", () => {
  const files = readdirSync(join(ROOT, "src/cli"), { recursive: true }).filter((name) => name.endsWith(".ts"));
  const writes = (name) => /process\.std(out|err)\.write/.test(readFileSync(join(ROOT, "src/cli", name), "utf8"));
  expect(files.filter(writes)).toEqual(["print.ts"]);
});

it("ends with its own exit code when the reader has closed the pipe", async () => {
  const cwd = folderWith({
    "s.json": JSON.stringify(scenario({ fleet: { capacity: 9 } })),
    "none.sol": "Route #1: 1 1\n",
  });
  const child = spawn(process.execPath, [BIN, "route", "s.json", "--check", "none.sol"], {
    cwd,
    stdio: ["ignore", "pipe", "ignore"],
  });
  child.stdout.destroy();
  expect((await once(child, "exit"))[0]).toBe(1);
});
