import type { Trip } from "../problem.ts";
import { anneal } from "./annealing.ts";
import type { Budget } from "./budget.ts";
import { crossover } from "./crossover.ts";
import { data } from "./data.ts";
import { initialSolution } from "./initial.ts";
import { Population } from "./population.ts";
import type { Snapshot } from "./solution.ts";

/** Its size grows with the budget, of which its first members have this share between them. */
const POPULATION = { least: 3, most: 12, share: 0.3 };
/**
 * Where stops lie in tight clusters, no cooling undoes the way that savings pairs the clusters off. So where only
 * distance and load count, all but the first member start from cheapest insertion, and this much hotter.
 */
const RESTART_HEAT = 2.5;
/** The cooling of one offspring: its iterations for each stop, its least share of the budget, and its heat. */
const OFFSPRING = { perStop: 80, leastShare: 0.004, heat: 0.35 };
/** The share of arcs in which members must differ when breeding begins. It falls to 0. */
const DIVERSITY = 0.2;
/** In iterations for each stop. With fewer, more heat would undo the first solution to no gain. */
const FULL_HEAT_FROM = 100;

/**
 * Spends the budget, from the first solution. One cooling is the best use of a small budget. A large one goes to a
 * hybrid genetic search (Vidal et al., 2012), in which a short cooling educates each offspring.
 */
export function geneticSearch(first: Snapshot, given: Trip[] | undefined, budget: Budget): Snapshot {
  const size = Math.min(POPULATION.most, Math.floor(Math.sqrt((1.25 * budget.perStop()) / data.stops)));
  if (size < POPULATION.least) {
    anneal(first, budget, 1, Math.sqrt(Math.min(1, budget.perStop() / FULL_HEAT_FROM)));
    return first;
  }
  const population = initialPopulation(size, first, given, budget);
  for (let spent = budget.spent(); spent < 1; spent = budget.spent()) {
    const [mother, father] = population.selectParents();
    const offspring = initialSolution(crossover(mother, father));
    const share = Math.max(OFFSPRING.perStop / budget.perStop(), OFFSPRING.leastShare);
    anneal(offspring, budget, spent + 1.5 * share > 1 ? 1 : spent + share, OFFSPRING.heat);
    population.add(offspring, (DIVERSITY * (1 - spent)) / (1 - POPULATION.share));
  }
  return population.best;
}

/** Separate coolings, which end in different local optima. */
function initialPopulation(size: number, first: Snapshot, given: Trip[] | undefined, budget: Budget): Population {
  const population = new Population(size);
  for (let k = 1; k <= size && (k === 1 || budget.spent() < POPULATION.share); k++) {
    const restart = k > 1 && given === undefined && data.isPlain;
    const member = k === 1 ? first : initialSolution(restart ? [] : given);
    anneal(member, budget, (POPULATION.share * k) / size, restart ? RESTART_HEAT : 1);
    population.add(member, 0);
  }
  return population;
}
