import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { compare, loadScenario, plan, simulate, validate } from "../../src/index.ts";
import { answers } from "../../src/report/answer.ts";
import { poissonChances } from "../inventory/markov.ts";
import { deciding, oneSite, rowsOf } from "../scenarios.ts";
import { folderWith } from "../support.ts";

const base = { workers: 1, bound: false, replications: 10 };
/** Next door to the depot, so that the best rule is to return to one level every day. */
const NEAR = { x: 1e-4, stockout_cost: undefined };

/** Of Poisson demand with a mean of 4, from a stock of this level each morning. */
function baseStock(level) {
  const short = poissonChances(4).reduce((sum, chance, demand) => sum + chance * Math.max(0, demand - level), 0);
  return { fillRate: 1 - short / 4, held: level - 4 + short };
}

function network(count, site, rest) {
  const sites = Array.from({ length: count }, (_, k) => ({
    ...{ id: `s${k}`, x: 30 * Math.cos(k), y: 20 * Math.sin(2 * k), demand_mean: 3 + k, holding_cost: 0.2 },
    ...{ capacity: 5 * (3 + k), initial_stock: 3 * (3 + k), ...site(k) },
  }));
  return { depot: { x: 0, y: 0 }, days: 182, router: "savings", sites, ...rest };
}

describe("tuning", () => {
  it.each([
    ["s-S", "lost", 0.93, 6],
    ["s-S", "backlog", 0.97, 7],
    ["periodic:days=1", "lost", 0.985, 8],
    ["can-order:effort=0.05,shift=0", "emergency", 0.97, 7],
  ])("gives %s under %s the least level that meets %d", async (policy, shortage, target, level) => {
    expect(baseStock(level - 1).fillRate).toBeLessThan(target);
    expect(baseStock(level).fillRate).toBeGreaterThan(target);
    const scenario = oneSite({ ...NEAR, fill_rate: target }, { shortage });
    const [{ cost, measures, targets }] = (await compare({ ...base, scenario, policies: [policy] })).results;
    expect(measures.fillRate.mean).toBeCloseTo(baseStock(level).fillRate, 1.8);
    expect(cost.holding.mean).toBeCloseTo(baseStock(level).held, 0.7);
    expect(cost.stockout.mean).toBeCloseTo(0, 3);
    expect(targets.status).toBe("met");
  });

  it("meets a network's target where stock is cheapest, as the best of all pairs of levels does", async () => {
    const [
      {
        sites: [site],
        ...rest
      },
      target,
    ] = [oneSite(NEAR), 0.935];
    const sites = [site, { ...site, id: "B", holding_cost: 8 }];
    const costs = [...Array(15).keys()].flatMap((a, _, levels) =>
      levels
        .filter((b) => baseStock(a).fillRate + baseStock(b).fillRate >= 2 * target)
        .map((b) => baseStock(a).held + 8 * baseStock(b).held),
    );
    const scenario = { ...rest, sites, network_fill_rate: target };
    const [{ cost, targets }] = (await compare({ ...base, scenario, policies: ["s-S"] })).results;
    expect(targets.status).toBe("met");
    expect(cost.total.mean / Math.min(...costs)).toBeLessThan(1.1);
    // One level for both would cost this.
    expect(9 * baseStock(6).held).toBeGreaterThan(1.2 * Math.min(...costs));
  });

  it.each(["periodic:effort=0.2", "lookahead:effort=0.05,form=prices"])(
    "holds %s to each site's own target, with tanks that a thin calendar would let run dry",
    async (policy) => {
      const scenario = network(3, (k) => ({ fill_rate: [0.9, 0.995, 0.97][k] }), { days: 728 });
      const out = join(folderWith(), "run");
      await compare({ ...base, scenario, policies: [policy], out });
      const rows = rowsOf(out, `1-${policy.split(":")[0]}/targets.csv`);
      expect(rows.map(({ target }) => target)).toEqual([0.9, 0.995, 0.97]);
      expect(rows.filter(({ status }) => status === "missed")).toEqual([]);
      expect(rows[0].fill_rate).toBeLessThan(0.98);
    },
  );

  it("changes nothing where the real costs already meet the targets", async () => {
    const run = (site) => simulate({ scenario: oneSite(site), policy: "can-order:effort=0.05" });
    const [free, held] = [await run({}), await run({ fill_rate: 0.6 })];
    expect(held.cost).toEqual(free.cost);
    expect(held.notes.join()).toMatch(/needs no tuning/);
    expect(free).not.toHaveProperty("targets");
  });

  it("tunes a plug-in through stockoutCost, and trains it only a few times if it has retrain", async () => {
    let trainings = 0;
    const policy = {
      name: "mine",
      train: () => ++trainings,
      retrain: ({ trained }) => trained,
      create: ({ scenario }) => ({
        decide: ({ stock }) => {
          const level = Math.min(20, Math.round(3 * Math.log(1 + scenario.items[0].stockoutCost)));
          return { deliveries: [{ item: 0, quantity: Math.max(0, level - stock[0]) }] };
        },
      }),
    };
    const { cost } = await simulate({ scenario: oneSite({ ...NEAR, fill_rate: 0.97 }), policy, days: 2000 });
    expect(cost.holding).toBeCloseTo(baseStock(7).held, 0.5);
    expect(trainings).toBeLessThanOrEqual(3);
  });

  it("gives a short fleet to the site with the target first", async () => {
    const order = { kind: "ordering", distribution: "constant", demand_mean: 10, capacity: undefined };
    const scenario = network(2, (k) => ({ ...order, ...(k === 0 ? { stockout_cost: 5 } : { fill_rate: 0.9 }) }), {
      ...{ days: 7, router: "auto", fleet: { capacity: 10, vehicles: 1 } },
    });
    const { targets, cost } = await simulate({ scenario, policy: "on-demand" });
    expect([targets.status, cost.stockout]).toEqual(["met", 50]);
  });

  it("says which target is out of reach, and still gives a result", async () => {
    const scenario = oneSite({ ...NEAR, capacity: 5, fill_rate: 0.99 });
    const comparison = await compare({ ...base, scenario, policies: ["s-S", "s-S:s=2,S=3"] });
    expect(comparison.results[0].measures.fillRate.mean).toBeCloseTo(baseStock(5).fillRate, 1.8);
    expect(comparison.notes.join("\n")).toMatch(/^s-S: Tuning did not reach the target of site A/m);
    expect(answers(comparison)[0]).toMatch(/^No policy meets the targets\. s-S comes nearest/);
  });

  it("plans a day at the tuned level", async () => {
    const scenario = oneSite({ ...NEAR, fill_rate: 0.97 });
    const { deliveries, risks, notes } = await plan({ scenario, policy: "s-S", stock: [{ site: "A", stock: 2 }] });
    expect(deliveries).toEqual([{ site: "A", quantity: 5 }]);
    expect(risks[0].target).toBe(0.97);
    expect(notes.join()).toMatch(/tuned to the service targets/);
  });
});

describe("ranking", () => {
  const upTo = (...levels) =>
    deciding(
      ({ stock }) => ({ deliveries: levels.map((level, item) => ({ item, quantity: level - stock[item] })) }),
      `up-to-${[...new Set(levels)].join("-")}`,
    );
  const alike = (count, fill_rate, rest) =>
    network(count, () => ({ ...NEAR, y: 0, demand_mean: 4, initial_stock: 0, fill_rate }), rest);

  it("is by cost among those that meet the targets, and says who misses where, in every output", async () => {
    const out = join(folderWith(), "run");
    const policies = [upTo(9, 4), upTo(9, 9), upTo(7, 7)];
    const comparison = await compare({ ...base, scenario: alike(2, 0.95), policies, out });
    const [cheap, , best] = comparison.results;
    expect(comparison.results.map(({ verdict, targets }) => [verdict, targets.status])).toEqual([
      ["worse", "missed"],
      ["worse", "met"],
      ["best", "met"],
    ]);
    expect(cheap.cost.total.mean).toBeLessThan(best.cost.total.mean);
    expect(cheap.targets.sites.under).toMatchObject([
      { site: "s1", status: "missed", fillRate: { mean: expect.closeTo(baseStock(4).fillRate, 1.5) } },
    ]);
    expect(cheap.targets.shortfall).toBeCloseTo((0.95 - baseStock(4).fillRate) / 2, 1.5);
    expect(answers(comparison)[0]).toMatch(
      /^up-to-7 costs least of those that meet the targets, .* against up-to-9 .* up-to-9-4 costs less, but misses them\.$/,
    );
    expect(comparison.caveats[0].text).toMatch(/^up-to-9-4 misses the target at 1 of 2 sites \(s1 \d+\.\d+% for 95%\)/);
    expect(comparison.notes.join()).toMatch(/up-to-7: It is not tuned/);
    expect(rowsOf(out, "results.csv").map(({ targets }) => targets)).toEqual(["missed", "met", "met"]);
    expect(existsSync(join(out, "3-up-to-7/tuning.csv"))).toBe(false);
    expect(readFileSync(join(out, "report.html"), "utf8")).toMatch(/Service targets.*missed.*Cost against fill rate/s);
  });

  it("seldom says that one of many sites misses by luck, but sees a small miss at all of them", async () => {
    const missesOf = async (target) => {
      const vary = { seed: [...Array(40).keys()] };
      const scenario = alike(12, target, { days: 20 });
      const { results } = await compare({ ...base, scenario, policies: [upTo(...Array(12).fill(4))], vary });
      return results.filter(({ targets }) => targets.status === "missed").length;
    };
    expect(await missesOf(baseStock(4).fillRate)).toBeLessThanOrEqual(4);
    expect(await missesOf(baseStock(4).fillRate + 0.03)).toBeGreaterThanOrEqual(36);
  });
});

describe("reading", () => {
  const read = async (header, ...cells) => {
    const rows = cells.map((cell, k) => `s${k};${k};1;4;1;${cell}`);
    const sites = join(folderWith({ "s.csv": [`id;x;y;demand;holding;${header}`, ...rows].join("\n") }), "s.csv");
    const [{ items }, { notes }] = [await loadScenario({ sites }), await validate({ scenario: { sites } })];
    return { targets: items.map(({ fillRate }) => fillRate), notes: notes.join("\n") };
  };

  it("takes shares and percentages alike, and needs no stockout cost beside them", async () => {
    const { targets, notes } = await read("fill_rate", "0,98", "98%", "98", "99,5 %", "1");
    expect(targets).toEqual([0.98, 0.98, 0.98, 0.995, 1]);
    expect(notes).not.toMatch(/stockout_cost|taken as/);
    expect((await read("Target fill rate (%)", "95", "", "0")).targets).toEqual([0.95, undefined, undefined]);
    const scenario = await loadScenario(oneSite({}, { site_defaults: { fill_rate: "97.5%" }, network_fill_rate: 99 }));
    expect([scenario.items[0].fillRate, scenario.networkFillRate]).toEqual([0.975, 0.99]);
  });

  it("refuses a figure that is neither, by its row", async () => {
    await expect(read("fill_rate", "0,9", "9,8")).rejects.toThrow(/row 3: fill_rate is 9.8. Give a share such as 0.98/);
    await expect(loadScenario(oneSite({}, { network_fill_rate: "120%" }))).rejects.toThrow(/is "120%". Give a share/);
  });

  it.each([
    ["Fill rate", "fast", "slow"],
    ["fill_rate", "400", "650"],
    ["Fill rate (l/min)", "60", "80"],
    ["Fill date", "2025-01-02", "2025-01-03"],
  ])("leaves alone another column called %s, with %s", async (...column) => {
    const { targets, notes } = await read(...column);
    expect(targets).toEqual([undefined, undefined]);
    expect(notes).toContain(`not used: ${column[0]}`);
  });

  it("says that a column which may be a record of the past is taken as a target", async () => {
    expect((await read("Fill Rate", "97%")).notes).toMatch(/"Fill Rate" is taken as a target/);
  });
});
