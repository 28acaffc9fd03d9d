import { expect, test } from "vitest";
import { readHistory } from "../../../src/scenario/table/index.ts";
import { fileWith } from "./support.ts";

const read = (content) => readHistory(fileWith(content));

test.each([
  [
    "a row a sale",
    "date,site,quantity\n2025-03-13,01,1\n2025-03-12,B,4\n2025-03-12,01,2.5\n2025-03-14,01,0\n2025-03-13,B,5\n2025-03-14,B,6",
  ],
  [
    "synonyms",
    "Exported;15.03.2025\nStore No.;Day;Date;Units sold\n01;Wed;12.03.2025;2,5\n01;Thu;13.03.2025;1\n01;Fri;14.03.2025;0\nB;Wed;12.03.2025;4\nB;Thu;13.03.2025;5\nB;Fri;14.03.2025;6\nTotal;;;18,5",
  ],
  ["a column a site", "date,01,B\n2025-03-12,2.5,4\n2025-03-13,1,5\n2025-03-14,0,6"],
  [
    "a pivot table",
    "Sum of litres\n,Weekday,01,B,Grand Total\n3/12/2025,3,2.5,4,6.5\n3/13/2025,4,1,5,6\n3/14/2025,5,0,6,6\nGrand Total,,3.5,15,18.5",
  ],
  ["a column a date", "site,name,2025-03-12,2025-03-13,2025-03-14,Total\n01,x,2.5,1,0,3.5\nB,y,4,5,6,15"],
])("reads %s", async (_, content) => {
  expect(await read(content)).toMatchObject({
    start: "2025-03-12",
    days: 3,
    series: [
      { site: "01", values: [2.5, 1, 0] },
      { site: "B", values: [4, 5, 6] },
    ],
  });
});

test("keeps products apart", async () => {
  const { series } = await read("date,site,product,sales\n2025-03-12,A,diesel,1\n2025-03-12,A,petrol,2");
  expect(series).toMatchObject([
    { product: "diesel", values: [1] },
    { product: "petrol", values: [2] },
  ]);
});

test("says what it did with missing, repeated and negative figures", async () => {
  const { series, notes } = await read(
    "date,site,qty\n2025-03-01,A,5\n2025-03-01,A,-1\n2025-03-03,A,-2\n2025-03-04,A,\n2025-03-05,A,0",
  );
  expect(series).toEqual([{ site: "A", values: [4, 0, 0, 1, 0], unknown: [3] }]);
  expect(notes).toEqual(
    [/added.*2025-03-01/, /skips.*2025-03-02/, /less than 0.*2025-03-03/, /not known.*2025-03-04/].map((pattern) =>
      expect.stringMatching(pattern),
    ),
  );
});

test("a pivot table's blanks are days without a sale", async () => {
  const { series, notes } = await read("date,A,B\n2025-03-01,5,\n2025-03-02,,2");
  expect(series[0]).toEqual({ site: "A", values: [5, 0], unknown: [] });
  expect(notes).toEqual([expect.stringMatching(/never writes 0/)]);
});

test.each([
  ["date,A\n03/04/2025,1\n04/04/2025,2", /ambiguous.*--dates/],
  ["date,A\n2025-01-01,1\n2052-01-02,2", /no date between 2025-01-01 and 2052-01-02/],
  ["date,A\n2025-01-01,1\n2025-02-01,2\n2025-03-01,2\n2025-04-01,2", /--sales since-last/],
  ["date,A,A\n2025-01-01,1,2", /another column for "A"/],
  ["date,site,revenue\n2025-01-01,A,2", /no column "quantity"/],
  ["date,site,qty,litres\n2025-01-01,A,2,1", /each mean quantity/],
  ["date,site,sales\n,A,2\n2025-01-01,A,lots", /row 2.*blank.*\n.*row 3.*not a number/],
  ["date,site,sales", /no sales/],
])("refuses %j", (content, fault) => expect(read(content)).rejects.toThrow(fault));
