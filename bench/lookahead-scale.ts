// The CPU time that lookahead takes to train, and to run a year.
//   node dist/bench/lookahead-scale.js [zhao-2014] [fuel-stations] [1000]
import { loadScenario } from "../src/api/load.ts";
import { generate } from "./generate.ts";
import { Entrant } from "./lookahead/entrant.ts";
import { cpuSeconds } from "./studies/common.ts";

const given = process.argv.slice(2);
console.log("| scenario | training, s | a year, s | cost a day | fill rate |\n| --- | --- | --- | --- | --- |");
for (const name of given.length > 0 ? given : ["zhao-2014", "fuel-stations", "1000"]) {
  const design = {
    sites: Number(name),
    layout: "spread",
    variance: "high",
    trucks: "tight",
    shortage: "lost",
    seed: 1,
  } as const;
  const scenario = await loadScenario(design.sites > 0 ? generate(design) : name, { days: 365 });
  const lookahead = await Entrant.must(scenario, "lookahead", "auto");
  const began = cpuSeconds();
  const { cost, measures } = lookahead.run(0);
  const seconds = [lookahead.trainingSeconds, cpuSeconds() - began].map((time) => time.toFixed(1));
  console.log(`| ${[scenario.name, ...seconds, cost.total.toFixed(1), measures.fillRate?.toFixed(4)].join(" | ")} |`);
}
