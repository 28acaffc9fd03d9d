import type { DayPlan } from "../../engine/day-plan.ts";
import type { DepotDay } from "../../engine/depots.ts";
import { Planner, type Planning } from "../../engine/planner.ts";
import type { Decision, State } from "../../engine/policy.ts";
import { Stocks } from "../../engine/stocks.ts";
import { exceeds } from "../../model/amounts.ts";
import type { Disruption } from "../../model/disruption.ts";
import type { Scenario } from "../../model/scenario.ts";
import { agesOf } from "../../scenario/stock/ages.ts";
import type { Today } from "../../scenario/stock/read.ts";
import { someOf } from "../../scenario/table/cells.ts";

/** One morning's outcome. Each array has an entry for each item. */
export interface Decided {
  plan: DayPlan;
  delivered: Float64Array;
  /** Decided today, for after the item's lead time. */
  ordered: Float64Array;
  waiting: Float64Array;
  /** `arriving[k]` goes out k days after tomorrow, today's orders included. */
  arriving: Float64Array[];
  /** This morning's, where goods can spoil. */
  ages: Float64Array[] | undefined;
  /** After loading, where depots hold stock. */
  depots: DepotDay[] | undefined;
  disruptions: readonly Disruption[];
  notes: string[];
}

/** What was to go out today: the decision, or after a lead time the goods that are due and fit the site. */
function dueToday({ items }: Scenario, today: Today, { room, open }: State, { deliveries }: Decision): Float64Array {
  const listed = new Map<number, number>();
  for (const { item, quantity } of deliveries) listed.set(item, (listed.get(item) ?? 0) + quantity);
  return Float64Array.from(items, ({ leadTime, capacity, ordering }, i) => {
    if (leadTime > 0) return Math.min(today.arriving[0][i], capacity - today.stock[i]);
    return open[i] ? (listed.get(i) ?? (ordering ? room[i] : 0)) : 0;
  });
}

/** Runs the simulator's own review of a morning, on the given state in place of a simulated one. */
export function decideOn(
  planning: Planning,
  today: Today,
  day: number,
  disruptions: readonly Disruption[] = [],
): Decided {
  const { scenario, decider } = planning;
  const { items } = scenario;
  const asked: [State, Decision][] = [];
  const decide = (state: State): Decision => {
    const decision = decider.decide(state);
    asked.push([state, decision]);
    return decision;
  };
  const stocks = new Stocks(scenario, today.order);
  const aged = today.rows?.map((row, i) => agesOf(row, items[i], today.stock[i]));
  const ages = aged?.map((own) => own.ages);
  stocks.reset(today.stock, ages);
  stocks.depots?.all.forEach((held, k) => void Object.assign(held, structuredClone(today.depots?.[k])));
  stocks.depots?.open(disruptions);
  stocks.returns.set(today.returns);
  const planner = new Planner({ ...planning, decider: { decide } }, stocks, {
    demand: today.order,
    present: today.present,
  });
  for (const [days, quantities] of today.arriving.entries()) {
    for (const [item, quantity] of quantities.entries()) if (quantity > 0) planner.bookings.add(item, quantity, days);
  }
  planner.disruptions = disruptions;
  const plan = planner.planFor(day);
  const { arriving } = planner.bookings;
  const delivered = new Float64Array(items.length);
  for (const { visits } of plan.trips) for (const visit of visits) delivered[visit.stop] += visit.delivered;
  const waiting = dueToday(scenario, today, ...asked[0]).map((due, i) =>
    exceeds(due, delivered[i]) ? due - delivered[i] : 0,
  );
  const ordered = Float64Array.from(items, ({ leadTime }, i) => (leadTime > 0 ? arriving[leadTime - 1][i] : 0));
  const guessed = items.flatMap(({ id }, i) => (aged?.[i].isGuess ? id : []));
  const notes =
    guessed.length > 0
      ? [
          `Stock without an age is taken to have come yesterday, at ${someOf(guessed, 4)}. Give what came 2 days ago under age_2, and so on.`,
        ]
      : [];
  return { plan, delivered, ordered, waiting, arriving, ages, depots: stocks.depots?.all, disruptions, notes };
}
