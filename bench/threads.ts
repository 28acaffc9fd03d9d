// Two threads for 5 s against one for 9 s, each run in a fresh process.
//   node dist/bench/threads.js FILE...
// A .dat file goes to solve, and any other to route.
import { basename } from "node:path";
import { average } from "../src/model/amounts.ts";
import { fixed, signedPercent } from "../src/report/format.ts";
import { measured } from "./studies/measured.ts";

function costOf(file: string, threads: number, seconds: number): number {
  const words = [file.endsWith(".dat") ? "solve" : "route", file, "--json"];
  return JSON.parse(measured([...words, `--threads=${threads}`, `--time-limit=${seconds}`]).output).cost;
}

const differences = process.argv.slice(2).map((file) => {
  const [one, two] = [costOf(file, 1, 9), costOf(file, 2, 5)];
  console.log(`${basename(file)}: ${fixed(one, 2)} on one thread, ${signedPercent(two / one - 1, 2)} on two`);
  return two / one - 1;
});
const mean = average(differences);
const error = Math.sqrt(average(differences.map((each) => (each - mean) ** 2)) / (differences.length - 1));
console.log(`Two threads cost ${signedPercent(mean, 3)}, with a standard error of ${fixed(100 * error, 3)} points.`);
