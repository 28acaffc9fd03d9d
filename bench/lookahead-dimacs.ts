// lookahead on DIMACS inventory routing instances, as scenarios with constant demand. The planner's evaluator prices
// what it drove by the challenge's rules, which add the depot's holding cost that the policy does not know of.
//   node dist/bench/lookahead-dimacs.js FOLDER [--only REGEX] [--policy P]
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { loadScenario } from "../src/api/load.ts";
import { average } from "../src/model/amounts.ts";
import { between } from "../src/model/distances.ts";
import { evaluateSchedule } from "../src/planning/evaluate.ts";
import type { PlanningProblem, Schedule, Stock } from "../src/planning/problem.ts";
import { percent } from "../src/report/format.ts";
import { parseDimacs } from "../src/scenario/dimacs/instance.ts";
import type { ScenarioSpec } from "../src/scenario/read.ts";
import { Entrant } from "./lookahead/entrant.ts";

/** The challenge allows no shortage, so a unit short costs more than a trip does. */
const STOCKOUT_COST = 2000;

function specOf({ network: { distances, fleet, stops }, days, needs }: PlanningProblem): ScenarioSpec {
  const places = Array.from({ length: stops.length + 1 }, (_, place) => place);
  const sites = (needs as Stock[]).map(({ initial, capacity, minimum, demand, holdingCost }, k) => ({
    id: stops[k].id,
    demand_mean: demand[0],
    initial_stock: initial - minimum,
    capacity: capacity - minimum,
    holding_cost: holdingCost,
    stockout_cost: STOCKOUT_COST,
  }));
  return {
    days,
    sites,
    depot: { id: "depot" },
    distances: places.map((from) => places.map((to) => between(distances, from, to))),
    demand: { distribution: "constant" },
    fleet: { capacity: fleet.capacity, vehicles: fleet.vehicles },
  };
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { only: { type: "string", default: "^S" }, policy: { type: "string", default: "lookahead" } },
});
const [folder] = positionals;
const gaps: number[] = [];
for (const row of readFileSync(join(folder, "best-known.csv"), "utf8").trim().split(/\r?\n/).slice(1)) {
  const [name, best] = row.split(",");
  if (!new RegExp(values.only).test(name)) continue;
  const problem = parseDimacs(name, readFileSync(join(folder, `${name}.dat`), "utf8"));
  const entrant = await Entrant.must(await loadScenario(specOf(problem)), values.policy, "auto");
  const schedule: Schedule = { days: [] };
  entrant.run(0, { onDay: ({ plan }) => schedule.days.push({ trips: structuredClone(plan.trips) }) });
  const { cost, feasible, violations } = evaluateSchedule(problem, schedule);
  gaps.push(cost / Number(best) - 1);
  const fault = feasible ? "" : `; ${violations[0].message}`;
  console.log(`${name}: ${percent(gaps[gaps.length - 1])} over the best known, by ${entrant.form}${fault}`);
}
console.log(`Mean ${percent(average(gaps))}, most ${percent(Math.max(...gaps))}.`);
