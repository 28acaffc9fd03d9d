import { definePolicy, unsupported } from "../src/plugin.ts";
import { ALLOCATION } from "./common/cost-shares.ts";
import { whyNoLevels } from "./common/levels.ts";
import { type ZhaoOptions, zhaoDecider } from "./common/zhao.ts";

export default definePolicy<ZhaoOptions>({
  name: "zhao-1",
  description: "Algorithm 1 of Zhao et al. (2014): serves the sites that are due even at their highest delivery cost.",
  options: { allocation: ALLOCATION },
  refuses: ({ scenario }) => unsupported(scenario) ?? whyNoLevels(scenario.items),
  create: (context) => zhaoDecider(context, "algorithm1"),
});
