import { expect, test } from "vitest";
import { host } from "../../../src/node/host.ts";
import paper from "../../../src/papers/li-2010/report.ts";
import { liStudy } from "../../../src/papers/li-2010/study.ts";
import { toMarkdown } from "../../../src/report/text.ts";
import { executorOn, thisThread } from "../../../src/study/executor.ts";

const inProcess = executorOn(thisThread(host));
const study = await liStudy(host, inProcess, 1, {
  tabu: { runs: 1, iterations: 100 },
  search: { runs: 2, iterations: 200 },
});

test("the scenario's mean day is the paper's case: the printed routes are feasible and as long as printed", () => {
  const { single, multi } = study.printed;
  expect(single).toMatchObject({ feasible: true, vehicles: 9, distance: expect.closeTo(919.181, 3) });
  expect(multi).toMatchObject({ feasible: true, vehicles: 5, distance: expect.closeTo(940.663, 3) });
  expect(study.problem.stops.reduce((total, { pickup }) => total + pickup, 0)).toBeCloseTo(83.79, 9);
});

test.each(["single", "multi"])("the printed %s-trip routes take the printed hours", (trips) => {
  const [ours, theirs] = [study.printed[trips], study.published[trips]];
  expect(ours.vehicleHours).toEqual(theirs.vehicleHours.map((hours) => expect.closeTo(hours, 2)));
  expect(ours.utilisation).toBeCloseTo(theirs.utilisation, 3);
});

test("tabu reaches the fleet bound, which two phases miss", () => {
  const { multi, twoPhase } = study.best.tabu;
  expect(multi).toMatchObject({ feasible: true, vehicles: 5 });
  expect(multi.distance).toBeLessThan(1.05 * study.published.multi.distance);
  expect(twoPhase.feasible).toBe(true);
  expect(twoPhase.vehicles).toBeGreaterThan(5);
});

test("the best of the runs is kept", () => {
  const runs = study.runs.filter(({ router, trips }) => router === "search" && trips === "single");
  expect(runs.map(({ seed }) => seed)).toEqual([1, 2]);
  expect(study.best.search.single.distance).toBe(Math.min(...runs.map(({ plan }) => plan.distance)));
});

const options = { runs: 1, iterations: 1, "search-runs": 1, "search-iterations": 1 };

test("the report keeps the other figures when some runs fail", async () => {
  const fail = ({ label }) => ({ ok: false, error: `${label}: failed`, badInput: false });
  const executor = { map: async (_, jobs) => jobs.map(fail) };
  const { document, failures } = await paper.reproduce({ host, executor, seed: 1, options });
  const text = toMarkdown(document);
  expect(failures).toHaveLength(4);
  expect(text).toContain("| published | two phases | 7 | 919.18 | 95.6% | 68.0% |");
  expect(text).toContain("| our tabu | several trips | - | - | - | - |");
  expect(text).not.toMatch(/NaN|undefined|∞/);
});

test("a budget that is no whole number is refused", async () => {
  const settings = { host, executor: inProcess, seed: 1, options: { ...options, runs: 0.5 } };
  await expect(paper.reproduce(settings)).rejects.toThrow(/--runs is 0.5/);
});
