// lookahead against simvns on a sample of the cells of Gruler et al. (2020), both with the savings router.
//   node dist/bench/lookahead-gruler.js FOLDER_OF_AUGERAT_INSTANCES

import { readdirSync } from "node:fs";
import { join } from "node:path";
import { average } from "../src/model/amounts.ts";
import { host } from "../src/node/host.ts";
import { grulerScenario } from "../src/papers/gruler-2020/scenario.ts";
import { percent } from "../src/report/format.ts";
import { halfWidth, pairedInterval } from "../src/study/statistics.ts";
import { Entrant } from "./lookahead/entrant.ts";

const VARIANCES = [0.25, 0.5, 0.75];
const PERIODS = [3, 5, 7];
const REPLICATIONS = 30;

const [folder] = process.argv.slice(2);
if (!folder) throw new Error("Give the folder of the instances of Augerat et al. (1995).");
const files = readdirSync(folder)
  .filter((name) => name.endsWith(".vrp"))
  .sort();
const savings: number[] = [];
console.log(
  "| instance | variance | periods | simvns | lookahead | saving | ± |\n| --- | --- | --- | --- | --- | --- | --- |",
);
// One cell for each of the paper's nine columns, the instances taken at even steps.
for (let cell = 0; cell < 9; cell++) {
  const name = files[Math.floor(((cell + 0.5) * files.length) / 9)];
  const [variance, periods] = [VARIANCES[cell % 3], PERIODS[(cell + Math.floor(cell / 3)) % 3]];
  const scenario = await grulerScenario(host, { file: join(folder, name), variance, periods });
  const totals = async (policy: string): Promise<number[]> =>
    (await Entrant.must(scenario, policy, "savings")).costs(REPLICATIONS).map((cost) => cost * periods);
  const [simvns, lookahead] = [await totals("simvns"), await totals("lookahead")];
  const [theirs, saved] = [average(simvns), pairedInterval(simvns, lookahead)];
  savings.push(saved.mean / theirs);
  const figures = [
    theirs.toFixed(1),
    average(lookahead).toFixed(1),
    percent(saved.mean / theirs),
    percent(halfWidth(saved) / theirs),
  ];
  console.log(`| ${[name.replace(".vrp", ""), variance, periods, ...figures].join(" | ")} |`);
}
console.log(`\nMean saving ${percent(average(savings))}, least ${percent(Math.min(...savings))}.`);
