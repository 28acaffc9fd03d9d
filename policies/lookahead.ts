import { average, definePolicy, oncePer, type Scenario } from "../src/plugin.ts";
import { whyNoLevels } from "./common/levels.ts";
import { LookaheadDecider } from "./lookahead/decider.ts";
import { valuesAt } from "./lookahead/prices.ts";
import type { SitePrices } from "./lookahead/recursion.ts";
import { siteModelsOf } from "./lookahead/site-model.ts";
import { type LookaheadOptions, learnPrices } from "./lookahead/training.ts";

/** Iterations of search for each call on the day's first plan. */
const SEARCH_EFFORT = 12;

interface Trained {
  /** For each item; empty where nothing is stocked. */
  prices: SitePrices[];
  runDown: boolean;
}

/** Replications share their value functions. */
const valuesOf = oncePer(({ prices, runDown }: Trained) =>
  oncePer((scenario: Scenario) => valuesAt(scenario, prices, runDown ? scenario.days : Infinity)),
);

export default definePolicy<LookaheadOptions, Trained>({
  name: "lookahead",
  description:
    "Values each site's stock by a dynamic program in which visits have prices, learned by simulation; " +
    "then picks each day's visits, quantities and routes together. The one we recommend.",
  options: {
    fill_rate: {
      type: "number",
      least: 0,
      most: 0.9999,
      describe: "the least share of all demand to meet from stock, such as 0.98; by default whatever costs least",
    },
    run_down: { type: "boolean", default: true, describe: "let stock run down as the last day nears" },
    effort: {
      type: "number",
      least: 0.05,
      most: 100,
      default: 1,
      describe: "multiplies the work of training and of each day's search",
    },
  },
  refuses: ({ scenario }) => whyNoLevels(scenario.items),
  train: (context) => ({
    prices: siteModelsOf(context.scenario).some(Boolean) ? learnPrices(context) : [],
    runDown: context.options.run_down,
  }),
  create({ scenario, router, options, trained }) {
    if (trained.prices.length === 0) return { decide: () => ({ deliveries: [] }) };
    const values = valuesOf(trained)(scenario);
    return new LookaheadDecider({ scenario, router, values, effort: SEARCH_EFFORT * options.effort });
  },
  sheets: ({ scenario, trained }) => ({
    "prices.csv": {
      columns: ["site", "product", "visit_price", "visit_price_low", "visit_price_high", "unit_price"],
      rows: trained.prices.flatMap(({ visit, unit }, i) => {
        const { site, product, ordering } = scenario.items[i];
        const prices = [average(visit), visit[0], visit[visit.length - 1], unit].map((price) =>
          Number(price.toPrecision(4)),
        );
        return ordering ? [] : [[scenario.sites[site].id, scenario.products[product], ...prices]];
      }),
    },
  }),
});
