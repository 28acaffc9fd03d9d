// Made-up lists of sites as ERP systems and planners' spreadsheets have them.
import { describe, expect, test } from "vitest";
import { host } from "../../../src/node/host.ts";
import { readSiteTable } from "../../../src/scenario/init/sites.ts";
import { readScenario } from "../../../src/scenario/read.ts";
import { readStock } from "../../../src/scenario/stock/read.ts";
import { readHistory } from "../../../src/scenario/table/index.ts";
import { csv, dateOf, editedWorkbook, fileWith, workbook } from "./support.ts";

const rowsOf = async (content, name) =>
  (await readSiteTable(fileWith(content, name))).records.map(({ values }) => values);

describe("a column of a list of sites", () => {
  const only = async (header, cell) => (await rowsOf(`id;${header}\nA;${cell}`))[0];

  test.each([
    ["Demand (L/wk)", 700, "demand_mean", 100],
    ["Verbrauch (l/Woche)", 700, "demand_mean", 100],
    ["Verbrauch pro Jahr", 36500, "demand_mean", 100],
    ["Demanda (uds/semana)", 700, "demand_mean", 100],
    ["Demande mensuelle", 365, "demand_mean", 12],
    ["Demand (L/j)", 100, "demand_mean", 100],
    ["Demand (per 4 weeks)", 2800, "demand_mean", 100],
    ["Demand (kL p.a.)", 365, "demand_mean", 1],
    ["Demand (cases/store/day)", 100, "demand_mean", 100],
    ["Annual demand ('000)", "36,5", "demand_mean", 100],
    ["Capacity (x1000)", 30, "capacity", 30000],
    ["Capacity (10^3 L)", 30, "capacity", 30000],
    ["Capacity (10³ L)", 30, "capacity", 30000],
    ["Capacity (hundreds)", 30, "capacity", 3000],
    ["Capacity (miles de litros)", 30, "capacity", 30000],
    ["Capacity (ct)", 30, "capacity", 30],
    ["Capacity (10 kg bags)", 30, "capacity", 30],
    ["Unloading time (mins)", 45, "service_time", 0.75],
    ["Stop time [sec]", 900, "service_time", 0.25],
    ["Service time (minuti)", 30, "service_time", 0.5],
    ["Service time (hours per stop)", "0,5", "service_time", 0.5],
    ["Service time (min/stop)", 30, "service_time", 0.5],
    ["Lead time (hrs)", 48, "lead_time", 2],
    ["Lead time (avg)", 2, "lead_time", 2],
    ["Holding cost (€/unit/night)", "0,2", "holding_cost", 0.2],
    ["Holding cost (€/unit/year)", 73, "holding_cost", 0.2],
    ["Window start (hh:mm)", "06:30", "earliest", 6.5],
  ])("%s", async (header, cell, name, value) => expect((await only(header, cell))[name]).toBeCloseTo(value, 9));

  test.each([
    ["Service time", 25],
    ["Tank size (inches)", 96],
    ["Demand (£/week)", 700],
    ["Demand (per shift)", 40],
    ["Demand (biweekly)", 1400],
    ["Demand (YTD)", 9000],
    ["Demand (28 days)", 2800],
    ["Demand (last 30 days)", 3000],
    ["Demand (12 months)", 36500],
    ["Demand (cases);Capacity (ea)", "3;480"],
    ["Demand (gal/day);Capacity (m3)", "300;20"],
  ])("%s is asked about", (header, cell) => expect(only(header, cell)).rejects.toThrow(/--(column|unit)/));
});

test.each(["Zwischensumme Nord", "Région Nord", "北区", ""])("a subtotal called %j is no site", async (label) => {
  const rows = ["A,1,2,10,300", "B,2,3,25,400", `${label},,,35,700`, "C,3,1,12,100", "D,4,4,7,250", "Sud,,,19,350"];
  const read = await rowsOf(csv("id,x,y,demand,capacity", ...rows, "", "Stand: 3. März 2025"));
  expect(read.map(({ id }) => id)).toEqual(["A", "B", "C", "D"]);
});

describe("a stock file", () => {
  const sites = ["A", "B", "C"].map((id, x) => ({ id, x, y: 1, demand_mean: 900, capacity: 20000 }));
  const spec = { sites, site_defaults: { holding_cost: 1, stockout_cost: 9 }, fleet: { capacity: 30000 } };
  const stock = async (header, cells) => {
    const { scenario } = await readScenario(host, spec);
    const file = fileWith(csv(header, ...sites.map(({ id }, i) => [id, cells(8000 + 1000 * i)])));
    return [...(await readStock(file, scenario, { units: { L: 1 } })).stock];
  };

  test.each([
    ["Site,Volume,Ullage,Height,Water,Temp", (litres) => `${litres},${20000 - litres},1100,0,12`],
    ["Site,Level (mm),Volume (L)", (litres) => `1100,${litres}`],
    ["Site,Stock (m³)", (litres) => litres / 1000],
    ["Site,Stock value (EUR),On hand", (litres) => `${1.5 * litres},${litres}`],
    ["Site,Stock (litres at 15°C)", (litres) => litres],
    ["Site,Stock (as of 6 am)", (litres) => litres],
    ["Site,Stock,UoM", (litres) => (litres > 8000 ? `${litres / 1000},m3` : `${litres},L`)],
    ["Site,Stock (today)", (litres) => litres],
    ["Site,Stock (end of day)", (litres) => litres],
    ["Site,Stock (10 March)", (litres) => litres],
    ["Site,Stock (10:00)", (litres) => litres],
  ])("with %s is read", async (header, cells) => expect(await stock(header, cells)).toEqual([8000, 9000, 10000]));

  test.each([
    ["Site,Dip (cm)", (litres) => litres / 80],
    ["Site,Level", (litres) => litres / 200],
    ["Site,Inventory ($)", (litres) => 1.5 * litres],
    ["Site,Stock (days)", (litres) => litres / 1000],
    ["Site,Ullage", (litres) => 20000 - litres],
    ["Site,Stock,Unit", (litres) => `${litres / 80},cm`],
  ])("with %s is asked about", (header, cells) => expect(stock(header, cells)).rejects.toThrow(/--(column|unit)/));
});

test("a workbook with 1904 dates, merged sites, subtotals and a note is read whole", async () => {
  const serial = (day) => Date.parse(dateOf(day)) / 86_400_000 + 25569 - 1462;
  const block = (site, sold) => [
    ...sold.map((value, day) => [day ? null : { value: site, rowSpan: sold.length }, serial(day), value]),
    [`Ergebnis ${site}`, null, sold[0] + sold[1] + sold[2]],
  ];
  const rows = [["Filiale", "Datum", "Menge"], ...block("A", [5, 8, 6]), ...block("B", [9, 4, 7]), [], ["* vorläufig"]];
  const in1904 = (xml) => xml.replace(/<workbookPr[^>]*>|(?=<sheets)/, '<workbookPr date1904="1"/>');
  const bytes = await editedWorkbook({ Absatz: rows }, { "xl/workbook.xml": in1904 });
  expect(await readHistory(fileWith(bytes, "sales.xlsx"))).toMatchObject({
    start: dateOf(0),
    series: [{ values: [5, 8, 6] }, { values: [9, 4, 7] }],
  });
});

test("a workbook's merged title and its row of units are no sites", async () => {
  const rows = [
    [{ value: "Tanks", columnSpan: 3 }, null, null],
    ["Site", "Capacity", "Demand"],
    [null, "m³", "L/week"],
  ];
  const bytes = await workbook({ Tanks: [...rows, ["A", 20, 7000], ["B", 30, 1400]] });
  const [{ capacity, demand_mean: demand }] = await rowsOf(bytes, "sites.xlsx");
  expect(capacity / demand).toBeCloseTo(20, 9);
});
