import { type PackedScenario, unpack } from "../cell.ts";
import type { Task } from "../executor.ts";
import type { Group } from "../results.ts";

type Found = Omit<Group, "vary">;

export default {
  name: "bound",
  async run(scenario: PackedScenario): Promise<Found> {
    const { lowerBound } = await import("../../bound/lower-bound.ts");
    const found = await lowerBound(await unpack(scenario), { effort: "quick" });
    return found.bound === null ? { bound: null, whyNoBound: found.reason } : { bound: found.bound };
  },
} satisfies Task<PackedScenario, Found>;
