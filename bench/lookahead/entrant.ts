import { loadPolicy } from "../../src/api/load.ts";
import type { Summary } from "../../src/engine/ledger.ts";
import { refusals, replicate, type Setup, train } from "../../src/engine/setup.ts";
import type { Observer } from "../../src/engine/simulation.ts";
import type { Scenario } from "../../src/model/scenario.ts";
import { routerNamed } from "../../src/papers/routers.ts";
import type { PolicyReference } from "../../src/study/policies.ts";
import { cpuSeconds } from "../studies/common.ts";

/** A trained policy on a scenario. */
export class Entrant {
  private constructor(
    private readonly setup: Setup,
    private readonly trained: unknown,
    readonly trainingSeconds: number,
  ) {}

  /** Undefined if the policy or the router cannot serve the scenario. */
  static async of(scenario: Scenario, reference: PolicyReference, router: string): Promise<Entrant | undefined> {
    const { policy, options } = await loadPolicy(reference);
    const setup = { scenario, policy, options, router: routerNamed(router) };
    if ((await refusals(setup)).length > 0) return undefined;
    const began = cpuSeconds();
    const trained = await train(setup);
    return new Entrant(setup, trained, cpuSeconds() - began);
  }

  static async must(scenario: Scenario, reference: string, router: string): Promise<Entrant> {
    const entrant = await Entrant.of(scenario, reference, router);
    if (!entrant) throw new Error(`${reference} with the router ${router} cannot serve ${scenario.name}.`);
    return entrant;
  }

  /** The form that lookahead chose. */
  get form(): string | undefined {
    return (this.trained as { form?: { name: string } } | undefined)?.form?.name;
  }

  /** The policy as it was trained, in a scenario that differs only in its seed or its length. */
  in(scenario: Scenario, router = this.setup.router): Entrant {
    return new Entrant({ ...this.setup, scenario, router }, this.trained, this.trainingSeconds);
  }

  run(replication: number, observer?: Observer): Summary {
    return replicate(this.setup, this.trained, replication, observer);
  }

  /** The cost a day of each of so many replications. */
  costs(count: number, first = 0): number[] {
    return Array.from({ length: count }, (_, k) => this.run(first + k).cost.total);
  }
}
