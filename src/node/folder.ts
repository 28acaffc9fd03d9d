import { existsSync, mkdirSync, readdirSync, statSync } from "node:fs";
import { dirname } from "node:path";
import writeFileAtomic from "write-file-atomic";
import { InputError, messageOf, RunError } from "../model/errors.ts";

const CAUSES: Record<string, string> = {
  ENOSPC: "the disk is full. Free some space",
  EACCES: "permission is denied. Choose another folder",
  EROFS: "the disk is read-only. Choose another folder",
  ENOTDIR: "a part of its path is a file. Choose another folder",
  EEXIST: "a part of its path is a file. Choose another folder",
};

export function writeFailure(path: string, error: unknown): RunError {
  const cause = CAUSES[(error as NodeJS.ErrnoException).code ?? ""] ?? messageOf(error);
  return new RunError(`${path} cannot be written: ${cause}.`, { cause: error });
}

/** Writes the file whole or not at all, making its folder if need be. */
export function writeAtomically(path: string, content: string | Uint8Array): void {
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileAtomic.sync(path, typeof content === "string" ? content : Buffer.from(content));
  } catch (error) {
    throw writeFailure(path, error);
  }
}

/** Refuses a folder that holds anything but what `isOurs` may replace, unless forced. Hidden files do not count. */
export function claimFolder(folder: string, force: boolean, isOurs: (name: string) => boolean = () => false): void {
  if (!existsSync(folder)) return;
  if (!statSync(folder).isDirectory()) throw new InputError(`${folder}: this is a file. Name a folder.`);
  const others = readdirSync(folder).filter((name) => !name.startsWith(".") && !isOurs(name));
  if (force || others.length === 0) return;
  const named = others.slice(0, 3).join(", ") + (others.length > 3 ? ` and ${others.length - 3} more` : "");
  throw new InputError(
    `${folder}: this folder holds other work (${named}). Name a new folder, or give --force to write into it.`,
  );
}
