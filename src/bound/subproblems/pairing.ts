import { between } from "../../model/distances.ts";
import type { Item, Scenario } from "../../model/scenario.ts";
import { DAY_WORK, isFree, USUAL_DAYS } from "./item.ts";
import { cycleLength } from "./model.ts";
import { PairProgram } from "./pair.ts";
import type { PairPrices, PairSolution } from "./prices.ts";

/** Two items that are run together, so that the bound sees how seldom both are due on the same day. */
export interface Pair {
  items: [number, number];
  /** Guides the search for prices, and proves nothing. */
  solve(prices: PairPrices): PairSolution;
  /** A proven lower bound on what the two cost a day in the long run. */
  leastCost(prices: PairPrices): number;
}

/** Under this many levels an item, the grid loses more than a pair gains. */
const FEWEST_LEVELS = 15;
/** The search solves each pair about so many times, each from the last values. */
const SEARCH_SOLUTIONS = 4;

/** The levels an item at which a pair can be solved in so many multiplications. */
function levelsWithin(work: number, members: Item[]): number {
  const cases = members.reduce((count, { presence }) => count * (presence < 1 ? 2 : 1), 1);
  const days = USUAL_DAYS / (members.some((item) => cycleLength(item) > 1) ? 1 : 2);
  let levels = 1;
  while (2 * days * cases * levels ** 2 * (DAY_WORK + levels) < work) levels++;
  return levels;
}

/** Neighbours, the nearest first, among the stocked items that repeat within a week. Each pair has `work` twice over. */
export function pairsOf(scenario: Scenario, work: number): Pair[] {
  const { items, distances } = scenario;
  const left = new Set(
    [...items.keys()].filter(
      (i) => !items[i].ordering && !isFree(scenario, items[i]) && [1, 7].includes(cycleLength(items[i])),
    ),
  );
  // Two sites gain most from a shared trip if they are near each other and far from the depot.
  const apart = (pair: [number, number]): number => {
    const [a, b] = pair.map((item) => items[item]);
    const gap = between(distances, a.place, b.place) + between(distances, b.place, a.place);
    return gap / (a.roundTripCost + b.roundTripCost || 1);
  };
  const candidates = [...left].flatMap((a) => [...left].filter((b) => a < b).map((b): [number, number] => [a, b]));
  const pairs: Pair[] = [];
  for (const chosen of candidates.sort((x, y) => apart(x) - apart(y))) {
    const members = chosen.map((item) => items[item]);
    const levels = levelsWithin(work / SEARCH_SOLUTIONS, members);
    if (levels < FEWEST_LEVELS || !chosen.every((item) => left.has(item))) continue;
    for (const item of chosen) left.delete(item);
    const on = (mostLevels: number): PairProgram => new PairProgram(scenario, members, mostLevels);
    const coarse = on(Math.min(levels, 30));
    pairs.push({
      items: chosen,
      solve: (prices) => coarse.solve(prices, { tolerance: 1e-5, mostDays: 2 * USUAL_DAYS }),
      leastCost: (prices) =>
        on(levelsWithin(work, members)).leastCost(prices, { tolerance: 1e-6, mostDays: 3 * USUAL_DAYS }),
    });
  }
  return pairs;
}
