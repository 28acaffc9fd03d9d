import { definePolicy, unsupported } from "../src/plugin.ts";
import { ALLOCATION } from "./common/cost-shares.ts";
import { whyNoLevels } from "./common/levels.ts";
import { type ZhaoOptions, zhaoDecider } from "./common/zhao.ts";

export default definePolicy<ZhaoOptions>({
  name: "zhao-2",
  description:
    "Algorithm 2 of Zhao et al. (2014): starts from the sites due at their lowest delivery cost, and drops those not due at the cost they get.",
  options: { allocation: ALLOCATION },
  refuses: ({ scenario }) => unsupported(scenario) ?? whyNoLevels(scenario.items),
  create: (context) => zhaoDecider(context, "algorithm2"),
});
