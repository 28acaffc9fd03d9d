// Writes the tables of scenarios/fuel-stations. Run: node dist/bench/generate/fuel-stations.js
import { randomGamma, randomLogNormal, randomNormal } from "d3-random";
import writeWorkbook from "write-excel-file/node";
import { average } from "../../src/model/amounts.ts";
import { calendarFrom, WEEKDAYS } from "../../src/model/calendar.ts";
import { below, shuffle, stream } from "../../src/model/random.ts";
import type { Sheet } from "../../src/model/table.ts";
import { writeAtomically } from "../../src/node/folder.ts";
import { bundled } from "../../src/node/package.ts";
import { toCsv } from "../../src/scenario/table/csv.ts";
import { isoDate } from "../../src/scenario/table/dates.ts";

const STATIONS = 150;
const TOWNS = 14;
const TERMINAL = { lat: 52.45, lon: -1.25 };
const KM_A_DEGREE = 111.2;
/** Litres. */
const TANKS = [10_000, 15_000, 20_000, 25_000, 30_000, 40_000, 50_000];
const SALES_START = "2025-01-01";
/** The median litres a day, the coefficient of variation, and the week from Monday. */
const KINDS = {
  town: { median: 2600, cv: 0.18, week: [1.02, 0.98, 1, 1.06, 1.2, 0.98, 0.76] },
  "main road": { median: 3600, cv: 0.24, week: [1, 0.86, 0.88, 0.98, 1.3, 0.9, 1.08] },
  village: { median: 1000, cv: 0.32, week: [1.1, 1.05, 1.05, 1.1, 1.3, 1.4, 0] },
};
const NAME_STARTS = "Alder Birch Cold Crow Elm Fern Hazel Lark Marl Otter Rush Sedge Thorn Wren Yarrow".split(" ");
const NAME_ENDS = "bourne brook combe croft dale fold garth holme mere stead wick".split(" ");

const random = stream("fuel-stations");
const normal = randomNormal.source(random)();
const rounded = (value: number, digits: number): number => Number(value.toFixed(digits));

/** Km east and north of the terminal. */
function somewhere(radius: number): number[] {
  const [distance, angle] = [radius * Math.sqrt(random()), 2 * Math.PI * random()];
  return [distance * Math.cos(angle), distance * Math.sin(angle)];
}

const towns = Array.from({ length: TOWNS }, () => somewhere(60));
const names = shuffle(
  random,
  NAME_STARTS.flatMap((start) => NAME_ENDS.map((end) => start + end)),
);

function positionOf(kind: keyof typeof KINDS): { lat: number; lon: number } {
  const town = towns[below(random, TOWNS)];
  const along = kind === "main road" ? 0.3 + 0.7 * random() : 1;
  const [east, north] = kind === "village" ? somewhere(70) : town.map((km) => along * km + 3 * normal());
  const lon = TERMINAL.lon + east / KM_A_DEGREE / Math.cos((TERMINAL.lat * Math.PI) / 180);
  return { lat: rounded(TERMINAL.lat + north / KM_A_DEGREE, 4), lon: rounded(lon, 4) };
}

const stations = Array.from({ length: STATIONS }, (_, index) => {
  const draw = random();
  const kind = draw < 0.5 ? "town" : draw < 0.7 ? "main road" : "village";
  const { median, cv, week } = KINDS[kind];
  const mean = 10 * Math.round(randomLogNormal.source(random)(Math.log(median), 0.3)() / 10);
  const own = week.map((factor) => factor * (1 + 0.04 * normal()));
  const wanted = (5 + 4 * random()) * mean;
  const capacity = TANKS.find((tank) => tank >= wanted) ?? 50_000;
  // Spread from a day's sales to a full tank, as on any day of a going concern.
  const someStock = (): number => 10 * Math.round((mean + random() * (capacity - mean)) / 10);
  return {
    id: String(index + 1).padStart(3, "0"),
    name: names[index],
    kind,
    ...positionOf(kind),
    mean,
    sd: Math.round(cv * mean),
    week: own.map((factor) => rounded(factor / average(own), 2)),
    capacity,
    initial: someStock(),
    today: someStock(),
  };
});

function write(name: string, sheet: Sheet): void {
  writeAtomically(bundled("scenarios", "fuel-stations", name), toCsv(sheet));
}

write("sites.csv", {
  columns: [
    ..."id name lat lon demand_mean demand_sd capacity initial_stock".split(" "),
    ...WEEKDAYS.map((day) => `factor_${day}`),
  ],
  rows: stations.map((s) => [s.id, s.name, s.lat, s.lon, s.mean, s.sd, s.capacity, s.initial, ...s.week]),
});

write("stock.csv", { columns: ["site", "stock"], rows: stations.map(({ id, today }) => [id, today]) });

write("sales.csv", {
  columns: ["Date", ...stations.map(({ id }) => id)],
  rows: Array.from({ length: 365 }, (_, day) => [
    isoDate(Date.parse(SALES_START) / 86_400_000 + day),
    ...stations.map(({ mean, sd, week }) => {
      const factor = week[(calendarFrom(SALES_START).weekday + day) % 7];
      return Math.round(factor * randomGamma.source(random)((mean / sd) ** 2, sd ** 2 / mean)());
    }),
  ]),
});

const workbook = await writeWorkbook([
  ["Stations (generated: none of them exists)"],
  [],
  ["Station No", "Station name", "Type", "Latitude", "Longitude", "Tank size (L)", "Delivery days", "Unloading time"],
  ["terminal", "Terminal", null, TERMINAL.lat, TERMINAL.lon],
  ...stations.map((s) => [s.id, s.name, s.kind, s.lat, s.lon, s.capacity, "Mon-Sat", "0:30"]),
]).toBuffer();
writeAtomically(bundled("scenarios", "fuel-stations", "stations.xlsx"), workbook);
