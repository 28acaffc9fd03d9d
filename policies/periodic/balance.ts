import { cyclic, isConstrained, meanDemand, type Scenario, sum, type Trip } from "../../src/plugin.ts";
import { type Design, upTo } from "./patterns.ts";
import { takesDeliveryOn } from "./schedule.ts";

/** The groups of items that never share a vehicle with another group, each with its own trips on each day. */
export function areasOf({ items }: Scenario, days: Trip[][]): { items: number[]; days: Trip[][] }[] {
  const parent = upTo(items.length);
  const rootOf = (item: number): number => {
    while (parent[item] !== item) item = parent[item] = parent[parent[item]];
    return item;
  };
  const visited = new Set<number>();
  for (const trips of days) {
    for (const { vehicle, visits } of trips) {
      const first = (trips.find((trip) => trip.vehicle === vehicle) as Trip).visits[0].stop;
      for (const { stop } of visits) parent[rootOf(stop)] = rootOf(first);
      for (const { stop } of visits) visited.add(stop);
    }
  }
  return [...new Set([...visited].map(rootOf))].map((root) => ({
    items: [...visited].filter((item) => rootOf(item) === root),
    days: days.map((trips) => trips.filter(({ visits }) => rootOf(visits[0].stop) === root)),
  }));
}

/**
 * Staggers the areas so that the fleet's load is even, which changes no route. The areas with most trips go first, each
 * to the days that are least busy. Where the run starts short of stock, the first days are left as they were planned.
 */
export function balanced(scenario: Scenario, design: Design): Design {
  const { cycle } = design;
  const days = design.days.map((): Trip[] => []);
  const vehiclesOf = (trips: Trip[]): number => new Set(trips.map(({ vehicle }) => vehicle)).size;
  const areas = areasOf(scenario, design.days).sort((a, b) => b.days.flat().length - a.days.flat().length);
  for (const area of areas) {
    const used = upTo(cycle.days).filter((day) => area.days[day].length > 0);
    const shifts = upTo(cycle.days).filter((shift) => shift === 0 || mayShift(scenario, design, area, shift));
    const crowding = shifts.map((shift) =>
      sum(used.map((day) => vehiclesOf(area.days[day]) * vehiclesOf(days[(day + shift) % cycle.days]))),
    );
    // A run that holds one round more or less than its share would give a cost that the next year does not have.
    const rest = scenario.days % cycle.days;
    const surplus = (shift: number): number =>
      Math.abs(
        sum(used.map((day) => area.days[day].length * (((day + shift) % cycle.days < rest ? cycle.days : 0) - rest))),
      );
    const [shift] = shifts
      .filter((_, k) => crowding[k] === Math.min(...crowding))
      .sort((a, b) => surplus(a) - surplus(b));
    for (const day of used) {
      const trips = days[(day + shift) % cycle.days];
      const first = trips.reduce((next, { vehicle }) => Math.max(next, vehicle + 1), 0);
      trips.push(...area.days[day].map((trip) => ({ ...trip, vehicle: first + trip.vehicle })));
    }
  }
  const peak = (all: Trip[][]): number => Math.max(...all.map(vehiclesOf));
  const mixed = scenario.fleet.types !== undefined || scenario.depots.length > 1;
  return peak(days) > peak(design.days) || (mixed && isConstrained(scenario)) ? design : { ...design, days };
}

/** Whether the area's visits may all come this much later: on open days of the same demand, before the first stock is gone. */
function mayShift(scenario: Scenario, { cycle }: Design, area: { days: Trip[][] }, shift: number): boolean {
  const firstVisit = new Map<number, number>();
  for (const [day, trips] of area.days.entries()) {
    for (const { stop } of trips.flatMap(({ visits }) => visits)) {
      const item = scenario.items[stop];
      const { weekday } = item.demand;
      const sameDemand = shift % 7 === 0 || weekday.every((factor) => factor === weekday[0]);
      if (cycle.weekly && !(sameDemand && takesDeliveryOn(scenario, item, day + shift + 1))) return false;
      const wait = cyclic(day + shift + scenario.warmup - item.leadTime, cycle.days) + item.leadTime;
      firstVisit.set(stop, Math.min(wait, firstVisit.get(stop) ?? wait));
    }
  }
  return [...firstVisit].every(([stop, wait]) => {
    const item = scenario.items[stop];
    return wait <= Math.max(scenario.warmup, item.initialStock / meanDemand(item));
  });
}
