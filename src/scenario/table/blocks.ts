import { InputError } from "../../model/errors.ts";
import type { InputFile } from "../files.ts";
import { decode, joined, refuseBinary, utf16Order } from "./text.ts";

const BLOCK_BYTES = 2 ** 20;
const SAMPLE_BYTES = 2 ** 15;
const [LF, CR] = [10, 13];

/** A file's bytes in pieces of a megabyte or more, all but the last. */
export async function* byteBlocks(file: InputFile): AsyncGenerator<Uint8Array> {
  let [held, size]: [Uint8Array[], number] = [[], 0];
  for await (const chunk of file.chunks()) {
    held.push(chunk);
    size += chunk.length;
    if (size < BLOCK_BYTES) continue;
    yield joined(held);
    [held, size] = [[], 0];
  }
  yield joined(held);
}

export function occurrences(text: string, character: string): number {
  let count = 0;
  for (let at = text.indexOf(character); at >= 0; at = text.indexOf(character, at + 1)) count++;
  return count;
}

function withLineFeeds(text: string): string {
  return text.replace(/\r\n?/g, "\n");
}

/** The length of the whole lines. A carriage return at the very end may yet be followed by a line feed. */
function wholeLines(bytes: Uint8Array): number {
  return bytes.lastIndexOf(LF) + 1 || bytes.subarray(0, -1).lastIndexOf(CR) + 1;
}

/** The first lines that are not ASCII, if there are any. */
function foreignSample(bytes: Uint8Array): Uint8Array | undefined {
  const at = bytes.findIndex((byte) => byte > 127);
  if (at < 0) return undefined;
  const from = wholeLines(bytes.subarray(0, at + 1));
  return bytes.slice(from, from + (wholeLines(bytes.subarray(from, from + SAMPLE_BYTES)) || bytes.length));
}

async function* utf16Blocks(path: string, order: string, blocks: AsyncIterable<Uint8Array>): AsyncGenerator<string> {
  const decoder = new TextDecoder(order);
  let rest = "";
  for await (const bytes of blocks) {
    const text = rest + decoder.decode(bytes, { stream: true });
    if (text.includes("\0")) refuseBinary(path);
    const end = bytes.length < BLOCK_BYTES ? text.length : text.lastIndexOf("\n") + 1;
    rest = text.slice(end);
    yield withLineFeeds(text.slice(0, end));
  }
}

/** The text in pieces that end with a line, each line in "\n". `first` is the first of `blocks`, already taken. */
export async function* textBlocks(
  file: InputFile,
  first: Uint8Array,
  blocks: AsyncIterable<Uint8Array>,
  encoding: string | undefined,
): AsyncGenerator<string> {
  const all = (async function* (): AsyncGenerator<Uint8Array> {
    yield first;
    yield* blocks;
  })();
  const order = utf16Order(first);
  if (order) return yield* utf16Blocks(file.path, order, all);
  let rest: Uint8Array = new Uint8Array();
  // Every later block is decoded behind this sample, so that all are taken to have one encoding.
  let sample: { bytes: Uint8Array; lines: number } | undefined;
  let linesBefore = 0;
  for await (const block of all) {
    const bytes = joined([rest, block]);
    const isLast = block.length < BLOCK_BYTES;
    const lines = bytes.subarray(0, isLast ? bytes.length : wholeLines(bytes));
    rest = bytes.slice(lines.length);
    const shift = linesBefore - (sample?.lines ?? 0);
    const decoded = await decode(file, sample ? joined([sample.bytes, lines]) : lines, encoding).catch((error) => {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(error.message.replace(/, line (\d+)/, (_, line) => `, line ${Number(line) + shift}`));
    });
    let text = withLineFeeds(decoded);
    for (let line = 0; line < (sample?.lines ?? 0); line++) text = text.slice(text.indexOf("\n") + 1);
    linesBefore += occurrences(text, "\n");
    const foreign = sample || isLast || !/\P{ASCII}/u.test(text) ? undefined : foreignSample(lines);
    if (foreign)
      sample = { bytes: foreign, lines: occurrences(withLineFeeds(new TextDecoder().decode(foreign)), "\n") };
    yield text;
  }
}
