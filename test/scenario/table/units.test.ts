import { describe, expect, test } from "vitest";
import { SITE_COLUMNS } from "../../../src/scenario/columns.ts";
import { readRecords } from "../../../src/scenario/table/index.ts";
import { fileWith } from "./support.ts";

const read = (content, settings) => readRecords(fileWith(content), SITE_COLUMNS, settings);
const first = async (content, settings) => (await read(content, settings)).records[0].values;

test.each([
  ["Demand (per week)", 140, "demand_mean", 20],
  ["Weekly demand", 140, "demand_mean", 20],
  ["demand_per_week", 140, "demand_mean", 20],
  ["Bedarf [Stk/Woche]", 140, "demand_mean", 20],
  ["Demande (L par semaine)", 140, "demand_mean", 20],
  ["Demand (л в неделю)", 140, "demand_mean", 20],
  ["需求均值（每周）", 140, "demand_mean", 20],
  ["Demand (per 4 weeks)", 560, "demand_mean", 20],
  ["Usage (kg p.a.)", 7300, "demand_mean", 20],
  ["Demand (bottles)", 20, "demand_mean", 20],
  ["Demand (L/day)", 20, "demand_mean", 20],
  ["Demand ('000 per year)", 73, "demand_mean", 200],
  ["SD (per week)", 7, "demand_sd", Math.sqrt(7)],
  ["Capacity (1,000 L)", 12, "capacity", 12000],
  ["Capacity (in thousands)", 12, "capacity", 12000],
  ["Kapazität (Tsd. Liter)", 12, "capacity", 12000],
  ["Tank size litres", 12, "capacity", 12],
  ["Service time (min)", 30, "service_time", 0.5],
  ["service_minutes", 30, "service_time", 0.5],
  ["Service time (Minuten)", 30, "service_time", 0.5],
  ["Service time (分钟)", 30, "service_time", 0.5],
  ["Service time (s)", 900, "service_time", 0.25],
  ["Service time (hh:mm)", "00:30", "service_time", 0.5],
  ["Service time (min)", "0:30", "service_time", 0.5],
  ["Service time", "30 min", "service_time", 0.5],
  ["Lead time (weeks)", 2, "lead_time", 14],
  ["Lead time (h)", 48, "lead_time", 2],
  ["Holding cost (EUR/unit/year)", 36.5, "holding_cost", 0.1],
  ["Holding cost (per 1000 L and day)", 2, "holding_cost", 0.002],
  ["Stockout cost (cents)", 25, "stockout_cost", 0.25],
])("%s of %s", async (header, figure, name, value) => {
  expect((await first(`id;${header}\nA;${figure}`))[name]).toBeCloseTo(value, 10);
});

test.each(["Min stock", "Stock days", "Stock EUR", "Sales year", "Demand min"])(
  "%s is another column",
  async (header) => {
    expect((await read(`id;${header}\nA;5`)).ignored).toEqual([header]);
  },
);

test.each([
  ["Demand (per hour)", /cannot be converted/],
  ["Demand (per delivery)", /cannot be converted/],
  ["Demand (per working day)", /cannot be converted/],
  ["Lead time (working days)", /cannot be converted/],
  ["Capacity (days)", undefined],
  ["Tank size (days)", /cannot be converted/],
  ["Stock (cm)", /in cm, which is a height.*--unit cm=N/],
  ["Stock (in)", /in inch, which is a height/],
  ["Demand (€)", /in EUR.*--column "Demand \(€\)=demand_mean"/],
])("%s is not guessed at", async (header, fault) => {
  const reading = first(`id;${header}\nA;5`);
  if (fault) await expect(reading).rejects.toThrow(fault);
  else expect(await reading).toEqual({ id: "A", capacity_days: 5 });
});

describe("columns in different units", () => {
  test("are brought to the unit of demand where that is certain", async () => {
    const content = "id;Capacity (m³);Demand (litres);Holding cost (per hL)\nA;12;900;0,5";
    expect(await first(content)).toEqual({ id: "A", capacity: 12000, demand_mean: 900, holding_cost: 0.005 });
    expect((await first("id;Capacity (US gal);Demand (L)\nA;100;9")).capacity).toBeCloseTo(378.5411784, 9);
  });

  test.each([
    ["gal", "L", 4.546],
    ["pallets", "cases", 40],
    ["t", "L", 1200],
  ])("need the size of %s in %s", async (large, small, size) => {
    const content = `id;Capacity (${large});Demand (${small})\nA;10;9`;
    const error = await read(content).catch((refusal) => refusal);
    expect(error.message).toMatch(/--unit \w+=N/);
    expect((await first(content, { units: { [error.details[0].units[0]]: size } })).capacity).toBeCloseTo(10 * size, 9);
  });

  test("may be money where the capacity is", async () => {
    expect(await first("id;Capacity (£);Demand (GBP)\nA;9000;900")).toMatchObject({ capacity: 9000, demand_mean: 900 });
  });

  test("a volume is preferred to a height beside it", async () => {
    expect(await first("id;Stock (mm);Stock (L)\nA;1850;21000")).toEqual({ id: "A", initial_stock: 21000 });
  });

  test("may be stated in a row below the header", async () => {
    expect(await first("id;capacity;demand\n;1000 L;L/week\nA;12;700")).toMatchObject({
      capacity: 12000,
      demand_mean: 100,
    });
  });
});

test("each choice of a question settles it", async () => {
  const content = "id,service_time\nA,20\nB,15";
  const [{ choices, row, column }] = (await read(content)).doubts;
  expect([row, column]).toEqual([1, "service_time"]);
  const answered = await Promise.all(choices.map(({ settings }) => read(content, settings)));
  expect(answered.map(({ doubts, records }) => [doubts, records[1].values.service_time])).toEqual([
    [[], 0.25],
    [[], 15],
  ]);
  expect((await read("id,service_time,lead_time\nA,0.5,2\nB,2,1")).doubts).toEqual([]);
  expect((await read("id,lead_time\nA,48\nB,24")).doubts).toHaveLength(1);
});

test("any header can be mapped, with its own unit or another, or be ignored", async () => {
  const columns = {
    "Nr. klienta": "site",
    "Zużycie (na tydzień)": "demand",
    Postój: "service_time (min)",
    Stock: "ignore",
  };
  const table = await read("Nr. klienta;Zużycie (na tydzień);Postój;Stock;Code\nA;70;45;yes;9", { columns });
  expect(table.records[0].values).toEqual({ id: "A", demand_mean: 10, service_time: 0.75 });
  expect(table.ignored).toEqual(["Code"]);
  expect(table.taken).toContainEqual(
    expect.objectContaining({ header: "Postój", meaning: "service_time", factor: 1 / 60 }),
  );
});
