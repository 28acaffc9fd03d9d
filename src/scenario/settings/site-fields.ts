// When a field of a site has no effect.

import { WEEKDAYS } from "../../model/calendar.ts";
import type { Item, Scenario } from "../../model/scenario.ts";
import type { Outline, SiteRow } from "../schema.ts";
import type { Field } from "./overrides.ts";

/** A site as it was built, with the row that it was built from. */
export interface Built {
  row: SiteRow;
  item: Item;
  scenario: Scenario;
  outline: Outline;
}

/** The reason why a value has no effect at a site, as the end of a sentence; falsy if it has one. */
export type Rule = (site: Built) => string | false | undefined;

function first(...rules: Rule[]): Rule {
  return (site) => rules.reduce<ReturnType<Rule>>((reason, rule) => reason || rule(site), false);
}

const holdsNothing: Rule = ({ item }) => item.ordering && "an ordering site holds no stock, and is served on the day";
const isReplayed: Rule = ({ item }) => item.demand.distribution === "trace" && "a trace is replayed as it stands";
const hasValues: Rule = ({ item }) =>
  item.demand.values.length > 0 && `${item.demand.distribution} demand follows its values`;
const hasNoReturns: Rule = ({ item }) => !item.returns && "there is no return_mean";
const hasMatrix: Rule = ({ outline }) => Array.isArray(outline.distances) && "the distances come from a table";
const isGeographic: Rule = ({ scenario }) => scenario.geographic && "positions are taken from lat and lon";
const isPlanar: Rule = ({ scenario }) => !scenario.geographic && "euclidean distances are taken from x and y";

function withoutSpread(distribution: string | undefined): string | false {
  if (distribution === "poisson") return "Poisson demand has no deviation of its own. Name another distribution";
  return distribution === "constant" && "constant demand does not vary. Name another distribution";
}

export const RULES: Partial<Record<Field, Rule>> = {
  x: isGeographic,
  y: isGeographic,
  lat: isPlanar,
  lon: isPlanar,
  demand_mean: hasValues,
  demand_sd: first(hasValues, ({ item }) => withoutSpread(item.demand.distribution)),
  distribution: ({ outline }) => outline.demand?.replay && "demand.replay replays the history",
  demand_values: ({ item }) =>
    item.demand.values.length === 0 &&
    `${item.demand.distribution} demand is drawn from its mean. Name the distribution empirical or trace`,
  presence: isReplayed,
  zero_inflation: isReplayed,
  ...Object.fromEntries(WEEKDAYS.map((day) => [`factor_${day}`, isReplayed])),
  return_sd: first(hasNoReturns, ({ item }) => withoutSpread(item.returns?.distribution)),
  holding_cost: holdsNothing,
  stockout_cost: ({ scenario }) =>
    scenario.shortage === "emergency" && "under the emergency rule a shortage costs a round trip",
  capacity: holdsNothing,
  capacity_days: first(holdsNothing, ({ row }) => row.capacity !== undefined && "capacity is given"),
  initial_stock: holdsNothing,
  shelf_life: holdsNothing,
  waste_cost: first(holdsNothing, ({ item }) => !item.shelfLife && "there is no shelf_life"),
  case_size: holdsNothing,
  min_delivery: holdsNothing,
  dead_stock: holdsNothing,
  lead_time: holdsNothing,
  depots: ({ scenario }) => scenario.depots.length === 1 && "there is one depot",
  vehicle_types: ({ scenario }) => !scenario.fleet.types && "there is one type",
  release: ({ item }) => item.release === undefined && "vehicles start no earlier",
  reorder_point: holdsNothing,
  order_up_to: holdsNothing,
  zone: holdsNothing,
};

/** For what the user sets for one command. In a file these values have another use, such as the map. */
export const RULES_OF_OVERRIDES: Partial<Record<Field, Rule>> = {
  x: hasMatrix,
  y: hasMatrix,
  lat: hasMatrix,
  lon: hasMatrix,
};

/** The keys of `demand` that no field stands in for. */
export const DEMAND_RULES: Record<string, Rule> = {
  "demand.season": isReplayed,
  "demand.variability": ({ item, outline }) =>
    item.demand.sd === 0 && !item.returns?.sd && outline.demand?.variability !== 0 && "the demand does not vary",
};

/** Whether returns take their deviation from `demand.cv`. */
export function returnsUseCv(site: Built): boolean {
  return site.row.return_sd === undefined && !RULES.return_sd?.(site);
}

/** Whether a value in a file merely describes what is in force anyway, as the fitted figures beside a site's observations do. */
export function isDescriptive(field: Field, value: unknown, { item, outline }: Built): boolean {
  const isNear = (actual: number): boolean => Math.abs(Number(value) - actual) <= 0.05 * actual;
  const isOfDemand = /^(demand_|factor_|distribution|presence|zero_)/.test(field);
  if (isOfDemand && outline.demand?.replay) return true;
  if (field === "demand_mean") return isNear(item.demand.mean);
  if (field === "demand_sd") return isNear(item.demand.sd / Math.sqrt(outline.demand?.variability || 1));
  return value === (field === "presence" || field.startsWith("factor_") ? 1 : 0);
}
