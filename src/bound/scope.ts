import type { Scenario } from "../model/scenario.ts";

/** The condition of the proof that the scenario fails, if any. */
export function whyNoBound({ shortage, hours, items }: Scenario): string | undefined {
  if (shortage === "emergency" && hours && items.some((item) => !item.ordering)) {
    return (
      "Vehicles take time and a shortage calls an emergency trip. A late delivery can then cost less than an early " +
      "one, and the proof needs the opposite. Without fleet.speed and durations, or with another shortage rule, there is a bound."
    );
  }
  return undefined;
}

/** The parts of the scenario that the bound leaves out, in words for a report. */
export function relaxationsOf({ fleet, hours, depots, items, shortage, crossDocking }: Scenario): string[] {
  const stocked = items.filter((item) => !item.ordering);
  const limited = [fleet, ...depots].some(({ vehicles }) => vehicles < Infinity);
  const all: [boolean, string][] = [
    [limited, "the limit on vehicles"],
    [hours !== undefined, "shifts and time windows"],
    [hours !== undefined && stocked.length > 0, "demand that arises before a vehicle calls"],
    [fleet.range < Infinity, "the range of a vehicle"],
    [fleet.multiTrip && fleet.fixedCost > 0, "part of the fixed cost of vehicles that make several trips"],
    [items.some((item) => item.leadTime > 0), "lead times"],
    [stocked.some((item) => item.demand.distribution === "trace"), "that a policy does not know a trace in advance"],
    [items.some((item) => item.returns), "returns"],
    [shortage === "backlog" && stocked.length < items.length, "an order's wait beyond its first day"],
    [
      crossDocking !== undefined,
      "limits of supply, and what collection costs over full trucks from the nearest supplier",
    ],
  ];
  return all.flatMap(([applies, words]) => (applies ? [words] : []));
}
