import { average, definePolicy } from "../src/plugin.ts";
import { levelsFor } from "./can-order/levels.ts";
import { FORECAST, trialsWithForecast, withForecast } from "./common/forecast.ts";
import { whyNoLevels } from "./common/levels.ts";
import { withStockRules } from "./common/stock-rules.ts";
import { atEchelonCosts, SHARING } from "./lookahead/depots.ts";
import { byPrices, deciderOf, FORMS } from "./lookahead/forms.ts";
import { siteModelsOf } from "./lookahead/site-model.ts";
import { type Choice, chooseForm, type LookaheadOptions } from "./lookahead/training.ts";
import { searchEffort } from "./lookahead/trials.ts";

function notesOn({ form, runnerUp }: Choice): string[] {
  const gap =
    runnerUp &&
    `${Math.abs(100 * runnerUp.behind).toFixed(1)}% ${runnerUp.behind < 0 ? "less, which may be luck" : "more"}`;
  const margin = runnerUp && ` In training the next best, ${runnerUp.name}, cost ${gap}.`;
  return [
    `It chose the form ${form.name}: ${FORMS[form.name]}.${margin ?? ""}`,
    ...(form.sharing ? [`When a depot runs short, ${SHARING[form.sharing]}.`] : []),
    "Its interval leaves out the luck of training, which can move the cost by about 1%. Try another seed to see it.",
  ];
}

const policy = definePolicy<LookaheadOptions & { forecast: boolean }, Choice | null>({
  name: "lookahead",
  description:
    "Plans the coming rounds and each day's visits, quantities and routes by what stock will be worth. " +
    "Training races its forms against the simple policies, and keeps the best. The one we recommend.",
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
    form: {
      type: "choice",
      choices: Object.keys(FORMS),
      describe: "keep to one form; by default the best in training",
    },
    forecast: FORECAST,
  },
  refuses: ({ scenario, options: { form, fill_rate: target } }) =>
    target !== undefined && (form === "periodic" || form === "can-order")
      ? `the form ${form} cannot be held to a fill_rate. Drop one of the two.`
      : whyNoLevels(scenario.items),
  train: (context) => (siteModelsOf(context.scenario).some(Boolean) ? chooseForm(trialsWithForecast(context)) : null),
  // The prices of visits and the calendar stay, and the decider works out what stock is worth.
  retrain({ scenario, trained }) {
    const rule = trained?.form.rule;
    if (!trained || !rule || !("levels" in rule)) return trained;
    return { ...trained, form: { ...trained.form, rule: { levels: levelsFor(scenario, rule.levels.settings) } } };
  },
  create({ scenario, router, options, trained }) {
    if (!trained) return { decide: () => ({ deliveries: [] }) };
    const lastDay = options.run_down ? scenario.days : Infinity;
    const driving = { scenario, router, lastDay, effort: searchEffort(scenario, "earnest") * options.effort };
    return withForecast(options.forecast, deciderOf(trained.form, byPrices(trained.form, driving), driving));
  },
  notes: ({ trained }) => (trained ? notesOn(trained) : []),
  sheets: ({ scenario, trained }) => ({
    "prices.csv": {
      columns: ["site", "product", "visit_price", "visit_price_low", "visit_price_high", "unit_price"],
      rows: (trained?.form.prices ?? []).flatMap(({ visit, unit }, i) => {
        const { site, product, ordering } = scenario.items[i];
        const prices = [average(visit), visit[0], visit[visit.length - 1], unit].map((price) =>
          Number(price.toPrecision(4)),
        );
        return ordering ? [] : [[scenario.sites[site].id, scenario.products[product], ...prices]];
      }),
    },
  }),
});

export default withStockRules(policy, atEchelonCosts);
