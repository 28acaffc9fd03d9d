import fc from "fast-check";
import { expect, test } from "vitest";
import { readRoads } from "../../../src/scenario/roads/read.ts";
import { readLabelledRows } from "../../../src/scenario/table/index.ts";
import { fileWith, workbook } from "./support.ts";

const read = async (content, ids) =>
  (
    await readRoads(
      fileWith(content),
      ids.map((id, place) => ({ id, place, point: undefined })),
    )
  )
    .read("distances")
    .map((row) => [...row]);

test("rows and columns may come in any order, with extra ids, even when distances look like ids", async () => {
  const all = [0, 1, 2, 3, 4];
  const order = fc.shuffledSubarray(all, { minLength: 5 });
  const distance = (from, to) => (from === to ? 0 : (2 * from + to) % 5);
  const top = fc.constantFrom("", "from/to", "Distances\n\n", "km;2\n");
  const property = fc.asyncProperty(
    order,
    order,
    fc.shuffledSubarray(all, { minLength: 1 }),
    top,
    async (rows, columns, ids, corner) => {
      const lines = [[corner, ...columns], ...rows.map((from) => [from, ...columns.map((to) => distance(from, to))])];
      const matrix = await read(lines.map((cells) => cells.join(";")).join("\n"), ids.map(String));
      expect(matrix).toEqual(ids.map((from) => ids.map((to) => distance(from, to))));
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 60 });
});

test("a blank or dashed diagonal is 0, in a workbook too", async () => {
  const expected = [
    [0, 2],
    [3, 0],
  ];
  expect(await read(",A,B\nA,,2\nB,3,-", ["A", "B"])).toEqual(expected);
  expect(
    await read(
      await workbook({
        km: [
          [null, null, 1, 2],
          [null, 1, null, 2],
          [null, 2, 3, "-"],
        ],
      }),
      ["1", "2"],
    ),
  ).toEqual(expected);
});

test("every fault is named at once", async () => {
  const error = await read(",A,B,C,C,7\nA,0,,-1,-1,1\nB,1,0\nC,x,1,0,0,1\n7,1,1,1,1,0", ["A", "B", "C", "007"]).catch(
    (e) => e,
  );
  expect(error.faults).toEqual(
    [
      /row 3: 3 cells/,
      /more than one column for "C"/,
      /no column for "007". There is "7".*leading zeros/,
      /no row for "007"/,
      /row 2, column "B": the cell is blank/,
      /row 2, column "C": -1 is negative/,
      /row 4, column "A": "x" is not a number/,
    ].map((pattern) => expect.stringMatching(pattern)),
  );
});

test("a matrix without ids is refused", async () => {
  await expect(read("0,5\n5,0", ["A", "B"])).rejects.toThrow(/no row lists the ids/);
  await expect(read("0,1\n1,0", ["0", "1"])).rejects.toThrow(/no column for "0"/);
});

test("labelled rows have a site, perhaps a product, and values", async () => {
  const plain = await readLabelledRows(fileWith("# Levels, by site, and by day, seed 1\nsite,1,2\n01,0.5,75%"));
  expect(plain).toMatchObject({ columns: ["1", "2"], rows: [{ line: 3, labels: ["01"], values: [0.5, 0.75] }] });
  const products = await readLabelledRows(fileWith("Levels;2025;draft\nSite;Product;Mon;Tue\nA;diesel;0,5;1"));
  expect(products).toMatchObject({ columns: ["Mon", "Tue"], rows: [{ labels: ["A", "diesel"], values: [0.5, 1] }] });
  await expect(readLabelledRows(fileWith("site,1,2\nA,1,"))).rejects.toThrow(/row 2, column "2": the cell is blank/);
  await expect(readLabelledRows(fileWith("site,1\nA,1,1,1\nB,1"))).rejects.toThrow(/row 2: 4 cells/);
});

test("a labelled row called Total is a site unless it is the sum of the others", async () => {
  const labels = async (last) =>
    (await readLabelledRows(fileWith(`site,1,2\nA,1,2\nB,3,4\n${last}\n`))).rows.map((row) => row.labels[0]);
  expect(await labels("Total,4,6")).toEqual(["A", "B"]);
  expect(await labels("Total,1,1")).toEqual(["A", "B", "Total"]);
});
