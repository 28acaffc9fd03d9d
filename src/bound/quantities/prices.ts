import { average } from "../../model/amounts.ts";
import { unitsHeld } from "../../model/fleet.ts";
import type { DualPrices, Relaxation } from "../lagrangian.ts";
import { type Proof, proofOf } from "../proof.ts";
import { linearPrograms } from "../solver.ts";
import { mayJoin } from "../subproblems/grouping.ts";
import { legsOf, withDetours } from "../transport/legs.ts";
import { hasOneCapacity } from "../transport/loads.ts";
import { ColumnGeneration } from "./column-generation.ts";
import { Labelling } from "./labelling.ts";
import { PriceSchedule } from "./schedule.ts";

/** On longer trips this gains under 2% and takes far longer. */
const MOST_STOPS = 6;
/** The steps of load in a usual delivery, and the fewest in a truckload. */
const [STEPS_A_STOP, FEWEST_STEPS] = [5, 16];

/**
 * A bound from prices that depend on the quantity delivered. In the flow relaxation a trip can collect from many
 * sites and unload at one, so the prices must stay low. That matters only where a truck holds a few deliveries, so
 * elsewhere this is not tried. `linear` are the best prices of the usual kind.
 */
export async function proveByQuantity(relaxation: Relaxation, linear: DualPrices): Promise<Proof | undefined> {
  const { setting } = relaxation;
  const { scenario, subproblems, rates } = setting;
  const { items, fleet } = scenario;
  const capacity = unitsHeld(fleet, {});
  if (!items.every((item) => mayJoin(scenario, item)) || !hasOneCapacity(fleet) || capacity === Infinity)
    return undefined;
  const usual = items.map((item, i) => {
    const prices = relaxation.pricesOf(linear, i);
    // The price of a visit is often 0 where that of a unit covers the trip.
    const { units, visits } = subproblems[i]({ ...prices, visit: Math.max(prices.visit, item.roundTripCost / 8) });
    return Math.min(capacity, units / visits || capacity);
  });
  const stops = capacity / average(usual);
  const money = average(usual.map((units, i) => linear.visit[i] + units * linear.unit[i]));
  if (stops > MOST_STOPS || money === 0) return undefined;
  const steps = Math.max(FEWEST_STEPS, Math.round(STEPS_A_STOP * stops));
  const grid = { steps, step: capacity / steps };
  const schedules = usual.map((units, i) => new PriceSchedule(setting, i, grid, units));
  const start = schedules.map(({ bends }, i) =>
    Float64Array.from(bends, (bend) =>
      bend === steps ? linear.unit[i] * capacity : linear.visit[i] / (bends.length - 1),
    ),
  );
  const labelling = new Labelling(withDetours(legsOf(scenario, rates.types)), steps);
  const withProgram = await linearPrograms();
  const heights = withProgram((model) =>
    new ColumnGeneration(schedules, labelling, money, model).maximise(start, stops),
  );
  const shares = schedules.map((schedule, i) => {
    const { unit, options } = schedule.pricesAt(heights[i]);
    const parts = schedule.bends.slice(0, -1).map((bend, k) => ({ units: bend * grid.step, price: heights[i][k] }));
    return {
      item: items[i].id,
      dayPrice: options[0].charge,
      visitPrice: parts.reduce((total, { price }) => total + price, 0),
      unitPrice: unit[0],
      quantityPrices: parts.filter(({ price }) => price > 0),
      cost: schedule.leastCost(heights[i]),
    };
  });
  return proofOf(shares, setting.adjustment);
}
