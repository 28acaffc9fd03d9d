// Runs a command of the docs, cut down to a size that a test can afford.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { vi } from "vitest";
import yargs from "yargs";
import { BIN, ROOT } from "../support.ts";

/** The most that each of these flags may be. They change how much work is done, and not what kind. */
const CAPS = {
  "--days": 3,
  "--warmup": 1,
  "--replications": 2,
  "--max-replications": 3,
  "--iterations": 2000,
  "--time-limit": 0.3,
  "--workers": 1,
};

/** The flags that are added at their caps where the example leaves them to a default. */
function addedFlags(words) {
  const [command] = words;
  const has = (flag) => words.includes(flag);
  if (command === "simulate") return ["--days"];
  if (command === "compare")
    return ["--days", "--workers", has("--precision") ? "--max-replications" : "--replications"];
  if (command === "route" || command === "solve") return has("--check") || has("--time-limit") ? [] : ["--iterations"];
  return [];
}

/** The options that cap a policy's training, where the example does not set them. */
const TRAINING = { lookahead: "effort=0.1", simvns: "iterations=20" };

function brieflyTrained(policy) {
  const option = TRAINING[policy.split(":")[0]];
  if (!option || policy.includes(option.split("=")[0])) return policy;
  return `${policy}${policy.includes(":") ? "," : ":"}${option}`;
}

function cappedValue(word, flag) {
  if (flag === "--policy") return brieflyTrained(word);
  return Number(word) > CAPS[flag] ? String(CAPS[flag]) : word;
}

function capped(words) {
  const lowered = words.map((word, k) => cappedValue(word, words[k - 1]));
  const added = addedFlags(words).filter((flag) => !words.includes(flag));
  // A comparison works out the lower bound unless told not to. The examples of `bound` itself still do.
  const bound = words[0] === "compare" ? ["--no-bound"] : [];
  return [...lowered, ...added.flatMap((flag) => [flag, String(CAPS[flag])]), ...bound];
}

/** Whether it takes a paper's whole budget, needs or is a server, or names an outside file by a word in capitals. */
function isOnlyParsed(words) {
  const isPlaceholder = (word) => /^[A-Z][A-Z_]{2,}($|[/.])/.test(word);
  return ["reproduce", "worker", "serve"].includes(words[0]) || words.includes("--redis") || words.some(isPlaceholder);
}

export function runNode(words, cwd) {
  const { status, stderr } = spawnSync(process.execPath, words, { cwd, encoding: "utf8", timeout: 110_000 });
  if (status !== 0) throw new Error(`Exit code ${status}: ${stderr}`);
}

/** Starting Node.js and compiling cost more than a capped command does, so the usual commands share this process. */
const SHARED = ["init", "validate", "simulate", "compare", "plan", "bound", "report"];

async function run(words, cwd) {
  if (!SHARED.includes(words[0])) return runNode([BIN, ...words], cwd);
  // The test runner would compile an imported module again, into slower code.
  const command = createRequire(BIN)(`./commands/${words[0]}.js`).default;
  const [home, methods] = [process.cwd(), { ...console }];
  const [stdout, stderr] = [process.stdout, process.stderr].map((to) => vi.spyOn(to, "write").mockReturnValue(true));
  process.chdir(cwd);
  try {
    const settings = { "dot-notation": false, "greedy-arrays": false, "parse-positional-numbers": false };
    await yargs(words).parserConfiguration(settings).command(command).strict().fail(false).parseAsync();
    if (process.exitCode) throw new Error(`Exit code ${process.exitCode}: ${stderr.mock.calls.join("")}`);
  } finally {
    process.exitCode = undefined;
    process.chdir(home);
    Object.assign(console, methods);
    stdout.mockRestore();
    stderr.mockRestore();
  }
}

/** With one unknown flag added, the command stops after parsing, and must have nothing else to complain of. */
function parse(words, cwd) {
  const { stderr } = spawnSync(process.execPath, [BIN, ...words, "--unheard"], { cwd, encoding: "utf8" });
  if (!stderr.startsWith("Unknown argument: unheard\n")) throw new Error(stderr);
}

function checkNpm([verb, ...rest], cwd) {
  if (["ci", "install", "pack"].includes(verb)) return;
  const script = verb === "run" ? rest.find((word) => !word.startsWith("-")) : verb;
  const { scripts } = JSON.parse(readFileSync(join(cwd, "package.json"), "utf8"));
  if (!Object.hasOwn(scripts, script)) throw new Error(`package.json has no script ${script}.`);
}

function mustExist(path, cwd) {
  if (!existsSync(join(cwd, path))) throw new Error(`${path} does not exist.`);
}

export function runCommand(given, cwd) {
  const [program, ...words] = given.slice(given.findIndex((word) => !/^[A-Z_]+=/.test(word)));
  if (program === "npx" && words[0] === "milkrun") {
    const own = words.slice(1);
    // Routing is capped by its budget alone, and a published solution needs all of its scenario's sites.
    const whole = join(ROOT, "scenarios", own[1] ?? "");
    if (own[0] === "route" && existsSync(whole)) own[1] = whole;
    return isOnlyParsed(own) ? parse(own, cwd) : run(capped(own), cwd);
  }
  if (program === "npx") return mustExist(`node_modules/.bin/${words[0]}`, cwd);
  if (program === "npm") return checkNpm(words, cwd);
  if (program === "node") {
    // A build leaves the output of a removed file behind, so it is the source that must exist.
    const [, benchmark] = /^dist\/(bench\/.+)\.js$/.exec(words.find((word) => !word.startsWith("-"))) ?? [];
    return benchmark ? mustExist(`${benchmark}.ts`, cwd) : runNode(words, cwd);
  }
  if (program.startsWith(".ci/")) return mustExist(program, cwd);
  if (program !== "redis-server") throw new Error(`The test of the docs has no rule for ${program}.`);
}
