import fc from "fast-check";
import { unzipSync, zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { toCsv } from "../../../src/scenario/table/csv.ts";
import { readRecords } from "../../../src/scenario/table/index.ts";
import { editedWorkbook, fileWith, workbook } from "./support.ts";

const COLUMNS = {
  id: { type: "text", required: true, synonyms: ["station"] },
  capacity: { type: "number", synonyms: ["tank size", "volume"] },
  demand_mean: { type: "number" },
  opens: { type: "hour" },
  since: { type: "date" },
};
const read = (content, settings) => readRecords(fileWith(content), COLUMNS, settings);
const faults = async (content, settings) => (await read(content, settings)).faults.join("\n");

async function values(content, settings) {
  const result = await read(content, settings);
  expect(result.faults).toEqual([]);
  return result.records.map((record) => record.values);
}

async function column(name, cells, settings, delimiter = ";") {
  const rows = cells.map((cell, i) => `s${i}${delimiter}"${cell}"`);
  return (await values([`id${delimiter}${name}`, ...rows].join("\n"), settings)).map((row) => row[name]);
}

const CLEAN = [
  { id: "007", capacity: 12000, demand_mean: 2.5 },
  { id: "B", capacity: 800 },
];

describe("a file as people save it", () => {
  test.each([
    ["clean", "id,capacity,demand_mean\n007,12000,2.5\nB,800,\n"],
    ["semicolons and decimal commas", "id;capacity;demand_mean\r\n007;12.000;2,5\r\nB;800;"],
    ["tabs", "id\tcapacity\tdemand_mean\r007\t12 000\t2.5\rB\t800\t"],
    ["a sep line", "sep=;\nid;capacity;demand_mean\n007;12'000;2.5\nB;800;"],
    ["headers", " STATION , Tank Size (L),DemandMean\n007,12000,2.5\nB,800,"],
    ["titles", "Stations, North, 2025\nStation;all\n\nid;capacity;demand_mean\n;;\n007;12000;2,5\n  \nB;800;\n\n"],
    ["comments", "# id, capacity, demand_mean\nid,capacity,demand_mean\n007,12000,2.5\n# gone, for now\nB,800,"],
    ["spaces before quotes", 'id, capacity, demand_mean\n007, "12,000" , 2.5\n"B", 800,'],
    ["extra and empty columns", ",note,id,capacity,demand_mean,\n,a;b,007,12000,2.5,\n,c;d,B,800,,"],
    ["a delimiter after each row", "id,capacity,demand_mean\n007,12000,2.5,\nB,800,,"],
    ["a Markdown fence", "```csv\nid,capacity,demand_mean\n007,12000,2.5\nB,800,\n```"],
    ["a totals row", "id,capacity,demand_mean\n007,12000,2.5\nB,800,\nTotal,12800,2.5"],
    ["an id guarded as a formula", 'id,capacity,demand_mean\n="007",１２０００,25e-1\nB,€800,'],
  ])("%s", async (_, content) => expect(await values(content)).toEqual(CLEAN));

  test("gives editors' line numbers and the ignored headers", async () => {
    const { records, ignored } = await read('Title\n\nid,Note\nA,"two\nlines"\n\nB,x');
    expect([records.map(({ line }) => line), ignored]).toEqual([[4, 7], ["Note"]]);
  });

  test("reads back whatever milkrun writes", async () => {
    const id = fc.oneof(
      fc.constantFrom("=SUM(A1)", "-3", "@x", "+1", "#7", 'a, "b" ,c'),
      fc.stringMatching(/^[a-c0][ -~]*z$/),
    );
    const rows = fc.array(fc.tuple(id, fc.double({ noNaN: true, noDefaultInfinity: true })), { minLength: 1 });
    const roundTrip = async (given) => {
      const expected = given.map(([id, capacity]) => ({ id, capacity: capacity + 0 }));
      expect(await values(toCsv({ columns: ["id", "capacity"], rows: given }))).toEqual(expected);
    };
    await fc.assert(fc.asyncProperty(rows, roundTrip), { seed: 1, numRuns: 60 });
  });
});

describe("numbers", () => {
  test.each(["en-US", "de-DE", "fr-FR", "de-CH", "en-IN", "sv-SE"])("are read as %s prints them", async (locale) => {
    const numbers = [0.5, ...fc.sample(fc.integer({ min: -1e10, max: 1e10 }), { seed: 2 }).map((n) => n / 1000), 1234];
    expect(
      await column(
        "capacity",
        numbers.map((n) => n.toLocaleString(locale)),
      ),
    ).toEqual(numbers);
  });

  test("may be percentages or accountants' negatives", async () => {
    expect(await column("capacity", ["80%", "7,5 %", "(12)", "12-", "-$3"])).toEqual([0.8, 0.075, -12, -12, -3]);
    expect(await values("id,capacity (%)\nA,80\nB,1")).toMatchObject([{ capacity: 0.8 }, { capacity: 0.01 }]);
  });

  test("1,234 is refused until something settles it", async () => {
    for (const content of ["id;capacity\nA;1,234", 'id,capacity\nA,"1,234"', "id;capacity\nA;1.234"]) {
      expect(await faults(content)).toMatch(/row 2, column "capacity".*ambiguous.*--decimal.*tables: \{ decimal/);
    }
    expect(await column("capacity", ["1,234"], { decimal: "," })).toEqual([1.234]);
    expect(await column("capacity", ["1,234"], { decimal: "." })).toEqual([1234]);
    expect(await column("capacity", ["1,234", "0,125"])).toEqual([1.234, 0.125]);
    expect(await column("capacity", ["1,234", "1,000,000"])).toEqual([1234, 1e6]);
    expect(await column("capacity", ["1.234"], {}, ",")).toEqual([1.234]);
  });

  test("a setting that the file contradicts settles nothing", async () => {
    expect(await faults("id,capacity,demand_mean\nA,1.234,2.5", { decimal: "," })).toMatch(/also has "2.5"/);
  });

  test.each(["12 kg", "1,2,3", "0x10", "Infinity", "1e999", "n/a", "-", ".", "%", "10²", "1 2"])(
    "%s is none",
    async (cell) => {
      expect(await faults(`id;capacity\nA;${cell}`)).toMatch(/is not a number/);
    },
  );
});

test("hours", async () => {
  const cells = ["8", "8.5", "08:30", "17:45:00", "5:30 PM", "12 am", "8h15", "24:00"];
  expect(await column("opens", cells)).toEqual([8, 8.5, 8.5, 17.75, 17.5, 0, 8.25, 24]);
  expect(await faults("id,opens\nA,8:75")).toMatch(/not an hour/);
});

describe("dates", () => {
  test.each([
    ...["2025-03-14", "2025/3/14", "20250314", "14.03.2025", "3/14/2025", "14/03/2025 08:30", "14-Mar-25", "45730"],
    ...["March 14th, 2025", "Fri, 14 Mar 2025", "14. März 2025", "2025年3月14日", "2025-03-14T23:30:00-05:00"],
  ])("%s", async (cell) => expect(await column("since", [cell])).toEqual(["2025-03-14"]));

  test("03/04/2025 is refused until something settles it", async () => {
    expect(await faults("id,since\nA,03/04/2025")).toMatch(/2025-04-03 \(dmy\) or 2025-03-04 \(mdy\).*--dates dmy/);
    expect(await column("since", ["03/04/2025"], { dates: "mdy" })).toEqual(["2025-03-04"]);
    expect(await column("since", ["03/04/2025", "13/04/2025"])).toEqual(["2025-04-03", "2025-04-13"]);
    expect(await column("since", ["12/04/25", "13/04/25"])).toEqual(["2025-04-12", "2025-04-13"]);
    expect(await column("since", ["25/04/12", "25/04/13"])).toEqual(["2025-04-12", "2025-04-13"]);
  });

  test("impossible dates and mixed orders are faults", async () => {
    expect(await faults("id,since\nA,2025-02-30")).toMatch(/not a date/);
    expect(await faults("id,since\nA,13/04/2025\nB,04/14/2025")).toMatch(/row 3.*column's order/);
  });
});

describe("nothing is misread", () => {
  test.each([
    ["id,capacity,demand_mean\nA,1,234,5", /row 2: 4 cells.*quotation marks/],
    ["id,capacity,demand_mean\nA,800,2\nB,1,234,", /row 3: 4 cells/],
    ["id,capacity,demand_mean\nA,5", /row 2: 2 cells/],
    ["id,capacity\nA,5\nB,6\nTotal,99", /row 4.*not the sum/],
    ["id,capacity\n#REF!,#N/A", /#REF! is a spreadsheet error.*\n.*#N\/A is/],
  ])("%j", async (content, fault) => expect(await faults(content)).toMatch(fault));

  test.each([
    ["", /empty/],
    ["name;capacity\nA;1", /no column "id". The headers are "name", "capacity"/],
    ["id,tank size,volume\nA,1,2", /"tank size", "volume" each mean capacity/],
    ["id,demand mean (per week)\nA,1", /cannot be converted/],
    ['id,capacity\n"A,1\nB,2', /row 2: a quotation mark/],
  ])("%j is refused whole", (content, fault) => expect(read(content)).rejects.toThrow(fault));

  test("the exact header wins over a synonym, and a brand may be called Total", async () => {
    expect(await values("brand,id,volume,Capacity\nTotal,A,1,2")).toEqual([{ id: "A", capacity: 2 }]);
  });
});

describe("workbooks", () => {
  const HEADER = ["id", "capacity", "demand_mean"];
  const edited = (sheets, part, edit) => editedWorkbook(sheets, { [part]: edit });

  test("keep the zeros that a format shows, on whichever sheet has the table", async () => {
    const sites = [["Title"], [], HEADER, [{ value: 7, format: "000" }, 12000, 2.5], ["B", "800"]];
    expect(await values(await workbook({ Notes: [["Read me"]], Sites: sites }))).toEqual(CLEAN);
  });

  test("give numbers, times and dates as they are stored", async () => {
    const row = ["A", 1.234, { value: 8.5 / 24, format: "hh:mm" }, { value: 45730, format: "dd/mm/yyyy" }];
    const bytes = await workbook({ Sites: [["id", "capacity", "opens", "since"], row] });
    expect(await values(bytes, { decimal: "," })).toEqual([
      { id: "A", capacity: 1.234, opens: 8.5, since: "2025-03-14" },
    ]);
  });

  test("need the sheet named if two fit", async () => {
    const bytes = await workbook({ Old: [HEADER, ["A", 1]], New: [HEADER, ["A", 2]] });
    await expect(read(bytes)).rejects.toThrow(/"Old", "New".*--sheet Old/);
    await expect(read(bytes, { sheet: "Nwe" })).rejects.toThrow(/Did you mean "New"/);
    expect(await values(bytes, { sheet: "new" })).toEqual([{ id: "A", capacity: 2 }]);
  });

  test("report a formula's error or missing result", async () => {
    const bytes = await edited({ Sites: [HEADER, ["A", 1, 2]] }, "xl/worksheets/sheet1.xml", (xml) =>
      xml
        .replace(/<c r="B2".*?<\/c>/, '<c r="B2" t="e"><f>1/0</f><v>#DIV/0!</v></c>')
        .replace(/<c r="C2".*?<\/c>/, '<c r="C2"><f>B2*2</f><v></v></c>'),
    );
    expect(await faults(bytes)).toMatch(/#DIV\/0! is a spreadsheet error.*\n.*saved without its result/);
  });

  test("are refused if damaged, too wide and long, or huge once unpacked", async () => {
    const sheets = { Sites: [HEADER, ["A", 1, 2]] };
    const bytes = Buffer.from(zipSync(unzipSync(await workbook(sheets)), { level: 0 }));
    await expect(read(bytes.subarray(0, 200))).rejects.toThrow(/damaged/);
    const far = await edited(sheets, "xl/worksheets/sheet1.xml", (xml) => xml.replace('r="C2"', 'r="XFD1000000"'));
    await expect(read(far)).rejects.toThrow(/limit of 30,000,000 cells/);
    // The archive's directory states the unpacked size 22 bytes before the name.
    bytes.writeUInt32LE(2 ** 30, bytes.lastIndexOf("xl/worksheets/sheet1.xml") - 22);
    await expect(read(bytes)).rejects.toThrow(/unpacks to over the limit/);
  });
});

test("a percentage is a share where one may stand, and is refused in a column of units", async () => {
  const columns = { id: { type: "text" }, share: { type: "number" }, stock: { type: "number", units: true } };
  const read = (content, name) => readRecords(fileWith(content, name), columns);
  const percent = (value) => ({ value, type: Number, format: "0.0%" });
  const sheet = await workbook({ stock: [Object.keys(columns), ["A", percent(0.01234), percent(0.8)]] });
  const { records, faults } = await read(sheet, "table.xlsx");
  expect(records[0].values.share).toBe(0.01234);
  expect(faults).toEqual([expect.stringMatching(/row 2, column "stock": .* is a percentage/)]);
  expect((await read("id,Stock (%)\nA,80\n")).faults).toEqual([expect.stringMatching(/row 1, .* is a percentage/)]);
});

test("a row of units is passed over, unless a unit would rescale its column", async () => {
  const read = (units) => readRecords(fileWith(`id,capacity\n,${units}\nA,5\n`), COLUMNS);
  expect(await read("m3")).toMatchObject({ records: [{ values: { id: "A", capacity: 5 } }], faults: [] });
  for (const units of ["1000 L", "per week"]) await expect(read(units)).rejects.toThrow(/cannot be converted/);
  expect((await read("%")).faults).toHaveLength(1);
});
