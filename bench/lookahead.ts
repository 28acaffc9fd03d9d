// lookahead against every other built-in policy, tuned, on 64 generated scenarios, all with the same router.
//   node dist/bench/lookahead.js [--seed N] [--only REGEX] [--records FILE] [--heat]
// With --records, results are saved as they come and are not measured again. --heat stops before the finals.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { average } from "../src/model/amounts.ts";
import { percent } from "../src/report/format.ts";
import { LOOKAHEAD, Race, type Records, resultOf, scenarioOf } from "./lookahead/race.ts";
import { benchmark, KINDS } from "./lookahead/scenarios.ts";

const { values } = parseArgs({
  options: {
    seed: { type: "string", default: "2" },
    only: { type: "string", default: "" },
    records: { type: "string" },
    heat: { type: "boolean" },
  },
});
const file = values.records;
const all: Record<string, Records> = file && existsSync(file) ? JSON.parse(readFileSync(file, "utf8")) : {};
const results: (ReturnType<typeof resultOf> & { kind: string; form?: string })[] = [];

function print(...cells: (string | number | undefined)[]): void {
  console.log(`| ${cells.join(" | ")} |`);
}

/** Such as "periodic 3, can-order 1". */
function tally(names: (string | undefined)[]): string {
  return [...new Set(names)].map((name) => `${name} ${names.filter((other) => other === name).length}`).join(", ");
}

print("scenario", "best other", "lookahead", "form", "saving", "±", "training, s");
for (const generated of benchmark(Number(values.seed)).filter(({ name }) => new RegExp(values.only).test(name))) {
  const { name, kind } = generated;
  all[name] ??= {};
  const race = new Race(await scenarioOf(generated), all[name]);
  await race.heat();
  if (!values.heat) await race.final();
  if (file) writeFileSync(file, JSON.stringify(all));
  if (values.heat) continue;
  const { costs = [], form, trainingSeconds } = all[name][LOOKAHEAD];
  const { rival, saving, error } = resultOf(all[name]);
  results.push({ kind, form, rival: rival.split(":")[0], saving, error });
  print(name, rival, average(costs).toFixed(1), form, percent(saving), percent(error), trainingSeconds?.toFixed(1));
}

console.log();
print("kind", "mean saving", "least", "best other", "form");
for (const kind of [...KINDS, "all"]) {
  const own = results.filter((result) => kind === "all" || result.kind === kind);
  if (own.length === 0) continue;
  const savings = own.map(({ saving }) => saving);
  const [rivals, forms] = [tally(own.map(({ rival }) => rival)), tally(own.map(({ form }) => form))];
  print(kind, percent(average(savings)), percent(Math.min(...savings)), rivals, forms);
}
