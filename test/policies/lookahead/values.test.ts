import { describe, expect, it } from "vitest";
import { Outlook } from "../../../policies/lookahead/outlook.ts";
import { valuesAt } from "../../../policies/lookahead/prices.ts";
import { loadScenario } from "../../../src/api/load.ts";
import { oneSite } from "../../scenarios.ts";
import { morningWith, pricesOf } from "./support.ts";

const VALUES = [0, 1, 1, 3];
const WEEK = [1, 2, 1, 0, 1, 2, 1];
const [CAPACITY, HOLDING, STOCKOUT, ROUND_TRIP, PRESENCE] = [9, 0.3, 4, 6, 0.7];
const PRICES = pricesOf({ visit: [0.5, 2, 5], unit: 0.2 });

/** Every price, quantity and demand to the last day, by plain recursion. Tuesdays and Sundays are closed. */
function bruteForce(shortage, days, factorOn) {
  const known = new Map();
  const afterDelivery = (day, level, present) => {
    let total = 0;
    for (const value of VALUES) {
      const left = level - (present ? value * factorOn(day) : 0);
      const short = shortage === "emergency" ? ROUND_TRIP * (left < 0) : STOCKOUT * Math.max(0, -left);
      total +=
        HOLDING * Math.max(0, left) + short + morning(day + 1, shortage === "backlog" ? left : Math.max(0, left));
    }
    return total / VALUES.length;
  };
  const given = (day, stock, present) => {
    let delivering = Infinity;
    for (let level = stock + 1; level <= CAPACITY && ![1, 6].includes((day - 1) % 7); level++) {
      delivering = Math.min(delivering, PRICES.unit * (level - stock) + afterDelivery(day, level, present));
    }
    const waiting = afterDelivery(day, stock, present);
    return PRICES.visit.reduce((total, price) => total + Math.min(waiting, price + delivering), 0) / 3;
  };
  const morning = (day, stock) => {
    if (day > days) return 0;
    const key = `${day} ${stock}`;
    if (!known.has(key)) known.set(key, PRESENCE * given(day, stock, true) + (1 - PRESENCE) * given(day, stock, false));
    return known.get(key);
  };
  return afterDelivery;
}

async function outlookFor(shortage, days, season) {
  const site = {
    distribution: "empirical",
    demand_mean: undefined,
    demand_values: VALUES,
    capacity: CAPACITY,
    holding_cost: HOLDING,
    stockout_cost: STOCKOUT,
    presence: PRESENCE,
    delivery_days: ["mon", "wed", "thu", "fri", "sat"],
  };
  const scenario = await loadScenario(oneSite(site, { days, shortage, demand: { weekday: WEEK, season } }));
  return { scenario, outlook: new Outlook(valuesAt(scenario, [PRICES], days)[0]) };
}

function expectWorths({ scenario, outlook }, afterDelivery, days, digits) {
  for (const day of days) {
    for (const present of [0, 1]) {
      for (let stock = 0; stock < CAPACITY; stock += 2) {
        outlook.read({ ...morningWith(scenario, [stock]), day, present: [present] });
        for (let level = stock + 1; level <= CAPACITY; level++) {
          const saved = afterDelivery(day, stock, present) - afterDelivery(day, level, present);
          expect(outlook.worth(level - stock)).toBeCloseTo(saved, digits);
        }
      }
    }
  }
}

describe.each(["lost", "backlog", "emergency"])(
  "the worth of a delivery equals brute force, under the rule %s",
  (rule) => {
    const weekly = (day) => WEEK[(day - 1) % 7];
    it("as a short run ends", async () => {
      expectWorths(await outlookFor(rule, 8, [1]), bruteForce(rule, 8, weekly), [1, 3, 6, 8], 6);
    });
    it("far from the end", async () => {
      expectWorths(await outlookFor(rule, 1000, [1]), bruteForce(rule, 35, weekly), [1, 4, 6], 2);
    });
    it("before and after demand doubles in February", async () => {
      const season = [1, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2];
      const seasonal = (day) => weekly(day) * (day > 31 ? 2 : 1);
      expectWorths(await outlookFor(rule, 1000, season), bruteForce(rule, 55, seasonal), [29, 31, 33], 2);
    });
  },
);

it("counts no worth in the demand that a late vehicle misses", async () => {
  const site = { distribution: "constant", demand_mean: 12, holding_cost: 0, capacity: 12 };
  const scenario = await loadScenario(oneSite(site, { days: 1 }));
  const outlook = new Outlook(valuesAt(scenario, [pricesOf({ lateness: 0.25 })], 1)[0]);
  outlook.read(morningWith(scenario, [0]));
  expect(outlook.worth(12)).toBeCloseTo(10 * 12 * 0.75, 6);
});
