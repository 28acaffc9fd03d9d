import { logNormal } from "../demand/distributions/continuous.ts";
import type { Streams } from "../demand/source.ts";
import { sum } from "../model/amounts.ts";
import type { Disruption, DisruptionRule } from "../model/disruption.ts";
import type { VehicleType } from "../model/fleet.ts";
import { stream } from "../model/random.ts";
import type { Scenario } from "../model/scenario.ts";
import type { RoutingProblem } from "../routing/problem.ts";

/** One spell of a disruption. */
export interface Spell {
  name: string;
  first: number;
  last: number;
}

export const UNDISTURBED: readonly Disruption[] = [];

/** Whether a day may have fewer or slower vehicles than the scenario's. */
export function disruptsFleet({ disruptions }: Scenario): boolean {
  return disruptions?.some(({ kind }) => kind !== "supply") ?? false;
}

/** What a rule does, without when. */
function effectOf({ day: _day, days: _days, chance: _chance, cv: _cv, ...effect }: DisruptionRule): Disruption {
  return effect;
}

/** The dated disruptions that are in force on a day. */
export function datedDisruptions({ disruptions = [] }: Scenario, today: number): Disruption[] {
  return disruptions.filter(({ day, days }) => day !== undefined && today >= day && today < day + days).map(effectOf);
}

/**
 * Draws the disruptions, a day at a time. Each rule has a stream of its own, named by what it strikes, and draws every
 * day. So every policy meets the same ones, and adding a rule changes no other.
 */
export class DisruptionSource {
  /** Those that have begun, in that order. Travel times that vary on every day make no spell. */
  readonly spells: Spell[] = [];
  private readonly rules: { rule: DisruptionRule; draw: () => number; until: number }[];

  constructor({ disruptions = [] }: Scenario, { seed, replication, use }: Streams) {
    const seen = new Map<string, number>();
    this.rules = disruptions.map((rule) => {
      const { kind, depot, product, type, day, cv } = rule;
      const key = String([kind, depot, product, type, day !== undefined, cv !== undefined]);
      seen.set(key, (seen.get(key) ?? 0) + 1);
      const random = stream(use, seed, replication, "disruption", key, seen.get(key) as number);
      return { rule, draw: cv ? logNormal(1, cv).sampler(random) : random, until: -Infinity };
    });
  }

  /** Call it once for each day, in order. */
  draw(today: number): Disruption[] {
    return this.rules.flatMap((own) => {
      const { name, day, days, chance = 0, cv } = own.rule;
      const drawn = own.draw();
      if (cv !== undefined)
        return cv > 0 ? { kind: "travel", name: `${name} × ${drawn.toFixed(2)}`, factor: drawn } : [];
      const begins = day === undefined ? drawn < chance : today >= day && today < day + days;
      if (today > own.until && begins) {
        own.until = (day ?? today) + days - 1;
        this.spells.push({ name, first: today, last: own.until });
      }
      return today <= own.until ? effectOf(own.rule) : [];
    });
  }
}

export function isShut(disruptions: readonly Disruption[], depot: number): boolean {
  return disruptions.some((each) => each.kind === "depot" && (each.depot ?? depot) === depot);
}

/** The network with the depots, vehicles and travel times that the day has. */
export function disrupted(network: RoutingProblem, disruptions: readonly Disruption[]): RoutingProblem {
  if (disruptions.length === 0) return network;
  const { fleet, depots, durations } = network;
  const slowing = disruptions.reduce((all, { kind, factor = 1 }) => (kind === "travel" ? all * factor : all), 1);
  const today = <Type extends VehicleType>(own: Type, index?: number): Type => {
    const off = sum(disruptions.map(({ type, vehicles = 0 }) => (type === index ? vehicles : 0)));
    return { ...own, vehicles: Math.max(0, own.vehicles - off), speed: own.speed / (durations ? 1 : slowing) };
  };
  return {
    ...network,
    depots: depots.map((depot, k) => (isShut(disruptions, k) ? { ...depot, vehicles: 0 } : depot)),
    fleet: fleet.types ? { ...today(fleet), types: fleet.types.map(today) } : today(fleet, 0),
    durations:
      durations?.kind === "matrix" && slowing !== 1
        ? { ...durations, values: durations.values.map((hours) => hours * slowing) }
        : durations,
  };
}
