import { describe, expect, test } from "vitest";
import { SITE_COLUMNS } from "../../../src/scenario/columns.ts";
import { readHistory, readRecords } from "../../../src/scenario/table/index.ts";
import { csv, editedWorkbook, fileWith, workbook } from "./support.ts";

const read = (content) => readRecords(fileWith(content), SITE_COLUMNS);
const HEADER = "id,x,y,demand,capacity";
const [A, B, C, D] = ["A,3,4,20,100", "B,6,1,20,100", "C,9,7,40,200", "D,2,2,7,90"];

async function idsIn(...rows) {
  const { records, faults } = await read(csv(...rows));
  expect(faults).toEqual([]);
  return records.map(({ values }) => values.id).join("");
}

describe("remarks under a table", () => {
  test.each([
    [[",,,,", "Source: planning department; figures as of March,,,,"]],
    [["", "Vertraulich"]],
    [["", "Stand:,14.03.2025", "Erstellt von,Abteilung 4"]],
    [["* estimated"]],
    [["All figures are in litres, as of March 3, 2025, and may change, at any time, without notice."]],
    [["", "Notes,,,,", "1,B is closed in August,,,"]],
    [["备注：数据截至三月"]],
  ])("%j", async (remarks) => {
    expect(await idsIn(HEADER, A, B, ...remarks)).toBe("AB");
    expect((await read(csv(HEADER, A, B, ...remarks))).notes).toEqual([expect.stringMatching(/remark/)]);
  });

  test("a site after an empty row, or with blank cells, is none", async () => {
    expect(await idsIn(HEADER, A, "", B, "C,,,,")).toBe("ABC");
    expect(await idsIn(HEADER, A, B, "", "C,,,,")).toBe("ABC");
  });
});

describe("subtotals", () => {
  test.each([
    ["below their groups", [A, B, "Nord,,,40,200", C, D, "Süd,,,47,290", "Deutschland,,,87,490"]],
    ["above their groups", ["Nord,,,40,200", A, B, "Süd,,,47,290", C, D]],
    ["without a label", [A, B, ",,,40,200", C, D, ",,,47,290"]],
    ["of a group of one", [A, B, C, "Nord,,,80,400", D, "Süd,,,7,90"]],
    ["with the positions summed too", [A, B, C, D, "Razem,20,14,87,490"]],
  ])("%s", async (_, rows) => expect(await idsIn(HEADER, ...rows)).toBe("ABCD"));

  test("a site that equals the two above it is kept", async () => {
    expect(await idsIn(HEADER, A, B, C)).toBe("ABC");
    expect(await idsIn("id,demand,capacity", "A,20,100", "B,20,100", "C,40,200")).toBe("ABC");
  });

  test("a header that is repeated on every page is passed over", async () => {
    expect(await idsIn(HEADER, A, B, HEADER, C)).toBe("ABC");
  });
});

describe("workbooks", () => {
  test.each([
    ["", "2025-03-14"],
    ['date1904="false"', "2025-03-14"],
    ['date1904="1"', "2029-03-15"],
    ['date1904="true"', "2029-03-15"],
  ])("with %j have their dates, and the same times of day", async (system, date) => {
    const row = ["A", { value: 45730, format: "dd/mm/yyyy" }, 45730, { value: 8.5 / 24, format: "hh:mm" }];
    const edit = (xml) =>
      xml.replace(/<workbookPr[^>]*>/, "").replace(/<(bookViews|sheets)/, `<workbookPr ${system}/><$1`);
    const bytes = await editedWorkbook({ Sites: [["id", "shown", "bare", "opens"], row] }, { "xl/workbook.xml": edit });
    const columns = { id: { type: "text" }, shown: { type: "date" }, bare: { type: "date" }, opens: { type: "hour" } };
    const { records } = await readRecords(fileWith(bytes), columns);
    expect(records[0].values).toEqual({ id: "A", shown: date, bare: date, opens: 8.5 });
  });

  test("a merged cell holds for all its rows, and a merged title or remark is none of them", async () => {
    const sites = [
      [{ value: "Sites", columnSpan: 4 }, null, null, null],
      [{ value: "id", rowSpan: 2 }, { value: "Position", columnSpan: 2 }, null, { value: "capacity", rowSpan: 2 }],
      [null, "x", "y", null],
      ["A", 1, 2, { value: 500, rowSpan: 2 }],
      ["B", { value: 3, columnSpan: 2 }, null, null],
      [{ value: "Note: both tanks are new", columnSpan: 4 }, null, null, null],
    ];
    const { records, notes } = await read(await workbook({ Notes: [["Read me"]], Sites: sites }));
    expect(records.map(({ values }) => values)).toEqual([
      { id: "A", x: 1, y: 2, capacity: 500 },
      { id: "B", x: 3, y: 3, capacity: 500 },
    ]);
    expect(notes).toContainEqual(expect.stringMatching(/row 5, column "capacity": merged/));
  });

  test("in a history, a merged date holds for each row, and a merged quantity is counted once", async () => {
    const sales = [
      ["date", "site", "quantity"],
      [{ value: "2025-03-01", rowSpan: 2 }, "A", 5],
      [null, "B", 6],
      ["2025-03-02", { value: "A", rowSpan: 2 }, { value: 8, rowSpan: 2 }],
      ["2025-03-03", null, null],
    ];
    const { series } = await readHistory(fileWith(await workbook({ Sales: sales })));
    expect(series.map(({ values }) => values)).toEqual([
      [5, 8, 0],
      [6, 0, 0],
    ]);
  });
});
