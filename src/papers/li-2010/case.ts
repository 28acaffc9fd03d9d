import { meanDayProblem } from "../../engine/day-problem.ts";
import type { RoutingProblem } from "../../routing/problem.ts";
import type { Files } from "../../scenario/files.ts";
import { readScenario } from "../../scenario/read.ts";

export const CASES = ["single", "multi"] as const;
export type Trips = (typeof CASES)[number];

/** The paper's two problems. With one trip a vehicle it drops the shift and minimises distance alone. */
export async function liProblems(files: Files): Promise<Record<Trips, RoutingProblem>> {
  // By its path, so that a folder of the same name in the working directory is not taken for it.
  const multi = meanDayProblem((await readScenario(files, files.bundled("scenarios", "li-2010"))).scenario);
  const fleet = { ...multi.fleet, multiTrip: false, vehicles: Infinity, shift: Infinity, fixedCost: 0 };
  const depots = multi.depots.map((depot) => ({ ...depot, latest: Infinity }));
  return { single: { ...multi, depots, fleet }, multi };
}
