import { type Decider, oncePer, type Router, type Scenario } from "../../src/plugin.ts";
import { type CanOrderLevels, canOrderDecider } from "../can-order/levels.ts";
import { ScheduleDecider } from "../periodic/decider.ts";
import type { Schedule } from "../periodic/schedule.ts";
import { LookaheadDecider } from "./decider.ts";
import { type Sharing, sharingDepots } from "./depots.ts";
import { HorizonDecider } from "./horizon.ts";
import { valuesAt } from "./prices.ts";
import type { SitePrices } from "./recursion.ts";
import type { Area } from "./rounds.ts";

/** The forms that the policy may take, each with what the result says of it. */
export const FORMS = {
  prices: "each day's visits are chosen by their worth, at prices learned for each site",
  rounds: "a calendar of rounds, which each morning's stock brings forward, puts off or changes",
  horizon: "each morning the visits, quantities and routes of the next seven days are planned together",
  periodic: "the fixed calendar of the policy periodic",
  "can-order": "the (s, c, S) levels of the policy can-order",
};

export type FormName = keyof typeof FORMS;

/** One way of deciding, as plain data. A simple rule has prices too: to judge it by, and to run its stock down. */
export interface Form {
  name: FormName;
  /** For each item. */
  prices: SitePrices[];
  areas?: Area[];
  /** Where depots hold stock. By default it is the way that suits their supply. */
  sharing?: Sharing;
  rule?: { schedule: Schedule } | { levels: CanOrderLevels };
}

export interface Driving {
  scenario: Scenario;
  router: Router;
  /** The day towards which stock is run down; `Infinity` for none. */
  lastDay: number;
  /** Iterations of search for each call on the day's first plan. */
  effort: number;
  /** In training the plan's own routes stand in for those of a router that searches. */
  training?: boolean;
}

/** Replications and trials share their value functions. */
const valuesOf = oncePer((_prices: SitePrices[]) =>
  oncePer((_scenario: Scenario) => new Map<number, ReturnType<typeof valuesAt>>()),
);

/** The decider that follows the form's prices, whatever its rule. */
export function byPrices({ prices, areas }: Form, driving: Driving): LookaheadDecider {
  const { scenario, lastDay } = driving;
  const known = valuesOf(prices)(scenario);
  const values = known.get(lastDay) ?? valuesAt(scenario, prices, lastDay);
  known.set(lastDay, values);
  return new LookaheadDecider({ ...driving, values, areas });
}

export function deciderOf(form: Form, priced: LookaheadDecider, driving: Driving): Decider {
  return sharingDepots(driving.scenario, ownDecider(form, priced, driving), form.sharing);
}

/** A simple rule gives way to `priced` for about the last two deliveries of the run. */
function ownDecider({ name, rule }: Form, priced: LookaheadDecider, driving: Driving): Decider {
  const { scenario, router, lastDay, effort } = driving;
  if (name === "horizon") return new HorizonDecider(scenario, priced, lastDay, effort);
  if (!rule) return priced;
  const simple =
    "schedule" in rule ? new ScheduleDecider(scenario, router, rule.schedule) : canOrderDecider(scenario, rule.levels);
  const cycles = priced.outlooks.flatMap((own) =>
    own ? [own.model.item.leadTime + own.model.lot / own.model.mean] : [],
  );
  const lastByRule = lastDay - 2 * cycles.sort((a, b) => a - b)[cycles.length >> 1];
  return { decide: (state) => (state.day > lastByRule && scenario.days > SHORT_RUN ? priced : simple).decide(state) };
}

/** A run this short is trained on as it is, from its own first stock to its own end. */
export const SHORT_RUN = 42;
