import { expect, it } from "vitest";
import { loadAtlas } from "../../src/node/built-files.ts";
import { landWithin } from "../../src/report/html/land.ts";

/** By the number of edges that a ray to the east crosses. */
function holds(ring, [x, y]) {
  const crossed = ring.filter(([x1, y1], k) => {
    const [x0, y0] = ring.at(k - 1);
    return y0 > y !== y1 > y && x < x0 + ((y - y0) * (x1 - x0)) / (y1 - y0);
  });
  return crossed.length % 2 === 1;
}

it.each([
  ["Paris", [2.35, 48.86], 1],
  ["the English Channel", [-1, 50.1], 0],
  ["Viti Levu, by the date line", [178, -17.8], 1],
  ["Chukotka, east of the date line", [185, 66.5], 1],
  ["the Bering Sea", [182, 60], 0],
])("has land and sea where they are, at %s", async (_, [lon, lat], countries) => {
  const box = { west: lon - 6, east: lon + 6, south: lat - 3, north: lat + 3 };
  const rings = landWithin(await loadAtlas(), box);
  expect(rings.filter((ring) => holds(ring, [lon, lat]))).toHaveLength(countries);
  expect(rings.flat().every(([x, y]) => Math.abs(x - lon) < 6.001 && Math.abs(y - lat) < 3.001)).toBe(true);
});
