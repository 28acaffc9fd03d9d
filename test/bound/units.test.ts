import { expect, test } from "vitest";
import { loadScenario } from "../../src/api/load.ts";
import { lowerBound } from "../../src/bound/lower-bound.ts";
import { below, stream } from "../../src/model/random.ts";

const SEEDS = Number(process.env.MILKRUN_BOUND_SEEDS ?? 1);

/** Each takes another way through the bound: its number of sites, their kind, and the effort. */
const WAYS = [
  ["groups", 3, "stocked", "full"],
  ["pairs", 4, "stocked", "quick"],
  ["flows", 15, "stocked", "quick"],
  ["whole trips", 3, "ordering", "full"],
];

/** The same sites for a seed, measured in units that are so many times smaller. */
function specIn({ stock, money, distance }, count, kind, seed) {
  const random = stream("bound units", count, seed);
  const sites = Array.from({ length: count }, (_, k) => {
    const mean = (2 + below(random, 5)) * stock;
    const steady = count > 3 && below(random, 3) === 0;
    return {
      id: k + 1,
      x: 40 * random() * distance,
      y: 40 * random() * distance,
      kind,
      demand_mean: mean,
      ...(steady ? { distribution: "constant" } : { distribution: "normal", demand_sd: 0.6 * mean }),
      stockout_cost: ((12 + 20 * random()) * money) / stock,
      ...(kind === "stocked" && { capacity: 4.3 * mean, holding_cost: ((0.2 + random()) * money) / stock }),
    };
  });
  const shortage = kind === "ordering" ? "lost" : ["lost", "emergency", "backlog"][(seed + count) % 3];
  const fleet = { capacity: 30.1 * stock, fixed_cost: 15 * money, cost_per_distance: money / distance };
  return { sites, depot: { x: 0, y: 0 }, shortage, fleet };
}

test.each(WAYS)("the bound is the same in any units: %s", async (_, count, kind, effort) => {
  for (let seed = 0; seed < SEEDS; seed++) {
    const boundIn = async (units) =>
      (await lowerBound(await loadScenario(specIn(units, count, kind, seed)), { effort })).bound / units.money;
    const plain = await boundIn({ stock: 1, money: 1, distance: 1 });
    // Powers of two change no rounding, so any difference would be an absolute tolerance.
    expect((await boundIn({ stock: 2 ** -24, money: 2 ** -30, distance: 2 ** 20 })) / plain).toBeCloseTo(1, 9);
    expect((await boundIn({ stock: 2 ** 20, money: 2 ** 20, distance: 2 ** -20 })) / plain).toBeCloseTo(1, 9);
    expect((await boundIn({ stock: 1000, money: 0.013, distance: 1.609 })) / plain).toBeCloseTo(1, 2);
  }
});
