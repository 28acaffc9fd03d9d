import fc from "fast-check";
import { expect, test } from "vitest";
import { between } from "../../../src/model/distances.ts";
import { host } from "../../../src/node/host.ts";
import { readScenario } from "../../../src/scenario/read.ts";
import { readOsrmTable } from "../../../src/scenario/roads/osrm.ts";
import { folderWith } from "../../support.ts";
import { fileWith } from "../table/support.ts";

const METRES_A_DEGREE = 111_195;
/** So many metres east and north of a point on the equator. */
const at = (east, north, lon = 13) => ({
  x: ((lon + east / METRES_A_DEGREE + 180) % 360) - 180,
  y: north / METRES_A_DEGREE,
});
const placesAt = (...points) => points.map((point, place) => ({ id: `p${place}`, place, point }));
const waypoint = ({ x, y }, distance = 0) => ({ location: [x, y], distance });
/** Every pair of numbered points has its own figure. */
const metres = (from, to) => (from === to ? 0 : 1000 * (1 + 20 * from + to));

function response(waypoints, rows = [...waypoints.keys()], columns = rows) {
  const table = (scale) => rows.map((from) => columns.map((to) => scale * metres(from, to)));
  const [sources, destinations] = [rows, columns].map((order) => order.map((k) => waypoints[k]));
  return { code: "Ok", distances: table(1), durations: table(0.18), sources, destinations };
}
const open = (given, places) => readOsrmTable(fileWith(JSON.stringify(given)), places);
const kilometres = async (given, places) => (await open(given, places)).read("distances").map((row) => [...row]);
const expected = (...numbers) => numbers.map((from) => numbers.map((to) => metres(from, to) / 1000));

const TOWN = [at(0, 0), at(900, 0), at(0, 700)];
const PLAIN = response(TOWN.map((point) => waypoint(point)));

test("converts to kilometres and hours", async () => {
  const table = await open(PLAIN, placesAt(...TOWN));
  expect([table.read("distances")[0][1], table.read("durations")[0][1]]).toEqual([2, 0.1]);
  expect(table.notes).toEqual([]);
  const inMiles = await open({ ...PLAIN, metadata: { query: { units: "mi" } } }, placesAt(...TOWN));
  expect(inMiles.read("distances")[0][1]).toBeCloseTo(2000 * 1.609344);
});

test("finds the places among more points, in any order of rows and of columns, however they are snapped", async () => {
  const all = [0, 1, 2, 3, 4, 5, 6, 7];
  const order = fc.shuffledSubarray(all, { minLength: 8 });
  const snaps = fc.array(fc.integer({ min: 0, max: 900 }), { minLength: 8, maxLength: 8 });
  const used = fc.shuffledSubarray(all, { minLength: 2 });
  const property = fc.asyncProperty(
    order,
    order,
    used,
    snaps,
    fc.constantFrom(13, 179.999),
    async (rows, columns, wanted, snap, lon) => {
      // The sites are 150 m apart, so that a neighbour's point is often nearer than a site's own.
      const waypoints = all.map((k) => waypoint(at(150 * k, snap[k], lon), snap[k]));
      const places = placesAt(...wanted.map((k) => at(150 * k, 0, lon)));
      const outcome = await kilometres(response(waypoints, rows, columns), places).catch((error) => error.message);
      if (typeof outcome === "string") expect(outcome).toMatch(/could each be/);
      else expect(outcome).toEqual(expected(...wanted));
      counts[typeof outcome === "string" ? "refused" : "read"]++;
    },
  );
  const counts = { read: 0, refused: 0 };
  await fc.assert(property, { seed: 1, numRuns: 80 });
  expect(counts.read).toBeGreaterThan(3 * counts.refused);
});

test("tells apart two sites on either side of a dual carriageway", async () => {
  const waypoints = [waypoint(at(0, 0)), waypoint(at(900, 10), 8), waypoint(at(900, -10), 8)];
  const places = placesAt(at(0, 0), at(900, 18), at(900, -18));
  expect(await kilometres(response(waypoints, [2, 0, 1]), places)).toEqual(expected(0, 1, 2));
});

test("where positions leave a choice, the scenario's order settles it, and any other is refused", async () => {
  const waypoints = [waypoint(at(0, 0)), waypoint(at(900, 10), 10), waypoint(at(900, -10), 10)];
  const places = placesAt(at(0, 0), at(900, 0), at(900, 0));
  expect(await kilometres(response(waypoints), places)).toEqual(expected(0, 1, 2));
  await expect(open(response(waypoints, [2, 1, 0]), places)).rejects.toThrow(
    /points 1 and 2 could each be "p1".*order/,
  );
});

test("sites at one address may share a point, but a site that the table lacks takes no neighbour's", async () => {
  expect(await kilometres(PLAIN, placesAt(...TOWN, at(905, 0)))).toEqual(expected(0, 1, 2, 1));
  await expect(open(PLAIN, placesAt(TOWN[0], at(800, 0), TOWN[1]))).rejects.toThrow(/no point is where "p1" stands/);
});

test("a depot without a position takes the point that is left", async () => {
  expect(await kilometres(response(PLAIN.sources, [1, 2, 0]), placesAt(undefined, TOWN[1], TOWN[2]))).toEqual(
    expected(0, 1, 2),
  );
});

test("a little under 0 is 0, and null is no road", async () => {
  const distances = [[0, -0.1, null], ...PLAIN.distances.slice(1)];
  expect((await kilometres({ ...PLAIN, distances }, placesAt(...TOWN)))[0]).toEqual([0, 0, Infinity]);
});

test.each([
  [{ sources: undefined, destinations: undefined }, /order is taken on trust/],
  [{ fallback_speed_cells: [[1, 2]] }, /no road from "p1" to "p2", and took the straight line/],
  [response([PLAIN.sources[0], waypoint(at(900, -2000), 2000), PLAIN.sources[2]]), /"p1" is 2000 m from its point/],
])("notes what undermines the table %#", async (changes, note) => {
  expect((await open({ ...PLAIN, ...changes }, placesAt(...TOWN))).notes.join()).toMatch(note);
});

test.each([
  [{ distances: [[0, -900, 1], ...PLAIN.distances.slice(1)] }, /from "p0" to "p1" is not a number of 0 or more/],
  [{ durations: [[0, 1, 1], [1], [1, 1, 0]] }, /row 2 of "durations" has 1 values/],
  [{ code: "TooBig", message: "Too many table coordinates" }, /answered "TooBig" \(Too many/],
  [{ distances: undefined }, /annotations=distance,duration/],
  [response(PLAIN.sources, [0, 1, 2], [0, 1]), /"p2" is among the sources but not the destinations/],
  [response(TOWN.map(({ x, y }) => waypoint({ x: y, y: x }))), /latitude and longitude swapped/],
])("refuses the response %#", (changes, fault) =>
  expect(kilometres({ ...PLAIN, ...changes }, placesAt(...TOWN))).rejects.toThrow(fault),
);

test("a scenario with hours and no speed keeps the table's durations, and any other says that it does not", async () => {
  const [depot, ...sites] = TOWN.map(({ x, y }, k) => ({ id: `p${k}`, lon: x, lat: y }));
  const folder = folderWith({
    "table.json": JSON.stringify(PLAIN),
    "scenario.json": JSON.stringify({ depot, sites, distances: "table.json", site_defaults: { demand_mean: 1 } }),
  });
  const { scenario } = await readScenario(host, folder, { "fleet.shift": 8 });
  expect(between(scenario.durations, 0, 1)).toBe(0.1);
  expect((await readScenario(host, folder, { "fleet.speed": 50 })).notes.join()).toMatch(
    /also has travel times, but fleet.speed/,
  );
});
