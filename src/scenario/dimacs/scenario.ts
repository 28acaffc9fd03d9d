import { between } from "../../model/distances.ts";
import type { Stock, Supply } from "../../planning/problem.ts";
import type { ScenarioSpec } from "../schema.ts";
import { parseDimacs } from "./instance.ts";

/** Whether the text begins as an instance of the DIMACS inventory routing challenge does: with four whole numbers. */
export function isDimacs(text: string): boolean {
  return /^\s*\d+(?:[ \t]+\d+){3}[ \t]*\r?\n\s*\d/.test(text);
}

/**
 * The instance as a scenario, in which a feasible plan costs what the challenge says. The challenge forbids a shortage, so
 * a unit short costs more than a trip of its own to the furthest site and holding it throughout.
 */
export function dimacsScenario(path: string, text: string): ScenarioSpec {
  const { network, days, needs, supply } = parseDimacs(path, text);
  const { distances, depots, stops, fleet } = network;
  const stocks = needs as Stock[];
  const at = (place: number): { x?: number; y?: number } =>
    distances.kind === "matrix" ? {} : { x: distances.x[place], y: distances.y[place] };
  const dearest = stops.reduce(
    (most, { place }, k) => Math.max(most, 2 * between(distances, 0, place) + days * stocks[k].holdingCost),
    0,
  );
  const { initial, production, holdingCost } = supply as Supply;
  return {
    days,
    rounding: "nearest",
    shortage: "lost",
    demand: { distribution: "constant" },
    fleet: { capacity: fleet.capacity, vehicles: fleet.vehicles },
    depot: { id: depots[0].id, ...at(0), initial_stock: initial, supply: production, holding_cost: holdingCost },
    sites: stops.map(({ id, place }, k) => ({
      id,
      ...at(place),
      demand_mean: stocks[k].demand[0],
      initial_stock: stocks[k].initial,
      capacity: stocks[k].capacity,
      dead_stock: stocks[k].minimum,
      holding_cost: stocks[k].holdingCost,
      stockout_cost: Math.ceil(dearest) + 1,
    })),
  };
}
