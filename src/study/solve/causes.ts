import { brief, exceeds } from "../../model/amounts.ts";
import { truckload } from "../../model/fleet.ts";
import { isStock, type PlanningProblem, type Stock } from "../../planning/problem.ts";

const MOST_NAMED = 10;
const OTHERWISE =
  "The vehicles may be too few or too small, or their hours too short, for what the first days need; or the search may need a larger budget.";

/** Why no feasible plan was found: the stocks that no plan could keep up, or else the likely reasons. */
export function causes({ network, needs, days, supply }: PlanningProblem): string[] {
  const found = needs.flatMap((need, stop) => {
    const held = truckload(network.fleet, network.stops[stop]);
    const day = isStock(need) ? firstShortDay(need, days, held) : -1;
    if (day < 0) return [];
    const limits = `its capacity is ${brief((need as Stock).capacity)}, and a vehicle holds ${brief(held)}`;
    return `Stop ${network.stops[stop].id} runs short on day ${day + 1} even with a full delivery every day: ${limits}.`;
  });
  if (found.length > MOST_NAMED) return [...found.slice(0, MOST_NAMED), `So do ${found.length - MOST_NAMED} more.`];
  if (found.length > 0) return found;
  const levels = needs.map((need) => (isStock(need) ? need.initial : 0));
  for (let day = 0; supply && day < days; day++) {
    let lacking = 0;
    needs.forEach((need, stop) => {
      if (!isStock(need)) return;
      levels[stop] -= need.demand[day];
      lacking += Math.max(0, need.minimum - levels[stop]);
    });
    const made = supply.initial + (day + 1) * supply.production;
    if (exceeds(lacking, made))
      return [`By day ${day + 1} the sites need ${brief(lacking)}, and the depot has had ${brief(made)}.`];
  }
  return [OTHERWISE];
}

function firstShortDay(
  { initial, capacity, minimum, demand, open, overnight }: Stock,
  days: number,
  held: number,
): number {
  let level = initial;
  for (let day = 0; day < days; day++) {
    const opening = level;
    if (open?.[day] !== false) level = Math.max(level, Math.min(capacity, level + held));
    if (exceeds(minimum + demand[day], overnight ? opening : level)) return day;
    level -= demand[day];
  }
  return -1;
}
