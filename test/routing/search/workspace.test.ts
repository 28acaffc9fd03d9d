import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { searchRouter } from "../../../src/routing/search/index.ts";
import { ROOT } from "../../support.ts";
import { randomProblem, TRAITS } from "../brute-force.ts";

test.each([[["capacity"]], [[...TRAITS, "oversize"]]])(
  "solves inside a solve change neither's answer: %j",
  (traits) => {
    const outer = randomProblem(1, 30, traits);
    // One of these outgrows the arrays while the outer solve is using them.
    const inner = [randomProblem(2, 8, ["windows"]), randomProblem(3, 600, ["capacity", "asymmetric"])];
    const solve = (onReading) => {
      let readings = 0;
      const elapsed = () => {
        onReading(readings++);
        return 0;
      };
      return searchRouter.solve(outer, { iterations: 600, time: { seconds: 1000, elapsed } });
    };
    const answers = [];
    const nested = solve((reading) => answers.push(searchRouter.solve(inner[+(reading === 5)], { iterations: 20 })));
    expect(nested).toEqual(solve(() => {}));
    expect(answers[4]).toEqual(searchRouter.solve(inner[0], { iterations: 20 }));
    expect(answers[5]).toEqual(searchRouter.solve(inner[1], { iterations: 20 }));
  },
);

test("a clock that throws leaves the next solve sound", () => {
  const problem = randomProblem(1, 30, ["capacity"]);
  const before = searchRouter.solve(problem);
  let readings = 0;
  const elapsed = () => {
    if (++readings > 5) throw new Error("stopped");
    return 0;
  };
  expect(() => searchRouter.solve(problem, { time: { seconds: 1, elapsed } })).toThrow("stopped");
  expect(searchRouter.solve(problem)).toEqual(before);
});

test("importing the search takes no arrays, and a solve takes them to its size", () => {
  const url = (file) => JSON.stringify(pathToFileURL(join(ROOT, "dist/src", file)));
  const script = `
    const { euclideanDistances, makeProblem } = await import(${url("plugin.js")});
    const { searchRouter } = await import(${url("routing/search/index.js")});
    const megabytes = (count) => {
      const points = Array.from({ length: count + 1 }, (_, k) => ({ x: k % 71, y: k / 71 }));
      const stops = points.slice(1).map((_, k) => ({ place: k + 1 }));
      searchRouter.solve(makeProblem({ distances: euclideanDistances(points), stops }), { iterations: 1, start: { trips: [] } });
      gc();
      gc();
      return process.memoryUsage().arrayBuffers / 2 ** 20;
    };
    console.log(JSON.stringify([0, 20, 5000].map(megabytes)));`;
  const output = execFileSync(process.execPath, ["--expose-gc", "--input-type=module", "-e", script]);
  const [imported, small, large] = JSON.parse(output);
  expect(imported).toBeLessThan(0.5);
  expect(small).toBeLessThan(2);
  expect(large).toBeGreaterThan(small + 1);
  expect(large).toBeLessThan(8);
});
