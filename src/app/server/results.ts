import { join } from "node:path";
import { reportOf } from "../../api/report.ts";
import { InputError } from "../../model/errors.ts";
import { loadAtlas } from "../../node/built-files.ts";
import { disk } from "../../node/files.ts";
import { readJson } from "../../node/run-folder.ts";
import { readRun } from "../../node/saved-run.ts";
import { type Box, landWithin, type Ring } from "../../report/html/land.ts";
import { PLAN_VERSION, type Plan, type PlanPlace } from "../../study/plan/format.ts";
import { type SavedRun, scenarioFileOf } from "../../study/saved-run.ts";
import { settingText, valueText } from "../../study/sweep.ts";
import type { MapData, PlanView, RunView, Year } from "../messages.ts";
import { mapOf, scenarioAt } from "./network.ts";

export async function landView(box: Box): Promise<Ring[]> {
  if (!(box.west < box.east && box.south < box.north)) throw new InputError("The map's box is empty.");
  return landWithin(await loadAtlas(), box);
}

/** The plain values of a scenario by their paths, with each field of the sites as one. */
function settingsOf({ sites, depots: _, assumed: __, ...spec }: Record<string, unknown>): Record<string, string> {
  const flat = (value: unknown, path: string): [string, string][] => {
    if (typeof value !== "object" || value === null) return [[path, valueText(value)]];
    if (Array.isArray(value) && typeof value[0] !== "object") return [[path, valueText(value)]];
    return Array.isArray(value) && Array.isArray(value[0])
      ? []
      : Object.entries(value).flatMap(([key, inner]) => flat(inner, path ? `${path}.${key}` : key));
  };
  const rows = sites as Record<string, unknown>[];
  const common = (field: string): unknown =>
    rows.every((row) => row[field] === rows[0][field]) ? rows[0][field] : "each site's own";
  const shared = Object.keys(rows[0]).flatMap((field) => (field === "name" ? [] : [[field, common(field)]]));
  return Object.fromEntries(flat({ ...spec, sites: rows.length, ...Object.fromEntries(shared) }, ""));
}

function resultsOf(run: SavedRun): { name: string; group: number }[] {
  if (run.command === "simulate") return [{ name: run.results.policy, group: 0 }];
  if (run.command !== "compare") return [];
  const { results, groups } = run.results;
  return results.map(({ label, group }) => ({
    name: [label, settingText(groups[group].vary)].filter(Boolean).join(" with "),
    group,
  }));
}

export async function runView({ folder }: { folder: string }): Promise<RunView> {
  const page = (await reportOf(folder)).replace(/<script.*?<\/script>/gs, "");
  const file = join(folder, scenarioFileOf(0));
  return {
    page,
    settings: disk.kindOf(file) ? settingsOf(readJson(file)) : {},
    results: resultsOf(await readRun(folder)).map(({ name }) => name),
  };
}

export async function yearView({ folder, result }: { folder: string; result: number }): Promise<Year> {
  const run = await readRun(folder);
  const shown = resultsOf(run)[result];
  if (!shown || !("samples" in run)) throw new InputError(`${folder}: this run has no days to play.`);
  const scenario = run.scenarios[shown.group];
  const items = scenario.items.map(({ place, capacity }) => ({
    place,
    capacity: capacity < Infinity ? capacity : null,
  }));
  return { ...run.samples[result], map: mapOf(scenario), items, currency: scenario.currency };
}

export function readPlan(folder: string): Plan {
  const path = join(folder, "plan.json");
  const plan = readJson<Plan | null>(path);
  if (plan?.format === "milkrun-plan" && plan.version <= PLAN_VERSION && Array.isArray(plan.routes)) return plan;
  throw new InputError(`${path}: this is no plan that this milkrun can read. Make the plan again.`);
}

/** The map is the plan's own, so that it stays true when the scenario changes. `file` adds only the currency. */
export async function planView({ folder, file }: { folder: string; file?: string }): Promise<PlanView> {
  const plan = readPlan(folder);
  const places: MapData["places"] = [];
  const known = new Map<string, number>();
  const placeOf = ({ site, name, x, y, lon, lat }: PlanPlace, isDepot = false): number => {
    const key = `${isDepot} ${site}`;
    const turns = Math.round(((lon ?? 0) - (places[0]?.x ?? lon ?? 0)) / 360);
    if (!known.has(key))
      known.set(
        key,
        places.push({
          name: name ?? site,
          isDepot,
          x: lon === undefined ? (x as number) : lon - 360 * turns,
          y: (lat ?? y) as number,
        }) - 1,
      );
    return known.get(key) as number;
  };
  const trips = [...plan.routes, ...plan.inbound].map(({ depot, stops }) => [
    placeOf(depot, true),
    ...stops.map((stop) => placeOf(stop)),
  ]);
  for (const risk of plan.risks) placeOf(risk);
  const isGlobe = [plan.routes[0]?.depot, plan.risks[0]].some((place) => place?.lat !== undefined);
  const map: MapData = {
    layout: isGlobe ? "globe" : "plane",
    places: places.every(({ x }) => x !== undefined) ? places : [],
  };
  const read = file === undefined ? undefined : await scenarioAt(file).catch(() => undefined);
  return { plan, map, trips, currency: read?.scenario.currency };
}
