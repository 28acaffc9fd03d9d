import type { Bound } from "../bound/lower-bound.ts";
import { host } from "../node/host.ts";
import { readRequested, type ScenarioRequest } from "../study/study.ts";

/** A long-run daily cost that no policy can beat, or why there is none. */
export async function bound(request: Pick<ScenarioRequest, "scenario" | "set">): Promise<Bound> {
  const { lowerBound } = await import("../bound/lower-bound.ts");
  return lowerBound((await readRequested(host, request)).scenario);
}
