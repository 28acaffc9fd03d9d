import { randomNormal, randomPoisson } from "d3-random";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { average, sum } from "../../../src/model/amounts.ts";
import { stream } from "../../../src/model/random.ts";
import { readHistory } from "../../../src/scenario/table/index.ts";
import { csv, dateOf, fileWith } from "./support.ts";

const KNOWN = { ids: new Set(["A", "B"]), products: new Set() };
const read = (content, settings, known = KNOWN) => readHistory(fileWith(content), settings, known);
const sold = async (content, settings) => (await read(content, settings)).series.map(({ values }) => values);

function draws(name, mean, sd, length = 56) {
  const draw = randomNormal.source(stream("sales", name))(mean, sd);
  return Array.from({ length }, () => Math.max(1, Math.round(draw())));
}

const [SOLD, OTHER] = [draws("sold", 200, 40), draws("other", 50, 12)];
const priceOn = (day) => 1.699 + 0.01 * (day >> 2);
const money = (day) => (SOLD[day] * priceOn(day)).toFixed(2);
/** A row a day for site A, with these further cells. */
const daily = (header, cells) => csv(header, ...SOLD.map((_, day) => [dateOf(day), "A", ...cells(day)]));

/** The sales under each choice of the question that the file raises. */
async function answers(content) {
  const { details } = await read(content).catch((error) => error);
  return Promise.all(details[0].choices.map(({ settings }) => read(content, settings)));
}

describe("the column of the quantity", () => {
  test.each([
    ["Date,Site,Fuel dispensed,Sales (EUR)", (day) => [SOLD[day], money(day)]],
    ["Datum,Filiale,Umsatz,Abgabe", (day) => [money(day), SOLD[day]]],
    ["Date,Site,Sales,Pumped", (day) => [`$${money(day)}`, SOLD[day]]],
    ["Date,Site,Sales,Litres", (day) => [money(day), SOLD[day]]],
    ["Date,Site,Sales,Net litres", (day) => [money(day), SOLD[day]]],
    ["Date,Site,Sales,Cena,Wydano", (day) => [money(day), priceOn(day).toFixed(3), SOLD[day]]],
    ["Date,Site,Sales,Kasse", (day) => [SOLD[day], money(day)]],
    ["Date,Site,Sales,Temperature", (day) => [SOLD[day], OTHER[day]]],
    ["FKDAT,WERKS,VBELN,PLZ,FKIMG", (day) => [9000 + day, 30159, SOLD[day]]],
    ["Buchungsdatum,Lagerortcode,Betrag,Fakturierte Menge", (day) => [money(day), SOLD[day]]],
    ["Date,Site,Closing stock qty,Invoiced Quantity", (day) => [OTHER[day], SOLD[day]]],
    ["Date,Site,Volume (thousand litres)", (day) => [SOLD[day] / 1000]],
    ["Date,Site,Quantity", (day) => [-SOLD[day]]],
  ])("of %s", async (header, cells) => expect(await sold(daily(header, cells))).toEqual([SOLD]));

  test.each([
    ["Date,Site,Wydano,Sales", (day) => [SOLD[day], money(day)]],
    ["Date,Site,Fuel (L),Sales", (day) => [SOLD[day], (7.13 * OTHER[day]).toFixed(2)]],
    ["Date,Site,Wydano,Kwota", (day) => [SOLD[day], money(day)]],
    ["Date,Site,Qty,Units", (day) => [SOLD[day], 24 * SOLD[day]]],
    ["Date,Site,Sales (EUR)", (day) => [SOLD[day]]],
    ["Date,Site,Revenue", (day) => [SOLD[day]]],
  ])("of %s is asked for", async (header, cells) => {
    expect((await answers(daily(header, cells)))[0].series[0].values).toEqual(SOLD);
  });

  test("a lone column that looks like money is asked about, unless the stock is cash", async () => {
    await expect(read(daily("Date,Site,Kwota", (day) => [money(day)]))).rejects.toThrow(/--column Kwota=quantity/);
    const cash = await read(
      daily("Date,Site,Withdrawn (GBP)", (day) => [SOLD[day]]),
      {},
      { ...KNOWN, unit: "GBP" },
    );
    expect(cash.series[0]).toMatchObject({ unit: "GBP", values: SOLD });
  });
});

test("the site is the column that holds the sites' ids, and of two dates that differ one must be chosen", async () => {
  expect((await read(daily("Date,Ship-to,Customer,Qty", (day) => ["C1", SOLD[day]]))).series[0].site).toBe("A");
  const starts = await answers(daily("Shipped,Site,Invoiced,Qty", (day) => [dateOf(day + 3), SOLD[day]]));
  expect(starts.map(({ start }) => start)).toEqual([dateOf(0), dateOf(3)]);
});

describe("units", () => {
  const mixed = (header, one, many) =>
    daily(`date,site,quantity,${header}`, (day) => (day % 3 ? [SOLD[day], one] : [SOLD[day] / 8, many]));

  test.each([
    ["UoM", "EA", "CS"],
    ["VRKME", "ST", "KAR"],
    ["Unit", "bottle", "tray"],
  ])("under %s need the size of a pack", async (header, one, many) => {
    await expect(read(mixed(header, one, many))).rejects.toThrow(/--unit \w+=N/);
    expect(await sold(mixed(header, one, many), { units: { [many]: 8 } })).toEqual([SOLD]);
  });

  test("are suspected in a column of unknown labels", async () => {
    await expect(read(mixed("Yksikkö", "kpl", "ltk"))).rejects.toThrow(/-fold.*--column "Yksikkö=unit"/);
  });

  test("are converted where that is certain", async () => {
    const content = daily("date,site,quantity,u", (day) => (day % 2 ? [SOLD[day] / 1000, "m3"] : [SOLD[day], "L"]));
    expect(await sold(content)).toEqual([SOLD]);
  });
});

describe("totals", () => {
  const BOTH = SOLD.map((value, day) => value + OTHER[day]);
  const rowsOn = (day) => [
    [dateOf(day), "A", "x", SOLD[day]],
    [dateOf(day), "A", "y", OTHER[day]],
  ];
  const week = (day) => sum(BOTH.slice(day - 6, day + 1));
  const file = (header, rows) => csv(`date,site,${header},quantity`, ...SOLD.flatMap((_, day) => rows(day)));

  test.each([
    ["under a product's name", "product", (day) => [...rowsOn(day), [dateOf(day), "A", "Kraftstoffe", BOTH[day]]]],
    ["under a header that is not known", "Sorte", (day) => [[dateOf(day), "A", "Razem", BOTH[day]], ...rowsOn(day)]],
    ["without a product", "product", (day) => [...rowsOn(day), [dateOf(day), "A", "", BOTH[day]]]],
    ["without a site", "product", (day) => [...rowsOn(day), [dateOf(day), "", "Tag", BOTH[day]]]],
    [
      "of weeks, in place of a date",
      "product",
      (day) => [...rowsOn(day), ...(day % 7 === 6 ? [[`KW ${day}`, "A", "", week(day)]] : [])],
    ],
    [
      "of weeks, on their last day",
      "product",
      (day) => [...rowsOn(day), ...(day % 7 === 6 ? [[dateOf(day), "A", "Woche", week(day)]] : [])],
    ],
    [
      "above their weeks",
      "product",
      (day) => [...(day % 7 === 0 ? [[`KW ${day}`, "", "", week(day + 6)]] : []), ...rowsOn(day)],
    ],
    [
      "with a remark below",
      "product",
      (day) => [...rowsOn(day), ...(day === 55 ? ["", "Exported by ERP", "Rows:,,,112"] : [])],
    ],
  ])("%s are left out", async (_, header, rows) => {
    const series = await sold(file(header, rows));
    expect(BOTH.map((_, day) => sum(series.map((values) => values[day])))).toEqual(BOTH);
  });

  test("of some of the products are left out too", async () => {
    const rows = (day) => [
      ...rowsOn(day),
      [dateOf(day), "A", "diesels", BOTH[day]],
      [dateOf(day), "A", "z", 3 + (day % 4)],
    ];
    expect((await read(file("product", rows))).series.map(({ product }) => product)).toEqual(["x", "y", "z"]);
  });

  test("a row without a date that is no total is refused", async () => {
    const rows = (day) => [...rowsOn(day), ...(day === 9 ? [["soon", "A", "x", 77]] : [])];
    await expect(read(file("product", rows))).rejects.toThrow(/row 22, column "date": "soon" is not a date/);
  });

  test("two products that sell alike are both kept", async () => {
    const rows = (day) => ["x", "y"].map((product) => [dateOf(day), "A", product, SOLD[day]]);
    expect(await sold(file("product", rows))).toEqual([SOLD, SOLD]);
  });
});

describe("a blank", () => {
  const wide = (cell) => csv("date,A", ...SOLD.map((_, day) => [dateOf(day), cell(day)]));
  const unknownIn = async (cell) => (await read(wide(cell))).series[0].unknown.length;
  const scattered = (share) => {
    const random = stream("blanks");
    return SOLD.map((value) => (random() < share ? "" : value));
  };

  test("now and then among steady sales is not known, and is replayed at their mean", async () => {
    const [{ values, unknown }] = (await read(wide((day) => (day % 6 === 4 ? "" : SOLD[day])))).series;
    expect(unknown).toHaveLength(9);
    expect(average(values)).toBeCloseTo(average(SOLD.filter((_, day) => day % 6 !== 4)), 1);
  });

  test("is no sale every Sunday, among slow sales, or on most days", async () => {
    expect(await unknownIn((day) => (day % 7 === 6 ? "" : SOLD[day]))).toBe(0);
    const slow = randomPoisson.source(stream("slow"))(2);
    expect(await unknownIn(() => slow() || "")).toBe(0);
    const rare = scattered(0.6);
    expect(await unknownIn((day) => rare[day])).toBe(0);
  });

  test("is asked about in between", async () => {
    const cells = scattered(0.35);
    const blanks = cells.filter((cell) => cell === "").length;
    expect((await answers(wide((day) => cells[day]))).map(({ series }) => series[0].unknown.length)).toEqual([
      0,
      blanks,
    ]);
  });
});

describe("a figure", () => {
  const YEAR = draws("year", 20, 5, 365);
  const visits = (nextGap, figure = (from, to) => sum(YEAR.slice(from + 1, to + 1))) => {
    const rows = [];
    for (let [from, to] = [-1, 3]; to < 365; [from, to] = [to, to + nextGap()])
      rows.push([dateOf(to), "A", figure(from, to)]);
    return csv("date,site,quantity", ...rows);
  };
  const between =
    (least, most, random = stream("gaps")) =>
    () =>
      least + Math.floor(random() * (most - least + 1));

  test.each([
    [1, 3],
    [4, 10],
    [14, 30],
  ])("that grows with gaps of %d to %d days is the sales since the last", async (least, most) => {
    const [{ values, periods }] = (await read(visits(between(least, most)))).series;
    expect(average(values)).toBeCloseTo(20, -0.3);
    // The history starts on day 3 of the year.
    for (const { first, days } of periods)
      expect(sum(values.slice(first, first + days))).toBe(sum(YEAR.slice(first + 3, first + 3 + days)));
  });

  test("on a weekly round is asked about", async () => {
    const [since, ownDay] = await answers(visits(() => 7));
    expect(Math.max(...since.series[0].values)).toBeLessThan(30);
    expect(Math.max(...ownDay.series[0].values)).toBeGreaterThan(140);
  });

  test("of a meter is asked about", async () => {
    const [{ series }] = await answers(daily("date,site,quantity", (day) => [7000 + sum(SOLD.slice(0, day + 1))]));
    expect(series[0].unknown).toEqual([0]);
    expect(series[0].values.slice(1)).toEqual(SOLD.slice(1));
  });

  test("of sales on random days, or on weekdays only, is a day's without a question", async () => {
    for (let seed = 0; seed < 40; seed++) {
      const random = stream("random days", seed);
      const keeps = seed === 0 ? (day) => day % 7 < 5 : () => random() < [0.1, 0.3, 0.5, 0.8][seed % 4];
      const rows = YEAR.slice(0, 140).flatMap((value, day) => (keeps(day) ? [[dateOf(day), "A", value]] : []));
      expect((await read(csv("date,site,quantity", ...rows))).series[0]).not.toHaveProperty("periods");
    }
  });
});

describe("a file of several megabytes", () => {
  // The last row alone settles the decimal mark, and every quoted remark runs over two lines.
  const rows = Array.from(
    { length: 9000 },
    (_, i) => `${dateOf(i % 300)};Müller ${Math.floor(i / 300)};1.200;"${"x".repeat(120)}\r\n${"y".repeat(120)}"`,
  );
  const text = (last) => ["date;site;quantity;note", ...rows, `${dateOf(0)};Müller 0;${last};`].join("\r\n");

  test.each(["utf8", "windows-1252", "utf16"])("is read in pieces in %s", async (encoding) => {
    const { series } = await readHistory(fileWith(iconv.encode(text("0,5"), encoding)));
    expect(series.map(({ site }) => site)).toEqual(Array.from({ length: 30 }, (_, i) => `Müller ${i}`));
    expect(sum(series.flatMap(({ values }) => values))).toBe(9000 * 1200 + 0.5);
  });

  test("has its faults named by their lines", async () => {
    await expect(readHistory(fileWith(text("many")), { decimal: "," })).rejects.toThrow(/row 18002, column "quantity"/);
  });
});
