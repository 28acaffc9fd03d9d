import type { Trip } from "../../routing/problem.ts";
import { keep } from "../../routing/search/change.ts";
import { adopt } from "../../routing/search/initial.ts";
import { NONE } from "../../routing/search/memory.ts";
import { forbidExcess, PenaltyManager } from "../../routing/search/penalty-manager.ts";
import { uniform } from "../../routing/search/random.ts";
import { clearSolution, state } from "../../routing/search/solution.ts";
import { tidy } from "../../routing/search/trips.ts";
import { setDelivered } from "../../routing/search/visits.ts";
import { isStock, type PlanningProblem, type Schedule } from "../problem.ts";
import type { Horizon } from "./horizon.ts";

const { data, current, totals } = state;

/**
 * Builds a solution from what can be kept of a schedule, and serves the other stops in random order, off the avoided
 * day where they can be. Trips may be left with an excess.
 */
export function construct(horizon: Horizon, start: Schedule | undefined, avoidedDay = NONE): void {
  const { bias } = horizon.places;
  clearSolution();
  new PenaltyManager().update(0, false);
  const days = start ? usableTrips(horizon.problem, start) : [];
  for (const [day, trips] of days.entries()) lay(trips, day);
  horizon.rebook();
  const served = new Set(days.flatMap((trips) => trips.flatMap(({ visits }) => visits.map(({ stop }) => stop))));
  const waiting = new Set([...horizon.short, ...[...horizon.problem.needs.keys()].filter((stop) => !served.has(stop))]);
  for (const stop of waiting) horizon.withdraw(stop);
  tidy();
  bias.reset();
  bias.lean = horizon.hasFlow ? 1 : 0;
  bias.avoidedDay = avoidedDay;
  for (const stop of shuffled([...waiting])) if (horizon.serve(stop) === Infinity) horizon.leaveOut(stop);
  horizon.settleAll();
}

/** Forbids any excess, and makes the solution obey: stops leave the trips that have one, and go back where they fit. */
export function mend(horizon: Horizon): void {
  const { previous, site, size, overload, overtime } = current;
  forbidExcess();
  horizon.settleAll();
  while (totals.overloaded + totals.overdue > 0) {
    for (let trip = 0; trip < totals.slots; trip++) {
      if (size[trip] === 0 || overload[trip] + overtime[trip] === 0) continue;
      const stop = site[previous[data.firstHead + trip]];
      horizon.withdraw(stop);
      horizon.leaveOut(stop);
      tidy();
      horizon.keep();
    }
  }
  horizon.settleAll();
  horizon.places.bias.reset();
  for (const stop of shuffled(horizon.short)) {
    horizon.withdraw(stop);
    tidy();
    if (horizon.serve(stop) < Infinity && horizon.settle(0) < 0) horizon.keep();
    else horizon.undo();
  }
  horizon.settleAll();
}

/** A schedule's trips by day, without the visits on closed days, or to stops whose visits fit none of their patterns. */
function usableTrips({ needs, days }: PlanningProblem, start: Schedule): Trip[][] {
  const given = start.days.slice(0, days).map(({ trips }) => trips);
  const visitDays = needs.map((): number[] => []);
  given.forEach((trips, day) => {
    for (const { stop } of trips.flatMap(({ visits }) => visits)) visitDays[stop]?.push(day);
  });
  const followed = needs.map((need, stop) =>
    isStock(need) ? undefined : need.patterns.find((own) => own.days.join() === visitDays[stop].join()),
  );
  return given.map((trips, day) =>
    trips.map((trip) => ({
      ...trip,
      visits: trip.visits.flatMap(({ stop, delivered }) => {
        const need = needs[stop];
        if (need && isStock(need)) return need.open?.[day] === false ? [] : [{ stop, delivered, pickedUp: 0 }];
        const pattern = followed[stop];
        const visit = pattern?.days.indexOf(day) ?? NONE;
        return pattern ? [{ stop, delivered: pattern.loads[visit], pickedUp: pattern.pickups?.[visit] ?? 0 }] : [];
      }),
    })),
  );
}

function lay(trips: Trip[], day: number): void {
  for (const { stop, delivered, pickedUp } of trips.flatMap(({ visits }) => visits)) {
    setDelivered(day * data.stops + stop, delivered);
    current.pickedUp[day * data.stops + stop] = pickedUp;
  }
  adopt(trips, day);
  keep();
}

function shuffled(stops: readonly number[]): number[] {
  return stops
    .map((stop) => ({ stop, key: uniform() }))
    .sort((a, b) => a.key - b.key)
    .map(({ stop }) => stop);
}
