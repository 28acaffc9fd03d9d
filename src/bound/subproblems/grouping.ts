import { isCounted } from "../../demand/demand.ts";
import { demandVariance, meanDemand } from "../../demand/items.ts";
import { between } from "../../model/distances.ts";
import type { Item, Scenario } from "../../model/scenario.ts";
import { GroupProgram } from "./group.ts";
import { isFree } from "./item.ts";
import { boundModel, cycleLength, type Span, spanAt } from "./model.ts";
import { partition } from "./partition.ts";
import type { GroupPrices, GroupSolution } from "./prices.ts";

/** Items that are run together, so that the bound sees how seldom they are all due on the same day. */
export interface Group {
  items: number[];
  /** Guides the search for prices, and proves nothing. */
  solve(prices: GroupPrices): GroupSolution;
  /** A proven lower bound on what they cost a day in the long run. */
  leastCost(prices: GroupPrices): number;
}

export interface GroupBudget {
  members: number;
  /** For each member, the joint states of a group in the search and in the proof. */
  searchStates: number;
  proofStates: number;
}

/** A grid loses little if its step is under the deviation of a day's demand, within these numbers of levels. */
const [FEWEST_LEVELS, MOST_LEVELS] = [12, 80];
/** A grid finer than this many times the need gains next to nothing. */
const FINEST = 2;
/** Under so many states, it costs little to iterate until the last digits settle. */
const SMALL_TABLE = 1000;
/** A fourth member gains less than a grid loses, unless there are this many times the states that are needed. */
const FOURTH_MEMBER = 4;

/** Whether the item can be run in a group: it holds stock, needs deliveries, and repeats within a week. */
export function mayJoin(scenario: Scenario, item: Item): boolean {
  return !item.ordering && !isFree(scenario, item) && [1, 7].includes(cycleLength(item));
}

/** Chooses the groups of a scenario, and their grids. */
export class Grouping {
  private readonly spans: Span[];
  /** For each item, the levels that it needs; `Infinity` if it cannot join a group. */
  private readonly needs: number[];

  /** `costs` are about what each item costs a day, apart from its unit price. */
  constructor(
    private readonly scenario: Scenario,
    costs: readonly number[],
  ) {
    this.spans = scenario.items.map((item, i) => spanAt(scenario, item, costs[i]));
    this.needs = scenario.items.map((item, i) => {
      if (!mayJoin(scenario, item)) return Infinity;
      const width = this.spans[i].top + this.spans[i].depth;
      const sd = Math.sqrt(demandVariance(item));
      const levels = Math.min(MOST_LEVELS, Math.max(FEWEST_LEVELS, width / sd));
      // Small counts are lumpy, and need a level for each.
      return 1 + (isCounted(item.demand) && (sd < 2 || width < levels) ? width : levels);
    });
  }

  /** Groups of two or more neighbours, whose states fit the budget. */
  groups(budget: GroupBudget): Group[] {
    const eligible = [...this.needs.keys()].filter((i) => this.needs[i] < Infinity);
    const fits = (members: number[]): boolean =>
      members.length <= budget.members &&
      this.statesOf(members) * (members.length > 3 ? FOURTH_MEMBER : 1) <= members.length * budget.proofStates;
    const parts = partition(eligible, (a, b) => this.apart(a, b), fits);
    return parts.filter(({ length }) => length > 1).map((members) => this.group(members, budget));
  }

  private group(items: number[], { searchStates, proofStates }: GroupBudget): Group {
    const coarse = this.program(items, searchStates, 40);
    // Value iteration settles in a few times the days that a delivery lasts.
    const lasts = Math.max(...items.map((i) => this.spans[i].top / meanDemand(this.scenario.items[i])));
    const mostDays = Math.min(400, Math.max(60, 6 * lasts));
    return {
      items,
      solve: (prices) => coarse.solve(prices, { tolerance: 1e-3, mostDays }),
      leastCost: (prices) => {
        coarse.leastCost(prices, { tolerance: 1e-3, mostDays });
        const fine = this.program(items, proofStates, 200).startFrom(coarse);
        const small = fine.states < SMALL_TABLE;
        return fine.leastCost(prices, { tolerance: small ? 1e-5 : 2e-3, mostDays: small ? 2 * mostDays : mostDays });
      },
    };
  }

  /** Two sites gain most from a shared trip if they are near each other and far from the depot. */
  private apart(first: number, second: number): number {
    const { items, distances } = this.scenario;
    const [a, b] = [items[first], items[second]];
    const gap = between(distances, a.place, b.place) + between(distances, b.place, a.place);
    // A missing road counts as a very long one.
    return Math.min(gap, Number.MAX_VALUE ** 0.5) / (a.roundTripCost + b.roundTripCost || 1);
  }

  /** A site that may be absent doubles the work on each state. */
  private statesOf(members: readonly number[]): number {
    const { items } = this.scenario;
    const unsure = new Set(members.filter((i) => items[i].presence < 1).map((i) => items[i].site));
    return members.reduce((states, i) => states * this.needs[i], 2 ** unsure.size);
  }

  /** The members' grids are refined or coarsened alike, to so many states for each member. */
  private program(members: readonly number[], states: number, mostLevels: number): GroupProgram {
    const { scenario, needs, spans } = this;
    const factor = ((members.length * states) / this.statesOf(members)) ** (1 / members.length);
    const items = members.map((i) => scenario.items[i]);
    const levels = members.map((i) => Math.min(mostLevels, Math.max(4, Math.min(FINEST, factor) * needs[i] - 1)));
    const models = items.map((item, k) => boundModel(scenario, item, levels[k], spans[members[k]]));
    return new GroupProgram(items, models);
  }
}
