import type { Budget } from "./budget.ts";
import { resume } from "./change.ts";
import { coolingSchedule, within } from "./cooling-schedule.ts";
import { setBlinking } from "./insertion.ts";
import { restartMoves, tryMoves } from "./local-search.ts";
import { forbidExcess, PenaltyManager, penalties } from "./penalty-manager.ts";
import { type Snapshot, state } from "./solution.ts";
import { step } from "./step.ts";

const { data, current, totals } = state;

/** Iterations between two looks at the budget, the temperature and the penalties. */
const ROUND = 50;
/**
 * Early on, an optional stop is worth this many typical legs more than its prize, falling to none at this progress.
 * Trips that do not pay while they are still poor would otherwise be dropped for good.
 */
const CREDIT = { legs: 1, until: 0.6 };
/** Small moves run this much warmer. */
const MOVE_FACTOR = 1.2;
/** Without small moves, a brief search runs this much warmer throughout. */
const BRIEF_FACTOR = 1.4;

/**
 * Cools the solution in hand until the budget is spent up to `until`, and notes the best met. `heat` is the share of
 * the full initial temperature to start with. Towards the end no excess is allowed, and the last stretch polishes the best solution.
 */
export function anneal(best: Snapshot, budget: Budget, until: number, heat: number): void {
  const from = budget.spent();
  const penaltyManager = new PenaltyManager();
  const leg = typicalLeg() * (budget.isBrief ? BRIEF_FACTOR : 1);
  const schedule = coolingSchedule();
  // A large solution is seldom free of excess, or at its best, everywhere at once: so it must settle sooner, and colder.
  const lenientUntil = within(0.5, 1.1 - data.stops / 500, 0.9);
  const final = within(schedule.coldest, 2.4 / data.stops, 0.04);
  const initial = Math.max(final, schedule.initial * heat);
  const credit = data.hasPrizes && data.siftsByTime ? CREDIT.legs * leg * Math.min(1, heat) : 0;
  let polishing = false;
  setBlinking(true);
  restartMoves();
  for (let spent = from; spent < until; spent = budget.spent()) {
    const passed = (spent - from) / (until - from);
    // The search gathers pace as it is compiled, so the work done grows about as the square of the time.
    const progress = budget.isBrief ? passed * passed : passed;
    const temperature = leg * initial * (final / initial) ** progress;
    penalties.unserved = credit * Math.max(0, 1 - progress / CREDIT.until);
    if (progress > lenientUntil) forbidExcess();
    else if (!penaltyManager.update(progress, best.totals.unserved === 0)) resume(best);
    if (!polishing && progress > Math.max(0.87, (1 + lenientUntil) / 2)) {
      polishing = true;
      resume(best);
    }
    const iterations = Math.min(budget.left, ROUND);
    const moving = budget.isBrief ? 0 : Math.floor(schedule.shareOfMoves(progress) * iterations);
    if (moving > 0) tryMoves(moving * schedule.pairs, temperature * MOVE_FACTOR);
    ruinAndRecreate(iterations - moving, temperature, best, penaltyManager);
    budget.count(iterations);
  }
  penalties.unserved = 0;
}

export function record(best: Snapshot): void {
  if (totals.overloaded === 0 && totals.overdue === 0 && totals.beats(best.totals)) best.take();
}

function ruinAndRecreate(steps: number, temperature: number, best: Snapshot, penaltyManager: PenaltyManager): void {
  for (let left = steps - 1; left >= 0; left--) {
    step(temperature);
    penaltyManager.register();
    // A large solution takes longer to copy than a step takes.
    if (left === 0 || data.stops < 1500) record(best);
  }
}

/** The mean cost of a leg. */
export function typicalLeg(): number {
  let cost = 0;
  let legs = 0;
  for (let trip = 0; trip < totals.slots; trip++) {
    cost += current.cost[trip];
    legs += current.size[trip] + 1;
  }
  return cost / legs || data.rate;
}
