import { descendingBy, sum } from "../model/amounts.ts";
import { tripLength, vehicleViolations } from "./evaluate.ts";
import type { RoutingProblem, Trip, Visit } from "./problem.ts";

/** What it is worth to make a visit today rather than later. */
export type Urgency = (visit: Visit) => number;

/**
 * Gives vehicles to trips that have none, beside the `settled` trips that have. If they do not all fit, the most urgent
 * trips go first, and a trip that fits no vehicle loses its least urgent stops until it does. The result is feasible.
 */
export function fitToFleet(
  problem: RoutingProblem,
  settled: readonly Trip[],
  trips: readonly Trip[],
  urgency: Urgency,
): Trip[] {
  // Longest first packs shifts best; without repeat trips the order changes nothing, so it is kept.
  const packing = problem.fleet.multiTrip ? descendingBy(trips, (trip) => tripLength(problem, trip)) : trips;
  const whole = new Assignment(problem, settled);
  if (packing.every((trip) => whole.place(trip))) return whole.trips();
  const rationed = new Assignment(problem, settled);
  for (const trip of descendingBy(trips, ({ visits }) => sum(visits.map(urgency)))) {
    let { visits } = trip;
    const leastUrgentFirst = visits.toSorted((a, b) => urgency(a) - urgency(b));
    while (visits.length > 0 && !rationed.place({ ...trip, visits })) {
      const late = vehicleViolations(problem, [{ ...trip, visits }]).find((fault) => fault.constraint === "window");
      const dropped = leastUrgentFirst.find(
        (visit) => visits.includes(visit) && (!late || visit.stop === late.stops[0]),
      );
      visits = visits.filter((visit) => visit !== dropped);
    }
  }
  return rationed.trips();
}

/** Each vehicle's trips for the day. */
class Assignment {
  private readonly byVehicle = new Map<number, Trip[]>();
  private readonly basedAt: number[];
  private nextVehicle = 0;

  constructor(
    private readonly problem: RoutingProblem,
    settled: readonly Trip[],
  ) {
    this.basedAt = problem.depots.map(() => 0);
    for (const trip of settled) {
      const roster = this.byVehicle.get(trip.vehicle);
      if (roster) roster.push(trip);
      else this.enlist(trip);
    }
  }

  /** Adds the trip to the first vehicle that can take it, or to a new one; false if there is none. */
  place(trip: Trip): boolean {
    const { problem, byVehicle } = this;
    if (problem.fleet.multiTrip && this.addToRoster(trip)) return true;
    const free =
      byVehicle.size < problem.fleet.vehicles && this.basedAt[trip.depot] < problem.depots[trip.depot].vehicles;
    if (!free || vehicleViolations(problem, [trip]).length > 0) return false;
    while (byVehicle.has(this.nextVehicle)) this.nextVehicle++;
    this.enlist({ ...trip, vehicle: this.nextVehicle });
    return true;
  }

  trips(): Trip[] {
    return [...this.byVehicle.values()].flat();
  }

  private enlist(trip: Trip): void {
    this.byVehicle.set(trip.vehicle, [trip]);
    this.basedAt[trip.depot]++;
  }

  private addToRoster(trip: Trip): boolean {
    for (const [vehicle, roster] of this.byVehicle) {
      if (roster[0].depot !== trip.depot) continue;
      for (let position = roster.length; position >= 0; position--) {
        const extended = roster.toSpliced(position, 0, { ...trip, vehicle });
        if (vehicleViolations(this.problem, extended).length > 0) continue;
        this.byVehicle.set(vehicle, extended);
        return true;
      }
    }
    return false;
  }
}
