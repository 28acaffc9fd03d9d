import { type Context, definePolicy, type RecordTable } from "../src/plugin.ts";
import { FORECAST, trialsWithForecast, withForecast } from "./common/forecast.ts";
import { whyNoLevels, whyNoOwnRoutes } from "./common/levels.ts";
import { withStockRules } from "./common/stock-rules.ts";
import { EFFORT } from "./common/trials.ts";
import { whyNoPlan } from "./periodic/assignment.ts";
import { SCHEDULE_COLUMNS } from "./periodic/columns.ts";
import { ScheduleDecider } from "./periodic/decider.ts";
import { designs, scheduleOf } from "./periodic/design.ts";
import { readSchedule, scheduleSheets } from "./periodic/file.ts";
import { placed } from "./periodic/placing.ts";
import type { Schedule } from "./periodic/schedule.ts";

interface PeriodicOptions {
  days: number | undefined;
  cycle: number | undefined;
  schedule: RecordTable | undefined;
  effort: number;
  forecast: boolean;
}

interface Trained {
  schedule: Schedule;
  notes: string[];
}

function whyNot({ scenario, options: { days, cycle, schedule } }: Context<PeriodicOptions>): string | undefined {
  if (schedule && (days ?? cycle) !== undefined) return "a schedule has its own intervals. Drop days and cycle.";
  if (days !== undefined && cycle !== undefined && cycle % days !== 0) {
    return `a cycle of ${cycle} days is no multiple of days=${days}. Change one, or drop it.`;
  }
  const routed = schedule && readSchedule(scenario, schedule).calls.some(({ route }) => route !== undefined);
  const unplanned = schedule ? undefined : whyNoPlan(scenario, cycle ?? days ?? 1);
  if (unplanned) return `it cannot design a calendar, so give it a schedule. ${unplanned}`;
  return (routed ? whyNoOwnRoutes(scenario) : undefined) ?? whyNoLevels(scenario.items);
}

function given(context: Context<PeriodicOptions>, table: RecordTable): Trained {
  const { calls, onCall, notes } = readSchedule(context.scenario, table);
  const open = new Set(calls.filter(({ days }) => days.length === 0).map(({ line }) => line)).size;
  if (open > 0) {
    notes.push(`${open} of the rows give an interval but no days, so it chose them. Add first_day to fix them.`);
  }
  return { schedule: { calls: placed(context, calls), onCall }, notes };
}

function designed(context: Context<PeriodicOptions>): Trained {
  const [best] = designs(context, {
    base: context.options.days,
    cycle: context.options.cycle,
    effort: context.options.effort,
  });
  if (!best) return { schedule: { calls: [], onCall: [] }, notes: [] };
  const schedule = scheduleOf(context.scenario, best);
  const served = new Set(schedule.calls.map(({ item }) => item));
  const left = context.scenario.items.filter((item, i) => !item.ordering && item.demand.mean > 0 && !served.has(i));
  const never = `Its calendar leaves out ${left.length} of the sites, such as ${left[0]?.id}: their visits cost more than their shortages, or do not fit the fleet.`;
  return { schedule, notes: left.length > 0 ? [never] : [] };
}

const policy = definePolicy<PeriodicOptions, Trained>({
  name: "periodic",
  description: "A repeating calendar of deliveries: with the best intervals, days, routes and levels, or your own.",
  options: {
    days: {
      type: "number",
      least: 1,
      most: 365,
      whole: true,
      describe: "the base period: each site's interval is a multiple of it",
    },
    cycle: {
      type: "number",
      least: 1,
      most: 365,
      whole: true,
      describe: "the days after which the calendar repeats, such as 7",
    },
    schedule: {
      type: "records",
      columns: SCHEDULE_COLUMNS,
      describe: "your calendar: a row for each site with its weekdays or interval, and perhaps its route",
    },
    effort: EFFORT,
    forecast: FORECAST,
  },
  refuses: whyNot,
  train: (context) =>
    context.options.schedule ? given(context, context.options.schedule) : designed(trialsWithForecast(context)),
  // The calendar stays, and its decider works out the levels.
  retrain: ({ trained }) => trained,
  create: ({ scenario, router, options, trained }) =>
    withForecast(options.forecast, new ScheduleDecider(scenario, router, trained.schedule)),
  sheets: ({ scenario, trained }) => scheduleSheets(scenario, trained.schedule),
  notes: ({ trained }) => trained.notes,
});

export default withStockRules(policy);
