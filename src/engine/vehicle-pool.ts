import { exceeds, sum } from "../model/amounts.ts";
import { HOURS_A_DAY, weekdayOf } from "../model/calendar.ts";
import { typeOf, type VehicleType, vehicleTypes } from "../model/fleet.ts";
import type { Scenario } from "../model/scenario.ts";
import { tripsByVehicle } from "../routing/evaluate.ts";
import type { Base } from "../routing/fit.ts";
import { type Depot, type RoutingProblem, type Trip, workingHours } from "../routing/problem.ts";
import type { TripTimes } from "../routing/schedule.ts";
import { networkOf } from "./day-problem.ts";

/** A vehicle that is still on last night's trip, and the hour at which it is back. */
interface Away {
  number: number;
  type: number;
  depot: number;
  back: number;
}

/**
 * The vehicles that a day has: the types that work on it, less those that are still out. A router sees a vehicle that
 * comes back during the day as a type of its own, with later hours. Each vehicle keeps its number from day to day.
 */
export class VehiclePool {
  private away: Away[] = [];
  /** The scenario's index of each of today's types and depots, and the vehicle that a late type stands for. */
  private types: { own: number; number?: number }[] = [];
  private depots: number[] = [];

  constructor(private readonly scenario: Scenario) {}

  /** The scenario's network with the types that work on this day, wherever their vehicles are. */
  workingOn(day: number, network = networkOf(this.scenario)): RoutingProblem {
    const weekday = weekdayOf(this.scenario.calendar, day);
    const onDuty = <Type extends VehicleType>(type: Type): Type =>
      type.workingDays?.[weekday] === false ? { ...type, vehicles: 0 } : type;
    const { fleet } = network;
    return { ...network, fleet: fleet.types ? { ...fleet, types: fleet.types.map(onDuty) } : onDuty(fleet) };
  }

  /** Begins a day, and gives the network with the vehicles that it has. */
  open(day: number, disrupted?: RoutingProblem): RoutingProblem {
    const network = this.workingOn(day, disrupted);
    const types = [...vehicleTypes(network.fleet)];
    const depots = [...network.depots];
    this.types = types.map((_, own) => ({ own }));
    this.depots = [...depots.keys()];
    for (const { number, type, depot, back } of this.away) {
      let home = depot;
      if (network.depots[depot].vehicles === 0) {
        types[type] = { ...types[type], vehicles: Math.max(0, types[type].vehicles - 1) };
        continue;
      }
      if (depots[depot].vehicles < Infinity) {
        depots[depot] = { ...depots[depot], vehicles: depots[depot].vehicles - 1 };
        home = depots.push({ ...depots[depot], vehicles: 1, earliest: back } satisfies Depot) - 1;
        this.depots.push(depot);
      }
      const { vehicles } = typeOf(network.fleet, type);
      if (vehicles === 0 || (vehicles === Infinity && home === depot)) continue;
      types[type] = { ...types[type], vehicles: types[type].vehicles - 1 };
      const [opens, closes] = workingHours(network, { depot, type });
      if (back >= closes) continue;
      types.push({ ...types[type], vehicles: 1, depot: home, earliest: Math.max(opens, back) });
      this.types.push({ own: type, number });
    }
    if (this.away.length === 0) return network;
    const stops = network.stops.map((stop) => ({
      ...stop,
      types: stop.types && [...types.keys()].filter((k) => stop.types?.includes(this.types[k].own)),
      depots: stop.depots && [...depots.keys()].filter((k) => stop.depots?.includes(this.depots[k])),
    }));
    return { ...network, depots, stops, fleet: { ...network.fleet, types } };
  }

  /** Today's types and depots that stand for a trip's own; any type, if it names none. */
  basesOf({ depot, type }: Trip): Base[] {
    const types = [...this.types.keys()].filter((k) => type === undefined || this.types[k].own === type);
    return this.depots.flatMap((own, home) => (own === depot ? types.map((k) => ({ depot: home, type: k })) : []));
  }

  /** One of today's trips, from the scenario's own depot and free to go on any type. */
  released({ vehicle, depot, visits }: Trip): Trip {
    return { vehicle, depot: this.depots[depot], visits };
  }

  /** Ends the day's planning: gives its trips the scenario's types, depots and numbers, and notes who is out overnight. */
  close(trips: readonly Trip[], times: readonly TripTimes[]): Trip[] {
    const network = networkOf(this.scenario);
    const taken = new Set(this.away.map(({ number }) => number));
    const numbered = [...trips];
    this.away = [];
    for (const roster of tripsByVehicle(trips)) {
      const first = trips[roster[0]];
      const { own: type, number = this.freeNumber(type, taken) } = this.types[first.type ?? 0];
      const depot = this.depots[first.depot];
      taken.add(number);
      for (const index of roster) {
        // The visits of a policy's route are overwritten by its next decision, when this trip may still be out.
        numbered[index] = { vehicle: number, depot, type, visits: trips[index].visits.map((visit) => ({ ...visit })) };
      }
      const back = times[roster[roster.length - 1]].end - HOURS_A_DAY;
      // Its place at a depot with a limit is missed from the depot's opening on, whichever type would take it.
      const { vehicles, earliest } = network.depots[depot];
      const needed = vehicles < Infinity ? earliest : workingHours(network, { depot, type })[0];
      if (exceeds(back, needed)) this.away.push({ number, type, depot, back });
    }
    return numbered;
  }

  /** The types with a count have the first numbers, in their order. Hired types take turns at the numbers after those. */
  private freeNumber(type: number, taken: Set<number>): number {
    const counts = vehicleTypes(this.scenario.fleet).map(({ vehicles }) => vehicles);
    const owned = (among: number[]): number => sum(among.filter(Number.isFinite));
    const hired = (among: number[]): number => among.filter((count) => count === Infinity).length;
    const before = counts.slice(0, type);
    const isHired = counts[type] === Infinity;
    let number = isHired ? owned(counts) + hired(before) : owned(before);
    while (taken.has(number)) number += isHired ? hired(counts) : 1;
    return number;
  }
}
