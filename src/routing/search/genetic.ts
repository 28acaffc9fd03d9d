import { broadcast, type Team } from "../../model/team.ts";
import type { Trip } from "../problem.ts";
import { anneal } from "./annealing.ts";
import type { Budget } from "./budget.ts";
import { resume } from "./change.ts";
import type { CompiledCooling, Scope } from "./compiled/cooling.ts";
import { bestOfBoth, crossover } from "./crossover.ts";
import { data } from "./data.ts";
import { initialSolution } from "./initial.ts";
import { type Member, Population } from "./population.ts";
import { randomInt } from "./random.ts";
import { tripsOf } from "./result.ts";
import { Snapshot } from "./solution.ts";

/** Its size grows with the budget, of which its first members have this share between them. */
const POPULATION = { least: 3, most: 12, share: 0.3 };
/**
 * Where stops lie in tight clusters, no cooling undoes the way that savings pairs the clusters off. So where only
 * distance and load count, all but the first member start from cheapest insertion, and this much hotter.
 */
const RESTART_HEAT = 2.5;
/** The cooling of one offspring: the stops that the kernel takes, iterations for each, least share of the budget, and heat. */
const OFFSPRING = { stops: 200, perStop: 80, leastShare: 0.004, heat: 0.35 };
/** The share of arcs in which members must differ when breeding begins. It falls to 0. */
const DIVERSITY = 0.2;
/** In iterations for each stop. With fewer, more heat would undo the first solution to no gain. */
const FULL_HEAT_FROM = { plain: 100, kernel: 25 };

/** What a search works with. */
export interface Means {
  budget: Budget;
  compiled: CompiledCooling | undefined;
  team: Team;
}

/**
 * Spends the budget, from the first solution. One cooling is the best use of a small budget. A large one goes to a
 * hybrid genetic search (Vidal et al., 2012), in which a short cooling educates each offspring. The members of a team
 * each make their own solutions, and keep one population between them.
 */
export function geneticSearch(first: Snapshot, given: Trip[] | undefined, means: Means): Snapshot {
  const { budget, team } = means;
  const perStop = team.size * broadcast(team, budget.perStop());
  const fits = Math.sqrt((1.25 * perStop) / data.stops);
  if (fits < POPULATION.least) return singleCooling(first, means);
  const count = Math.ceil(Math.min(POPULATION.most, Math.floor(fits)) / team.size);
  const population = new Population(count * team.size);
  for (const member of shared(team, initialMembers(count, first, given, means))) population.add(member, 0);
  const begun = budget.spent();
  // All members stop together, since they may go on to another search.
  for (let spent = begun; !team.allGather(spent >= 1).includes(true); spent = budget.spent()) {
    const [mother, father] = population.selectParents();
    const brood = team.allGather({ mother: mother.solution.totals.cost, child: offspring(mother, father, means) });
    const diversity = (DIVERSITY * (1 - spent)) / (1 - begun);
    for (const child of withSiblingsJoined(brood)) population.add(child, diversity);
  }
  return population.best;
}

function cool({ budget, compiled }: Means, best: Snapshot, until: number, heat: number, scope: Scope = {}): Snapshot {
  const cooled = (scope.focus || best.totals.missing === 0) && compiled?.cool(best, budget, until, heat, scope);
  if (!cooled) anneal(best, budget, until, heat);
  return cooled || best;
}

function singleCooling(first: Snapshot, means: Means): Snapshot {
  const { budget, compiled, team } = means;
  const heat = Math.sqrt(Math.min(1, budget.perStop() / FULL_HEAT_FROM[compiled ? "kernel" : "plain"]));
  if (team.size === 1) return cool(means, first, 1, heat);
  // From one start, all members take the same way through the cooling.
  const [best, inHand] = broadcast(team, [first, new Snapshot()]).map(Snapshot.revived);
  resume(inHand);
  return shared(team, [cool(means, best, 1, heat, { team })]).reduce(joined);
}

/** Separate coolings, which end in different local optima. */
function initialMembers(count: number, first: Snapshot, given: Trip[] | undefined, means: Means): Snapshot[] {
  const members: Snapshot[] = [];
  for (let k = 1; k <= count && (k === 1 || means.budget.spent() < POPULATION.share); k++) {
    const restart = (k > 1 || means.team.rank > 0) && given === undefined && data.isPlain;
    const member = k === 1 && !restart ? first : initialSolution(restart ? [] : given);
    members.push(cool(means, member, (POPULATION.share * k) / count, restart ? RESTART_HEAT : 1));
  }
  return members;
}

function offspring({ trips: mother }: Member, { trips: father }: Member, means: Means): Snapshot {
  const { budget, compiled, team } = means;
  const spent = budget.spent();
  const focus = { centre: randomInt(data.stops), stops: Math.min(data.stops, compiled ? OFFSPRING.stops : Infinity) };
  const crossed = initialSolution(mother === father ? mother : crossover(mother, father, focus));
  const needed = (OFFSPRING.perStop * focus.stops) / data.stops / budget.perStop();
  const share = Math.max(needed, OFFSPRING.leastShare * team.size);
  const cooled = cool(means, crossed, spent + 1.5 * share > 1 ? 1 : spent + share, OFFSPRING.heat, { focus });
  const mixed = bestOfBoth(mother, tripsOf(cooled));
  return mixed ? initialSolution(mixed) : cooled;
}

/** The solutions of all members. */
function shared(team: Team, own: Snapshot[]): Snapshot[] {
  return team.allGather(own).flatMap((solutions) => solutions?.map(Snapshot.revived) ?? []);
}

/** Children of one mother, known by her cost, would displace each other, and one's gain would be lost. */
function withSiblingsJoined(brood: ({ mother: number; child: Snapshot } | undefined)[]): Snapshot[] {
  const byMother = new Map<number, Snapshot>();
  for (const { mother, child } of brood.filter((born) => born !== undefined)) {
    const [sibling, own] = [byMother.get(mother), Snapshot.revived(child)];
    byMother.set(mother, sibling ? joined(sibling, own) : own);
  }
  return [...byMother.values()];
}

/** At least as good as either. */
function joined(one: Snapshot, other: Snapshot): Snapshot {
  const mixed = bestOfBoth(tripsOf(one), tripsOf(other));
  const all = [one, other, ...(mixed ? [initialSolution(mixed)] : [])];
  return all.reduce((a, b) => (b.totals.beats(a.totals) ? b : a));
}
