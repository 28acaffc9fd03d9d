import fc from "fast-check";
import { expect, test } from "vitest";
import { cutAtAntimeridian } from "../../../src/node/plan-files.ts";
import { centreOf } from "../../../src/scenario/centre.ts";
import { hasDurations, readRoads } from "../../../src/scenario/roads/read.ts";
import { fileWith } from "../table/support.ts";

const open = (content, ids = ["D", "A"]) =>
  readRoads(
    fileWith(content),
    ids.map((id, place) => ({ id, place, point: undefined })),
  );
const read = async (content, ids, measure = "distances") =>
  (await open(content, ids)).read(measure).map((row) => [...row]);

test("pairs may come in any order, under any headers, among other places, even when figures look like ids", async () => {
  const all = [0, 1, 2, 3, 4];
  const distance = (from, to) => (from === to ? 0 : 1 + ((2 * from + to) % 4));
  const pairs = all.flatMap((from) => all.map((to) => [from, to, distance(from, to)]));
  const header = fc.constantFrom(
    "from;to;km",
    "InputID;TargetID;Distance",
    "Export;2025\n\nOrigin name;Destination name;Total_Length",
    "Mistä;Mihin;km",
  );
  const property = fc.asyncProperty(
    header,
    fc.shuffledSubarray(pairs, { minLength: 25 }),
    fc.shuffledSubarray(all, { minLength: 2 }),
    async (top, rows, ids) => {
      const matrix = await read([top, ...rows.map((row) => row.join(";"))].join("\n"), ids.map(String));
      expect(matrix).toEqual(ids.map((from) => ids.map((to) => distance(from, to))));
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 60 });
});

test("the headers say which end is which", async () => {
  expect((await read("km,to,from\n12,A,D\n13,D,A"))[0]).toEqual([0, 12]);
  expect((await read("OriginID,DestinationID,OriginName,DestinationName,km\n1,2,D,A,12\n2,1,A,D,13"))[0]).toEqual([
    0, 12,
  ]);
});

test("a pair listed once holds both ways, and one not listed has no road", async () => {
  const ids = ["D", "A", "B"];
  expect(await read("from,to,km\nD,A,12\nB,D,20", ids)).toEqual([
    [0, 12, 20],
    [12, 0, Infinity],
    [20, Infinity, 0],
  ]);
  const mixed = await open("from,to,km\nD,A,12\nA,D,13\nB,D,20\nA,B,none\nB,A,4\nD,b,21", ids);
  expect([...mixed.read("distances")[1]]).toEqual([13, 0, Infinity]);
  expect(mixed.notes.join()).toMatch(/has no "b".*"D" and "B" are listed one way only/);
});

test.each([
  ["distance_m,duration_s", "1500,1800", 1.5, 0.5],
  ["Total_Minutes,Total_Miles", "45,10", 16.09344, 0.75],
  ["miles,km,speed (km/h),cost per km,Fahrzeit (Std)", "10,16,32,2,0.5", 16, 0.5],
  ["distance,time", "7,1:30", 7, 1.5],
])("converts %s", async (headers, cells, km, hours) => {
  const content = `from,to,${headers}\nD,A,${cells}`;
  const table = await open(content);
  expect([table.hasBoth, await hasDurations(fileWith(content))]).toEqual([true, true]);
  expect(table.read("distances")[1][0]).toBeCloseTo(km, 9);
  expect(table.read("durations")[1][0]).toBeCloseTo(hours, 9);
});

test("the user may say what a header means", async () => {
  const columns = { X: "to", Y: "from", P: "ignore", Q: "distance (miles)" };
  const table = await readRoads(
    fileWith("X,Y,P,Q\nA,D,3,10\nD,A,3,20"),
    ["D", "A"].map((id, place) => ({ id, place })),
    { columns },
  );
  expect(table.read("distances")[0][1]).toBeCloseTo(16.09344, 9);
});

test("a matrix of times is in the unit of its first cell", async () => {
  expect((await read("minutes,D,A\nD,0,30\nA,45,0", undefined, "durations"))[1]).toEqual([0.75, 0]);
  await expect(read("km,D,A\nD,0,30\nA,45,0", undefined, "durations")).rejects.toThrow(/holds no durations/);
});

test.each([
  ["from,to,km\nD,A,12\nD,A,14", "distances", /row 3, column "km": row 2 has another figure/],
  ["from,to,km\nD,A,-1", "distances", /row 2, column "km": -1 is negative/],
  ["from,to,km\nD,a,1", "distances", /no row leads from or to "A". There is "a"/],
  ["from,to,road km,air km\nD,A,12,9", "distances", /"road km", "air km" could each hold/],
  ["from,to,minutes\nD,A,12", "distances", /none of the columns .* holds distances/],
  ["from,to,km,time\nD,A,12,20", "durations", /"time" may be seconds, minutes or hours/],
])("refuses %j", (content, measure, fault) => expect(read(content, undefined, measure)).rejects.toThrow(fault));

test("the centre of some longitudes turns with them, across 180 degrees too", () => {
  for (const turn of [0, 100, 179.5, 180, 180.5, 300]) {
    const wrapped = (x) => ((x + turn + 180) % 360) - 180;
    const { x } = centreOf(
      [-2, -1, 1, 4].map((lon) => ({ x: wrapped(lon), y: 0 })),
      true,
    );
    expect(Math.cos(((x - wrapped(0.5)) * Math.PI) / 180)).toBeCloseTo(1, 12);
    expect(Math.abs(x)).toBeLessThanOrEqual(180);
  }
});

test("a trip's line on the map is cut where it crosses 180 degrees", () => {
  expect(
    cutAtAntimeridian([
      [179, 0],
      [-177, 8],
      [-176, 8],
    ]),
  ).toEqual([
    [
      [179, 0],
      [180, 2],
    ],
    [
      [-180, 2],
      [-177, 8],
      [-176, 8],
    ],
  ]);
});
