import { createHash } from "node:crypto";

/**
 * A SHA-256 of plain data that is the same wherever the data came from. `known` remembers the objects seen, so that
 * what many values share is read once; they must not change meanwhile.
 */
export function fingerprint(value: unknown, known = new WeakMap<object, string>()): string {
  if (typeof value !== "object" || value === null) return digest(token(value, known));
  let found = known.get(value);
  if (found === undefined) {
    found = digest(contentOf(value, known));
    known.set(value, found);
  }
  return found;
}

function digest(content: string | Uint8Array): string {
  return createHash("sha256").update(content).digest("hex");
}

function token(value: unknown, known: WeakMap<object, string>): string {
  if (typeof value === "object" && value !== null) return `#${fingerprint(value, known)}`;
  return typeof value === "string" ? JSON.stringify(value) : String(value);
}

function contentOf(value: object, known: WeakMap<object, string>): string | Uint8Array {
  if (ArrayBuffer.isView(value)) return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  if (Symbol.iterator in value) return `[${Array.from(value as Iterable<unknown>, (entry) => token(entry, known))}]`;
  const entries = Object.entries(value).filter(([, inner]) => inner !== undefined);
  return `{${entries.map(([key, inner]) => `${JSON.stringify(key)}:${token(inner, known)}`).sort()}}`;
}
