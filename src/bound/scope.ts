import { vehicleTypes } from "../model/fleet.ts";
import { hasLotSizes } from "../model/lots.ts";
import { hasTargets, type Scenario } from "../model/scenario.ts";
import { nightAllowance } from "./subproblems/item.ts";

/** The condition of the proof that the scenario fails, if any. */
export function whyNoBound(scenario: Scenario): string | undefined {
  const { dynamics, shortage, hours, items, fleet, disruptions } = scenario;
  if (items.some((item) => item.shelfLife))
    return "Goods have a shelf life. The proof needs stock that leaves a site only by being sold.";
  const mayBeFaster = disruptions?.some(({ kind, cv, factor = 1 }) => kind === "travel" && (cv || factor < 1));
  if (mayBeFaster && vehicleTypes(fleet).some((type) => type.costPerHour || type.overtime))
    return "Travel times vary and hours are paid for, so a trip may cost less than the proof assumes.";
  if (hasTargets(scenario)) {
    return "The scenario has service targets, and the proof prices shortages by stockout_cost alone. Without fill_rate and network_fill_rate there is a bound.";
  }
  if (dynamics) {
    return (
      "Demand has a trend, dated factors, a given forecast or smoothing. The proof needs days that are independent, " +
      "and that repeat from year to year."
    );
  }
  if (shortage === "emergency" && hours && items.some((item) => !item.ordering)) {
    return (
      "Vehicles take time and a shortage calls an emergency trip. A late delivery can then cost less than an early " +
      "one, and the proof needs the opposite. Without fleet.speed and durations, or with another shortage rule, there is a bound."
    );
  }
  return undefined;
}

/** What the bound is a bound on, where that is not simply the scenario's demand. */
export function noteOn({ items }: Scenario): { note?: string } {
  const replayed = items.filter(({ demand }) => demand.distribution === "trace");
  if (replayed.length === 0) return {};
  const which = replayed.length < items.length ? "Some of the demand" : "Demand";
  const note =
    `${which} is a replayed history, so this bounds the cost of that history repeated for ever, even for a planner who ` +
    "knows it in advance. It does not bound the cost of future demand, and part of any gap is the value of that foresight.";
  return { note };
}

/** The parts of the scenario that the bound leaves out, in words for a report. */
export function relaxationsOf(scenario: Scenario): string[] {
  const { fleet, hours, depots, items, shortage, crossDocking } = scenario;
  const stocked = items.filter((item) => !item.ordering);
  const types = vehicleTypes(fleet);
  const limited = [fleet, ...types, ...depots].some(({ vehicles }) => vehicles < Infinity);
  const all: [boolean, string][] = [
    [limited, "the limit on vehicles"],
    [types.length > 1, "that a trip keeps to one type of vehicle all the way"],
    [types.some((type) => type.workingDays?.includes(false)), "the days on which a type does not work"],
    [types.some((type) => type.compartments), "the walls between compartments"],
    [fleet.dimensions !== undefined, "all measures of load but the one that fills most trucks"],
    [hours !== undefined, "shifts and time windows"],
    [types.some((type) => type.break || type.overtime), "breaks and overtime"],
    [items.some((item) => item.servicePerUnit || item.release), "release times, and the time that each unit takes"],
    [types.some((type) => type.multiTrip && type.end !== undefined), "that only a vehicle's last trip ends elsewhere"],
    [hours !== undefined && stocked.length > 0, "demand that arises before a vehicle calls"],
    [nightAllowance(scenario) > 0, "one night's holding of each unit that could be delivered after midnight"],
    [types.some((type) => type.range < Infinity), "the range of a vehicle"],
    [
      types.some((type) => type.multiTrip && type.fixedCost > 0),
      "part of the fixed cost of vehicles that make several trips",
    ],
    [items.some((item) => item.leadTime > 0), "lead times"],
    [stocked.some((item) => item.demand.distribution === "trace"), "that a policy does not know a trace in advance"],
    [items.some((item) => item.returns), "either the returns or the room that deliveries take, whichever costs less"],
    [shortage === "backlog" && stocked.length < items.length, "an order's wait beyond its first day"],
    [items.some(hasLotSizes), "whole cases, and the least delivery"],
    [depots.some(({ stocks }) => stocks), "that depots can run out, and the cost of their stock"],
    [scenario.disruptions !== undefined, "disruptions"],
    [crossDocking !== undefined, "the legs between suppliers, and any shortage for lack of supply"],
  ];
  return all.flatMap(([applies, words]) => (applies ? [words] : []));
}
