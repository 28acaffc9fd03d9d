// How far the luck of training moves lookahead's cost: it is trained with several seeds, and run on the same demand.
//   node dist/bench/lookahead-luck.js [--seed N] [--only REGEX] [--trainings N]
import { parseArgs } from "node:util";
import { average } from "../src/model/amounts.ts";
import { percent } from "../src/report/format.ts";
import { Entrant } from "./lookahead/entrant.ts";
import { LOOKAHEAD, scenarioOf } from "./lookahead/race.ts";
import { benchmark } from "./lookahead/scenarios.ts";

const REPLICATIONS = 4;

const { values } = parseArgs({
  options: {
    seed: { type: "string", default: "2" },
    only: { type: "string", default: "-16$" },
    trainings: { type: "string", default: "4" },
  },
});
console.log("| scenario | cost after each training | dearest over cheapest |\n| --- | --- | --- |");
for (const generated of benchmark(Number(values.seed)).filter(({ name }) => new RegExp(values.only).test(name))) {
  const scenario = await scenarioOf(generated);
  const costs: number[] = [];
  for (let seed = 101; seed <= 100 + Number(values.trainings); seed++) {
    const lookahead = await Entrant.must(await scenarioOf(generated, seed), LOOKAHEAD, "auto");
    costs.push(average(lookahead.in(scenario).costs(REPLICATIONS)));
  }
  const range = percent(Math.max(...costs) / Math.min(...costs) - 1);
  console.log(`| ${generated.name} | ${costs.map((cost) => cost.toFixed(1)).join(", ")} | ${range} |`);
}
