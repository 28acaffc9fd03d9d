import {
  average,
  budgetOf,
  type Context,
  DAYS_A_YEAR,
  dayProblem,
  demandVariance,
  evaluate,
  fleetFeaturesOf,
  isOpen,
  mapInTeam,
  meanDemand,
  meanLoad,
  onItems,
  type Pattern,
  type Scenario,
  sum,
  type Trip,
  truckload,
  vehicleTypes,
} from "../../src/plugin.ts";
import { isRandom, polishingBudget, quickRouter } from "../common/trials.ts";
import { planPatterns, whyNoPlan } from "./assignment.ts";
import { balanced } from "./balance.ts";
import { ScheduleDecider } from "./decider.ts";
import { type Cycle, type Design, SitePatterns, upTo } from "./patterns.ts";
import type { Call, Schedule } from "./schedule.ts";

export interface Brief {
  /** Every interval is a multiple of this. */
  base?: number;
  /** The calendar repeats after this many days. */
  cycle?: number;
  /** Charged for each unit short, on top of the scenario's cost. */
  penalty?: number;
  effort: number;
}

interface Draft extends Design {
  choice: number[];
}

type Designer = Pick<Context, "scenario" | "router" | "trial" | "team">;

/** Room is left on a vehicle for this many deviations of its load: first the usual number, then the others. */
const SPARE = [0.7, 0.1, 1.5];
/** Iterations of search for each item: for every form, for the best few in turn, and for other amounts of spare room. */
const HEAT_ROUNDS = 8;
const STAGES = [
  { kept: 5, rounds: 25 },
  { kept: 3, rounds: 70 },
];
const SPARE_ROUNDS = 30;
/** With many items and less effort than this, half as many are kept at each stage, and the router only polishes their trips. */
const SKETCH_BELOW = 0.3;
/** Items beyond this many get a tenth of the iterations. */
const MANY_ITEMS = 60;
/** An iteration takes several times as long for a real fleet, which gets this share of them. */
const REAL_FLEET_SHARE = 0.25;
/** The length of a trial, in deliveries, on the calendar's own routes and where a router has to make them. */
const [DELIVERIES, ROUTED_DELIVERIES] = [4000, 600];
const LONGEST_CYCLE = 24;

/** The best calendars found, the cheapest in simulation first. None if nothing is stocked, or the planner is unable. */
export function designs(context: Designer, brief: Brief): Design[] {
  const { scenario, team } = context;
  const sites = scenario.items.map((item, i) =>
    item.ordering || meanDemand(item) === 0 ? undefined : new SitePatterns(scenario, i, brief.penalty ?? 0),
  );
  const alone = sites.flatMap((site) => (site ? [site.alone] : []));
  if (alone.length === 0 || whyNoPlan(scenario, 1)) return [];
  const pace = fleetFeaturesOf(scenario).length > 0 ? REAL_FLEET_SHARE : 1;
  const size = pace * brief.effort * Math.min(sites.length, (sites.length + 9 * MANY_ITEMS) / 10);
  const variation = variationOfLoads(scenario);
  const search = (cycle: Cycle, rounds: number, spare: number, start?: Draft): Draft =>
    drafted(context, sites, cycle, Math.ceil(rounds * size), spare * variation, start);
  const isSketch = brief.effort < SKETCH_BELOW && scenario.items.length > MANY_ITEMS;
  const byCost = (a: Design, b: Design): number => a.cost - b.cost;
  // A network too large for a long cycle may still be planned for one base period.
  const cycles = cyclesFor(scenario, alone, brief)
    .map((cycle) =>
      brief.cycle || !whyNoPlan(scenario, cycle.days)
        ? cycle
        : { ...cycle, days: cycle.weekly && !cycle.strict ? 7 : cycle.base },
    )
    .filter(({ days }) => !whyNoPlan(scenario, days));
  if (cycles.length === 0) return [];
  let finals = mapInTeam(team, cycles, (cycle) => search(cycle, HEAT_ROUNDS, SPARE[0]));
  for (const { kept, rounds } of STAGES) {
    const leaders = finals.sort(byCost).slice(0, isSketch ? kept >> 1 : kept);
    finals = mapInTeam(team, leaders, (draft) => search(draft.cycle, rounds, SPARE[0], draft));
  }
  const [best, second] = finals.sort(byCost);
  if (variation > 0) {
    const others = SPARE.slice(1).map((spare) => ({ draft: best, spare }));
    if (second) others.push({ draft: second, spare: SPARE[1] });
    finals.push(...mapInTeam(team, others, ({ draft, spare }) => search(draft.cycle, SPARE_ROUNDS, spare, draft)));
  }
  const distinct = finals.filter((draft, k) => finals.findIndex((other) => isSame(draft, other)) === k);
  return mapInTeam(team, distinct, (draft) => {
    const design = balanced(scenario, rerouted(context, draft, isSketch));
    return { ...design, cost: simulated(context, design, brief) };
  }).sort(byCost);
}

function isSame(a: Design, b: Design): boolean {
  const text = ({ days }: Design): string =>
    JSON.stringify(days.map((trips) => trips.map(({ visits }) => visits.map(({ stop }) => stop).sort()).sort()));
  return text(a) === text(b);
}

/** The forms worth trying. Base periods go up by about a seventh, to the interval that most sites would like alone. */
function cyclesFor({ items, fleet }: Scenario, alone: number[], { base, cycle }: Brief): Cycle[] {
  const sorted = alone.toSorted((a, b) => a - b);
  const [usual, longest] = [sorted[Math.floor(0.75 * sorted.length)], sorted[sorted.length - 1]];
  const closes =
    items.some((item) => !item.ordering && item.deliveryDays.includes(false)) ||
    vehicleTypes(fleet).some((type) => type.workingDays?.includes(false));
  const uneven = items.some(({ demand: { weekday } }) => weekday.some((factor) => factor !== weekday[0]));
  const bases: number[] = [];
  for (let next = Math.ceil(usual / 5); next <= usual; next = Math.max(next + 1, Math.round(1.14 * next)))
    bases.push(next);
  const formOf = (base: number, strict: boolean, days?: number): Cycle => {
    const fitting = [12, 6, 4].find((times) => times * base <= Math.min(LONGEST_CYCLE, 2 * longest));
    const length = days ?? base * (fitting ?? (4 * base <= longest ? 4 : 2));
    return { days: length, base, strict, weekly: (closes || uneven) && (strict ? base : (days ?? 1)) % 7 === 0 };
  };
  if (base !== undefined) return [formOf(base, true, cycle)];
  if (cycle !== undefined) {
    const weekly = cycle % 7 === 0;
    const starts = upTo(cycle + 1).filter((days) => cycle % days === 0 || (weekly && days > 1 && days < 5));
    return starts.filter((days) => days <= 2 * usual).map((days) => ({ ...formOf(days, false, cycle), weekly }));
  }
  const weeks = bases.filter((days) => days < 6 || days === bases[0]).concat(7, 14, 21, 28, 42, 56);
  const weekly = [...new Set(weeks)]
    .filter((days) => days <= Math.max(7, 1.2 * usual))
    .map((days) => formOf(days, false, days > 7 ? 14 * Math.ceil(days / 7) : longest > 16 ? 28 : 14));
  return [...(closes ? [] : bases.map((days) => formOf(days, false))), ...(closes || uneven ? weekly : [])];
}

/** The deviation of a full vehicle's load, as a share of it; 0 where vehicles have no limit. */
function variationOfLoads({ items, fleet }: Scenario): number {
  const limited = items.filter((item) => meanDemand(item) > 0 && truckload(fleet, item) < Infinity);
  const loads = sum(limited.map((item) => meanDemand(item) / truckload(fleet, item)));
  const variance = sum(limited.map((item) => demandVariance(item) / truckload(fleet, item) ** 2));
  return variance > 0 ? Math.sqrt(variance / loads) : 0;
}

function drafted(
  context: Designer,
  sites: (SitePatterns | undefined)[],
  cycle: Cycle,
  iterations: number,
  slack: number,
  given?: Draft,
): Draft {
  const stops = sites.map((site, item) => ({
    item,
    patterns: site?.choices(cycle, slack) ?? ordersOf(context.scenario, item, cycle),
  }));
  const start = given ?? { choice: stops.map(({ patterns }) => inStep(patterns, cycle)) };
  const { choice, days, cost } = planPatterns(context, { days: cycle.days, stops }, iterations, start);
  return { cycle, choice, days, cost: cost / cycle.days };
}

/** An ordering item takes up room on every day on which it is open. */
function ordersOf(scenario: Scenario, index: number, cycle: Cycle): Pattern[] {
  const item = scenario.items[index];
  if (!item.ordering) return [];
  const days = upTo(cycle.days).filter((day) => !cycle.weekly || isOpen(item, scenario.calendar, day + 1));
  const load = Math.min(truckload(scenario.fleet, item), item.presence * meanLoad(scenario, index).quantity);
  const unserved = days.length * (2 * item.roundTripCost + item.stockoutCost * load);
  return [
    { days, loads: days.map(() => load), cost: 0 },
    { days: [], loads: [], cost: unserved },
  ];
}

/** The first pattern whose interval is nearest the base, so that the search starts with all sites on the same days. */
function inStep(patterns: Pattern[], cycle: Cycle): number {
  const misses = patterns.map(({ days }) => Math.abs(Math.log((days.length * cycle.base) / cycle.days)));
  return misses.indexOf(Math.min(...misses));
}

/** Each day's stops as the scenario's router would route them. */
function rerouted({ scenario, router }: Designer, design: Design, isSketch: boolean): Design {
  if (!hasOwnRoutes(scenario)) return design;
  const known = new Map<string, Trip[]>();
  const days = design.days.map((trips) => {
    const loads = trips.flatMap(({ visits }) =>
      visits.map(({ stop, delivered }) => ({ item: stop, quantity: delivered })),
    );
    const key = String(loads.map(({ item, quantity }) => `${item} ${quantity}`).sort());
    if (loads.length === 0 || known.has(key)) return known.get(key) ?? [];
    const day = dayProblem(scenario, loads);
    let stop = 0;
    const start = {
      trips: trips.map((trip) => ({ ...trip, visits: trip.visits.map((v) => ({ ...v, stop: stop++ })) })),
    };
    const budget = isSketch ? polishingBudget(scenario, router, day.problem) : budgetOf(scenario);
    const solution = router.solve({ ...day.problem, split: false }, { ...budget, start });
    known.set(key, evaluate(day.problem, solution).feasible ? onItems(day, solution.trips) : trips);
    return known.get(key) as Trip[];
  });
  return { ...design, days };
}

/** Orders, cross-docks, compartments and deliveries decided on different days need each day's router to make the trips. */
export function hasOwnRoutes(scenario: Scenario): boolean {
  const { items, crossDocking } = scenario;
  if (crossDocking || fleetFeaturesOf(scenario).includes("compartments")) return false;
  return items.every((item) => !item.ordering && item.leadTime === items[0].leadTime);
}

function simulated(context: Designer, design: Design, { effort, penalty = 0 }: Brief): number {
  const { scenario, router } = context;
  const { items } = scenario;
  const seasonal = items.some(({ demand }) => demand.season.length > 1);
  const visits = sum(design.days.flat().map((trip) => trip.visits.length));
  const deliveries = effort * (hasOwnRoutes(scenario) ? DELIVERIES : ROUTED_DELIVERIES);
  const wanted = design.cycle.days * (isRandom(scenario) ? deliveries / Math.max(visits, 3 * design.cycle.days) : 7);
  const cycles = (days: number): number => design.cycle.days * Math.ceil(days / design.cycle.days);
  const days = cycles(seasonal ? DAYS_A_YEAR * Math.max(1, Math.round(wanted / DAYS_A_YEAR)) : wanted);
  const warmup = cycles(1 + average(items.map((item) => item.leadTime)));
  const decider = new ScheduleDecider(scenario, router, scheduleOf(scenario, design));
  const summary = context.trial(decider, { replication: 0, days, warmup, router: quickRouter(context) });
  return summary.cost.total + (penalty * sum(summary.items.short)) / days;
}

/** The design as a user would write it. A trip keeps the name of the route that most of its items were on before. */
export function scheduleOf(scenario: Scenario, { cycle, days }: Design): Schedule {
  const routed = hasOwnRoutes(scenario);
  const daysByRoute = scenario.items.map(() => new Map<number, number[]>());
  let routes = 0;
  days.forEach((trips, day) => {
    const taken = new Set<number>();
    for (const { visits } of trips) {
      const votes = new Map<number, number>();
      for (const route of visits.flatMap(({ stop }) => [...daysByRoute[stop].keys()])) {
        if (!taken.has(route)) votes.set(route, (votes.get(route) ?? 0) + 1);
      }
      const route = routed ? ([...votes].sort((a, b) => b[1] - a[1])[0]?.[0] ?? ++routes) : 0;
      taken.add(route);
      for (const { stop } of visits) daysByRoute[stop].set(route, [...(daysByRoute[stop].get(route) ?? []), day]);
    }
  });
  const calls = daysByRoute.flatMap((own, item): Call[] =>
    scenario.items[item].ordering
      ? []
      : [...own].map(([route, on]) => ({ item, ...shortest(on, cycle.days), route: routed ? `R${route}` : undefined })),
  );
  return { calls, onCall: [] };
}

/** The same days, over the shortest period after which they repeat. */
function shortest(days: number[], cycle: number): Pick<Call, "every" | "days"> {
  const repeats = (every: number): boolean =>
    cycle % every === 0 && days.every((day) => days.includes((day + every) % cycle));
  const every = upTo(cycle + 1).find(repeats) as number;
  return { every, days: days.filter((day) => day < every) };
}
