import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { BIN, folderWith, milkrun } from "../support.ts";

/** Counts its runs in a file, and on the run that STALL names says so and never returns. */
export const PLUGIN = `import { appendFileSync, writeSync } from "node:fs";
let runs = 0;
export default {
  name: "counted",
  train: () => ({ below: Float64Array.of(5) }),
  create({ trained, random }) {
    if (process.env.TALLY) appendFileSync(process.env.TALLY, ".");
    if (++runs === Number(process.env.STALL)) {
      writeSync(2, "stalled\\n");
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
    }
    const draw = random("level");
    return {
      decide: ({ stock, room }) => ({
        deliveries: [...stock.keys()].filter((i) => stock[i] < trained.below[0] * draw()).map((item) => ({ item, quantity: room[item] })),
      }),
    };
  },
};`;

/** Four cells, and 24 runs of the plug-in. */
export const STUDY =
  "compare zhao-2014 --policy zhao-2 --policy ./counted.mjs --vary variability=1,2 --days 30 --replications 12 --no-bound".split(
    " ",
  );

export function workplace() {
  return folderWith({ "counted.mjs": PLUGIN });
}

/** Every file of a folder, by its path, but the lock of a killed run. */
export function filesIn(folder) {
  const names = readdirSync(folder, { recursive: true }).filter(
    (name) => statSync(join(folder, name)).isFile() && !name.startsWith(".lock-"),
  );
  return Object.fromEntries(names.map((name) => [name, readFileSync(join(folder, name), "latin1")]));
}

let reference: object | undefined;

/** The run folder that one worker writes. */
export function referenceRun() {
  if (reference) return reference;
  const folder = workplace();
  const { status, stderr } = milkrun([...STUDY, "--workers", "1", "--out", "run"], folder);
  if (status !== 0) throw new Error(stderr);
  reference = filesIn(join(folder, "run"));
  return reference;
}

/** Starts a program, which is killed when the test ends. */
export function start(program, words, cwd, env = {}) {
  const child = spawn(program, words, { cwd, env: { ...process.env, ...env } });
  const closed = once(child, "close");
  let output = "";
  for (const pipe of [child.stdout, child.stderr]) {
    pipe.on("data", (piece) => {
      output += piece;
      child.emit("output");
    });
  }
  onTestFinished(() => void child.kill("SIGKILL"));
  const ended = closed.then(([status]) => ({ status, output }));
  return {
    ended,
    output: () => output,
    kill: (signal) => child.kill(signal) && ended,
    async says(text) {
      while (!output.includes(text)) {
        const early = await Promise.race([once(child, "output").then(() => undefined), ended]);
        if (early && !output.includes(text)) throw new Error(`It ended without saying "${text}":\n${output}`);
      }
    },
  };
}

export function startMilkrun(words, cwd, env) {
  return start(process.execPath, [BIN, ...words], cwd, env);
}
