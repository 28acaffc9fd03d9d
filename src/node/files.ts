import { createReadStream, existsSync, readdirSync, statSync } from "node:fs";
import { InputError, messageOf } from "../model/errors.ts";
import { LIMITS } from "../model/limits.ts";
import type { Files } from "../scenario/files.ts";
import { megabytes } from "../scenario/table/text.ts";
import { refuseOutside } from "./confinement.ts";
import { bundled } from "./package.ts";

const REMEDIES: Record<string, string> = {
  ENOENT: "there is no such file. Check the name and the folder.",
  ENOTDIR: "there is no such file. Check the name and the folder.",
  EISDIR: "this is a folder. Name a file.",
  EACCES: "you have no permission to read this file.",
  EBUSY: "another program has locked this file. Close it there.",
};

async function* chunksOf(path: string): AsyncIterable<Uint8Array> {
  refuseOutside(path);
  try {
    if (statSync(path).size <= LIMITS.fileBytes) {
      // A pipe states no size, so the reading is bounded too.
      const stream = createReadStream(path, { end: LIMITS.fileBytes, highWaterMark: 2 ** 20 });
      yield* stream;
      if (stream.bytesRead <= LIMITS.fileBytes) return;
    }
  } catch (error) {
    const remedy = REMEDIES[(error as NodeJS.ErrnoException).code ?? ""];
    throw new InputError(`${path}: ${remedy ?? `cannot be read (${messageOf(error)}).`}`);
  }
  throw new InputError(`${path}: the file is over the limit of ${megabytes(LIMITS.fileBytes)}. Give a smaller one.`);
}

/** This machine's files. */
export const disk: Files = {
  open: (path) => ({
    path,
    chunks: () => chunksOf(path),
    decodeCodePage: async (bytes, encoding) =>
      (await import("./code-page.ts")).decodeCodePage(path, Buffer.from(bytes), encoding),
  }),
  kindOf: (path) => (!existsSync(path) ? undefined : statSync(path).isDirectory() ? "folder" : "file"),
  namesIn(folder: string): string[] {
    try {
      return readdirSync(folder).sort();
    } catch {
      return [];
    }
  },
  bundled,
};
