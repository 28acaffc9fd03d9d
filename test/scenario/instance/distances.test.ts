import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { matrixOf, read, refusalOf } from "./support.ts";

const explicit = (size, format, weights) =>
  `TYPE: TSP\nDIMENSION: ${size}\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: ${format}\nEDGE_WEIGHT_SECTION\n${weights}\nEOF`;

function apart(type, from, to, options = {}) {
  const text = `DIMENSION: 2\nEDGE_WEIGHT_TYPE: ${type}\nNODE_COORD_SECTION\n1 ${from}\n2 ${to}\n`;
  return matrixOf(read(text, options).problem)[0][1];
}

describe("explicit weights", () => {
  const MATRIX = [
    [0, 12, 13, 14],
    [12, 0, 23, 24],
    [13, 23, 0, 34],
    [14, 24, 34, 0],
  ];

  // Written out from the definitions in Reinelt (1995), so that they share no arithmetic with the reader.
  test.each([
    ["FULL_MATRIX", "0 12 13 14 12 0 23 24 13 23 0 34 14 24 34 0"],
    ["UPPER_ROW", "12 13 14 23 24 34"],
    ["LOWER_ROW", "12 13 23 14 24 34"],
    ["UPPER_DIAG_ROW", "0 12 13 14 0 23 24 0 34 0"],
    ["LOWER_DIAG_ROW", "0 12 0 13 23 0 14 24 34 0"],
    ["UPPER_COL", "12 13 23 14 24 34"],
    ["LOWER_COL", "12 13 14 23 24 34"],
    ["UPPER_DIAG_COL", "0 12 0 13 23 0 14 24 34 0"],
    ["LOWER_DIAG_COL", "0 12 13 14 0 23 24 0 34 0"],
  ])("%s is read whatever the line breaks", (format, weights) => {
    const gaps = fc.array(fc.constantFrom(" ", "\t", "\n", "\r\n", " \n\n  "), { minLength: 16, maxLength: 16 });
    const property = fc.property(gaps, (chosen) => {
      const broken = weights.split(" ").map((weight, k) => weight + chosen[k]);
      expect(matrixOf(read(explicit(4, format, broken.join(""))).problem)).toEqual(MATRIX);
    });
    fc.assert(property, { seed: 1, numRuns: 25 });
  });

  test("a row of a full matrix is the origin, decimals are kept, and the diagonal is ignored", () => {
    expect(matrixOf(read(explicit(2, "FULL_MATRIX", "9999999 1.5\n7 9999999")).problem)).toEqual([
      [0, 1.5],
      [7, 0],
    ]);
  });

  test("a diagonal of -1, which some files use for no arc, is ignored too", () => {
    expect(matrixOf(read(explicit(2, "FULL_MATRIX", "-1 3\n7 -1")).problem).flat()).toEqual([0, 3, 7, 0]);
    expect(matrixOf(read(explicit(2, "LOWER_DIAG_ROW", "-1 3 -1")).problem).flat()).toEqual([0, 3, 3, 0]);
  });

  test.each([
    ["LOWER_ROW", "1 2", /ends after 2 numbers, but LOWER_ROW takes 3 for 3 nodes/],
    ["LOWER_ROW", "0 1 0 2 3 0", /ends after 6 numbers, but LOWER_ROW takes 3/],
    ["LOWER_ROW", "1\n-2 3", /line 7: an edge weight is -2/],
    ["LOWER_ROW", "1 2,5 3", /line 6: an edge weight is "2,5"/],
    ["LOWER_ROWS", "1 2 3", /LOWER_ROWS is not supported. Did you mean "LOWER_ROW"/],
  ])("%s with %j is refused", (format, weights, message) => {
    expect(refusalOf(explicit(3, format, weights))).toMatch(message);
  });
});

describe("distances from coordinates", () => {
  test.each([
    ["EUC_2D", "0 0", "0 0.5", 1],
    ["EUC_2D", "0 0", "1.5 2", 3],
    ["EUC_2D", "0 0", "1 1", 1],
    ["EUC_2D", "-3e0 0", "+0.0 4.", 5],
    ["CEIL_2D", "0 0", "1 1", 2],
    ["CEIL_2D", "0 0", "3 4", 5],
    ["FLOOR_2D", "0 0", "2 2", 2],
    ["EXACT_2D", "0 0", "1 1", Math.SQRT2],
    ["EUC_3D", "0 0 0", "2 3 6", 7],
    ["MAN_2D", "0 0", "1.25 -3.25", 5],
    ["MAN_3D", "0 0 0", "2 3 6", 11],
    ["MAX_2D", "0 0", "2 -6.5", 7],
    ["MAX_3D", "0 0 0", "2 3 6", 6],
    ["ATT", "0 0", "10 0", 4],
    ["ATT", "0 0", "30 10", 10],
    // A degree is 111.3 km on TSPLIB's sphere, and 0.30 is half a degree.
    ["GEO", "0.00 0.00", "1.00 0.00", 112],
    ["GEO", "-0.30 5.00", "0.30 5.00", 112],
    ["GEO", "60.00 0.00", "60.00 1.00", 56],
    ["GEO", "12.10 3.00", "12.10 3.00", 1],
  ])("%s from %s to %s is %d", (type, from, to, distance) => {
    expect(apart(type, from, to)).toBe(distance);
  });

  test.each([
    ["none", Math.sqrt(8)],
    ["nearest", 3],
    ["up", 3],
    ["down", 2],
    ["tenths", 2.8],
  ])("the rounding %s replaces the format's own", (rounding, distance) => {
    expect(apart("EUC_2D", "0 0", "2 2", { rounding })).toBe(distance);
  });
});
