// Which entries of a group are so clearly beaten that they need no more replications.

import type { Scenario } from "../model/scenario.ts";
import type { Dropped } from "./results.ts";
import { interval, pairedInterval, SAME, TAIL } from "./statistics.ts";
import { targetsOf } from "./targets.ts";
import { type Observation, totalsOf } from "./tasks.ts";

export interface Runner {
  observations: readonly Observation[];
}

/** Fewer runs than this say too little of their own variance. Each later look has half as many again. */
const [FIRST_LOOK, GROWTH] = [5, 1.5];
/** A race that has a winner still runs it this often, for an interval of its own cost. */
export const LEAST_OF_WINNER = 10;
/** Of the network, of the sites together, and of any site alone. */
const TESTS_OF_TARGETS = 3;

/**
 * A group-sequential test. Entries are looked at after fixed numbers of replications, and the chance of an error is
 * divided among all looks and rivals, by Bonferroni's inequality. So the cheapest entry that meets the targets is
 * dropped with a chance of at most 2.5% for its cost, and as much for its service.
 */
export class Race {
  private readonly looks: number[] = [];
  /** The chance that is left for each test of a cost. */
  readonly tail: number;

  constructor(
    private readonly scenario: Scenario,
    entries: number,
    /** The most replications that an entry may get. */
    horizon: number,
  ) {
    for (let look = FIRST_LOOK; look < horizon; look = Math.ceil(GROWTH * look)) this.looks.push(look);
    this.tail = TAIL / Math.max(1, this.looks.length * (entries - 1));
  }

  /** The replications after which an entry that has so many is next looked at. */
  nextLook(replications: number): number {
    return this.looks.find((look) => look > replications) ?? Infinity;
  }

  /**
   * It follows from the observations alone. An entry stays out only while today's leader beats it, so it comes back if
   * the one that beat it turns out to miss a target.
   */
  dropped<Entry extends Runner>(entries: readonly Entry[]): Map<Entry, Dropped> {
    const leader = this.leaderOf(entries);
    return new Map(
      entries.flatMap((entry): [Entry, Dropped][] => {
        const reason = leader && entry !== leader && this.whyOut(entry, leader);
        return reason ? [[entry, reason]] : [];
      }),
    );
  }

  /** Of those that miss no target, the cheapest of those that have run most. */
  private leaderOf<Entry extends Runner>(entries: readonly Entry[]): Entry | undefined {
    const fit = entries.filter(
      ({ observations }) => observations.length > 0 && targetsOf(this.scenario, observations)?.status !== "missed",
    );
    const ranks = fit.map((entry) => ({
      entry,
      runs: entry.observations.length,
      cost: interval(totalsOf(entry)).mean,
    }));
    return ranks.sort((a, b) => b.runs - a.runs || a.cost - b.cost)[0]?.entry;
  }

  private whyOut(entry: Runner, leader: Runner): Dropped | undefined {
    const { observations } = entry;
    if (!this.looks.includes(observations.length)) return undefined;
    const tail = TAIL / (TESTS_OF_TARGETS * this.looks.length);
    if (targetsOf(this.scenario, observations, tail)?.status === "missed") return "targets";
    const [own, lead] = [totalsOf(entry), totalsOf(leader)];
    if (lead.length < own.length) return undefined;
    const { mean, low } = pairedInterval(own, lead, this.tail);
    return low > 0 && mean > SAME * interval(lead).mean ? "cost" : undefined;
  }
}
