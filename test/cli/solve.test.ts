import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, milkrun, ROOT } from "../support.ts";

const shops = join(ROOT, "test/scenario/dimacs/three-shops.dat");

test("--json prints the answer alone, and --check takes what --out wrote until that is changed", () => {
  const folder = folderWith();
  const solved = milkrun(["solve", shops, "--iterations", "200", "--out", "a.txt", "--json"], folder);
  expect(solved).toMatchObject({ status: 0, stderr: "" });
  const { cost, feasible, days } = JSON.parse(solved.stdout);
  expect({ cost: cost.toFixed(2), feasible, days: days.length }).toEqual({ cost: "174.20", feasible: true, days: 3 });
  expect(days[1].routes.flatMap(({ stops }) => stops)).toContainEqual(
    expect.objectContaining({ site: "3", delivered: 40 }),
  );
  const written = readFileSync(join(folder, "a.txt"), "utf8");
  const check = (text) => {
    writeFileSync(join(folder, "a.txt"), text);
    return milkrun(["solve", shops, "--check", "a.txt"], folder);
  };
  expect(check(written)).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^three-shops: feasible, cost 174.20 over 3 days/),
  });
  expect(check(written.replace("( 40 )", "( 39 )"))).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("shortage: Day 3: Stop 3 closes with -1"),
  });
  expect(check(written.replace("174.20", "170"))).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("the total cost is given as 170"),
  });
});

test.each([
  [[shops, "--time-limit", "1", "--iterations", "5"], /Give one of them/],
  [[shops, "--check", "a.txt", "--seed", "2"], /takes no --seed/],
  [["missing.dat"], /^missing.dat: there is no such file/],
])("bad usage %# exits with 2", (words, message) => {
  expect(milkrun(["solve", ...words])).toEqual({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
});
