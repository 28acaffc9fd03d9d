import { expect, test } from "vitest";
import { fixture } from "../scenario/instance/support.ts";
import { folderWith, milkrun } from "../support.ts";

const village = fixture("village.vrp");

test("--json prints the answer alone, and --check takes what --out wrote", () => {
  const folder = folderWith();
  const solved = milkrun(["route", village, "--time-limit", "0.05", "--out", "a.sol", "--json"], folder);
  expect(solved).toMatchObject({ status: 0, stderr: "" });
  const { cost, distance, vehicles, routes } = JSON.parse(solved.stdout);
  expect({ cost, distance, vehicles }).toEqual({ cost: 68, distance: 68, vehicles: 3 });
  expect(routes.flatMap(({ stops }) => stops)).toContainEqual({ site: "4", delivered: 7, collected: 0 });
  const checked = milkrun(["route", village, "--check", "a.sol"], folder);
  expect(checked.stdout).toMatch(/^village: feasible, cost 68, distance 68, 3 vehicles\n/);
  expect(checked.stdout).toMatch(/^\d +26 +7 {2}4$/m);
});

test("a solution that is not feasible fails, and says why", () => {
  const { status, stdout, stderr } = milkrun(["route", village, "--check", fixture("village.sol"), "--capacity", "8"]);
  expect(status).toBe(1);
  expect(stdout).toContain("NOT FEASIBLE");
  expect(stderr).toContain("capacity: Vehicle 1 (stops 2, 3) carries 9, over the capacity of 8.");
});

test.each([
  [[village, "--time-limit", "1", "--iterations", "5"], /Give one of them/],
  [[village, "--check", "a.sol", "--router", "tabu"], /takes no --router/],
  [["missing.vrp"], /^missing.vrp: there is no such file/],
])("bad usage %# exits with 2", (words, message) => {
  expect(milkrun(["route", ...words])).toEqual({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
});
