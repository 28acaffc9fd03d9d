import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { between, haversineDistances, matrixDistances } from "../../src/model/distances.ts";
import { laidOut, projectionAround } from "../../src/report/html/layout.ts";

const projected = (points) => points.map(projectionAround(points));

const apart = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);
const matrixOf = (points) => points.map((a) => points.map((b) => apart(a, b)));
const point = fc.record({ x: fc.integer({ min: -100, max: 100 }), y: fc.integer({ min: -100, max: 100 }) });

function worstError(points, wanted) {
  return Math.max(...matrixOf(points).flatMap((row, a) => row.map((length, b) => Math.abs(length - wanted[a][b]))));
}

describe("a layout from a matrix", () => {
  test("finds the distances again where they come from a plane", () => {
    const isFound = (points) => worstError(laidOut(matrixDistances(matrixOf(points))), matrixOf(points)) < 1e-3;
    fc.assert(fc.property(fc.array(point, { minLength: 1, maxLength: 90, size: "max" }), isFound), {
      seed: 1,
      numRuns: 12,
    });
  });

  test("is not bent by a road that is closed one way", () => {
    const wanted = matrixOf(fc.sample(point, { seed: 2, numRuns: 12 }));
    const closed = wanted.with(3, wanted[3].with(7, 1e6));
    expect(worstError(laidOut(matrixDistances(closed)), wanted)).toBeLessThan(1e-3);
  });

  test("parts places that are all equally far from each other", () => {
    const rows = Array.from({ length: 8 }, (_, a) => Array.from({ length: 8 }, (_, b) => (a === b ? 0 : 10)));
    const lengths = matrixOf(laidOut(matrixDistances(rows))).flatMap((row, a) => row.slice(a + 1));
    expect(Math.min(...lengths)).toBeGreaterThan(2);
  });
});

describe("the projection", () => {
  test.each([
    ["the equator", 30, 0],
    ["the far north", 20, 78],
    ["the date line", 180, -17],
  ])("keeps kilometres and north at %s", (_, lon, lat) => {
    const offsets = [
      [0, -1],
      [0, 1],
      [-1.5, 0],
      [1.5, 0],
      [1, 0.5],
    ];
    const points = offsets.map(([x, y]) => ({ x: ((lon + x + 540) % 360) - 180, y: lat + y }));
    const globe = haversineDistances(points);
    const wanted = points.map((_, a) => points.map((_, b) => between(globe, a, b)));
    const [south, north, west, east] = projected(points);
    expect(worstError(projected(points), wanted)).toBeLessThan(0.1);
    expect(north.y - south.y).toBeCloseTo(222.4, 0);
    expect(east.x).toBeGreaterThan(west.x);
  });
});
