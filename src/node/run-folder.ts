import {
  appendFileSync,
  existsSync,
  mkdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmdirSync,
  rmSync,
  statSync,
} from "node:fs";
import { basename, dirname, isAbsolute, join } from "node:path";
import { InputError, messageOf } from "../model/errors.ts";
import { JOURNAL_FILE, RECORD_FILE, RUN_FORMAT, type RunRecord } from "../study/saved-run.ts";
import { refuseOutside } from "./confinement.ts";
import { claimFolder, writeAtomically, writeFailure } from "./folder.ts";
import { VERSION } from "./package.ts";

export function readJson<Content>(path: string): Content {
  refuseOutside(path);
  try {
    return JSON.parse(readFileSync(path, "utf8"));
  } catch (error) {
    const cause = existsSync(path) ? `is damaged (${messageOf(error)})` : "is missing";
    throw new InputError(`${path} ${cause}. Restore it, or repeat the run.`);
  }
}

export function readRunRecord(folder: string): RunRecord {
  const path = join(folder, RECORD_FILE);
  if (!existsSync(path)) {
    if (existsSync(join(folder, JOURNAL_FILE))) {
      throw new InputError(`${folder}: this run is not finished. Repeat its command with --resume.`);
    }
    throw new InputError(`${folder}: there is no ${RECORD_FILE} here. Name a folder that --out wrote.`);
  }
  const record = readJson<RunRecord | null>(path);
  if (typeof record?.format === "number" && record.format > RUN_FORMAT) {
    throw new InputError(
      `${path}: the run has format ${record.format}, and this milkrun reads up to ${RUN_FORMAT}. Upgrade milkrun.`,
    );
  }
  if (record?.format !== RUN_FORMAT || !Array.isArray(record.files)) {
    throw new InputError(`${path}: this is no record of a milkrun run. Name a folder that --out wrote.`);
  }
  return record;
}

/** The record of the run in a folder, if it holds one that can be read. */
export function earlierRun(folder: string): RunRecord | undefined {
  try {
    return readRunRecord(folder);
  } catch {
    return undefined;
  }
}

/** Writes a run's files under hidden names, and puts them in place only when the run is whole. */
export class RunFolder {
  private readonly files = new Set<string>();
  private readonly earlier: RunRecord | undefined;
  isWithdrawn = false;

  /** Other work in the folder is refused, unless forced. The very same run is no other work. */
  constructor(
    readonly path: string,
    private readonly record: Omit<RunRecord, "format" | "milkrun" | "files">,
    force: boolean,
    private readonly inputs: readonly string[] = [],
  ) {
    if (path === "") throw new InputError("The folder to write to has no name. Give one.");
    this.earlier = earlierRun(path);
    claimFolder(path, force || this.earlier?.fingerprint === record.fingerprint, (name) => name === JOURNAL_FILE);
    this.guarded(path, () => mkdirSync(path, { recursive: true }));
  }

  append(file: string, content: string | Uint8Array): void {
    const pending = this.pendingPath(file);
    if (!this.files.has(file)) this.refuseInput(file);
    this.guarded(join(this.path, file), () => {
      if (!this.files.has(file)) rmSync(pending, { force: true });
      this.files.add(file);
      appendFileSync(pending, content);
    });
  }

  addJson(file: string, content: unknown, indent?: number): void {
    this.append(file, `${JSON.stringify(content, undefined, indent)}\n`);
  }

  /** Replaces the earlier run, if any, and leaves all other files alone. `derived` are written afterwards by others. */
  finish(derived: string[]): void {
    const files = [...this.files, ...derived].sort();
    this.guarded(this.path, () => {
      rmSync(join(this.path, RECORD_FILE), { force: true });
      for (const file of this.earlier?.files ?? []) this.remove(String(file));
      for (const file of this.files) {
        mkdirSync(dirname(join(this.path, file)), { recursive: true });
        renameSync(this.pendingPath(file), join(this.path, file));
      }
    });
    const record: RunRecord = { format: RUN_FORMAT, milkrun: VERSION, ...this.record, files };
    writeAtomically(join(this.path, RECORD_FILE), `${JSON.stringify(record, undefined, 2)}\n`);
    this.files.clear();
  }

  /** A run without a single result is not worth an earlier one. */
  yieldToEarlier(): void {
    this.isWithdrawn = this.earlier !== undefined;
  }

  /** Removes what has not been put in place. */
  abandon(): void {
    for (const file of this.files) rmSync(this.pendingPath(file), { force: true });
  }

  private refuseInput(file: string): void {
    const path = join(this.path, file);
    if (!existsSync(path) || this.earlier?.files.includes(file)) return;
    if (this.inputs.some((input) => existsSync(input) && realpathSync(input) === realpathSync(path))) {
      throw new InputError(
        `${path}: this is an input of the run, which its ${file} would replace. Name another folder.`,
      );
    }
  }

  private pendingPath(file: string): string {
    return join(this.path, `.${encodeURIComponent(file)}.partial`);
  }

  /** A record is a file that anyone may have edited, so nothing outside the folder is taken from it. */
  private remove(file: string): void {
    const path = join(this.path, file);
    if (isAbsolute(file) || file.split(/[/\\]/).includes("..") || !statSync(path, { throwIfNoEntry: false })?.isFile())
      return;
    rmSync(path);
    try {
      if (basename(file) !== file) rmdirSync(dirname(path));
    } catch {
      // The folder holds more files.
    }
  }

  private guarded(path: string, act: () => void): void {
    try {
      act();
    } catch (error) {
      throw writeFailure(path, error);
    }
  }
}
