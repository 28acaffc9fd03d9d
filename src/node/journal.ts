import {
  closeSync,
  existsSync,
  fdatasyncSync,
  openSync,
  readFileSync,
  rmSync,
  truncateSync,
  writeFileSync,
} from "node:fs";
import { deserialize, serialize } from "node:v8";
import { InputError, RunError } from "../model/errors.ts";
import type { Job, Slot } from "../study/executor.ts";
import { fingerprint } from "./fingerprint.ts";
import { writeAtomically, writeFailure } from "./folder.ts";

const FORMAT = 1;
/** Lines reach the system at once, which is enough if the process dies; against a power cut they are synced this often. */
const SYNC_MILLISECONDS = 1000;

interface Line {
  job: string;
  input: string;
  /** V8's serialisation, in base64, and a fingerprint of that. */
  value: string;
  check: string;
}

/** The finished jobs of a run: a line that names the run, then a line for each job. */
export class Journal {
  /** Whether it was started afresh and no job has finished since. */
  isEmpty = true;
  private readonly lines = new Map<string, Line>();
  private readonly uses = new Map<string, number>();
  private readonly known = new WeakMap<object, string>();
  private readonly file: number;
  private synced = performance.now();
  private failure: Error | undefined;

  /** Goes on with the journal at `path` if asked to and there is one; else starts a new one. */
  constructor(
    private readonly path: string,
    run: string,
    resume: boolean,
  ) {
    if (resume && existsSync(path)) this.read(run);
    else writeAtomically(path, `${JSON.stringify({ format: FORMAT, run })}\n`);
    this.file = openSync(path, "a");
  }

  /** Ask for the jobs in the same order each time: that tells apart those with one label. */
  slotOf<Input, Output>(task: string, { label, input: given }: Job<Input>): Slot<Output> {
    const name = `${task}: ${label}`;
    const use = (this.uses.get(name) ?? 0) + 1;
    this.uses.set(name, use);
    const job = use > 1 ? `${name} (${use})` : name;
    const input = fingerprint(given, this.known);
    const line = this.lines.get(job);
    this.lines.delete(job);
    if (line && line.input !== input) throw inputsChanged(this.path, ` of "${label}"`);
    return {
      done: line && { value: deserialize(Buffer.from(line.value, "base64")) },
      save: (output) => {
        const value = serialize(output).toString("base64");
        this.write({ job, input, value, check: fingerprint(value) });
      },
    };
  }

  close(): void {
    closeSync(this.file);
  }

  /** Once the run's results are safely written. */
  remove(): void {
    rmSync(this.path, { force: true });
  }

  /** After a failure nothing more is written, since it would follow a torn line. */
  private write(line: Line): void {
    if (this.failure) throw this.failure;
    this.isEmpty = false;
    try {
      writeFileSync(this.file, `${JSON.stringify(line)}\n`);
      if (performance.now() - this.synced < SYNC_MILLISECONDS) return;
      fdatasyncSync(this.file);
      this.synced = performance.now();
    } catch (error) {
      this.failure = new RunError(
        `${writeFailure(this.path, error).message} Finished jobs are kept: go on with --resume.`,
      );
      throw this.failure;
    }
  }

  /** A line that is torn or damaged is passed over, and its job runs again. */
  private read(run: string): void {
    const content = readFileSync(this.path);
    let start = 0;
    for (let end = content.indexOf("\n"); end >= 0; start = end + 1, end = content.indexOf("\n", start)) {
      const line = parsed(content.toString("utf8", start, end));
      if (start === 0 && (line?.format !== FORMAT || line.run !== run)) throw inputsChanged(this.path, "");
      if (line?.job && line.check === fingerprint(line.value)) this.lines.set(line.job, line as Line);
    }
    if (start === 0) throw inputsChanged(this.path, "");
    truncateSync(this.path, start);
    this.isEmpty = false;
  }
}

function parsed(text: string): Partial<Line & { format: number; run: string }> | undefined {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

export function inputsChanged(place: string, ofWhat: string): InputError {
  return new InputError(
    `${place}: cannot resume, since the inputs${ofWhat} have changed (the scenario or its tables, a policy, a setting ` +
      "or the version of milkrun). Put them back, name a new folder, or start again with --force in place of --resume.",
  );
}
