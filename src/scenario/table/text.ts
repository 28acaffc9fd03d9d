import { InputError } from "../../model/errors.ts";
import type { InputFile } from "../files.ts";
import type { TableSettings } from "./settings.ts";

export function megabytes(bytes: number): string {
  return `${Math.ceil(bytes / 2 ** 20)} MB`;
}

export function joined(chunks: Uint8Array[]): Uint8Array {
  if (chunks.length === 1) return chunks[0];
  const bytes = new Uint8Array(chunks.reduce((size, { length }) => size + length, 0));
  let at = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, at);
    at += chunk.length;
  }
  return bytes;
}

export async function readBytes(file: InputFile): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  for await (const chunk of file.chunks()) chunks.push(chunk);
  return joined(chunks);
}

/** By its byte-order mark, or by the zero bytes that every Latin letter and digit has in UTF-16. */
export function utf16Order(bytes: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const sample = bytes.subarray(0, 1000);
  const zeros = [0, 0];
  for (let i = 0; i < sample.length; i++) if (sample[i] === 0) zeros[i % 2]++;
  if (Math.abs(zeros[0] - zeros[1]) <= sample.length / 5) return undefined;
  return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
}

export function refuseBinary(path: string): never {
  throw new InputError(`${path}: this is not a text file (it holds zero bytes). Save it as UTF-8 text.`);
}

function asUtf8(bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** Unicode proves itself, so `encoding` is for the other files, and one scenario may mix both. */
export async function decode(file: InputFile, bytes: Uint8Array, encoding?: string): Promise<string> {
  const order = utf16Order(bytes);
  if (!order && bytes.includes(0)) refuseBinary(file.path);
  if (!order) return asUtf8(bytes) ?? file.decodeCodePage(bytes, encoding);
  const text = new TextDecoder(order).decode(bytes);
  return text.includes("\0") ? refuseBinary(file.path) : text;
}

/** A text file in any usual encoding, without its byte-order mark. */
export async function readText(file: InputFile, settings: TableSettings = {}): Promise<string> {
  return decode(file, await readBytes(file), settings.encoding);
}
