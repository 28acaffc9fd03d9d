import { definePolicy, type Scenario, type Sheet } from "../src/plugin.ts";
import { type CanOrderLevels, canOrderDecider, canOrderPoint, levelsFor, type Settings } from "./can-order/levels.ts";
import { tuned } from "./can-order/tuning.ts";
import { levelsSheet, whyNoLevels } from "./common/levels.ts";
import { withStockRules } from "./common/stock-rules.ts";
import { EFFORT } from "./common/trials.ts";

/** The sheet of s and S, with c between them. */
function sheetOf(scenario: Scenario, { week, settings: { join } }: CanOrderLevels): Sheet {
  const { columns, rows } = levelsSheet(scenario, week)["levels.csv"];
  const pointOf = ([low, high]: (string | number)[]): string | number =>
    typeof low === "number" ? Number(canOrderPoint(low, Number(high), join).toPrecision(6)) : "";
  return {
    columns: columns.toSpliced(-1, 0, "can_order_point"),
    rows: rows.map((row) => row.toSpliced(-1, 0, pointOf(row.slice(-2)))),
  };
}

const policy = definePolicy<Partial<Settings> & { effort: number }, CanOrderLevels>({
  name: "can-order",
  description:
    "When a site falls to its reorder point s, the sites near it that are at or under their can-order point c " +
    "are raised to S with it. The levels are tuned by simulation.",
  options: {
    share: { type: "number", least: 0, describe: "s and S are optimal for a delivery at this share of a round trip" },
    shift: { type: "number", least: -10, most: 10, describe: "moves s by this many deviations of demand" },
    join: { type: "number", least: 0, most: 1, describe: "c lies this share of the way from s to S" },
    reach: {
      type: "number",
      least: 0,
      most: 1,
      describe: "the longest detour to join, as a share of a round trip; 1 lets all join",
    },
    effort: EFFORT,
  },
  refuses: ({ scenario }) => whyNoLevels(scenario.items),
  train(context) {
    const { effort, ...given } = context.options;
    const fixed = Object.entries(given).filter(([, value]) => value !== undefined);
    return levelsFor(context.scenario, tuned(context, Object.fromEntries(fixed), effort));
  },
  retrain: ({ scenario, trained }) => levelsFor(scenario, trained.settings),
  create: ({ scenario, trained }) => canOrderDecider(scenario, trained),
  sheets: ({ scenario, trained }) => ({ "levels.csv": sheetOf(scenario, trained) }),
  notes: ({ trained }) => [
    `Its settings are ${Object.entries(trained.settings)
      .map(([name, value]) => `${name}=${value}`)
      .join(",")}.`,
  ],
});

export default withStockRules(policy);
