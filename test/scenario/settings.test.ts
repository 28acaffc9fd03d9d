import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { expect, it } from "vitest";
import { compare } from "../../src/api/compare.ts";
import { validate } from "../../src/api/validate.ts";
import { InputError } from "../../src/model/errors.ts";
import { host } from "../../src/node/host.ts";
import { readScenario } from "../../src/scenario/read.ts";
import { scenarioJsonSchema } from "../../src/scenario/schema.ts";
import { withValue } from "../../src/scenario/settings/overrides.ts";
import { oneSite } from "../scenarios.ts";
import { folderWith, ROOT } from "../support.ts";

const MATRIX = [
  [0, 3],
  [3, 0],
];
const OWN = { distribution: "gamma", demand_sd: 2, lead_time: 1, delivery_days: ["mon", "thu"], initial_stock: 5 };
const BASES = {
  plain: oneSite(),
  "own values": oneSite({ ...OWN, capacity_days: 3, factor_mon: 2 }),
  defaults: oneSite({}, { site_defaults: OWN }),
  ordering: oneSite({ kind: "ordering", distribution: "constant" }, { fleet: { speed: 9 } }),
  trace: oneSite({ distribution: "trace", demand_values: [3, 5, 4] }),
  empirical: oneSite({ distribution: "empirical", demand_values: [3, 5, 4] }),
  matrix: oneSite({}, { distances: MATRIX, durations: MATRIX }),
  globe: oneSite({ lat: 1, lon: 1 }, { depot: { lat: 1.1, lon: 1 } }),
  typed: oneSite(
    { product: "first" },
    {
      fleet: {
        speed: 9,
        break: { after: 4, hours: 1 },
        types: [
          { name: "first", vehicles: 2, compartments: [9] },
          { name: "second", vehicles: 1 },
        ],
      },
    },
  ),
  docked: oneSite({}, { suppliers: [{ id: "S", x: 1, y: 1, supply: 30 }], fleet: { speed: 9 } }),
};

/** Two values that a node of the JSON Schema allows, or none where it takes only text that must name something. */
function samples(node) {
  if (node.examples) return node.examples;
  if (node.anyOf) return node.anyOf.map(samples).find((values) => values.length > 0) ?? [];
  if (node.enum) return node.enum.slice(0, 2);
  if (node.type === "boolean") return [false, true];
  if (node.format === "date") return ["2025-03-04", "2025-07-09"];
  if (node.type === "string") return ["first", "second"];
  if (node.type === "array")
    return samples(node.items).map((value, k) =>
      Array(node.minItems || 1)
        .fill(value)
        .with(0, samples(node.items)[1 - k]),
    );
  if (node.type === "integer" || node.type === "number") return node.maximum <= 1 ? [0.3, 0.6] : [2, 3];
  return [];
}

function keysOf({ properties }, prefix = "") {
  return Object.entries(properties).flatMap(([name, node]) => {
    const inner = name === "sites" ? node.anyOf[1].items : node;
    return inner.properties ? keysOf(inner, `${prefix}${name}.`) : [[prefix + name, samples(node)]];
  });
}

/** These describe the scenario or its files, and are no part of what is simulated. */
const DESCRIPTIVE = /^(\$schema|version|description|assumed|demand\.past|depot\.name|tables\..*)$/;
const SCHEMA = scenarioJsonSchema();
const TYPE_KEYS = keysOf(SCHEMA.properties.fleet.properties.types.anyOf[1].items, "fleet.types.first.");
const KEYS = keysOf(SCHEMA).filter(([key]) => !DESCRIPTIVE.test(key));

async function outcome(spec, overrides) {
  try {
    const { scenario, notes } = await readScenario(host, spec, overrides);
    return { scenario, said: notes.join("\n") };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { refused: true };
  }
}

const withField = (base, key, value) => withValue(base, key.replace(/^sites\./, "sites.0.").split("."), value, key);

it.each(Object.keys(BASES))("every key changes the %s scenario, or is refused, or is named in a note", async (name) => {
  const base = BASES[name];
  const silent = [];
  expect(KEYS.length).toBeGreaterThan(100);
  expect((await outcome(base)).refused).toBeUndefined();
  for (const [key, values] of base.fleet?.types ? [...KEYS, ...TYPE_KEYS] : KEYS) {
    expect(values, `a sample of ${key}`).toHaveLength(2);
    const ways = {
      set: (value) => outcome(base, { [key]: value }),
      file: (value) => outcome(withField(base, key, value)),
    };
    for (const [way, read] of Object.entries(ways)) {
      const [a, b] = await Promise.all(values.map(read));
      const isNamed = new RegExp(
        `\\b${key.split(".").at(-1)}\\b.* (has no effect|is not used)|, not .*\\b${key.split(".").at(-1)}\\b`,
      ).test(a.said + b.said);
      if (!a.refused && !b.refused && !isNamed && isDeepStrictEqual(a.scenario, b.scenario))
        silent.push(`${key} (${way})`);
    }
  }
  expect(silent).toEqual([]);
});

it.each([
  ["fleet.speed", [10, 90], BASES.matrix],
  ["router_iterations", [1, 500], oneSite({}, { router: "savings" })],
  ["stockout_cost", [1, 90], oneSite({ reorder_point: 1, order_up_to: 9 }, { shortage: "emergency" })],
  ["fleet.split", [true, false], BASES.plain],
  ["fleet.vehicles", [5, 9], oneSite({}, { depot: { x: 0, y: 0, vehicles: 1 } })],
  ["demand.variability", [2, 4], oneSite({ distribution: "constant" })],
  [
    "demand.season",
    [
      [1, 2],
      [2, 1],
    ],
    oneSite({ distribution: "trace", demand_values: [3, 5, 4], reorder_point: 1, order_up_to: 9 }),
  ],
  [
    "opening_hours",
    [
      [8, 20],
      [9, 12],
    ],
    oneSite({ kind: "ordering" }, { fleet: { speed: 9, start: 5 } }),
  ],
  ["x", [1, 9], BASES.matrix],
  ["zone", ["north", "south"], BASES.plain],
])("%s is in the scenario but changes no cost, and a note says why", async (key, values, scenario) => {
  const request = { scenario, policies: ["s-S"], days: 20, replications: 2, workers: 1 };
  const { results, notes } = await compare({ ...request, vary: { [key]: values } });
  expect(results[0].cost.total.mean).toBe(results[1].cost.total.mean);
  expect(notes.join("\n")).toMatch(new RegExp(`${key} has no effect: `));
});

it("lets --set lead_time win over the default that the released init wrote, also in the saved scenario", async () => {
  const { scenario, resolved, notes } = await readScenario(host, join(ROOT, "test/fixtures/released/init"), {
    lead_time: 4,
  });
  expect(scenario.items.map(({ leadTime }) => leadTime)).toEqual(Array(8).fill(4));
  expect((await readScenario(host, resolved)).scenario.items[0].leadTime).toBe(4);
  expect(notes).toEqual([]);
});

it("leaves some sites their own value and says so, but replaces it where all have one", async () => {
  const [site] = oneSite({ lead_time: 1 }).sites;
  const leadTimes = async (other) => {
    const { scenario, notes } = await readScenario(
      host,
      { ...oneSite(), sites: [site, { ...site, id: "B", lead_time: other }] },
      { lead_time: 4 },
    );
    return [...scenario.items.map(({ leadTime }) => leadTime), ...notes];
  };
  expect(await leadTimes(undefined)).toEqual([
    1,
    4,
    expect.stringMatching(/no effect at 1 of 2 sites, first A.*sites.lead_time/),
  ]);
  expect(await leadTimes(2)).toEqual([4, 4, expect.stringMatching(/replaces the lead_time/)]);
});

it("puts a site's own capacity in days before the default capacity", async () => {
  const { scenario } = await readScenario(
    host,
    oneSite({ capacity: undefined, capacity_days: 3 }, { site_defaults: { capacity: 99 } }),
  );
  expect(scenario.items[0].capacity).toBe(12);
});

it("draws on the history for a distribution that is set", async () => {
  const history = join(folderWith({ "sales.csv": "date,A\n2025-01-06,4\n2025-01-07,0\n2025-01-08,8\n" }), "sales.csv");
  const { scenario } = await readScenario(host, oneSite({}, { demand: { history } }), {
    "sites.distribution": "trace",
  });
  expect(scenario.items[0].demand.values).toEqual([4, 0, 8]);
});

it("reaches a list's entry by its id, and refuses one that is not there", async () => {
  const spec = { ...oneSite(), depot: undefined, depots: [{ id: "north", x: 0, y: 0 }] };
  expect((await readScenario(host, spec, { "depots.north.x": 1 })).scenario.items[0].roundTripCost).toBe(4);
  await expect(readScenario(host, spec, { "depots.vehicles": 1 })).rejects.toThrow(/has no entry "vehicles"/);
});

it.each([
  [{ set: { "tables.decimal": "," } }, /tables.decimal has no effect: no table is read/],
  [{ scenario: "zhao-2014", set: { "tables.sheet": "Sites" } }, /no workbook is read/],
  [{ scenario: "zhao-2014", set: { "tables.dates": "dmy" } }, /no history is read/],
  [{ days: 9, set: { days: 5 } }, /days is given twice, so 5 has no effect/],
  [{ set: { variability: 2, "demand.variability": 3 } }, /demand.variability is given twice/],
  [{ set: { "fleet.range": null } }, /none to remove/],
])("notes the request %j", async (request, note) => {
  expect((await validate({ scenario: oneSite(), ...request })).notes.join()).toMatch(note);
});
