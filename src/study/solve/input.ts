import { basename, extname } from "pathe";
import { aboveDeadStock } from "../../inventory/dead-stock.ts";
import { sum } from "../../model/amounts.ts";
import { InputError } from "../../model/errors.ts";
import type { Scenario } from "../../model/scenario.ts";
import type { ScheduleEvaluation } from "../../planning/evaluate.ts";
import type { PlanningProblem, Schedule } from "../../planning/problem.ts";
import type { Overrides, ScenarioSpec } from "../../scenario/read.ts";
import type { Host } from "../host.ts";
import { isScenario } from "../route/input.ts";
import type { TimedPlan } from "./late-sales.ts";

/** A file of the DIMACS inventory routing challenge, a scenario (whose mean demand is planned), or a problem of your own. */
export type SolveInput = string | ScenarioSpec | PlanningProblem;

/** Changes to a scenario. */
export interface HorizonChanges {
  /** The days to plan. By default all of the scenario's, or four weeks if it runs for over 31 days. */
  days?: number;
  /** Any key of the scenario, by its path: `{ "fleet.speed": 50 }`. */
  set?: Overrides;
}

export interface NamedHorizon {
  name: string;
  kind: "dimacs" | "scenario" | "problem";
  problem: PlanningProblem;
  /** For each stop, where the stops' own ids are not the sites'. */
  labels?: { site: string; product: string }[];
  /** A scenario's own. */
  seed?: number;
  /** What a scenario charges for the demand that no plan can meet. */
  stockoutCost: number;
  /** What it charges for holding dead stock, which the problem leaves out. */
  deadStockCost?: number;
  /** Where a scenario's vehicles take time. */
  timed?: (schedule: Schedule, evaluation: ScheduleEvaluation) => TimedPlan;
  notes: string[];
}

const WHOLE_UP_TO = 31;
const DEFAULT_DAYS = 28;
const MOST_NAMED = 10;

export async function readHorizon(host: Host, input: SolveInput, changes: HorizonChanges): Promise<NamedHorizon> {
  if (typeof input === "string" ? isScenario(host, input) : !("needs" in input))
    return scenarioHorizon(host, input as string | ScenarioSpec, changes);
  const [key] = [...(changes.days === undefined ? [] : ["days"]), ...Object.keys(changes.set ?? {})];
  if (key) throw new InputError(`The setting ${key} is for a scenario, and this is not one. Remove it.`);
  if (typeof input !== "string")
    return { name: "problem", kind: "problem", problem: input as PlanningProblem, stockoutCost: 0, notes: [] };
  const { readDimacs } = await import("../../scenario/dimacs/instance.ts");
  const problem = await readDimacs(host.open(input));
  return { name: basename(input, extname(input)), kind: "dimacs", problem, stockoutCost: 0, notes: [] };
}

async function scenarioHorizon(
  host: Host,
  reference: string | ScenarioSpec,
  changes: HorizonChanges,
): Promise<NamedHorizon> {
  const [{ readRequested }, { lackedBy, meanDemandProblem }, { timedPlan }, { sizeRefusal }] = await Promise.all([
    import("../study.ts"),
    import("./mean-demand.ts"),
    import("./late-sales.ts"),
    import("../../planning/refusal.ts"),
  ]);
  const { scenario: given, notes: onReading } = await readRequested(host, { scenario: reference, set: changes.set });
  const scenario = aboveDeadStock(given);
  const { name, seed, sites, products, hours } = scenario;
  const lacking = lackedBy(scenario);
  if (lacking.length > 0) {
    const remedy = 'Use "milkrun plan" for one day, or "milkrun simulate" for a policy over many.';
    throw new InputError(`${name}: the planner does not handle ${lacking.join("; ")}. ${remedy}`);
  }
  const days = changes.days ?? (scenario.days <= WHOLE_UP_TO ? scenario.days : DEFAULT_DAYS);
  const tooLarge = sizeRefusal(scenario.items.length, scenario.items.filter(({ ordering }) => !ordering).length, days);
  if (tooLarge) throw new InputError(`${name}: ${tooLarge}`);
  const { problem, items, short, stockoutCost } = meanDemandProblem(scenario, days);
  const itemOf = items.map((index) => scenario.items[index]);
  const labels = itemOf.map(({ site, product }) => ({ site: sites[site].id, product: products[product] }));
  const notes = [...onReading, ...notesOn(scenario, changes.days === undefined && days < scenario.days, short)];
  return {
    name,
    kind: "scenario",
    problem,
    labels: products.length > 1 ? labels : undefined,
    seed,
    stockoutCost,
    deadStockCost: days * sum(scenario.items.map(({ holdingCost, deadStock = 0 }) => holdingCost * deadStock)),
    timed:
      hours && ((schedule, evaluation) => timedPlan({ ...scenario, hours }, itemOf, problem, schedule, evaluation)),
    notes,
  };
}

/** Where the plan's cost is not what a simulation of the scenario would give. */
function notesOn({ days, warmup, items }: Scenario, isCut: boolean, short: number[]): string[] {
  const notes: string[] = [];
  if (isCut)
    notes.push(
      `This plans the first ${DEFAULT_DAYS} of the scenario's ${days} days. Choose another number with --days.`,
    );
  if (warmup > 0) notes.push("The plan starts from the initial stock, without the scenario's warm-up.");
  if (items.some(({ demand, returns, presence }) => demand.sd > 0 || (returns?.sd ?? 0) > 0 || presence < 1)) {
    notes.push(
      'The plan meets mean demand and keeps no safety stock. For costs under random demand, use "milkrun compare".',
    );
  }
  if (short.length > 0) {
    const rest = short.length > MOST_NAMED ? ` and ${short.length - MOST_NAMED} more` : "";
    const ids =
      short
        .slice(0, MOST_NAMED)
        .map((item) => items[item].id)
        .join(", ") + rest;
    const cause = "their initial stock, capacity, lead time or delivery days";
    notes.push(`These run short under any plan, because of ${cause}, and the cost includes that: ${ids}.`);
  }
  return notes;
}
