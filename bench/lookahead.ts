// lookahead against the other built-in policies on 24 generated scenarios, all with the same router.
//   node dist/bench/lookahead.js [--seed N] [--router R] [--only 0,5,7] [--scale X]
import { parseArgs } from "node:util";
import { loadScenario } from "../src/api/load.ts";
import { average } from "../src/model/amounts.ts";
import { percent } from "../src/report/format.ts";
import { halfWidth, pairedInterval } from "../src/study/statistics.ts";
import { designs, generate, nameOf } from "./generate.ts";
import { Entrant } from "./lookahead/entrant.ts";

/** simvns is left to bench/lookahead-gruler.ts, its own ground: a matrix fixed in advance, under the emergency rule. */
const RIVALS = [
  "s-S",
  "s-S:share=0.3",
  "s-S:share=0.1",
  "direct",
  "mdp",
  "fixed-route",
  "fixed-route:allocation=equal",
  "fixed-partition",
  "fixed-partition:form=virtual",
  "zhao-1",
  "zhao-1:allocation=equal",
  "zhao-2",
  "zhao-2:allocation=equal",
  "refill",
  "single-period",
];
const FINALISTS = 2;
const REPLICATIONS = 4;
/** In sites times days. */
const REPLICATION_SIZE = 1500;

const { values } = parseArgs({
  options: {
    seed: { type: "string", default: "2" },
    router: { type: "string", default: "auto" },
    only: { type: "string" },
    scale: { type: "string", default: "1" },
  },
});
const chosen = values.only?.split(",").map(Number);
const savings: number[] = [];
console.log(
  "| scenario | best other | its cost | lookahead | saving | ± | training, s |\n| --- | --- | --- | --- | --- | --- | --- |",
);
for (const design of designs(Number(values.seed)).filter((_, k) => chosen?.includes(k) ?? true)) {
  const days = Math.ceil(Number(values.scale) * Math.max(28, REPLICATION_SIZE / design.sites));
  const scenario = await loadScenario({ ...generate(design, days), warmup: 7 });
  // The rivals are many, so a heat with the quick savings router, on demand of its own, picks those that meet lookahead.
  const heat: { name: string; cost: number }[] = [];
  for (const name of RIVALS) {
    const rival = await Entrant.of(scenario, name, "savings");
    if (rival) heat.push({ name, cost: average(rival.costs(2, REPLICATIONS)) });
  }
  const finals: { name: string; costs: number[] }[] = [];
  for (const { name } of heat.sort((a, b) => a.cost - b.cost).slice(0, FINALISTS)) {
    finals.push({ name, costs: (await Entrant.must(scenario, name, values.router)).costs(REPLICATIONS) });
  }
  const [best] = finals.sort((a, b) => average(a.costs) - average(b.costs));
  // The rivals do not run their stock down, so neither does lookahead.
  const lookahead = await Entrant.must(scenario, "lookahead:run_down=false", values.router);
  const costs = lookahead.costs(REPLICATIONS);
  const [theirs, saved] = [average(best.costs), pairedInterval(best.costs, costs)];
  savings.push(saved.mean / theirs);
  const figures = [
    theirs.toFixed(1),
    average(costs).toFixed(1),
    percent(saved.mean / theirs),
    percent(halfWidth(saved) / theirs),
  ];
  console.log(`| ${[nameOf(design), best.name, ...figures, lookahead.trainingSeconds.toFixed(1)].join(" | ")} |`);
}
console.log(`\nMean saving ${percent(average(savings))}, least ${percent(Math.min(...savings))}.`);
