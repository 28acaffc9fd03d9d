import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { compare, loadScenario, plan, simulate, solve } from "../../src/index.ts";
import { poissonChances } from "../inventory/markov.ts";
import { deciding, oneSite } from "../scenarios.ts";
import { folderWith, hasPython, ROOT } from "../support.ts";

const STEADY = { distribution: "constant" };
const NEAR = { x: 1e-4, holding_cost: 0.01 };
const withDepot = (depot, site, rest) => oneSite(site, { depot: { id: "D", x: 0, y: 0, ...depot }, ...rest });
const costsOf = async (scenario, ...policies) =>
  (await compare({ scenario, policies, replications: 4, workers: 1, bound: false })).results.map(
    ({ cost }) => cost.total.mean,
  );

describe("reading", () => {
  const disrupted = (row, rest) => oneSite({}, { disruptions: [row], ...rest });

  it.each([
    [oneSite({ dead_stock: 20 }), /dead_stock \(20\) is not under the capacity \(20\)/],
    [oneSite({ case_size: 24 }), /case_size makes the smallest delivery 24, but the site has room for 20/],
    [oneSite({ min_delivery: 15 }, { fleet: { capacity: 10 } }), /smallest delivery 15, but a vehicle holds 10/],
    [oneSite({ shelf_life: 1.5 }), /shelf_life/],
    [withDepot({ initial_stock: 9, capacity: 5 }), /initial_stock \(9\) is over the capacity \(5\)/],
    [withDepot({ reorder_point: 9 }), /Give both, or neither/],
    [withDepot({ supply: { diesel: 3 } }), /supply names "diesel", which is no site's product/],
    [disrupted({ kind: "depot" }), /does not say when it strikes/],
    [disrupted({ kind: "depot", date: "2025-01-03" }), /the scenario has no start/],
    [disrupted({ kind: "depot", day: 2, depot: "North" }), /there is no depot "North"/],
    [disrupted({ kind: "vehicle", day: 2 }), /no limit on these vehicles/],
    [disrupted({ kind: "supply", day: 2 }), /no supply to cut/],
    [disrupted({ kind: "depot", day: 2, factor: 2 }), /factor means nothing for the kind depot/],
  ])("refuses bad terms, case %#", async (scenario, message) => {
    await expect(loadScenario(scenario)).rejects.toThrow(message);
  });

  it("takes disruptions from a table, and names a faulty row", async () => {
    const read = (text) =>
      loadScenario(oneSite({}, { start: "2025-03-01", disruptions: join(folderWith({ "d.csv": text }), "d.csv") }));
    const { disruptions } = await read("Kind;From;Until;Reason\ndepot;2025-03-10;2025-03-12;Strike\n");
    expect(disruptions).toEqual([{ kind: "depot", name: "Strike", day: 10, days: 3 }]);
    await expect(read("kind,date,to\ndepot,2025-03-10,2025-03-02\n")).rejects.toThrow(/d.csv, row 2: to .* Swap them/);
  });
});

describe("plan", () => {
  const fresh = oneSite({ ...NEAR, shelf_life: 3, waste_cost: 1 }, { demand: STEADY });
  const idle = deciding(() => ({ deliveries: [] }));

  it("expects the waste that the ages imply", async () => {
    // Of 10 on their last day 4 are sold, and the 2 of yesterday last until tomorrow.
    const stock = [{ site: "A", stock: 12, age_1: 2, age_2: 10 }];
    const { risks } = await plan({ scenario: fresh, policy: idle, stock });
    expect(risks[0].expectedWaste).toBeCloseTo(6, 9);
  });

  it("refuses ages that are past the shelf life, or more than the stock", async () => {
    const planned = (row) => plan({ scenario: fresh, policy: idle, stock: [{ site: "A", stock: 5, ...row }] });
    await expect(planned({ age_3: 1 })).rejects.toThrow(/age_3 is past the shelf_life of 3 days/);
    await expect(planned({ age_1: 3, age_2: 3 })).rejects.toThrow(/ages add up to 6, but its stock is 5/);
  });

  it("loads no more than the depot has after the morning's supply, and nothing while it is shut", async () => {
    const stock = [
      { site: "A", stock: 0 },
      { site: "D", stock: 3 },
    ];
    const planned = (rest) =>
      plan({ scenario: withDepot({ initial_stock: 100, supply: 4 }, {}, rest), policy: "s-S:s=5,S=20", stock });
    expect((await planned({})).deliveries).toEqual([{ site: "A", quantity: 7 }]);
    expect((await planned({ disruptions: [{ kind: "depot", day: 1 }] })).deliveries).toEqual([]);
  });
});

it("a DIMACS file costs as a scenario what solve says of the same plan", async () => {
  const file = join(ROOT, "test/scenario/dimacs/three-shops.dat");
  const [{ cost, days }, { items }] = [await solve(file, { iterations: 500 }), await loadScenario(file)];
  const stopOf = ({ site, delivered }) => ({ item: items.findIndex(({ id }) => id === site), quantity: delivered });
  const policy = deciding(({ day }) => {
    const routes = days[day - 1].routes.map(({ stops }) => ({ stops: stops.map(stopOf) }));
    return { deliveries: routes.flatMap(({ stops }) => stops), routes };
  });
  const run = await simulate({ scenario: file, policy });
  expect(run.cost.stockout).toBe(0);
  expect(run.cost.total * days.length).toBeCloseTo(cost, 6);
});

describe("lookahead", () => {
  const QUICK = "lookahead:effort=0.1,form=prices,run_down=false";

  it("stocks goods of one day as the newsvendor does", async () => {
    const costAt = (level) =>
      poissonChances(4).reduce((all, p, sold) => all + p * Math.max(10 * (sold - level), 6 * (level - sold)), 0);
    const levels = [...Array(12).keys()];
    const best = levels.reduce((a, b) => (costAt(b) < costAt(a) ? b : a));
    const scenario = oneSite({ ...NEAR, shelf_life: 1, waste_cost: 6 });
    const { deliveries } = await plan({ scenario, policy: QUICK, stock: [{ site: "A", stock: 0 }] });
    expect(deliveries).toEqual([{ site: "A", quantity: best }]);
  });

  it("sends more to a site whose stock is about to expire than to one with as much that is fresh", async () => {
    const scenario = oneSite({ x: 2, holding_cost: 0.01, shelf_life: 4, waste_cost: 2, lead_time: 1, capacity: 40 });
    const sent = async (age) => {
      const { orders } = await plan({ scenario, policy: QUICK, stock: [{ site: "A", stock: 16, [age]: 16 }] });
      return orders[0]?.quantity ?? 0;
    };
    expect(await sent("age_1")).toBe(0);
    expect(await sent("age_3")).toBeGreaterThan(6);
  });

  it("gives a scarce supply to the sites that gain most, and so beats rationing by the day", async () => {
    const sites = [40, 40, 3, 3].map((stockout_cost, k) => ({
      ...{ id: `s${k}`, x: 3 * Math.cos(k), y: 3 * Math.sin(k), demand_mean: 5, capacity: 40, holding_cost: 0.05 },
      stockout_cost,
    }));
    const scenario = { days: 200, depot: { x: 0, y: 0, supply: 12 }, sites };
    const [own, ...others] = await costsOf(
      scenario,
      "lookahead:effort=0.3",
      "s-S",
      "s-S:share=0.25",
      "refill:level=0.5",
    );
    expect(own).toBeLessThan(0.9 * Math.min(...others));
  });
});

it.skipIf(!hasPython)("a Python policy sees ages, depots and disruptions", async () => {
  const code = `
def create(scenario, options):
    def decide(state):
        if state.day == 2:
            assert state.ages == [[0, 3]] and state.depots[0].stock == 13 and state.disruptions[0].kind == "depot"
        return {"deliveries": [{"item": 0, "quantity": 7 if state.day == 1 else 0}]}
    return decide
`;
  const rest = { days: 2, demand: STEADY, disruptions: [{ kind: "depot", day: 2 }] };
  const scenario = withDepot({ initial_stock: 20 }, { shelf_life: 2 }, rest);
  const { measures } = await simulate({ scenario, policy: join(folderWith({ "p.py": code }), "p.py") });
  expect(measures.fillRate).toBe(7 / 8);
});
