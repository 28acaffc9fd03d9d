import { definePolicy, exceeds, positionLimit, type Scenario, type State, unsupported } from "../src/plugin.ts";
import { LEVELS, refillQuantity, whyNoRefill } from "./refill/matrix.ts";
import { type RouteCosts, routeCostsOf } from "./refill/route-costs.ts";
import { periodCost } from "./single-period/stock-costs.ts";

/** What one level would send to an item, and the expected holding and shortage cost that follows. */
interface Choice {
  quantity: number;
  cost: number;
}

/** For each item, a choice for each level. */
function choicesOn(scenario: Scenario, { day, position, room, open, present }: State): Choice[][] {
  return scenario.items.map((item, i) => {
    if (item.ordering || !open[i]) return LEVELS.map(() => ({ quantity: open[i] ? room[i] : 0, cost: 0 }));
    const costAt = periodCost(scenario, item, day, present[i] === 1);
    const limit = positionLimit(item);
    const nothing = { quantity: 0, cost: costAt(position[i]) };
    return LEVELS.map((level) => {
      const quantity = refillQuantity(level * limit, position[i]);
      return quantity > 0 ? { quantity, cost: costAt(position[i] + quantity) } : nothing;
    });
  });
}

function loadsOf(chosen: Choice[]): Float64Array {
  const loads = new Float64Array(chosen.length);
  for (let item = 0; item < chosen.length; item++) loads[item] = chosen[item].quantity;
  return loads;
}

/** The cheapest of the plans that give every site one level, and the plan in which each ignores the cost of routes. */
function firstPlan(choices: Choice[][], routes: RouteCosts): Choice[] {
  const plans = LEVELS.map((_, level) => choices.map((own) => own[level]));
  plans.push(choices.map((own) => own.reduce((best, choice) => (choice.cost < best.cost ? choice : best))));
  const costs = plans.map((plan) => plan.reduce((total, { cost }) => total + cost, routes.of(loadsOf(plan))));
  return plans[costs.indexOf(Math.min(...costs))];
}

/** Changes one site's level at a time, until a whole round of the sites brings no gain. */
function descend(choices: Choice[][], chosen: Choice[], routes: RouteCosts): Float64Array {
  const loads = loadsOf(chosen);
  let routing = routes.of(loads);
  for (let item = 0, unchanged = 0; unchanged < chosen.length; item = (item + 1) % chosen.length, unchanged++) {
    for (const choice of choices[item]) {
      const { quantity, cost } = chosen[item];
      if (choice.cost - cost >= routes.mostSaved(item, quantity, choice.quantity)) continue;
      loads[item] = choice.quantity;
      const rerouted = routes.of(loads);
      if (exceeds(routing + cost, rerouted + choice.cost)) [chosen[item], routing, unchanged] = [choice, rerouted, 0];
      else loads[item] = quantity;
    }
  }
  return loads;
}

export default definePolicy<object>({
  name: "single-period",
  description:
    "The baseline of Gruler et al. (2020): each morning, the refill levels that cost least that day, whatever follows.",
  options: {},
  refuses: ({ scenario }) => unsupported(scenario) ?? whyNoRefill(scenario),
  create: ({ scenario }) => ({
    decide(state) {
      const routes = routeCostsOf(scenario);
      const choices = choicesOn(scenario, state);
      const loads = descend(choices, firstPlan(choices, routes), routes);
      return { deliveries: [...loads].flatMap((quantity, item) => (quantity > 0 ? [{ item, quantity }] : [])) };
    },
  }),
});
