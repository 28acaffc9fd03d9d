import { execFile, spawnSync } from "node:child_process";
import { promisify } from "node:util";
import { bundled } from "../../src/node/package.ts";

export interface Usage {
  /** By the clock, start-up included. */
  seconds: number;
  /** The most memory in use at once. */
  megabytes: number;
  output: string;
}

const COMMAND = bundled("dist/src/cli/bin.js");
const REPORT_PEAK =
  'data:text/javascript,process.on("exit",()=>console.error("peak",process.resourceUsage().maxRSS+""))';

/** Runs the command in a fresh process. */
export function measured(words: string[]): Usage {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, ["--import", REPORT_PEAK, COMMAND, ...words], {
    encoding: "utf8",
  });
  if (status !== 0) throw new Error(stderr);
  const kilobytes = Number(/peak (\d+)\s*$/.exec(stderr)?.[1]);
  return { seconds: (performance.now() - start) / 1000, megabytes: kilobytes / 1024, output: stdout };
}

/** The seconds that two processes take to run the command at once, each on its own. */
export async function sideBySide(words: string[]): Promise<number> {
  const start = performance.now();
  const run = (): Promise<unknown> => promisify(execFile)(process.execPath, [COMMAND, ...words]);
  await Promise.all([run(), run()]);
  return (performance.now() - start) / 1000;
}
