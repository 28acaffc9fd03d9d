// Reads the table of disruptions.

import type { DisruptionRule } from "../../model/disruption.ts";
import { suggest } from "../../model/errors.ts";
import { typeNames, vehicleTypes } from "../../model/fleet.ts";
import type { Scenario } from "../../model/scenario.ts";
import { dayOf } from "../dynamics/dates.ts";
import type { Placed, Reading } from "../findings.ts";
import { checkedRows, givenRows } from "../row-source.ts";
import { type Columns, PRODUCT_HEADERS } from "../table/index.ts";
import { UNTIMED } from "../timed.ts";
import { type DisruptionRow, disruptionRow } from "./keys.ts";

const COLUMNS: Columns = {
  kind: { type: "text", required: true },
  name: { type: "text", synonyms: ["event", "reason"] },
  date: { type: "date", synonyms: ["from", "start", "start date"] },
  day: { type: "number" },
  to: { type: "date", synonyms: ["until", "end", "end date"] },
  days: { type: "number", synonyms: ["duration"], measure: "days" },
  chance: { type: "number", synonyms: ["probability"] },
  depot: { type: "text", synonyms: ["depot id"] },
  product: { type: "text", synonyms: PRODUCT_HEADERS },
  type: { type: "text", synonyms: ["vehicle type"] },
  vehicles: { type: "number" },
  factor: { type: "number" },
  cv: { type: "number" },
};

/** The fields that say what each kind strikes. */
const FIELDS_OF: Record<DisruptionRule["kind"], (keyof DisruptionRow)[]> = {
  depot: ["depot"],
  vehicle: ["type", "vehicles"],
  supply: ["depot", "product", "factor"],
  travel: ["factor", "cv"],
};

/** What is wrong with one row, with its remedy. */
class Fault extends Error {}

function indexAmong(names: string[], given: string | number | undefined, what: string): number | undefined {
  if (given === undefined) return undefined;
  const index = names.indexOf(String(given));
  if (index < 0) throw new Fault(`there is no ${what} "${given}". ${suggest(String(given), names)}`);
  return index;
}

function timingOf(
  row: DisruptionRow,
  start: string | undefined,
): Pick<DisruptionRule, "day" | "days" | "chance" | "cv"> {
  const { date, to, day, days, chance, cv } = row;
  const given = (["date", "day", "chance", "cv"] as const).filter((field) => row[field] !== undefined);
  if (given.length === 0) throw new Fault("it does not say when it strikes. Give date, day or chance.");
  if (given.length > 1) throw new Fault(`both ${given[0]} and ${given[1]} are given. Keep one.`);
  if (to !== undefined && (date === undefined || days !== undefined))
    throw new Fault(
      date === undefined ? "to is given without date. Give days instead." : "both to and days are given. Keep one.",
    );
  if (cv !== undefined) {
    if ((days ?? row.factor) !== undefined)
      throw new Fault("cv holds on every day. Put days and factor in another row.");
    return { cv, days: 1 };
  }
  if (date === undefined) return { ...(day === undefined ? { chance } : { day }), days: days ?? 1 };
  if (start === undefined)
    throw new Fault("date is given, but the scenario has no start. Give start, or day in place of date.");
  if (to !== undefined && to < date) throw new Fault(`to (${to}) is before date (${date}). Swap them.`);
  return { day: dayOf(date, start), days: to === undefined ? (days ?? 1) : dayOf(to, date) };
}

function vehiclesOff(
  { type: name, vehicles = 1 }: DisruptionRow,
  { fleet }: Scenario,
): Omit<DisruptionRule, "kind" | "days"> {
  const names = typeNames(fleet);
  if (name === undefined && names.length > 1) throw new Fault(`type is missing. Give one of ${names.join(", ")}.`);
  const type = indexAmong(names, name, "vehicle type") ?? 0;
  const owned = vehicleTypes(fleet)[type].vehicles;
  if (owned === Infinity)
    throw new Fault(
      "there is no limit on these vehicles, so none would be missed. Give the fleet or the type its vehicles.",
    );
  const which = names.length > 1 ? `${names[type]} ` : "";
  return { name: `${vehicles} ${which}vehicle${vehicles > 1 ? "s" : ""} off the road`, type, vehicles };
}

/** What the row strikes, under a name that says so. */
function effectOf(row: DisruptionRow, scenario: Scenario): Omit<DisruptionRule, "kind" | "days"> {
  const { depots, products, hours } = scenario;
  const { kind, factor, cv } = row;
  if (kind === "vehicle") return vehiclesOff(row, scenario);
  if (kind === "travel") {
    if (!hours) throw new Fault(`a change of travel times ${UNTIMED}`);
    if (cv === undefined && !factor)
      throw new Fault("factor is missing or 0. Give 1.5 for trips that take half as long again.");
    return cv === undefined ? { name: `travel times × ${factor}`, factor } : { name: "travel times" };
  }
  const ids = depots.map(({ id }) => id);
  const depot = indexAmong(ids, row.depot, "depot");
  const at = depot === undefined ? {} : { depot };
  if (kind === "depot")
    return {
      name: depots.length > 1 && depot === undefined ? "all depots shut" : `depot ${ids[depot ?? 0]} shut`,
      ...at,
    };
  const product = indexAmong(products, row.product, "product");
  const stocks = depots.flatMap(({ stocks: own = [] }, k) => ((depot ?? k) === k ? own : []));
  if (!stocks.some((stock) => (product ?? stock.product) === stock.product && (stock.supply > 0 || stock.reorder)))
    throw new Fault("there is no supply to cut. Give the depot a supply or a reorder_point.");
  if ((factor ?? 0) > 1)
    throw new Fault(`factor is ${factor}. Give the share of the supply that still arrives, from 0 to 1.`);
  const what = [product !== undefined && ` of ${products[product]}`, depot !== undefined && ` to ${ids[depot]}`];
  const name = `supply${what.filter(Boolean).join("")} cut${factor ? ` to ${Number((100 * factor).toFixed(1))}%` : ""}`;
  return { name, ...at, ...(product !== undefined && { product }), factor: factor ?? 0 };
}

function ruleOf(row: DisruptionRow, scenario: Scenario, start: string | undefined): DisruptionRule {
  const { kind } = row;
  if (kind === undefined) throw new Fault("kind is missing. Give depot, vehicle, supply or travel.");
  if (scenario.crossDocking) throw new Fault("cross-docks do not handle disruptions. Remove them, or the suppliers.");
  const stray = Object.values(FIELDS_OF)
    .flat()
    .find((field) => row[field] !== undefined && !FIELDS_OF[kind].includes(field));
  if (stray) throw new Fault(`${stray} means nothing for the kind ${kind}. Remove it.`);
  const effect = effectOf(row, scenario);
  return { kind, ...effect, name: String(row.name ?? effect.name), ...timingOf(row, start) };
}

/** The scenario with its disruptions. The outline gets their rows, so that it needs no other file. */
export async function withDisruptions(reading: Reading, scenario: Scenario): Promise<Scenario> {
  const { outline, findings } = reading;
  if (outline.disruptions === undefined) return scenario;
  const given = await givenRows(reading, ["disruptions"], outline.disruptions, COLUMNS);
  const rows: Placed<DisruptionRow>[] = checkedRows(reading, disruptionRow, given);
  outline.disruptions = rows.map(({ row }) => row);
  const disruptions = rows.flatMap(({ row, place, faulty }) => {
    try {
      const rule = faulty ? undefined : ruleOf(row, scenario, outline.start);
      if (rule?.day !== undefined && (rule.day > scenario.days || rule.day + rule.days <= 1))
        findings.notes.push(`${place}: it falls outside the ${scenario.days} days of the run.`);
      return rule ?? [];
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      findings.faults.push(`${place}: ${error.message}`);
      return [];
    }
  });
  return disruptions.length > 0 ? { ...scenario, disruptions } : scenario;
}
