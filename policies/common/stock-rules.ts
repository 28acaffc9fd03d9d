import {
  aboveDeadStock,
  type Context,
  type Decider,
  daysToCover,
  expectedWaste,
  hasLotSizes,
  isCounted,
  oncePer,
  type Policy,
  type Scenario,
  type State,
  sum,
} from "../../src/plugin.ts";
import { inLots } from "./lots.ts";

/** Expected waste leaves positions with fractions, so goods that spoil and are sold by the piece come in cases of one. */
const asPoliciesSee = oncePer((real: Scenario): Scenario => {
  const scenario = aboveDeadStock(real);
  const inPieces = scenario.items.map((item) => Boolean(item.shelfLife) && !item.caseSize && isCounted(item.demand));
  if (!inPieces.includes(true)) return scenario;
  return { ...scenario, items: scenario.items.map((item, i) => (inPieces[i] ? { ...item, caseSize: 1 } : item)) };
});

/** The evenings whose expected waste a position leaves out: those before the last day that today's decision must cover. */
export function eveningsCounted({ items, calendar }: Scenario, { day }: State, item: number): number {
  return items[item].leadTime + daysToCover(items[item], calendar, day) - 1;
}

/** The decider, for a state in which stock counts dead stock and what will spoil, and for deliveries in whole lots. */
function adapted(scenario: Scenario, decider: Decider): Decider {
  const { items } = scenario;
  const changed = items.flatMap((item, i) => (item.deadStock || item.shelfLife ? [i] : []));
  const hasLots = items.some(hasLotSizes);
  if (changed.length === 0 && !hasLots) return decider;
  return {
    decide(real) {
      const state = { ...real, stock: real.stock.slice(), position: real.position.slice() };
      for (const i of changed) {
        const dead = items[i].deadStock ?? 0;
        const waste = sum(expectedWaste(scenario, real, i).slice(0, eveningsCounted(scenario, real, i)));
        state.stock[i] -= dead;
        state.position[i] -= dead + waste;
      }
      const decision = decider.decide(state);
      return hasLots ? inLots(scenario, state, decision) : decision;
    },
  };
}

/**
 * The policy, made to honour dead stock, shelf life and lot sizes. It sees only what can be sold: levels count from the dead
 * stock, and positions leave out expected waste. Its quantities are then rounded to lots. `viewOf` may change more.
 */
export function withStockRules<Given, Trained>(
  policy: Policy<Given, Trained>,
  viewOf: (scenario: Scenario) => Scenario = (scenario) => scenario,
): Policy<Given, Trained> {
  const seen = <Own extends Context<Given>>(context: Own): Own => {
    const scenario = viewOf(asPoliciesSee(context.scenario));
    const trial: Context["trial"] = (decider, given) => context.trial(adapted(scenario, decider), given);
    return { ...context, scenario, trial };
  };
  const seeing = <Own extends Context<Given>, Result>(
    hook?: (context: Own) => Result,
  ): ((context: Own) => Result) | undefined => hook && ((context) => hook(seen(context)));
  return {
    ...policy,
    refuses: seeing(policy.refuses),
    train: seeing(policy.train),
    retrain: seeing(policy.retrain),
    create(given): Decider {
      const context = seen(given);
      return adapted(context.scenario, policy.create(context));
    },
    sheets: seeing(policy.sheets),
    notes: seeing(policy.notes),
  };
}
