import { definePolicy } from "../src/plugin.ts";
import { compartmentFiller } from "./common/compartments.ts";
import { dueDeliveries, levelsSheet, type WeeklyLevels } from "./common/levels.ts";
import { OWN_LEVEL_OPTIONS, type OwnLevelOptions, ownLevels, whyNoOwnLevels } from "./common/own-levels.ts";
import { withStockRules } from "./common/stock-rules.ts";

const policy = definePolicy<OwnLevelOptions & { whole_compartments: boolean | undefined }, WeeklyLevels>({
  name: "s-S",
  description: "Each site at or under its reorder point is raised to its level; the due sites are routed together.",
  options: {
    ...OWN_LEVEL_OPTIONS,
    whole_compartments: {
      type: "boolean",
      describe: "false keeps to the levels, where quantities would be changed to fill compartments",
    },
  },
  refuses: whyNoOwnLevels,
  train: ownLevels,
  create({ scenario, options, trained }) {
    const fill = options.whole_compartments === false ? undefined : compartmentFiller(scenario);
    return {
      decide(state) {
        const decision = { deliveries: dueDeliveries(trained, state) };
        return fill ? fill(decision, state, trained[state.weekday].orderUpTo) : decision;
      },
    };
  },
  sheets: ({ scenario, trained }) => levelsSheet(scenario, trained),
});

export default withStockRules(policy);
