import { execFile, spawnSync } from "node:child_process";
import { promisify } from "node:util";
import { bundled } from "../../src/node/package.ts";

export interface Usage {
  /** By the clock, start-up included. */
  seconds: number;
  /** Of all its threads, the compiler's among them. */
  cpuSeconds: number;
  /** The most memory in use at once. */
  megabytes: number;
  output: string;
}

const COMMAND = bundled("dist/src/cli/bin.js");
const REPORT_USAGE =
  'data:text/javascript,process.on("exit",()=>console.error("usage",JSON.stringify(process.resourceUsage())))';

/** Runs the command in a fresh process. */
export function measured(words: string[], command = COMMAND): Usage {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, ["--import", REPORT_USAGE, command, ...words], {
    encoding: "utf8",
  });
  if (status !== 0) throw new Error(stderr);
  const { maxRSS, userCPUTime, systemCPUTime } = JSON.parse(stderr.slice(stderr.lastIndexOf("usage {") + 6));
  return {
    seconds: (performance.now() - start) / 1000,
    cpuSeconds: (userCPUTime + systemCPUTime) / 1e6,
    megabytes: maxRSS / 1024,
    output: stdout,
  };
}

/** The seconds that two processes take to run the command at once, each on its own. */
export async function sideBySide(words: string[]): Promise<number> {
  const start = performance.now();
  const run = (): Promise<unknown> => promisify(execFile)(process.execPath, [COMMAND, ...words]);
  await Promise.all([run(), run()]);
  return (performance.now() - start) / 1000;
}
