import { expect, it } from "vitest";
import { reproduce } from "../../../src/api/reproduce.ts";
import { average } from "../../../src/model/amounts.ts";
import { host } from "../../../src/node/host.ts";
import { shiCases } from "../../../src/papers/shi-2017/case.ts";
import { folderWith, hasOutsideData, OUTSIDE_DATA } from "../../support.ts";

/** Made-up customers in Solomon's layout, under the four names, in lower case and one folder down. */
function instances(customers = 25) {
  const rows = Array.from(
    { length: customers + 1 },
    (_, k) => `${k} ${(k * 37) % 100} ${(k * 61) % 90} ${k && 10 + (k % 4) * 5} 0 999 ${k && 10}`,
  );
  const text = [
    "made-up",
    "VEHICLE",
    "NUMBER CAPACITY",
    "25 200",
    "CUSTOMER",
    "CUST NO. XCOORD. YCOORD. DEMAND READY TIME DUE DATE SERVICE TIME",
    ...rows,
  ];
  return folderWith(
    Object.fromEntries(["c101", "c201", "r101", "rc101"].map((name) => [`In/${name}.txt`, text.join("\n")])),
  );
}

const run = (folder, options = {}) => reproduce({ paper: "shi-2017", instances: folder, options, workers: 1 });

it("says where the instances are published when they are missing or short", async () => {
  await expect(run(undefined)).rejects.toThrow(/sintef\.no.*--instances/);
  await expect(run(folderWith({ "C101.txt": "" }))).rejects.toThrow("there is no C201.txt, R101.txt, RC101.txt");
  await expect(run(`${folderWith()}/absent`)).rejects.toThrow("not a folder");
  await expect(run(instances())).rejects.toThrow("it has 25 customers, and 100 are needed");
  await expect(run(instances(), { customers: "25,30" })).rejects.toThrow('--customers is "25,30"');
});

it("makes more customers uncertain, and keeps those that were", async () => {
  const cases = (await shiCases(host, instances(), 1, [25])).filter((each) => each.class === "R");
  const presences = cases.map(({ problem }) => problem.stops.map(({ presence }) => presence));
  expect(presences.map((all) => all.filter((chance) => chance < 1).length)).toEqual([6, 13, 19, 25]);
  for (const all of presences) expect(all.every((chance, k) => chance === 1 || chance === presences[3][k])).toBe(true);
});

it("reports both variants of each case beside the published cost, with the caveat", async () => {
  const { document, sheets, failures } = await run(instances(), { customers: "25", runs: 1, iterations: 50 });
  expect(failures).toEqual([]);
  expect(document.blocks[0].text).toMatch(/Over 16 cases.*not like for like/);
  expect(JSON.stringify(document)).not.toMatch(/NaN|undefined/);
  const { rows } = sheets["shi-2017.csv"];
  expect(rows).toHaveLength(32);
  expect(rows[0].slice(0, 5)).toEqual(["C1", 25, 25, "split", 750.8]);
});

it.skipIf(!hasOutsideData)("builds 48 cases with the mean demands of the paper's Table 2", async () => {
  const cases = await shiCases(host, OUTSIDE_DATA, 1);
  expect(cases).toHaveLength(48);
  const means = cases
    .filter(({ uncertain }) => uncertain === 25)
    .map(({ problem }) => average(problem.stops.map(({ delivery }) => delivery)));
  expect(means).toEqual([18.4, 17.2, 18.1, 18.4, 17.2, 18.1, 13.28, 14.42, 14.58, 21.6, 19.4, 17.24]);
});
