import {
  type Context,
  type Item,
  type OptionSpec,
  optimalLevels,
  positionLimit,
  stockModelOf,
} from "../../src/plugin.ts";
import { type WeeklyLevels, weeklyLevels, whyNoLevels } from "./levels.ts";

/** The options of the policies under which each site follows its own (s,S). */
export interface OwnLevelOptions {
  s: number | undefined;
  S: number | undefined;
  fixed_cost: number | undefined;
  share: number;
}

export const OWN_LEVEL_OPTIONS: Record<keyof OwnLevelOptions, OptionSpec> = {
  s: {
    type: "number",
    describe: "one reorder point for all sites, with S; else a site's reorder_point, else the optimal",
  },
  S: { type: "number", least: 0, describe: "one order-up-to level for all sites, with s; cut to a site's capacity" },
  fixed_cost: { type: "number", least: 0, describe: "the cost of a delivery for which the levels are optimal" },
  share: {
    type: "number",
    least: 0,
    default: 1,
    describe: "without fixed_cost, that cost as a share of the site's round trip",
  },
};

function givenLevels({ s, S }: OwnLevelOptions, item: Item): { reorderPoint: number; orderUpTo: number } | undefined {
  const { deadStock = 0 } = item;
  const reorderPoint = s === undefined ? item.reorderPoint : s - deadStock;
  const orderUpTo = S === undefined ? item.orderUpTo : S - deadStock;
  return reorderPoint === undefined || orderUpTo === undefined ? undefined : { reorderPoint, orderUpTo };
}

export function whyNoOwnLevels({ scenario, options }: Context<OwnLevelOptions>): string | undefined {
  const { s, S } = options;
  if ((s === undefined) !== (S === undefined)) return "one of the options s and S is given. Give both, or neither.";
  if (s !== undefined && S !== undefined && s >= S) return `s (${s}) is not under S (${S}). Lower s.`;
  return whyNoLevels(scenario.items.filter((item) => !givenLevels(options, item)));
}

export function ownLevels({ scenario, options }: Context<OwnLevelOptions>): WeeklyLevels {
  return weeklyLevels(scenario, (index, days) => {
    const item = scenario.items[index];
    const fixedCost = options.fixed_cost ?? options.share * item.roundTripCost;
    return (
      givenLevels(options, item) ?? optimalLevels(stockModelOf(scenario, item, days), fixedCost, positionLimit(item))
    );
  });
}
