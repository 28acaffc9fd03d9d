import { describe, expect, it } from "vitest";
import { compare, simulate } from "../../../src/index.ts";
import { oneSite } from "../../scenarios.ts";

const quick = { workers: 1, bound: false };

/** Eight sites in a row, which a vehicle of 60 serves in two or three trips. */
function street(site = {}, rest = {}) {
  const row = { y: 20, demand_mean: 6, holding_cost: 0.3, stockout_cost: 8, capacity: 40, ...site };
  const sites = Array.from({ length: 8 }, (_, k) => ({ id: `s${k}`, x: 4 * k, ...row }));
  return { depot: { x: 0, y: 0 }, sites, fleet: { capacity: 60 }, days: 140, warmup: 14, ...rest };
}

it("costs at most 312 a day on the case of Zhao et al., and less than their best", async () => {
  const study = { scenario: "zhao-2014", policies: ["lookahead", "zhao-2"], replications: 100, seed: 11, ...quick };
  const [ours, theirs] = (await compare(study)).results;
  expect(ours.cost.total.mean).toBeLessThan(312);
  expect(theirs.difference.low).toBeGreaterThan(10);
});

it.each(["lost", "backlog", "emergency"])(
  "matches the optimal rule for a lone site, with shortage %s",
  async (shortage) => {
    const scenario = oneSite({ x: 15 }, { shortage, days: 2000 });
    const [ours, optimal] = (await compare({ scenario, policies: ["lookahead", "mdp"], replications: 5, ...quick }))
      .results;
    expect(ours.cost.total.mean / optimal.cost.total.mean).toBeCloseTo(1, 1.7);
  },
);

describe("costs less than levels set for each site", () => {
  it.each([
    ["a lead time", { lead_time: 2 }, {}],
    ["absences", { presence: 0.6, distribution: "log-normal", demand_sd: 4 }, {}],
    [
      "a busy weekend without deliveries",
      {},
      { delivery_days: ["mon", "wed", "fri"], demand: { weekday: [1, 1, 1, 1, 1, 2, 0] } },
    ],
    ["one vehicle", {}, { fleet: { capacity: 60, vehicles: 1 }, shortage: "backlog" }],
    ["a run of four days", {}, { days: 4, warmup: 0, shortage: "emergency" }],
  ])("with %s", async (_, site, rest) => {
    const policies = ["lookahead:effort=0.2", "s-S", "s-S:share=0.3"];
    const { results } = await compare({ scenario: street(site, rest), policies, replications: 4, ...quick });
    expect(results.map(({ verdict }) => verdict)).toEqual(["best", "worse", "worse"]);
  });
});

describe("a fill-rate target", () => {
  const scenario = street({ stockout_cost: 2 }, { fleet: {}, days: 3000 });

  it("is met on fresh demand, without much to spare", async () => {
    const fillRate = async (policy) => (await simulate({ scenario, policy })).measures.fillRate;
    expect(await fillRate("lookahead:effort=0.2")).toBeLessThan(0.97);
    const reached = await fillRate("lookahead:effort=0.2,fill_rate=0.99");
    expect(reached).toBeGreaterThan(0.9895);
    expect(reached).toBeLessThan(0.995);
  });

  it("is refused where the sites are too small for it", async () => {
    const run = simulate({ scenario: oneSite({ capacity: 4 }), policy: "lookahead:effort=0.05,fill_rate=0.99" });
    await expect(run).rejects.toThrow(/out of reach; training reached 0.(79|8)/);
  });
});

it.each([2, 3])("copes with a router that packs the calls otherwise than its own plan, at seed %d", async (seed) => {
  const set = { capacity_days: 2, initial_stock: 0, variability: 0.25, "fleet.capacity": seed === 2 ? 100 : 60 };
  const { measures } = await simulate({ scenario: "refill-40", policy: "lookahead:effort=0.3", days: 3, seed, set });
  expect(measures.fillRate).toBeGreaterThan(0.95);
});
