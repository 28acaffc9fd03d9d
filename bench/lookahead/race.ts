import { isRandom } from "../../policies/common/trials.ts";
import { loadScenario } from "../../src/api/load.ts";
import { average } from "../../src/model/amounts.ts";
import type { Scenario } from "../../src/model/scenario.ts";
import { routerNamed } from "../../src/papers/routers.ts";
import { halfWidth, pairedInterval } from "../../src/study/statistics.ts";
import { Entrant } from "./entrant.ts";
import { plainRound } from "./round.ts";
import type { Generated } from "./scenarios.ts";

/** The rivals do not run their stock down, so neither does lookahead. */
export const LOOKAHEAD = "lookahead:run_down=false";

/** Every built-in policy for stocked sites, at each setting that matters. The first four tune themselves. */
const RIVALS = [
  "periodic",
  "can-order",
  plainRound.name,
  "simvns:iterations=200,runs=10,stock_runs=100,refine_runs=30",
  ...[1, 0.5, 0.25, 0.1, 0.04].map((share) => `s-S:share=${share}`),
  ...["fixed-route", "fixed-partition", "zhao-1", "zhao-2"].flatMap((name) => [name, `${name}:allocation=equal`]),
  "fixed-partition:form=virtual",
  ...[0.25, 0.5, 0.75, 1].map((level) => `refill:level=${level}`),
  "direct",
  "mdp",
  "single-period",
];
const FINALISTS = 2;
/** The heat has demand of its own. */
const HEAT_REPLICATION = 1000;
/** Replications go on until the saving is surely above the tolerance, or is known to within half of it. */
const [LEAST_REPLICATIONS, MOST_REPLICATIONS, TOLERANCE] = [3, 12, 0.005];

/** What is known of one policy on one scenario. A policy that refuses the scenario has a null heat. */
export interface Standing {
  heat?: number | null;
  costs?: number[];
  trainingSeconds?: number;
  form?: string;
}

export type Records = { [policy: string]: Standing };

/** Slow sellers need longer. Steady demand needs only one run, of a length that any round of up to ten days divides. */
const DAYS: { [kind: string]: number } = { "slow-sellers": 3640, "far-cluster": 3640, steady: 2520 };

export function scenarioOf({ kind, spec }: Generated, seed?: number): Promise<Scenario> {
  const days = DAYS[kind] ?? 728;
  return loadScenario({ ...spec, days, seed: seed ?? spec.seed });
}

/** One scenario's race. It fills in `records`, and does not repeat what they already hold. */
export class Race {
  private readonly entrants = new Map<string, Entrant | undefined>();

  constructor(
    private readonly scenario: Scenario,
    private readonly records: Records,
  ) {}

  /** A short run of each rival, under the quick router `savings` where that can serve the scenario. */
  async heat(): Promise<void> {
    const short = { ...this.scenario, days: this.scenario.days / 4 };
    for (const name of RIVALS) {
      const record = this.recordOf(name);
      if (record.heat !== undefined) continue;
      const quick = RIVALS.indexOf(name) < 3 ? undefined : await Entrant.of(short, name, "savings");
      const router = this.scenario.hours ? undefined : routerNamed("savings");
      const entrant = quick ?? (await this.entrant(name))?.in(short, router);
      record.heat = entrant?.run(HEAT_REPLICATION).cost.total ?? null;
    }
  }

  /** The best of the heat, and `periodic`, against lookahead. */
  async final(): Promise<void> {
    const { records } = this;
    const ranked = RIVALS.filter((name) => records[name].heat).sort(
      (a, b) => Number(records[a].heat) - Number(records[b].heat),
    );
    for (const name of new Set([...ranked.slice(0, FINALISTS), "periodic", LOOKAHEAD])) {
      await this.replicate(name, isRandom(this.scenario) ? LEAST_REPLICATIONS : 1);
    }
    for (let count = LEAST_REPLICATIONS + 1; count <= MOST_REPLICATIONS; count++) {
      const { rival, saving, error } = resultOf(records);
      if (saving - error > -TOLERANCE || error < TOLERANCE / 2) return;
      for (const name of [rival, LOOKAHEAD]) await this.replicate(name, count);
    }
  }

  private async replicate(name: string, count: number): Promise<void> {
    const record = this.recordOf(name);
    const known = record.costs ?? [];
    if (known.length >= count) return;
    const entrant = (await this.entrant(name)) as Entrant;
    record.costs = [...known, ...entrant.costs(count - known.length, known.length)];
    record.trainingSeconds = entrant.trainingSeconds;
    record.form = entrant.form;
  }

  private async entrant(name: string): Promise<Entrant | undefined> {
    const reference = name === plainRound.name ? plainRound : name;
    if (!this.entrants.has(name)) this.entrants.set(name, await Entrant.of(this.scenario, reference, "auto"));
    return this.entrants.get(name);
  }

  private recordOf(name: string): Standing {
    this.records[name] ??= {};
    return this.records[name];
  }
}

/** The finalist on which lookahead saves least, that saving as a share, and the half width of its 95% interval. */
export function resultOf(records: Records): { rival: string; saving: number; error: number } {
  const ours = records[LOOKAHEAD].costs ?? [];
  const results = RIVALS.flatMap((rival) => {
    const theirs = records[rival]?.costs?.slice(0, ours.length);
    if (!theirs) return [];
    const saved = pairedInterval(theirs, ours);
    return [{ rival, saving: saved.mean / average(theirs), error: halfWidth(saved) / average(theirs) }];
  });
  return results.reduce((a, b) => (b.saving < a.saving ? b : a));
}
