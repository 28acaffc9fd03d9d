import { isUtf8 } from "node:buffer";
import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import { InputError, messageOf } from "../../model/errors.ts";
import { LIMITS } from "../../model/limits.ts";
import type { TableSettings } from "./settings.ts";

const REMEDIES: Record<string, string> = {
  ENOENT: "there is no such file. Check the name and the folder.",
  ENOTDIR: "there is no such file. Check the name and the folder.",
  EISDIR: "this is a folder. Name a file.",
  EACCES: "you have no permission to read this file.",
  EBUSY: "another program has locked this file. Close it there.",
};

export function megabytes(bytes: number): string {
  return `${Math.ceil(bytes / 2 ** 20)} MB`;
}

async function readWithinLimit(path: string): Promise<Buffer | undefined> {
  if ((await stat(path)).size > LIMITS.fileBytes) return undefined;
  // A pipe states no size, so the reading is bounded too.
  const chunks = await createReadStream(path, { end: LIMITS.fileBytes, highWaterMark: 2 ** 20 }).toArray();
  const bytes = Buffer.concat(chunks);
  return bytes.length > LIMITS.fileBytes ? undefined : bytes;
}

export async function readBytes(path: string): Promise<Uint8Array> {
  const bytes = await readWithinLimit(path).catch((error: NodeJS.ErrnoException) => {
    throw new InputError(`${path}: ${REMEDIES[error.code ?? ""] ?? `cannot be read (${messageOf(error)}).`}`);
  });
  if (bytes) return bytes;
  throw new InputError(`${path}: the file is over the limit of ${megabytes(LIMITS.fileBytes)}. Give a smaller one.`);
}

/** By its byte-order mark, or by the zero bytes that every Latin letter and digit has in UTF-16. */
function utf16Order(bytes: Buffer): "utf-16le" | "utf-16be" | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const sample = bytes.subarray(0, 1000);
  const zeros = [0, 0];
  for (let i = 0; i < sample.length; i++) if (sample[i] === 0) zeros[i % 2]++;
  if (Math.abs(zeros[0] - zeros[1]) <= sample.length / 5) return undefined;
  return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
}

function refuseBinary(path: string): never {
  throw new InputError(`${path}: this is not a text file (it holds zero bytes). Save it as UTF-8 text.`);
}

/** Unicode proves itself, so `encoding` is for the other files, and one scenario may mix both. */
export async function decode(path: string, given: Uint8Array, encoding?: string): Promise<string> {
  const bytes = Buffer.from(given);
  const order = utf16Order(bytes);
  if (!order && bytes.includes(0)) refuseBinary(path);
  if (!order && !isUtf8(bytes)) return (await import("./code-page.ts")).decodeCodePage(path, bytes, encoding);
  const text = new TextDecoder(order ?? "utf-8").decode(bytes);
  return text.includes("\0") ? refuseBinary(path) : text;
}

/** A text file in any usual encoding, without its byte-order mark. */
export async function readText(path: string, settings: TableSettings = {}): Promise<string> {
  return decode(path, await readBytes(path), settings.encoding);
}
