import { join } from "node:path";
import { expect, it } from "vitest";
import { plan } from "../../src/api/plan.ts";
import { deciding, oneSite } from "../scenarios.ts";
import { folderWith } from "../support.ts";

const SITE = { distribution: "constant", demand_mean: 10, capacity: 200 };
const file = (text) => join(folderWith({ "file.csv": text }), "file.csv");

/** The plan, with the first days of the forecast that its policy was given. */
async function planned(rest, request) {
  const seen = {};
  const policy = deciding((state) => {
    seen.mean = state.forecast?.mean.slice(0, 3).map(([value]) => value);
    return { deliveries: [] };
  });
  return {
    ...(await plan({ scenario: oneSite(SITE, rest), stock: [{ site: "A", stock: 50 }], policy, ...request })),
    seen,
  };
}

it.each([{ date: "2025-06-10" }, { date: "2025-06-10", day: 9 }, { day: 100 }])(
  "puts dated factors on their dates: %j",
  async (when) => {
    const { seen, risks } = await planned(
      { start: "2025-03-03", demand: { factors: [{ date: "2025-06-10", to: "2025-06-11", factor: 6 }] } },
      when,
    );
    expect(seen.mean).toEqual([60, 60, 10]);
    expect(risks[0]).toMatchObject({ chance: 1, expectedShort: 10 });
  },
);

it("counts a trend from the scenario's start", async () => {
  const { seen } = await planned({ start: "2025-01-01", demand: { trend: 0.5 } }, { date: "2025-12-31" });
  expect(seen.mean[0]).toBeCloseTo(15, 9);
});

it("follows recent sales up to the morning, which is by default the next", async () => {
  const rest = { demand: { smoothing: { level: 0.1, spell: 0.5, persistence: 0.5 } } };
  const history = file("date,A\n2025-06-08,10\n2025-06-09,20\n");
  expect(await planned(rest, { history })).toMatchObject({ date: "2025-06-10", seen: { mean: [13.5, 12.25, 11.625] } });
  expect((await planned(rest, { history, date: "2025-06-11", day: 5 })).seen.mean[0]).toBe(12.25);
  const earlier = await planned(rest, { history, date: "2025-06-09" });
  expect(earlier.seen.mean[0]).toBe(10);
  expect(earlier.notes.join()).toMatch(/Sales from 2025-06-09 on are left out/);
  expect((await planned({}, { history })).seen.mean[0]).toBeGreaterThan(10);
  expect((await planned({}, {})).seen.mean).toBeUndefined();
});

it("estimates stock from the last reading, by sales where they are known, and says so", async () => {
  const stock = file(
    "site,stock,Reading date,delivered_since\nA,150,2025-06-01,\nA,80,2025-06-07,25\nA,,2025-06-10,\n",
  );
  const guessed = await planned({}, { stock, date: "2025-06-10" });
  expect(guessed.estimated).toEqual([
    { site: "A", stock: 75, sd: 0, forecastDays: 3, reading: 80, readOn: "2025-06-07" },
  ]);
  expect(guessed.risks[0].stock).toBe(75);
  expect(guessed.notes.join()).toMatch(/Stock is estimated .* A at 75 \(read as 80 on 2025-06-07\)/);
  const known = await planned(
    {},
    { stock, history: file("date,A\n2025-06-06,99\n2025-06-07,1\n2025-06-08,2\n2025-06-09,4\n") },
  );
  expect(known.estimated).toMatchObject([{ stock: 98, forecastDays: 0 }]);
  const dated = (read_on) => planned({}, { stock: [{ site: "A", stock: 30, read_on }], date: "2025-06-10" });
  expect((await dated("2025-06-10")).estimated).toBeUndefined();
  expect((await dated("2025-05-10")).estimated[0].stock).toBe(0);
  await expect(dated("2025-06-11")).rejects.toThrow(/after the day that is planned/);
  await expect(planned({}, { stock })).rejects.toThrow(/Give --date/);
});

it("reads recent sales by the settings that it is given", async () => {
  const history = file("Tag,Kunde,Abgang\n01/06/2025,A,10\n02/06/2025,A,20\n");
  const tables = { dates: "dmy", columns: { Tag: "date", Kunde: "site", Abgang: "quantity" } };
  expect(await planned({}, { history, tables, stock: file("site,stock\nA,50\n") })).toMatchObject({
    date: "2025-06-03",
  });
});
