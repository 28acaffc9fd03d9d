import {
  autoRouter,
  budgetOf,
  dayProblem,
  evaluate,
  fleetFeaturesOf,
  isConstrained,
  type Offers,
  oncePer,
  type Router,
  type Scenario,
  sum,
} from "../../src/plugin.ts";
import { isRuleOfThumb } from "../common/trials.ts";
import { siteModelsOf } from "./site-model.ts";

const MOST_ITEMS = 10;

/** Whether the items are few, and what it costs to visit some of them has nothing to do with their loads or the day. */
export const hasFewSubsets = oncePer((scenario: Scenario): boolean => {
  const { items, depots, fleet, crossDocking } = scenario;
  if (items.length > MOST_ITEMS || depots.length > 1 || crossDocking || isConstrained(scenario)) return false;
  if (fleetFeaturesOf(scenario).length > 0) return false;
  if (items.some((item) => item.ordering || item.leadTime !== items[0].leadTime)) return false;
  if (fleet.capacity === Infinity) return true;
  const most = siteModelsOf(scenario).map((model) => (model ? (model.levels - 1) * model.step : 0));
  return scenario.shortage !== "backlog" && sum(most) <= fleet.capacity;
});

const costsOf = oncePer((scenario: Scenario) =>
  oncePer((router: Router): Float64Array => {
    const costOf = (set: number): number => {
      const visits = scenario.items.flatMap((_, item) => (set & (1 << item) ? [{ item, quantity: 0 }] : []));
      const { problem } = dayProblem(scenario, visits);
      return evaluate(problem, router.solve(problem, budgetOf(scenario))).cost;
    };
    return Float64Array.from({ length: 1 << scenario.items.length }, (_, set) => (set === 0 ? 0 : costOf(set)));
  }),
);

/** The exact choice among all sets of items, bit i standing for item i, which is also call i. */
export class SubsetChoice {
  private readonly costs: Float64Array;
  private readonly worths: Float64Array;
  private onOffer = 0;

  constructor(
    scenario: Scenario,
    router: Router,
    private readonly offers: Offers,
  ) {
    this.costs = costsOf(scenario)(isRuleOfThumb(router) ? router : autoRouter);
    this.worths = new Float64Array(this.costs.length);
  }

  /** The items to visit. */
  choose(): number[] {
    const { costs, worths } = this;
    const { stops: calls, worth, dualPrices } = this.offers;
    const onOffer = calls.reduce((set, item) => set | (1 << item), 0);
    let [best, profit] = [0, 0];
    for (let set = onOffer & -onOffer; set !== 0; set = (set - onOffer) & onOffer) {
      worths[set] = worths[set & (set - 1)] + worth[(31 - Math.clz32(set & -set)) * dualPrices.length];
      if (worths[set] - costs[set] <= profit) continue;
      best = set;
      profit = worths[set] - costs[set];
    }
    this.onOffer = onOffer;
    return calls.filter((item) => best & (1 << item));
  }

  /** The least worth at which the last choice would have held the item. */
  priceOf(item: number): number {
    const { costs, worths } = this;
    const others = this.onOffer & ~(1 << item);
    let [without, within] = [0, -costs[1 << item]];
    for (let set = others; set !== 0; set = (set - 1) & others) {
      without = Math.max(without, worths[set] - costs[set]);
      within = Math.max(within, worths[set] - costs[set | (1 << item)]);
    }
    return without - within;
  }
}
