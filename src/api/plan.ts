import { datedDisruptions } from "../engine/disruptions.ts";
import { notesOf, planningFor, refusals, train } from "../engine/setup.ts";
import { WEEKDAYS, weekdayOf } from "../model/calendar.ts";
import { InputError } from "../model/errors.ts";
import { host } from "../node/host.ts";
import { claimPlanFolder, writePlan } from "../node/plan-files.ts";
import { dateAfter, dayOf } from "../scenario/dynamics/dates.ts";
import { readStock } from "../scenario/stock/read.ts";
import type { AgedStockRow, StockRow } from "../scenario/stock/row.ts";
import { readHistory } from "../scenario/table/index.ts";
import { SALES_COLUMNS } from "../scenario/table/sales-layout.ts";
import { overlaid, type TableSettings } from "../scenario/table/settings.ts";
import { onAssumptions } from "../study/caveats.ts";
import { sourceOf } from "../study/host.ts";
import { decideOn } from "../study/plan/decide.ts";
import { described } from "../study/plan/describe.ts";
import { withEstimates } from "../study/plan/estimate.ts";
import { PLAN_VERSION, type Plan } from "../study/plan/format.ts";
import { impliedDate, upToDate, withForecast } from "../study/plan/recent.ts";
import { outlookOf } from "../study/plan/risk.ts";
import { onDay, type When } from "../study/plan/when.ts";
import { type PolicyReference, readPolicy } from "../study/policies.ts";
import { readRequested, type ScenarioRequest } from "../study/study.ts";

export type { AgedStockRow, Plan, StockRow };

/** The scenario, the morning and the stock that `plan` decides on. */
export interface PlanRequest extends ScenarioRequest, When {
  /** This morning's stock: a CSV, TSV or xlsx file, or its rows. */
  stock: string | (StockRow | AgedStockRow)[];
  /** A file of recent sales, in any form that `init` reads. The date is by default the day after their last. */
  history?: string;
  /** By default lookahead. */
  policy?: PolicyReference;
  /** How to read the stock and the recent sales, over the scenario's own settings. */
  tables?: TableSettings;
  /** A folder for the driver's sheet. */
  out?: string;
  /** Write into a folder that holds other work. */
  force?: boolean;
}

/** Today's deliveries and routes: the decision that the simulator would make on a morning with this stock. */
export async function plan(request: PlanRequest): Promise<Plan> {
  const { out, force = false } = request;
  if (out !== undefined) claimPlanFolder(out, force);
  const read = await readRequested(
    host,
    request,
    {},
    [request.stock, request.history].filter((file) => typeof file === "string"),
  );
  const { history, tables } = request;
  const sales =
    history === undefined ? undefined : await readHistory(host.open(history), overlaid(read.tables, tables));
  const others = sales ? [{ source: String(history), headers: sales.headers, columns: SALES_COLUMNS }] : [];
  const date = request.date ?? (sales && dateAfter(sales.start, sales.days));
  const { scenario: usual, day, notes } = onDay(read.scenario, { ...request, date });
  const morning = { day, date: date ?? impliedDate(usual, read.resolved.start, day) };
  const { scenario, notes: onForecasts } = upToDate(usual, read.resolved.start, morning, sales);
  const stock = typeof request.stock === "string" ? host.open(request.stock) : request.stock;
  const { today, estimated } = withEstimates(
    scenario,
    await readStock(stock, scenario, read.tables, tables, others),
    morning,
    sales,
  );
  const { policy, options, label } = await readPolicy(host, request.policy ?? "lookahead", read.tables);
  const setup = { scenario, policy, options, router: await host.routerAt(sourceOf(host, scenario.router)) };
  const reasons = await refusals(setup);
  if (reasons.length > 0) throw new InputError(reasons);
  const trained = await train(setup);
  const { start } = read.resolved;
  const disruptions = datedDisruptions(read.scenario, start && morning.date ? dayOf(morning.date, start) : day);
  const decided = decideOn(withForecast(await planningFor(setup, trained, 0), day), today, day, disruptions);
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
    ...(estimated.length > 0 && { estimated }),
    notes: [
      ...notes,
      ...(usual.dynamics && date === undefined && morning.date
        ? [`The forecasts are those of ${morning.date}. For another day, give --date.`]
        : []),
      ...(sales?.notes ?? []),
      ...onForecasts,
      ...today.notes,
      ...decided.notes,
      ...(scenario.disruptions?.length
        ? [
            "The plan allows for no random disruption, and its risks leave them out. Give one that has struck by its date.",
          ]
        : []),
      ...read.notes,
      ...(await notesOf(setup, trained)),
      ...onAssumptions(read.resolved.assumed ?? []).map(({ text }) => text),
    ],
  };
  if (out !== undefined) writePlan(out, result, { force });
  return result;
}
