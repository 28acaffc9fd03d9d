// Who may talk to the server, and how much they may send.

import { timingSafeEqual } from "node:crypto";
import type { IncomingMessage } from "node:http";
import { megabytes } from "../../scenario/table/text.ts";

export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

const MOST_JSON_BYTES = 2 ** 20;

export const HEADERS = {
  "Cache-Control": "no-store",
  "Cross-Origin-Resource-Policy": "same-origin",
  // The link holds the token.
  "Referrer-Policy": "no-referrer",
  "X-Content-Type-Options": "nosniff",
  "Content-Security-Policy":
    "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; connect-src 'self'; frame-src 'self'; " +
    "img-src data: https://tile.openstreetmap.org; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
};

/** A foreign Host means a name that was pointed at this machine, and a foreign Origin another site's page. */
export function admit({ headers }: IncomingMessage, url: URL, port: number, token: string): void {
  const hosts = ["127.0.0.1", "localhost"].flatMap((name) => (port === 80 ? [name, `${name}:80`] : `${name}:${port}`));
  if (!hosts.includes(headers.host ?? ""))
    throw new Refusal(403, "This server answers only to 127.0.0.1 and localhost.");
  if (headers.origin !== undefined && headers.origin !== `http://${headers.host}`)
    throw new Refusal(403, "This server answers only its own page.");
  const [given, wanted] = [url.searchParams.get("token") ?? "", token].map((text) => Buffer.from(text));
  if (given.length !== wanted.length || !timingSafeEqual(given, wanted))
    throw new Refusal(403, "Open the whole link that milkrun serve printed. It is new at each start.");
}

/** A body that says it is too large is refused before any of it is read, and one that does not say as soon as it is. */
export async function* bodyOf(request: IncomingMessage, mostBytes: number): AsyncIterable<Buffer> {
  const tooLarge = new Refusal(413, `This is over the limit of ${megabytes(mostBytes)}. Give a smaller file.`);
  if (Number(request.headers["content-length"]) > mostBytes) throw tooLarge;
  let size = 0;
  for await (const chunk of request.iterator({ destroyOnReturn: false })) {
    size += chunk.length;
    if (size > mostBytes) throw tooLarge;
    yield chunk;
  }
}

export async function jsonOf<Body>(request: IncomingMessage): Promise<Body> {
  const chunks: Buffer[] = [];
  for await (const chunk of bodyOf(request, MOST_JSON_BYTES)) chunks.push(chunk);
  try {
    const body = JSON.parse(Buffer.concat(chunks).toString());
    if (typeof body === "object" && body !== null) return body;
  } catch {
    // The refusal below serves for any fault.
  }
  throw new Refusal(400, "The request is no JSON object.");
}
