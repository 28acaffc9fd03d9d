import {
  type Context,
  evaluateSchedule,
  fleetFeaturesOf,
  networkOf,
  oncePer,
  type Pattern,
  planHorizon,
  planningRefusal,
  type RoutingProblem,
  type Scenario,
  type Trip,
  unitsHeld,
  type VehicleType,
  withAmpleFleet,
} from "../../src/plugin.ts";
import { quickRouter } from "../common/trials.ts";

/** The search meets no demand, so it has no use for the scenario's seed: another seed would only add luck to a comparison. */
const SEED = 1;

/** The periodic vehicle routing problem with service choice (Francis, Smilowitz and Tzur, 2006). */
export interface PatternProblem {
  days: number;
  /** Each stop's item, and its choices: none, or some of which the last has no days. */
  stops: { item: number; patterns: Pattern[] }[];
}

export interface PatternPlan {
  /** For each stop, an index into its patterns. */
  choice: number[];
  days: Trip[][];
  cost: number;
}

/** Chooses a pattern for each stop, and the trips. It starts from given trips, or from each stop's pattern in `start`. */
export function planPatterns(
  context: Pick<Context, "scenario" | "router">,
  { days, stops }: PatternProblem,
  iterations: number,
  start: { choice: number[]; days?: Trip[][] },
): PatternPlan {
  const { scenario } = context;
  const whole = plannedNetworkOf(scenario);
  const network = { ...whole, stops: stops.map(({ item }) => whole.stops[item]) };
  const problem = { network, days, weekday: scenario.calendar.weekday, needs: stops };
  const first =
    start.days ??
    routed(
      context,
      network,
      days,
      stops.map(({ patterns }, k) => patterns[start.choice[k]]),
    );
  const options = { seed: SEED, iterations, start: { days: first.map((trips) => ({ trips })) } };
  const schedule = planHorizon(problem, options);
  const { choice, cost, feasible } = evaluateSchedule(problem, schedule);
  return { choice, days: schedule.days.map(({ trips }) => trips), cost: feasible ? cost : Infinity };
}

/** Packing compartments would take most of the search's time, so a tanker is planned as one tank of their volume. */
const plannedNetworkOf = oncePer((scenario: Scenario): RoutingProblem => {
  const network = networkOf(scenario);
  if (!fleetFeaturesOf(scenario).includes("compartments")) return network;
  const merged = (type: VehicleType): VehicleType => ({
    ...type,
    capacity: unitsHeld(type, {}),
    compartments: undefined,
    unmetered: undefined,
  });
  const { fleet } = network;
  return { ...network, fleet: { ...fleet, ...merged(fleet), types: fleet.types?.map(merged) } };
});

/** Why the planner cannot plan so many days of the scenario, if it cannot. */
export function whyNoPlan(scenario: Scenario, days: number): string | undefined {
  const network = networkOf(scenario);
  return planningRefusal({ network, days, needs: network.stops.map(() => ({ patterns: [] })) });
}

/** Each day's visits of these patterns, routed quickly. Days with the same visits share their trips. */
function routed(
  context: Pick<Context, "scenario" | "router">,
  network: RoutingProblem,
  days: number,
  patterns: (Pattern | undefined)[],
): Trip[][] {
  const known = new Map<string, Trip[]>();
  return Array.from({ length: days }, (_, day) => {
    const visited = [...patterns.keys()].filter((stop) => patterns[stop]?.days.includes(day));
    if (visited.length === 0 || known.has(String(visited))) return known.get(String(visited)) ?? [];
    const stops = visited.map((stop) => {
      const { days: own, loads } = patterns[stop] as Pattern;
      return { ...network.stops[stop], delivery: loads[own.indexOf(day)] };
    });
    const { trips } = quickRouter(context).solve(withAmpleFleet({ ...network, stops, split: false }), { seed: SEED });
    const renumbered = trips.map((trip) => ({
      ...trip,
      visits: trip.visits.map((visit) => ({ ...visit, stop: visited[visit.stop] })),
    }));
    known.set(String(visited), renumbered);
    return renumbered;
  });
}
