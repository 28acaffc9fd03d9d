import { expect, test } from "vitest";
import { between, euclideanDistances } from "../../src/model/distances.ts";
import { below, stream } from "../../src/model/random.ts";
import { ascending, nearestNeighbours } from "../../src/routing/neighbours.ts";

const LAYOUTS = {
  spread: (random) => ({ x: 100 * random(), y: 100 * random() }),
  "two tight clusters": (random) => ({ x: 1e5 * below(random, 2) + random(), y: random() }),
  "a few spots": (random) => ({ x: below(random, 4), y: below(random, 3) }),
  "one line": (random) => ({ x: 0, y: random() ** 8 }),
};

test.each(Object.keys(LAYOUTS))("the nearest neighbours are those of a full sort: %s", (layout) => {
  const random = stream("neighbours", layout);
  const distances = euclideanDistances(Array.from({ length: 300 }, () => LAYOUTS[layout](random)));
  const places = new Int32Array(300).map((_, k) => k);
  const rows = nearestNeighbours(distances, places, 20);
  for (const own of places) {
    const lengths = (others) => [...others].map((other) => between(distances, own, other));
    const listed = rows.subarray(20 * own, 20 * own + 20);
    const all = lengths(places.filter((other) => other !== own)).sort((a, b) => a - b);
    expect(new Set([own, ...listed]).size).toBe(21);
    expect(lengths(listed)).toEqual(all.slice(0, 20));
  }
});

test.each([50, 2000])(
  "%d keys are ordered as by a stable sort, those that differ only in the last bits too",
  (length) => {
    const random = stream("keys", length);
    const kinds = [
      () => 1e3 * (random() - 0.5),
      () => 1 + 1e-12 * below(random, 9),
      () => -below(random, 3) - 1,
      () => 0,
    ];
    const keys = Float64Array.from({ length }, () => kinds[below(random, kinds.length)]());
    expect([...ascending(keys)]).toEqual([...keys.keys()].sort((a, b) => keys[a] - keys[b]));
  },
);
