import { FEATURES, type Feature, featuresOf } from "../routing/router.ts";
import { isStock, type PlanningProblem } from "./problem.ts";

/** What the planner honours of all that a day's routes may be subject to. */
const HONOURED: readonly Feature[] = [
  "capacity",
  "pickups",
  "windows",
  "shift",
  "range",
  "fleet",
  "multiTrip",
  "depots",
  "types",
  "dimensions",
  "compartments",
  "timeCosts",
  "breaks",
  "ends",
  "multipleWindows",
  "unitService",
  "releases",
  "backhauls",
  "missingRoads",
];

/** The search keeps a node for each stop and day, and a cost for each stock and pair of days. */
const MOST = { visits: 100_000, spans: 4_000_000 };

/** Why the planner cannot take a problem, or undefined if it can. */
export function planningRefusal({ network, days, needs }: PlanningProblem): string | undefined {
  const lacks = featuresOf({ ...network, split: false }).filter((feature) => !HONOURED.includes(feature));
  if (lacks.length > 0) return `The planner does not handle ${lacks.map((feature) => FEATURES[feature]).join(", ")}.`;
  if (!(Number.isInteger(days) && days >= 1)) return `The days to plan are ${days}. Give a whole number, 1 or more.`;
  if (needs.length !== network.stops.length)
    return `There are ${needs.length} needs for ${network.stops.length} stops. Give one for each.`;
  const faulty = needs.findIndex((need) =>
    isStock(need)
      ? need.demand.length < days || !need.demand.every((amount) => Number.isFinite(amount))
      : need.patterns.some((own) =>
          own.days.some((day, k) => !(day > (own.days[k - 1] ?? -1) && day < days && own.loads[k] >= 0)),
        ),
  );
  if (faulty >= 0) {
    const remedy = isStock(needs[faulty])
      ? "a demand for each day"
      : "each pattern ascending days with a load for each";
    return `The need of stop ${network.stops[faulty].id} does not fit days 0 to ${days - 1}. Give ${remedy}.`;
  }
  return sizeRefusal(needs.length, needs.filter(isStock).length, days);
}

/** Why so many stops, of which so many hold stock, are too many for so many days; or undefined. */
export function sizeRefusal(stops: number, stocks: number, days: number): string | undefined {
  const most = Math.floor(Math.min(MOST.visits / stops, Math.sqrt(MOST.spans / stocks)));
  if (days <= most) return undefined;
  if (most < 1) return `The planner takes at most ${MOST.visits} stops, and here are ${stops}. Plan them by region.`;
  return `With ${stops} stops the planner takes at most ${most} days, and here are ${days}. Plan fewer days.`;
}
