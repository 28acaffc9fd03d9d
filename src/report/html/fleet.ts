// The vehicle types of a scenario, and how much a run used each.

import { average, sum } from "../../model/amounts.ts";
import { WEEKDAYS } from "../../model/calendar.ts";
import { type Fleet, typeNames, type VehicleType, vehicleTypes } from "../../model/fleet.ts";
import type { Scenario } from "../../model/scenario.ts";
import { clock } from "../../study/plan/when.ts";
import type { Sample } from "../../study/sample.ts";
import { type TextTable, table } from "../document.ts";
import { counted, fixed, percent } from "../format.ts";
import { note, tableMarkup } from "./blocks.ts";
import type { Content } from "./markup.ts";

function plain(value: number): string {
  return value.toLocaleString("en-US", { maximumSignificantDigits: 6 });
}

function joined(parts: (string | false | 0 | undefined)[]): string {
  return parts.filter(Boolean).join("; ");
}

/** What a vehicle holds, in words. */
export function loadText(
  { dimensions = [] }: Fleet,
  { capacity, capacities = [], compartments, unmetered }: VehicleType,
): string {
  return joined([
    capacity < (compartments ? sum(compartments) : Infinity) && plain(capacity),
    compartments && `${compartments.map(plain).join(" + ")}${unmetered ? ", unmetered" : ""}`,
    ...capacities.map((limit, k) => limit < Infinity && `${dimensions[k]} ${plain(limit)}`),
  ]);
}

function costText({ standingCost, fixedCost, tripCost, costPerDistance, costPerHour, overtime }: VehicleType): string {
  return joined([
    standingCost && `${plain(standingCost)} every day`,
    fixedCost && `${plain(fixedCost)} a day used`,
    tripCost && `${plain(tripCost)} a trip`,
    costPerDistance && `${plain(costPerDistance)} a unit of distance`,
    costPerHour && `${plain(costPerHour)} an hour`,
    overtime && `${plain(overtime.costPerHour)} more after ${plain(overtime.after)} h`,
  ]);
}

function workText(
  { hours, depots }: Scenario,
  { earliest, latest, shift, break: rest, workingDays, depot, end }: VehicleType,
): string {
  return joined([
    depot !== undefined && `from ${depots[depot].id}`,
    workingDays && WEEKDAYS.filter((_, day) => workingDays[day]).join(" "),
    hours && `${clock(earliest ?? hours.start)} to ${clock(latest ?? hours.end)}`,
    shift < Infinity && `at most ${plain(shift)} h`,
    rest && `a break of ${plain(rest.duration)} h after ${plain(rest.after)} h of driving`,
    end !== undefined && "does not return",
  ]);
}

/** Undefined for a fleet that lists no types. */
export function typesTable(scenario: Scenario): TextTable | undefined {
  const { fleet } = scenario;
  if (!fleet.types && fleet.name === undefined) return undefined;
  const rows = vehicleTypes(fleet).map((type, k) => [
    typeNames(fleet)[k],
    type.vehicles < Infinity ? fixed(type.vehicles, 0) : "hired",
    loadText(fleet, type) || "no limit",
    costText(type),
    workText(scenario, type),
  ]);
  return table(["type", "vehicles", "load", "costs", "work"], rows);
}

export function useOfTypes({ fleet }: Scenario, { vehiclesOut }: Sample): Content {
  if (!vehiclesOut) return note("This run has no vehicle types.");
  const rows = vehicleTypes(fleet).map(({ vehicles }, k) => {
    const out = vehiclesOut.map((day) => day[k]);
    const share = (holds: (count: number) => boolean): string => percent(out.filter(holds).length / out.length, 0);
    const isOwned = vehicles > 0 && vehicles < Infinity;
    return [
      typeNames(fleet)[k],
      vehicles < Infinity ? fixed(vehicles, 0) : "hired",
      fixed(average(out), 2),
      fixed(Math.max(...out), 0),
      share((count) => count > 0),
      isOwned ? share((count) => count >= vehicles) : "-",
    ];
  });
  return [
    tableMarkup(table(["type", "vehicles", "out a day, mean", "most", "days with any out", "days with all out"], rows)),
    note(`Over ${counted(vehiclesOut.length, "day")}, those without work included.`),
  ];
}
