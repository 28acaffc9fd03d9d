import { expect, test } from "vitest";
import { readOsrmTable } from "../../src/scenario/osrm.ts";
import { fileWith } from "./table/support.ts";

const sources = [{ location: [13.4, 52.5] }, { location: [13.5, 52.6] }];
const RESPONSE = {
  code: "Ok",
  distances: [
    [0, 1500],
    [2000, 0],
  ],
  durations: [
    [0, 900],
    [1800, 0],
  ],
  sources,
  destinations: sources,
};
const read = (changes, count = 2) => readOsrmTable(fileWith(JSON.stringify({ ...RESPONSE, ...changes })), count);

test("converts to kilometres, hours and latitude before longitude", async () => {
  expect(await read({})).toEqual({
    distances: [Float64Array.of(0, 1.5), Float64Array.of(2, 0)],
    durations: [Float64Array.of(0, 0.25), Float64Array.of(0.5, 0)],
    sources: [
      { lat: 52.5, lon: 13.4 },
      { lat: 52.6, lon: 13.5 },
    ],
  });
});

test.each([
  [
    {
      distances: [
        [0, null],
        [1, 0],
      ],
    },
    2,
    /from place 1 to place 2 is null/,
  ],
  [{ durations: [[0, 1], [1]] }, 2, /row 2 of "durations" has 1 values/],
  [{}, 3, /has 2 rows, not 3/],
  [{ code: "TooBig", message: "Too many table coordinates" }, 2, /answered "TooBig" \(Too many/],
  [{ distances: undefined, durations: undefined }, 2, /annotations=distance,duration/],
  [{ destinations: sources.toReversed() }, 2, /differ/],
])("refuses %j", (changes, count, fault) => expect(read(changes, count)).rejects.toThrow(fault));
