import { isOwn, type Team } from "../../model/team.ts";
import type { Budget } from "../../routing/search/budget.ts";
import { data } from "../../routing/search/data.ts";
import { NONE } from "../../routing/search/memory.ts";
import { chance, randomInt } from "../../routing/search/random.ts";
import type { Schedule } from "../problem.ts";
import { anneal, Incumbent } from "./annealing.ts";
import type { Horizon } from "./horizon.ts";
import { construct } from "./initial.ts";

/** The starts have this share of the budget between them. Their number grows as the root of the iterations for each visit. */
const STARTS = { share: 0.45, perRoot: 1.7, least: 4, most: 100 };
/** Before this share of a time limit is spent, the search is still being compiled, and its pace says little. */
const PACE_KNOWN_FROM = 0.1;
/** The chance that a start after the first keeps off one day. */
const AVOIDING = 0.6;
/** Each later stage takes the best one in so many, and cools it again from this share of the full temperature. */
const STAGE = { oneIn: 3, warmth: 0.5 };
/** In iterations for each stop. With fewer, the full temperature would undo a given schedule to no gain. */
const FULL_HEAT_FROM = 100;

/**
 * Spends the budget, and returns the best solution. Which days carry the routes is settled early in a cooling, and no
 * small change undoes it. So many short coolings are raced by successive halving: each stage gives the best few of them
 * a longer one. `onRound` gets the least feasible cost so far. The members of a team share out each stage.
 */
export function race(
  horizon: Horizon,
  budget: Budget,
  start: Schedule | undefined,
  onRound: (cost: number) => void,
  team: Team,
): Incumbent {
  let least = Infinity;
  const cool = (incumbent: Incumbent, until: number, warmth: number): void => {
    anneal(horizon, incumbent, budget, until, warmth, () => {
      if (incumbent.meetsNeeds) least = Math.min(least, incumbent.cost);
      onRound(least);
    });
  };
  let field: Incumbent[] = [];
  do {
    const isFirst = field.length === 0;
    construct(horizon, isFirst ? start : undefined, !isFirst && chance(AVOIDING) ? randomInt(data.days) : NONE);
    const starts = startsFor(budget);
    const until = starts > 1 || !isFirst ? budget.spent() + STARTS.share / Math.max(STARTS.least, starts) : 1;
    const warmth = isFirst && start ? Math.sqrt(Math.min(1, budget.perStop() / FULL_HEAT_FROM)) : 1;
    field.push(new Incumbent(horizon));
    cool(field[field.length - 1], Math.min(1, until), warmth);
  } while (budget.spent() < STARTS.share && (budget.spent() < PACE_KNOWN_FROM || startsFor(budget) > 1));
  field = Incumbent.shared(team, field, horizon);
  for (let stages = stagesFor(field.length); stages > 0; stages--) {
    const kept = stages > 1 ? Math.ceil(field.length / STAGE.oneIn) : 1;
    const ranked = field.sort(byCost).slice(0, kept);
    // The best go round again, so that no member is idle.
    const turns = Array.from({ length: team.size * Math.ceil(kept / team.size) }, (_, k) => ranked[k % kept]);
    const own = [...new Set(turns.filter((_, k) => isOwn(team, k)))];
    const from = budget.spent();
    for (const [k, incumbent] of own.entries()) {
      if (budget.spent() >= 1) break;
      incumbent.resume();
      cool(incumbent, from + ((1 - from) * (k + 1)) / own.length / stages, STAGE.warmth);
    }
    field = Incumbent.shared(team, own, horizon);
  }
  return field.sort(byCost)[0];
}

const byCost = (a: Incumbent, b: Incumbent): number => a.cost - b.cost;

/** One cooling is the best use of a small budget. */
function startsFor(budget: Budget): number {
  const starts = Math.floor(STARTS.perRoot * Math.sqrt(budget.perStop() / data.days));
  return starts < STARTS.least ? 1 : Math.min(starts, STARTS.most);
}

function stagesFor(starts: number): number {
  return Math.max(1, Math.round(Math.log(starts) / Math.log(STAGE.oneIn)));
}
