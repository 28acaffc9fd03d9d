import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { expect, it } from "vitest";
import { simulate } from "../../src/index.ts";
import { asOnlyWriter } from "../../src/node/lock.ts";
import { folderWith, milkrun } from "../support.ts";

const week = { scenario: "zhao-2014", days: 7 };
const lockOf = (pid, machine = hostname()) => `.lock-${pid}-0a1b2c3d-${encodeURIComponent(machine)}`;

it("lets one of two runs into a folder, even when both are forced", async () => {
  const out = join(folderWith(), "run");
  await asOnlyWriter(out, async () => {
    await expect(simulate({ ...week, policy: "s-S", out, force: true })).rejects.toThrow(/another run is writing here/);
    const other = milkrun(["simulate", "zhao-2014", "--policy", "direct", "--out", out, "--force"]);
    expect([other.status, other.stderr]).toEqual([2, expect.stringMatching(/another run is writing here/)]);
  });
  expect(existsSync(out)).toBe(false);
});

it("passes over the lock of a process that has ended, but not one from another machine", async () => {
  const { pid } = spawnSync(process.execPath, ["-e", ""]);
  const out = folderWith({ [lockOf(pid)]: "", ".days.csv.partial": "left over" });
  await simulate({ ...week, policy: "s-S", out });
  expect(readdirSync(out).filter((name) => name.startsWith("."))).toEqual([]);
  expect(readFileSync(join(out, "days.csv"), "utf8")).toMatch(/^day,/);
  const shared = folderWith({ [lockOf(pid, "elsewhere")]: "" });
  await expect(simulate({ ...week, policy: "s-S", out: shared })).rejects.toThrow(/If none is, delete .*elsewhere/);
});
