// Other readings of the tabu search of Li, Da and He (2010), each the best of the paper's 10 runs of 100 iterations:
//   node dist/bench/readings/li-2010.js

import { sum } from "../../src/model/amounts.ts";
import { below, type Random, stream } from "../../src/model/random.ts";
import { host } from "../../src/node/host.ts";
import { makeNetwork } from "../../src/papers/common/network.ts";
import { sweep } from "../../src/papers/common/sweep.ts";
import { cutIntoTrips, Tour } from "../../src/papers/common/tour.ts";
import { liProblems } from "../../src/papers/li-2010/case.ts";
import { Assignment } from "../../src/papers/li-2010/tabu/assignment.ts";
import { NEIGHBOURHOODS } from "../../src/papers/li-2010/tabu/neighbourhoods.ts";
import { type Neighbourhood, type Plan, TabuSearch } from "../../src/papers/li-2010/tabu/search.ts";
import { fixed } from "../../src/report/format.ts";
import { saveReadings } from "./table.ts";

const SEEDS = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10];
/** The paper's lower bounds on the fleet, with one trip a vehicle and with several. */
const FLEET = { single: 9, multi: 5 };

const problems = await liProblems(host);
const [single, network] = [makeNetwork(problems.single), makeNetwork(problems.multi)];
const shortestSweep = sweep(network, problems.multi.distances);
const byAngle = shortestSweep.flatMap((tour) => tour.stops());
const lengthOf = (tours: Tour[]): number => sum(tours.map((tour) => tour.length));

function sweepFrom(order: number[], first: number): Tour[] {
  const trips = cutIntoTrips(network, [...order.slice(first), ...order.slice(0, first)], Infinity);
  return trips.map((stops) => new Tour(network, stops));
}

/** Goes on with each neighbourhood for as long as it improves the current plan. */
class Descending extends TabuSearch {
  protected override step(neighbourhood: Neighbourhood): void {
    do super.step(neighbourhood);
    while (this.bestMove(neighbourhood) && this.cutoff < this.penalty * this.current.overtime - 1e-9);
  }
}

/** The two moves of a restart are drawn from their neighbourhoods, and are not the best in them. */
class RandomRestart extends TabuSearch {
  /** During a restart, the moves seen so far. */
  private seen: number | undefined;

  protected override perturb(neighbourhood: Neighbourhood): void {
    this.seen = 0;
    this.step(neighbourhood);
    this.seen = undefined;
  }

  override prefers(...move: Parameters<TabuSearch["prefers"]>): boolean {
    if (this.seen === undefined) return super.prefers(...move);
    return this.tours[move[1]].count > 0 && below(this.budget.random, ++this.seen) === 0;
  }
}

/** The last 20 plans are tabu, and are known by their lengths. */
class TabuPlans extends TabuSearch {
  private lengths: number[] = [];

  protected override step(neighbourhood: Neighbourhood): void {
    this.lengths = [...this.lengths.slice(-19), this.current.length];
    super.step(neighbourhood);
  }

  override prefers(first: number, second: number, added: number, firstTime: number, secondTime: number): boolean {
    const tabu = this.lengths.some((length) => Math.abs(length - this.current.length - added) < 1e-7);
    return super.prefers(first, second, added, firstTime, secondTime, tabu);
  }
}

function withTenure(least: number, most: number): typeof TabuSearch {
  return class extends TabuSearch {
    protected override readonly tenure = { least, most };
  };
}

interface Reading {
  Search?: typeof TabuSearch;
  sequence?: readonly Neighbourhood[];
  start?: (random: Random) => Tour[];
  /** Whether single trips beyond the ninth are penalised as overtime is. */
  capped?: boolean;
}

const kinds = [...new Set(NEIGHBOURHOODS)];
const union: Neighbourhood = (...pair) => {
  for (const kind of kinds) kind(...pair);
};
const clockwise = byAngle.map((_, k) => sweepFrom(byAngle.toReversed(), k)).sort((a, b) => lengthOf(a) - lengthOf(b));

const READINGS: Record<string, Reading> = {
  ours: {},
  "an iteration is the one best move of all four kinds": { sequence: [union] },
  "each kind of move repeats while it improves": { Search: Descending },
  "the sweep runs clockwise": { start: () => clockwise[0] },
  "the sweep starts at a random customer": { start: (random) => sweepFrom(byAngle, below(random, byAngle.length)) },
  "a restart makes two random moves": { Search: RandomRestart },
  "the last 20 plans are tabu, and no arcs": { Search: TabuPlans },
  "arcs are tabu for 15 to 45 moves": { Search: withTenure(15, 45) },
  "arcs are tabu for 30 to 90 moves": { Search: withTenure(30, 90) },
  "single trips are held to 9 vehicles": { capped: true },
};

function run({ Search = TabuSearch, sequence = NEIGHBOURHOODS, start, capped }: Reading, seed: number): Plan[] {
  const budget = { iterations: 100, random: stream(seed, "tabu"), expired: () => false };
  let shortest = new Search(network, start?.(budget.random) ?? shortestSweep, budget).run(sequence);
  if (capped) shortest = new Search(single, shortest.tours, budget, new Assignment(single, FLEET.single)).run(sequence);
  return [shortest, new Search(network, shortest.tours, budget, new Assignment(network, FLEET.multi)).run(sequence)];
}

const rows = Object.entries(READINGS).map(([name, reading]) => {
  const runs = SEEDS.map((seed) => run(reading, seed));
  const [one, several] = [0, 1].map((phase) => {
    const feasible = runs.map((plans) => plans[phase]).filter(({ overtime }) => overtime === 0);
    return feasible.sort((a, b) => a.length - b.length).at(0);
  });
  const km = (plan: Plan | undefined): string => (plan ? fixed(plan.length) : "-");
  return [name, String(one?.tours.length ?? "-"), km(one), km(several)];
});
saveReadings(
  "li-2010",
  ["reading", "vehicles, single trips", "km, single trips", "km, 5 vehicles"],
  [["published", "9", "919.2", "940.7"], ...rows],
);
