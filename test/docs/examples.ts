// Runs the code blocks of a page, in order, in a scratch copy of the repository.
import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { transformSync } from "esbuild";
import Papa from "papaparse";
import { parse, stringify } from "yaml";
import { validate } from "../../src/index.ts";
import { hasPython, ROOT } from "../support.ts";
import { scratchClone } from "./clone.ts";
import { runCommand, runNode } from "./commands.ts";
import { blocksOf, commandsOf } from "./markdown.ts";

/** What a YAML example without `sites` is laid over. */
const SMALL_SCENARIO = {
  sites: [{ id: "A", x: 3, y: 4, demand_mean: 5, capacity: 20 }],
};

function runModule({ code, title, line }, folder) {
  const file = join(folder, dirname(title ?? "."), `example-${line}.mjs`);
  writeFileSync(file, transformSync(code, { loader: "ts" }).code);
  runNode([file], folder);
}

async function validateScenario({ code, title, line }, folder) {
  const file = join(folder, title ?? `example-${line}.yaml`);
  const keys = parse(code);
  if (!("sites" in keys)) writeFileSync(file, stringify({ ...SMALL_SCENARIO, ...keys }));
  else writeFileSync(file, code);
  await validate({ scenario: file });
}

function checkTable({ code }) {
  const [fault] = Papa.parse(code.trim(), { header: true }).errors;
  if (fault) throw new Error(fault.message);
}

const RUNNERS = {
  async sh({ code }, folder) {
    for (const words of commandsOf(code)) {
      try {
        await runCommand(words, folder);
      } catch (error) {
        throw new Error(`${words.join(" ")}\n${error.message}`);
      }
    }
  },
  ts: runModule,
  js: runModule,
  yaml: validateScenario,
  csv: checkTable,
  json: ({ code }) => JSON.parse(code),
  py({ code }, folder) {
    if (hasPython)
      execFileSync("python3", ["-B", "-c", code], {
        cwd: folder,
        env: { ...process.env, PYTHONPATH: join(ROOT, "python") },
      });
  },
  text({ code }) {
    if (/^(npx|npm|node) /m.test(code)) throw new Error("A command belongs in an sh block, where it is checked.");
  },
};

export async function runExamples(page) {
  const blocks = blocksOf(page);
  if (blocks.length === 0) return;
  const folder = await scratchClone();
  for (const block of blocks) {
    try {
      if (!Object.hasOwn(RUNNERS, block.language)) throw new Error(`Mark it as ${Object.keys(RUNNERS).join(", ")}.`);
      if (block.title) {
        mkdirSync(dirname(join(folder, block.title)), { recursive: true });
        writeFileSync(join(folder, block.title), block.code);
      }
      await RUNNERS[block.language](block, folder);
    } catch (error) {
      throw new Error(`The example at line ${block.line} fails: ${error.message}`);
    }
  }
}
