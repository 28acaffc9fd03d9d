import { Console } from "node:console";
import { join } from "node:path";
import type { StudyOutput } from "../api/output.ts";
import { durationText, STAGES } from "../report/progress.ts";
import { printError } from "./print.ts";

/** Sends what a plug-in prints to standard error, so that standard output holds the results alone. */
export function keepOutputClean(): void {
  globalThis.console = new Console(process.stderr);
}

export function printNotes(notes: readonly string[]): void {
  for (const note of notes) printError(`Note: ${note}\n`);
}

export function printWritten(out: string | undefined): void {
  if (out !== undefined) printError(`\nWritten to ${out}. The report is ${join(out, "report.html")}\n`);
}

/** The cells that failed make the command fail, after the others have been shown. */
export function printFailures(failures: readonly string[]): void {
  for (const failure of failures) printError(`Failed: ${failure}\n`);
  if (failures.length > 0) process.exitCode = 1;
}

type Watch = Pick<StudyOutput, "onProgress" | "onNotice">;

/** Runs `act` under a progress bar on standard error, if that is a terminal. */
export async function withProgress<Result>(act: (watch: Watch) => Promise<Result>): Promise<Result> {
  const onNotice = (text: string): void => printNotes([text]);
  if (!process.stderr.isTTY) return act({ onNotice });
  const { SingleBar } = await import("cli-progress");
  const bar = new SingleBar({
    format: "{stage} [{bar}] {value}/{total} jobs{left}",
    barsize: 30,
    clearOnComplete: true,
    linewrap: true,
    gracefulExit: false,
  });
  let started = 0;
  const onProgress: Watch["onProgress"] = ({ stage, done, total, resumed }) => {
    const payload = { stage: STAGES[stage] ?? stage, left: "" };
    if (done === resumed) {
      started = performance.now();
      bar.stop();
      bar.start(total, done, payload);
    } else {
      const seconds = ((performance.now() - started) / 1000 / (done - resumed)) * (total - done);
      bar.update(done, { ...payload, left: `, about ${durationText(seconds)} left` });
    }
  };
  try {
    return await act({ onNotice, onProgress });
  } finally {
    bar.stop();
  }
}
