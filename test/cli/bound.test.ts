import { expect, test } from "vitest";
import { loadScenario } from "../../src/api/load.ts";
import { lowerBound } from "../../src/bound/lower-bound.ts";
import { boundDocument } from "../../src/report/bound.ts";
import { toTerminal } from "../../src/report/text.ts";
import { milkrun } from "../support.ts";

test("zhao-2014 has a bound of 308 at least, under Algorithm 2's published cost, and a quick one is close", async () => {
  const { status, stdout } = milkrun(["bound", "zhao-2014", "--json"]);
  const found = JSON.parse(stdout);
  expect(status).toBe(0);
  expect(found.bound).toBeGreaterThan(308);
  expect(found.bound).toBeLessThan(336.19);
  const quick = await lowerBound(await loadScenario("zhao-2014"), { effort: "quick" });
  expect(quick.bound).toBeGreaterThan(308);
  expect(quick.bound).toBeLessThanOrEqual(found.bound);
  // Rounded down, since 303.2 would not be proven.
  expect(toTerminal(boundDocument("zhao-2014", { ...found, bound: 303.19 }))).toContain("303.1 a day in the long run");
});

test("where the proof does not hold there is no bound, and the command says why", () => {
  const { status, stdout } = milkrun([
    "bound",
    "zhao-2014",
    "--set",
    "shortage=emergency",
    "--set",
    "fleet.speed=50",
    "--json",
  ]);
  const found = JSON.parse(stdout);
  expect(status).toBe(0);
  expect(found).toEqual({ bound: null, reason: expect.stringContaining("emergency") });
  expect(toTerminal(boundDocument("zhao-2014", found))).toContain(`There is no bound. ${found.reason}`);
});
