import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import Papa from "papaparse";
import { expect, test } from "vitest";
import { gamma } from "../../src/demand/distributions/continuous.ts";
import { erfc, upperGamma } from "../../src/demand/distributions/special.ts";
import { criticalT } from "../../src/demand/distributions/student.ts";
import { ROOT } from "../support.ts";

/** Computed with mpmath at 40 digits, on both sides of every change of method. */
const TABLE = Papa.parse(readFileSync(join(ROOT, "test/fixtures/special-functions.csv"), "utf8").trim(), {
  header: true,
  dynamicTyping: true,
}).data;

test.each([
  ["erfc", ({ x }) => erfc(x), 2e-15],
  ["upperGamma", ({ a, x }) => upperGamma(a, x), 5e-12],
  ["criticalT", ({ a }) => criticalT(a), 5e-14],
])("%s agrees with arbitrary-precision values, far into the tails", (name, compute, tolerance) => {
  const rows = TABLE.filter((row) => row.function === name);
  expect(rows.length).toBeGreaterThan(10);
  expect(rows.filter((row) => !(Math.abs(compute(row) / row.value - 1) < tolerance))).toEqual([]);
});

test("the critical t is that of the printed tables", () => {
  const printed = ["12.706", "4.303", "2.571", "2.228", "2.042", "1.980", "1.960"];
  expect([1, 2, 5, 10, 30, 120, 1e9].map((degrees) => criticalT(degrees).toFixed(3))).toEqual(printed);
});

test("the gamma tail of a whole shape is a sum of Poisson chances", () => {
  const property = fc.property(fc.integer({ min: 1, max: 500 }), fc.integer({ min: 1, max: 130 }), (shape, percent) => {
    const x = (shape * percent) / 100;
    let sum = 0;
    for (let k = 0, chance = Math.exp(-x); k < shape; chance *= x / ++k) sum += chance;
    expect(upperGamma(shape, x)).toBeCloseTo(sum, 13);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test("steady gamma demand exceeds its mean less than half the time, as it is skewed to the right", () => {
  expect(gamma(100, 1).tail(100)).toBeCloseTo(0.5 - 1 / (300 * Math.sqrt(2 * Math.PI)), 8);
});

test("the ends of the ranges give the limits", () => {
  expect([-Infinity, Infinity].map(erfc)).toEqual([2, 0]);
  for (const a of [0.5, 20, 1e9]) expect([0, 1e300, Infinity].map((x) => upperGamma(a, x))).toEqual([1, 0, 0]);
});
