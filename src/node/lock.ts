// One writer at a time in a folder. Each puts down a file of its own and then looks for others, so two never both go
// on. The file names its process, so a lock that a crash left behind is known at once for what it is.

import { randomUUID } from "node:crypto";
import { mkdirSync, readdirSync, rmdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { dirname, join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { InputError } from "../model/errors.ts";
import { disk } from "./files.ts";
import { writeFailure } from "./folder.ts";

const LOCK = /^\.lock-(\d+)-\w+-(.*)$/;
const MACHINE = encodeURIComponent(hostname());
/** Two writers that come at the same instant both step back, and try again at different times. */
const TRIES = 5;

function isHeld(folder: string, name: string): boolean {
  const [, pid, machine] = LOCK.exec(name) as RegExpExecArray;
  if (machine !== MACHINE) return true;
  // In a container every run may have the same process id.
  if (Number(pid) === process.pid)
    return (
      (statSync(join(folder, name), { throwIfNoEntry: false })?.mtimeMs ?? 0) > Date.now() - 1000 * process.uptime()
    );
  try {
    return process.kill(Number(pid), 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

/** The lock of another writer, if there is one. Those of dead processes are removed. */
function rivalOf(folder: string, own: string): string | undefined {
  const others = readdirSync(folder).filter((name) => LOCK.test(name) && name !== own);
  const held = others.filter((name) => isHeld(folder, name));
  for (const name of others) if (!held.includes(name)) rmSync(join(folder, name), { force: true });
  return held[0];
}

/** Returns the outermost folder that had to be made. */
async function acquire(folder: string, own: string): Promise<string | undefined> {
  let made: string | undefined;
  for (let tries = 1; ; tries++) {
    try {
      made = mkdirSync(folder, { recursive: true }) ?? made;
      writeFileSync(join(folder, own), "");
    } catch (error) {
      throw writeFailure(folder, error);
    }
    const rival = rivalOf(folder, own);
    if (!rival) return made;
    rmSync(join(folder, own));
    if (tries === TRIES) {
      throw new InputError(
        `${folder}: another run is writing here. Wait for it, or name another folder. If none is, delete ${join(folder, rival)}.`,
      );
    }
    await sleep(20 * Math.random());
  }
}

/** Runs `act` as the only writer of the folder, if there is one. A folder that it made and left empty is removed. */
export async function asOnlyWriter<Result>(folder: string | undefined, act: () => Promise<Result>): Promise<Result> {
  // What is no folder's name is for `act` to refuse.
  if (typeof folder !== "string" || folder === "" || disk.kindOf(folder) === "file") return act();
  const own = `.lock-${process.pid}-${randomUUID().slice(0, 8)}-${MACHINE}`;
  const made = await acquire(folder, own);
  try {
    return await act();
  } finally {
    // A run that was cancelled had no chance to remove its unfinished files.
    const unfinished = disk.namesIn(folder).filter((name) => /^\..*\.partial$/.test(name));
    for (const name of [...unfinished, own]) rmSync(join(folder, name), { force: true });
    if (made !== undefined) removeEmpty(resolve(folder), resolve(made));
  }
}

function removeEmpty(folder: string, outermost: string): void {
  try {
    for (let path = folder; path.length >= outermost.length; path = dirname(path)) rmdirSync(path);
  } catch {
    // It holds the run.
  }
}
