import { mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { loadPolicy, loadScenario } from "../../../src/api/load.ts";
import { notesOf, refusals, replicate, sheetsOf, train } from "../../../src/engine/setup.ts";
import { autoRouter } from "../../../src/routing/auto.ts";

export function fileOf(text, name = "calendar.csv") {
  const path = join(mkdtempSync(join(tmpdir(), "milkrun-")), name);
  writeFileSync(path, text);
  return path;
}

/** Trains and runs a policy. `trips` has each trip's day, site ids and loads; `daysOf` gives a site's delivery days. */
export async function run(spec, policy) {
  const scenario = await loadScenario(spec);
  const setup = { scenario, router: autoRouter, ...(await loadPolicy(policy)) };
  const [refusal] = await refusals(setup);
  if (refusal) throw new Error(refusal);
  const trained = await train(setup);
  const trips = [];
  const onDay = ({ record: { day }, plan }) => {
    for (const { visits } of plan.trips) {
      const [ids, loads] = [visits.map(({ stop }) => scenario.items[stop].id), visits.map((visit) => visit.delivered)];
      trips.push({ day, ids, loads });
    }
  };
  const { cost, measures } = replicate(setup, trained, 0, { onDay });
  const daysOf = (id) => trips.filter(({ ids }) => ids.includes(id)).map(({ day }) => day);
  const [notes, sheets] = [await notesOf(setup, trained), await sheetsOf(setup, trained)];
  return { cost: cost.total, measures, trips, daysOf, notes, sheets, trained };
}

/** Sites A, B, C and so on at these points, which each sell 5 a day, with the depot at the origin. */
export function sitesAt(points, site = {}, rest = {}) {
  const row = { demand_mean: 5, holding_cost: 0.1, stockout_cost: 20, capacity: 200, ...site };
  const sites = points.map(([x, y, own], k) => ({ id: String.fromCharCode(65 + k), x, y, ...row, ...own }));
  return { depot: { x: 0, y: 0 }, sites, demand: { distribution: "constant" }, days: 28, warmup: 56, ...rest };
}
