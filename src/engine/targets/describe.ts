// What tuning to service targets has done, for the user.

import { brief } from "../../model/amounts.ts";
import type { Scenario } from "../../model/scenario.ts";
import type { Sheet } from "../../model/table.ts";
import { areOwn, ownPrices } from "./prices.ts";
import type { Tuned } from "./tuning.ts";

const rounded = (price: number): number => Number(price.toPrecision(3));

export function tuningNotes(scenario: Scenario, { prices, responds, unreached }: Tuned): string[] {
  if (!responds) return ["It is not tuned to the service targets, since its decisions do not depend on stockout_cost."];
  const own = ownPrices(scenario);
  const raised = prices.filter((price, i) => price > own[i]).sort();
  const range = [...new Set([raised[0], raised[raised.length - 1]].map((price = 0) => brief(rounded(price))))];
  const unit = scenario.shortage === "backlog" ? "a unit and day of backlog" : "a unit short";
  const where = raised.length < prices.length ? ` at ${raised.length} of ${prices.length} sites` : "";
  const { network, items } = unreached;
  const [first] = items.map((i) => scenario.items[i].id);
  const missed = [
    ...(network ? ["the network"] : []),
    ...(first === undefined ? [] : [items.length > 1 ? `${items.length} sites, first ${first}` : `site ${first}`]),
  ];
  return [
    areOwn(scenario, prices)
      ? "It needs no tuning to meet the service targets."
      : `It is tuned to the service targets: it plans as if ${unit} cost ${range.join(" to ")}${where}. No cost in the results includes that.`,
    ...(missed.length > 0
      ? [
          `Tuning did not reach the target of ${missed.join(" or of ")}. Lower it, or give more capacity, vehicles, delivery days or initial stock.`,
        ]
      : []),
  ];
}

export function tuningSheets(scenario: Scenario, { prices, responds }: Tuned): Record<string, Sheet> {
  if (!responds) return {};
  const { items, sites, products } = scenario;
  const rows = items.map(({ site, product, fillRate = "" }, i) => [
    sites[site].id,
    products[product],
    fillRate,
    Number(prices[i].toPrecision(6)),
  ]);
  return { "tuning.csv": { columns: ["site", "product", "target", "stockout_cost"], rows } };
}
