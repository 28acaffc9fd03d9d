import { descendingBy, sum } from "../model/amounts.ts";
import { typeOf, vehicleTypes } from "../model/fleet.ts";
import type { RoutingProblem, Trip, Visit } from "./problem.ts";
import { canDrive, tripLength, vehicleCost, vehicleViolations } from "./vehicle.ts";

/** What it is worth to make a visit today rather than later. */
export type Urgency = (visit: Visit) => number;

/** Where a vehicle starts from, and of which type it is. */
export type Base = Pick<Trip, "depot" | "type">;

/** The bases from which a trip may be driven. */
export type BasesOf = (trip: Trip) => Base[];

/**
 * Gives vehicles to trips that have none, beside the `settled` trips that have. If they do not all fit, the most urgent
 * trips go first, and a trip that fits no vehicle loses its least urgent stops until it does. The result is feasible.
 */
export function fitToFleet(
  problem: RoutingProblem,
  settled: readonly Trip[],
  trips: readonly Trip[],
  urgency: Urgency,
  basesOf?: BasesOf,
): Trip[] {
  const whole = new Assignment(problem, settled, basesOf);
  if (packingOrder(problem, trips, whole).every((trip) => whole.place(trip))) return whole.trips();
  const rationed = new Assignment(problem, settled, basesOf);
  for (const trip of descendingBy(trips, ({ visits }) => sum(visits.map(urgency)))) {
    let { visits } = trip;
    const leastUrgentFirst = visits.toSorted((a, b) => urgency(a) - urgency(b));
    while (visits.length > 0 && !rationed.place({ ...trip, visits })) {
      const faults = vehicleViolations(problem, [{ ...trip, visits }]);
      const atFault = faults.find(({ constraint }) => constraint === "window" || constraint === "road")?.stops;
      const dropped = leastUrgentFirst.find(
        (visit) => visits.includes(visit) && (!atFault?.length || atFault.includes(visit.stop)),
      );
      visits = visits.filter((visit) => visit !== dropped);
    }
  }
  return rationed.trips();
}

/** Longest first packs shifts best, and trips that few types can drive choose first. Else the order changes nothing. */
function packingOrder(problem: RoutingProblem, trips: readonly Trip[], assignment: Assignment): readonly Trip[] {
  const repeats = vehicleTypes(problem.fleet).some((type) => type.multiTrip);
  const byLength = repeats ? descendingBy(trips, (trip) => tripLength(problem, trip)) : trips;
  return problem.fleet.types ? descendingBy(byLength, (trip) => -assignment.choicesFor([trip]).length) : byLength;
}

/** Each vehicle's trips for the day. */
export class Assignment {
  private readonly byVehicle = new Map<number, Trip[]>();
  private readonly basedAt: number[];
  private readonly ofType: number[];
  private nextVehicle = 0;

  constructor(
    private readonly problem: RoutingProblem,
    settled: readonly Trip[],
    private readonly basesOf: BasesOf = ({ depot, type }) =>
      type === undefined && problem.fleet.types
        ? problem.fleet.types.map((_, k) => ({ depot, type: k }))
        : [{ depot, type }],
  ) {
    this.basedAt = problem.depots.map(() => 0);
    this.ofType = vehicleTypes(problem.fleet).map(() => 0);
    for (const trip of settled) {
      const roster = this.byVehicle.get(trip.vehicle);
      if (roster) roster.push(trip);
      else this.enlist([trip]);
    }
  }

  /** Adds the trip to the first vehicle that can take it, or to a new one; false if there is none. */
  place(trip: Trip): boolean {
    return this.addToRoster(trip) || this.placeTogether([trip]);
  }

  /** Gives the trips, in their order, the cheapest idle vehicle that can drive them; false if there is none. */
  placeTogether(trips: readonly Trip[]): boolean {
    const { problem, byVehicle } = this;
    const choices = this.choicesFor(trips);
    const [cheapest] = choices.length > 1 ? descendingBy(choices, (own) => -vehicleCost(problem, own)) : choices;
    if (!cheapest) return false;
    while (byVehicle.has(this.nextVehicle)) this.nextVehicle++;
    this.enlist(cheapest.map((trip) => ({ ...trip, vehicle: this.nextVehicle })));
    return true;
  }

  /** The trips on each kind of idle vehicle that can drive them. */
  choicesFor(trips: readonly Trip[]): Trip[][] {
    const { fleet, depots } = this.problem;
    if (this.byVehicle.size >= fleet.vehicles) return [];
    return this.basesOf(trips[0])
      .filter(
        ({ depot, type = 0 }) =>
          this.basedAt[depot] < depots[depot].vehicles && this.ofType[type] < typeOf(fleet, type).vehicles,
      )
      .map((base) => trips.map((trip) => ({ ...trip, ...base })))
      .filter((own) => canDrive(this.problem, own));
  }

  trips(): Trip[] {
    return [...this.byVehicle.values()].flat();
  }

  private enlist(trips: Trip[]): void {
    const [{ vehicle, depot, type = 0 }] = trips;
    this.byVehicle.set(vehicle, trips);
    this.basedAt[depot]++;
    this.ofType[type]++;
  }

  private addToRoster(trip: Trip): boolean {
    if (!vehicleTypes(this.problem.fleet).some((type) => type.multiTrip)) return false;
    const bases = this.basesOf(trip);
    for (const [vehicle, roster] of this.byVehicle) {
      const base = bases.find(({ depot, type = 0 }) => depot === roster[0].depot && type === (roster[0].type ?? 0));
      if (!base || !typeOf(this.problem.fleet, base.type).multiTrip) continue;
      for (let position = roster.length; position >= 0; position--) {
        const extended = roster.toSpliced(position, 0, { ...trip, ...base, vehicle });
        if (!canDrive(this.problem, extended)) continue;
        this.byVehicle.set(vehicle, extended);
        return true;
      }
    }
    return false;
  }
}
