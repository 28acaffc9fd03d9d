import type { Dynamics } from "../../model/dynamics.ts";
import type { Scenario } from "../../model/scenario.ts";

/** The scenario with dynamics that change nothing, unless it has some, so that it can be forecast like any other. */
export function forecastable(scenario: Scenario): Scenario & { dynamics: Dynamics } {
  const blank = { trend: 0, factors: {}, given: {}, past: [] };
  const dynamics = scenario.dynamics ?? { items: scenario.items.map(() => blank), smoothing: undefined, learns: true };
  return { ...scenario, dynamics };
}
