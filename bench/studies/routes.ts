import { loadPolicy, loadScenario } from "../../src/api/load.ts";
import { dayProblem } from "../../src/engine/day-problem.ts";
import type { Delivery } from "../../src/engine/policy.ts";
import { replicate, type Setup, train } from "../../src/engine/setup.ts";
import { autoRouter } from "../../src/routing/auto.ts";
import { evaluate } from "../../src/routing/evaluate.ts";
import { searchRouter } from "../../src/routing/search/index.ts";
import { cpuSeconds, spreadSites } from "./common.ts";

export interface Year {
  /** A day, on average. */
  stops: number;
  /** For each sampled day, its routing cost over that of the long search, less 1. */
  excess: number[];
}

/** Simulates a year, then routes some of its days again with far more time. */
export async function yearAgainstLongSearch(sites: number, days: number[], searchSeconds: number): Promise<Year> {
  const scenario = await loadScenario(spreadSites(sites));
  const setup: Setup = { scenario, router: autoRouter, ...(await loadPolicy("s-S")) };
  const sampled: { cost: number; deliveries: Delivery[] }[] = [];
  let stops = 0;
  replicate(setup, await train(setup), 0, {
    onDay({ record, plan }) {
      const visits = plan.trips.flatMap((trip) => trip.visits);
      stops += visits.length;
      if (!days.includes(record.day)) return;
      sampled.push({
        cost: record.routing,
        deliveries: visits.map(({ stop, delivered }) => ({ item: stop, quantity: delivered })),
      });
    },
  });
  const excess = sampled.map(({ cost, deliveries }) => {
    const { problem } = dayProblem(scenario, deliveries);
    const began = cpuSeconds();
    const solution = searchRouter.solve(problem, {
      time: { seconds: searchSeconds, elapsed: () => cpuSeconds() - began },
    });
    return cost / evaluate(problem, solution).cost - 1;
  });
  return { stops: stops / scenario.days, excess };
}
