// A scenario may name any file. A thread that works for the app reads only those in the app's folder.

import { existsSync, lstatSync, realpathSync } from "node:fs";
import { dirname, isAbsolute, relative, resolve, sep } from "node:path";
import { InputError } from "../model/errors.ts";

let confinedTo: string | undefined;

/** For the rest of this thread's life. */
export function confineTo(folder: string): void {
  confinedTo = folder;
}

export function isConfined(): boolean {
  return confinedTo !== undefined;
}

/** Whether the path lies in the folder once links are followed. It need not exist yet. */
export function isInside(folder: string, path: string): boolean {
  let existing = resolve(path);
  for (; !existsSync(existing); existing = dirname(existing)) {
    // A link to nothing would be followed by whoever writes to it.
    if (existsSync(dirname(existing)) && isLink(existing)) return false;
  }
  const way = relative(realpathSync(folder), realpathSync(existing));
  return way.split(sep)[0] !== ".." && !isAbsolute(way);
}

function isLink(path: string): boolean {
  try {
    return lstatSync(path).isSymbolicLink();
  } catch {
    return false;
  }
}

export function refuseOutside(path: string, folder = confinedTo): void {
  if (folder === undefined || isInside(folder, path)) return;
  throw new InputError(`${path}: this is outside the folder that the app works in. Copy the file into that folder.`);
}
