import type { Costs } from "../../engine/ledger.ts";
import { replicate, train } from "../../engine/setup.ts";
import { average } from "../../model/amounts.ts";
import type { Scenario } from "../../model/scenario.ts";
import type { Task } from "../../study/executor.ts";
import type { Host } from "../../study/host.ts";
import { readPolicy } from "../../study/policies.ts";
import type { GivenOptions } from "../../study/policy-options.ts";
import { presortedSavings } from "./router.ts";

export interface CellInput {
  scenario: Scenario;
  /** The uniform levels to price. */
  levels: readonly number[];
  replications: number;
  /** The options of simvns. */
  search: GivenOptions;
}

/** A policy's costs over the whole horizon, on evaluation demand. */
export interface Priced {
  mean: Costs;
  /** For each replication. */
  totals: number[];
}

export interface CellOutput {
  uniform: Priced[];
  singlePeriod: Priced;
  simvns: Priced;
}

export default {
  name: "gruler-cell",
  async run({ scenario, levels, replications, search }: CellInput, host: Host): Promise<CellOutput> {
    const router = presortedSavings(scenario);
    const price = async (name: string, given: GivenOptions = {}): Promise<Priced> => {
      const { policy, options } = await readPolicy(host, { policy: name, options: given });
      const setup = { scenario, policy, options, router };
      const trained = await train(setup);
      const runs = Array.from({ length: replications }, (_, k) => replicate(setup, trained, k).cost);
      const over = (part: Exclude<keyof Costs, "waste">): number[] => runs.map((cost) => scenario.days * cost[part]);
      const parts = (["total", "holding", "stockout", "routing"] as const).map((part) => [part, average(over(part))]);
      return { mean: Object.fromEntries(parts), totals: over("total") };
    };
    const uniform: Priced[] = [];
    for (const level of levels) uniform.push(await price("refill", { level }));
    return { uniform, singlePeriod: await price("single-period"), simvns: await price("simvns", search) };
  },
} satisfies Task<CellInput, CellOutput>;
