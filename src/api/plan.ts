import { notesOf, planningFor, refusals, train } from "../engine/setup.ts";
import { WEEKDAYS, weekdayOf } from "../model/calendar.ts";
import { InputError } from "../model/errors.ts";
import { host } from "../node/host.ts";
import { claimPlanFolder, writePlan } from "../node/plan-files.ts";
import { readStock, type StockRow } from "../scenario/stock/read.ts";
import type { TableSettings } from "../scenario/table/settings.ts";
import { onAssumptions } from "../study/caveats.ts";
import { sourceOf } from "../study/host.ts";
import { decideOn } from "../study/plan/decide.ts";
import { described } from "../study/plan/describe.ts";
import { PLAN_VERSION, type Plan } from "../study/plan/format.ts";
import { outlookOf } from "../study/plan/risk.ts";
import { onDay, type When } from "../study/plan/when.ts";
import { type PolicyReference, readPolicy } from "../study/policies.ts";
import { readRequested, type ScenarioRequest } from "../study/study.ts";

export type { Plan, StockRow };

/** The scenario, the morning and the stock that `plan` decides on. */
export interface PlanRequest extends ScenarioRequest, When {
  /** This morning's stock: a CSV, TSV or xlsx file, or its rows. */
  stock: string | StockRow[];
  /** By default lookahead. */
  policy?: PolicyReference;
  /** How to read the stock file, over the scenario's own settings. */
  tables?: TableSettings;
  /** A folder for the driver's sheet. */
  out?: string;
  /** Write into a folder that holds other work. */
  force?: boolean;
}

/** Today's deliveries and routes: the decision that the simulator would make on a morning with this stock. */
export async function plan(request: PlanRequest): Promise<Plan> {
  const { out, force = false, date } = request;
  if (out !== undefined) claimPlanFolder(out, force);
  const read = await readRequested(host, request);
  const { scenario, day, notes } = onDay(read.scenario, request);
  const stock = typeof request.stock === "string" ? host.open(request.stock) : request.stock;
  const today = await readStock(stock, scenario, read.tables, request.tables);
  const { policy, options, label } = await readPolicy(host, request.policy ?? "lookahead", read.tables);
  const setup = { scenario, policy, options, router: await host.routerAt(sourceOf(host, scenario.router)) };
  const reasons = await refusals(setup);
  if (reasons.length > 0) throw new InputError(reasons);
  const trained = await train(setup);
  const decided = decideOn(await planningFor(setup, trained, 0), today, day);
  const result: Plan = {
    format: "milkrun-plan",
    version: PLAN_VERSION,
    scenario: scenario.name,
    policy: label,
    router: scenario.router,
    seed: scenario.seed,
    day,
    weekday: WEEKDAYS[weekdayOf(scenario.calendar, day)],
    ...(date !== undefined && { date }),
    ...described(scenario, today, decided, outlookOf(scenario, today, decided, day)),
    notes: [
      ...notes,
      ...today.notes,
      ...read.notes,
      ...(await notesOf(setup, trained)),
      ...onAssumptions(read.resolved.assumed ?? []).map(({ text }) => text),
    ],
  };
  if (out !== undefined) writePlan(out, result, { force });
  return result;
}
