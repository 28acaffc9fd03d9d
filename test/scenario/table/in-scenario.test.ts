// Scenarios of version 1 as users have stored them. The figures expected are those that release 0.2.0 gave.
import { describe, expect, test } from "vitest";
import { stream } from "../../../src/model/random.ts";
import { host } from "../../../src/node/host.ts";
import { readScenario } from "../../../src/scenario/read.ts";
import { folderWith } from "../../support.ts";
import { csv, dateOf } from "./support.ts";

const HEAD = "version: 1\nsites: sites.csv\nfleet: { capacity: 9999, speed: 50 }\n";
const COSTS = "site_defaults: { holding_cost: 0.1, stockout_cost: 5 }\n";
const open = (files, keys = "") => readScenario(host, folderWith({ "scenario.yaml": HEAD + COSTS + keys, ...files }));

const random = stream("stored scenarios");
const SOLD = Array.from({ length: 84 }, () => 80 + Math.round(40 * random()));
const CHANCES = SOLD.map(() => random());

function replayed(header, cells, keys = "") {
  const rows = cells.map((cell, day) => [dateOf(day), "A", cell].flat());
  const files = { "sites.csv": "id,x,y\nA,1,2", "history.csv": csv(`date,site,${header}`, ...rows) };
  return open(files, `demand: { history: history.csv, replay: true }\n${keys}`);
}

/** What was sold up to each day of a visit, since the visit before, and 0 on the other days. */
function visits(isVisit) {
  let since = 0;
  return SOLD.map((sold, day) => {
    const figure = isVisit(day) ? since + sold : 0;
    since += sold - figure;
    return figure;
  });
}

describe("a scenario's history is replayed as it stands, with a note that names the key", () => {
  const blanked = (share, blank) => SOLD.map((sold, day) => (CHANCES[day] < share ? blank : sold));

  test.each([
    ["visits, as init wrote them", "quantity", visits((day) => CHANCES[day] < 0.25), /tables\.sales/],
    ["a weekly round", "quantity", visits((day) => day % 7 === 6).map((sold) => sold || ""), /tables\.sales/],
    ["rising figures", "quantity", SOLD.map((sold, day) => 100 * day + sold), /tables\.sales/],
    ["a few blanks", "quantity", blanked(0.03, ""), /tables\.blanks/],
    ["some blanks", "quantity", blanked(0.15, ""), /blanks: "unknown"/],
    ["many blanks", "quantity", blanked(0.35, ""), /blanks: "unknown"/],
    ["days that are not known", "quantity", blanked(0.1, "n/a"), /tables\.blanks/],
    ["money", "Sales (EUR)", SOLD, /tables\.columns/],
    ["heights", "Usage (mm)", SOLD, /tables\.units/],
    ["sales beside their multiple", "Sales,Kasse", SOLD.map((sold) => [sold, 3 * sold]), /tables\.columns/],
    ["boxes and cases", "Qty,Unit", SOLD.map((sold, day) => [sold, day % 2 ? "box" : "case"]), /tables\.units/],
    ["days of cover", "Qty,Days covered", SOLD.map((sold, day) => [sold, 3 + (day % 5)]), /tables\.columns/],
  ])("%s", async (_, header, cells, note) => {
    const { scenario, notes } = await replayed(header, cells);
    expect([...scenario.items[0].demand.values]).toEqual(cells.map((cell) => Number([cell].flat()[0]) || 0));
    expect(notes.join("\n")).toMatch(note);
  });

  test("until the key is set", async () => {
    const least = async (...given) => Math.min(...(await replayed(...given)).scenario.items[0].demand.values);
    expect(await least("quantity", blanked(0.15, ""), "tables: { blanks: unknown }")).toBeGreaterThan(70);
    const rounds = visits((day) => day % 7 === 6);
    expect(await least("quantity", rounds, "tables: { sales: since-last }")).toBeGreaterThan(70);
  });

  test("but cases are never added to pieces", async () => {
    const cells = SOLD.map((sold, day) => [sold, day % 2 ? "EA" : "CS"]);
    await expect(replayed("Qty,Unit", cells)).rejects.toThrow(/--unit CS=N/);
  });
});

describe("a scenario's list of sites opens", () => {
  const listed = (header, cells) => open({ "sites.csv": `id,x,y,${header}\nA,1,2,${cells}` });

  test.each([
    ["Demand (kg),Capacity (L)", "20,500"],
    ["Demand (EUR/day),Capacity", "20,500"],
    ["Demand (per trading day),Capacity (ct)", "20,500"],
    ["Demand (mm),Capacity (mm)", "20,500"],
    ["Demand,Capacity (10 kg bags)", "20,500"],
    ["Demand,Capacity,Lead time (working days),Window start (hh:mm)", "20,500,2,06:00"],
    ["Demand,Capacity,Weekly returns,Monthly returns", "20,500,1,4"],
    ["Demand,Capacity,Season,Trend,Windows,Vehicle type,Service days", "20,500,summer,up,4,rigid,Mon"],
  ])("with %s", async (header, cells) => {
    expect((await listed(header, cells)).scenario.items).toMatchObject([{ demand: { mean: 20 }, capacity: 500 }]);
  });

  test.each(["Demand (gal),Capacity (L)", "Demand (L),Capacity (mm)", "Demand (per hour),Capacity"])(
    "but not with %s, which cannot be taken as it stands",
    (header) => expect(listed(header, "20,500")).rejects.toThrow(/--(unit|column)/),
  );

  test.each([[["S1", "S2", "S3", "S4"]], [["Ash", "Birch", "Cedar", "Elm"]]])(
    "with all of %j, though the last is as large as the others together",
    async (ids) => {
      const places = ["0", ...ids];
      const files = {
        "sites.csv": csv("id,demand,capacity", ...ids.map((id, i) => [id, i < 3 ? "10,50" : "30,150"])),
        "km.csv": csv(["", ...places], ...places.map((id, i) => [id, ...places.map((_, j) => Math.abs(i - j))])),
      };
      expect((await open(files, "distances: km.csv")).scenario.items).toHaveLength(4);
    },
  );
});
