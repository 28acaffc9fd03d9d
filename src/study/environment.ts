import { withoutFuture } from "../demand/items.ts";
import type { Costs } from "../engine/ledger.ts";
import type { Decision, State } from "../engine/policy.ts";
import { Simulation } from "../engine/simulation.ts";
import { InputError, RunError } from "../model/errors.ts";
import type { Scenario } from "../model/scenario.ts";
import type { Router } from "../routing/router.ts";

/** What a day has led to. */
export interface Step {
  /** The next morning. It is a copy, which may be kept. */
  state: State;
  /** The costs of the day that has ended; all 0 in a warm-up. */
  cost: Costs;
  /** Whether that was the last day. */
  done: boolean;
}

/** The simulator a day at a time, for a caller that makes the decisions itself, as in reinforcement learning. */
export interface Environment {
  /** As a policy sees it. */
  scenario: Scenario;
  /** Starts again, and gives the first morning. The demand is that of this replication of a comparison with this seed. */
  reset(seed?: number, replication?: number): State;
  /** Carries out one day's decision. An impossible one throws, and ends the episode. */
  step(decision: Decision): Step;
}

const NO_COST: Costs = { total: 0, holding: 0, stockout: 0, routing: 0 };

export function environmentOf(given: Scenario, router: Router): Environment {
  let scenario = given;
  let simulation: Simulation | undefined;
  let today: Decision;
  let cost: Costs;
  const spoils = given.items.some((item) => item.shelfLife);
  return {
    scenario: structuredClone(withoutFuture(given)),
    reset(seed = given.seed, replication = 0): State {
      for (const [name, value] of Object.entries({ seed, replication })) {
        if (!Number.isInteger(value) || value < 0)
          throw new InputError(`The ${name} is ${value}. Give a whole number, 0 or more.`);
      }
      // The router draws on the scenario's seed too.
      if (seed !== scenario.seed) scenario = { ...given, seed };
      simulation = new Simulation({
        scenario,
        router,
        decider: { decide: () => today },
        policyName: "environment",
        streams: { seed, replication, use: "evaluation" },
        observer: {
          onDay({ record: { total, holding, stockout, routing, waste } }): void {
            cost = { total, holding, stockout, routing, ...(spoils && { waste }) };
          },
        },
      });
      return structuredClone(simulation.nextMorning());
    },
    step(decision): Step {
      const running = simulation;
      if (!running) throw new RunError("No episode is under way. Call reset first.");
      [simulation, today, cost] = [undefined, decision, { ...NO_COST, ...(spoils && { waste: 0 }) }];
      const done = !running.advance(1);
      if (!done) simulation = running;
      return { state: structuredClone(running.nextMorning()), cost, done };
    },
  };
}
