// The time and cost of a simulated year, training included, as ratios to another build's.
//   node dist/bench/year.js OTHER [--policy s-S,lookahead] [--sites 200,1000] [--kind even,towns] [--days N] [--seed N]
// OTHER is the folder of a built checkout. Each run is a fresh process on one thread, and both builds meet the same demand.
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { fixed, signedPercent } from "../src/report/format.ts";
import { KINDS, networkOfKind } from "./studies/common.ts";
import { measured } from "./studies/measured.ts";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    policy: { type: "string", default: "s-S,lookahead" },
    sites: { type: "string", default: "200,1000" },
    kind: { type: "string", default: "even" },
    days: { type: "string", default: "365" },
    seed: { type: "string", default: "1" },
  },
});
const other = resolve(positionals[0] ?? "", "dist/src/cli/bin.js");
if (positionals.length !== 1 || !existsSync(other)) throw new Error("Give the folder of one other built checkout.");
const kinds = values.kind === "all" ? KINDS : values.kind.split(",");
const folder = mkdtempSync(join(tmpdir(), "milkrun-bench-"));

function print(...cells: (string | number)[]): void {
  console.log(`| ${cells.join(" | ")} |`);
}

print("Policy", "Kind", "Sites", "Other, CPU s", "This, CPU s", "Time", "Cost");
try {
  for (const policy of values.policy.split(",")) {
    for (const kind of kinds) {
      for (const sites of values.sites.split(",").map(Number)) {
        const file = join(folder, "scenario.json");
        writeFileSync(file, JSON.stringify(networkOfKind(kind, sites, Number(values.seed))));
        const words = ["simulate", file, "--policy", policy, "--days", values.days, "--json"];
        const [theirs, ours] = [measured(words, other), measured([...words, "--workers", "1"])];
        const [before, after] = [theirs, ours].map(({ output }) => JSON.parse(output).cost.total);
        const times = [theirs.cpuSeconds, ours.cpuSeconds].map((seconds) => fixed(seconds));
        const ratio = fixed(ours.cpuSeconds / theirs.cpuSeconds, 2);
        print(policy, kind, sites, ...times, ratio, signedPercent(after / before - 1, 2));
      }
    }
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
