import type { Team } from "../../model/team.ts";
import { typicalLeg } from "../../routing/search/annealing.ts";
import type { Budget } from "../../routing/search/budget.ts";
import { resume } from "../../routing/search/change.ts";
import { setBlinking } from "../../routing/search/insertion.ts";
import { tryMoves } from "../../routing/search/local-search.ts";
import { PenaltyManager, penalties } from "../../routing/search/penalty-manager.ts";
import { tripsOf } from "../../routing/search/result.ts";
import { Snapshot, state } from "../../routing/search/solution.ts";
import type { Schedule } from "../problem.ts";
import type { Horizon } from "./horizon.ts";
import { mend } from "./initial.ts";
import { Step } from "./step.ts";

const { data, totals } = state;

/** Iterations between two looks at the budget, the temperature and the penalties. */
const ROUND = 50;
/** In typical legs. */
const TEMPERATURE = { initial: 0.7, final: 0.03 };
/** The pairs of visits whose small moves are tried for each iteration. */
const PAIRS = 40;
/** From these shares of a cooling on, the penalties are this many times higher, and then no excess is allowed. */
const STERN = { from: 0.86, factor: 20 };
const STRICT_FROM = 0.95;

/** The best solution met that keeps within the vehicles' limits. */
export class Incumbent {
  cost = Infinity;
  meetsNeeds = false;
  snapshot = new Snapshot();

  constructor(private readonly horizon: Horizon) {}

  /** The incumbents of all members of a team. */
  static shared(team: Team, own: Incumbent[], horizon: Horizon): Incumbent[] {
    if (team.size === 1) return own;
    const sent = team.allGather(own.map(({ cost, meetsNeeds, snapshot }) => ({ cost, meetsNeeds, snapshot })));
    return sent
      .flatMap((each) => each ?? [])
      .map((one) => Object.assign(new Incumbent(horizon), one, { snapshot: Snapshot.revived(one.snapshot) }));
  }

  /** Takes the solution in hand if it is better. */
  offer(): void {
    const { cost, scales } = this.horizon;
    if (totals.overloaded + totals.overdue > 0 || !(cost < this.cost - scales.costError)) return;
    this.cost = cost;
    this.meetsNeeds = this.horizon.meetsNeeds();
    this.snapshot.take();
  }

  /** This overwrites the solution in hand. */
  schedule(): Schedule {
    this.snapshot.restore();
    return { days: Array.from({ length: data.days }, (_, day) => ({ trips: tripsOf(undefined, day) })) };
  }

  /** Makes it the solution in hand. */
  resume(): void {
    resume(this.snapshot);
    new PenaltyManager().update(0, false);
    this.horizon.rebook();
  }
}

/**
 * Cools the solution in hand until the budget is spent up to `until`, and offers `best` what it meets. `warmth` is the
 * share of the full initial temperature. Trips may break their limits at a penalty, except towards the end.
 */
export function anneal(
  horizon: Horizon,
  best: Incumbent,
  budget: Budget,
  until: number,
  warmth: number,
  onRound: () => void,
): void {
  const from = budget.spent();
  const manager = new PenaltyManager();
  const step = new Step(horizon);
  const leg = typicalLeg();
  const hot = Math.max(TEMPERATURE.final, TEMPERATURE.initial * warmth);
  const onStep = (): void => {
    manager.register();
    best.offer();
  };
  let isStrict = false;
  setBlinking(true);
  for (let spent = from; spent < until; spent = budget.spent()) {
    const progress = (spent - from) / (until - from);
    const temperature = leg * hot * (TEMPERATURE.final / hot) ** progress;
    const iterations = Math.min(budget.left, ROUND);
    if (progress < STRICT_FROM) setPenalties(horizon, manager, progress);
    else if (!isStrict) mend(horizon);
    isStrict = progress >= STRICT_FROM;
    tryMoves(PAIRS * iterations, temperature);
    horizon.settleAll();
    best.offer();
    step.run(iterations, temperature, onStep);
    budget.count(iterations);
    onRound();
  }
  if (!isStrict) mend(horizon);
  best.offer();
  onRound();
}

function setPenalties({ scales }: Horizon, manager: PenaltyManager, progress: number): void {
  manager.update(progress, false);
  const factor = progress < STERN.from ? 1 : STERN.factor;
  penalties.overload = Math.min(factor * penalties.overload, scales.dearestLoad);
  penalties.overtime *= factor;
}
