import { meanLoad, networkOf, tripsFor } from "../../engine/day-problem.ts";
import { tripLength } from "../../routing/evaluate.ts";
import { readScenario } from "../../scenario/read.ts";
import type { SiteRow } from "../../scenario/schema.ts";
import { checkSettings, runStudy } from "../../study/compare.ts";
import type { Executor } from "../../study/executor.ts";
import type { Host } from "../../study/host.ts";
import type { Interval } from "../../study/statistics.ts";
import { planStudy, type StudyGroup } from "../../study/study.ts";
import { routerNamed } from "../routers.ts";
import { CHANGES, POLICIES } from "./case.ts";

export const TOURS = ["nearest-neighbour", "exact"] as const;
export type Tours = (typeof TOURS)[number];

export interface ZhaoStudy {
  /** The daily cost after so many of the changes; undefined if its cell failed. */
  cost(policy: string, tours: Tours, changes: number): Interval | undefined;
  /** The length of the tour of all ten customers. */
  fullTour: Record<Tours, number>;
  failures: string[];
}

export async function zhaoStudy(
  host: Host,
  executor: Executor,
  seed: number,
  replications: number,
): Promise<ZhaoStudy> {
  checkSettings({ replications });
  const { scenario, resolved } = await readScenario(host, host.bundled("scenarios", "zhao-2014"), { seed });
  const groups: StudyGroup[] = [];
  for (let changes = 0; changes <= CHANGES.length; changes++) {
    const sites = (resolved.sites as SiteRow[]).map((row) => {
      const change = CHANGES.slice(0, changes).find(({ site }) => site === row.id);
      return change ? { ...row, demand_mean: change.mean } : row;
    });
    const policies = changes === 0 ? Object.values(POLICIES) : [POLICIES.fixedTask, POLICIES.twoTask];
    groups.push(
      ...(await planStudy(host, { scenario: { ...resolved, sites }, policies, vary: { router: TOURS } })).groups,
    );
  }
  const { comparison } = await runStudy({ groups, notes: [], files: [] }, { replications, bound: false }, executor);
  const everyone = scenario.items.map((_, item) => meanLoad(scenario, item));
  const tourBy = (tours: Tours): number =>
    tripLength(networkOf(scenario), tripsFor(scenario, routerNamed(tours), everyone)[0]);
  return {
    cost(policy, tours, changes) {
      const group = TOURS.length * changes + TOURS.indexOf(tours);
      return comparison.results.find((result) => result.group === group && result.policy === policy)?.cost.total;
    },
    fullTour: { "nearest-neighbour": tourBy("nearest-neighbour"), exact: tourBy("exact") },
    failures: comparison.failures,
  };
}
