import { deserialize, serialize } from "node:v8";
import { Redis } from "ioredis";
import { InputError, messageOf, RunError } from "../../model/errors.ts";

export const QUEUE = "milkrun";

/** A job on the queue. A worker reads `payload` only if `version` is its own. */
export interface Envelope {
  version: string;
  /** A key that exists while the study that waits for the job is alive. */
  study: string;
  payload: string;
}

export function encode(value: unknown): string {
  return serialize(value).toString("base64");
}

export function decode<Value>(text: string): Value {
  return deserialize(Buffer.from(text, "base64"));
}

const CONNECT_MILLISECONDS = 3000;

/** The server's host and port, which is all of a URL that any message may show. */
export function serverOf(url: string): string {
  const parsed = URL.canParse(url) ? new URL(url) : undefined;
  if (
    parsed &&
    /^rediss?:$/.test(parsed.protocol) &&
    parsed.hostname &&
    /^\/?\d*$/.test(parsed.pathname) &&
    !parsed.hash &&
    !parsed.search.includes("@")
  ) {
    return `${parsed.hostname}:${parsed.port || 6379}`;
  }
  throw new InputError(
    "--redis is no Redis URL. Write redis://HOST:PORT or redis://:PASSWORD@HOST:PORT, with any / # ? @ in the password percent-encoded.",
  );
}

/** Connects, or fails within seconds. With `persist`, a connection that is lost later is tried again without end. */
export async function connect(url: string, persist: boolean): Promise<Redis> {
  const server = serverOf(url);
  let connected = false;
  const client = new Redis(url, {
    lazyConnect: true,
    password: process.env.MILKRUN_REDIS_PASSWORD,
    maxRetriesPerRequest: null,
    disconnectTimeout: 100,
    retryStrategy: () => (persist && connected ? 1000 : null),
  });
  let cause = "";
  client.on("error", (error) => {
    cause ||= messageOf(error) || (error as NodeJS.ErrnoException).code || "";
  });
  try {
    await within(
      CONNECT_MILLISECONDS,
      client.connect().then(() => client.ping()),
    );
  } catch (error) {
    client.disconnect();
    cause ||= messageOf(error);
    const isPassword = /NOAUTH|WRONGPASS|AUTH/.test(cause);
    const fault = isPassword
      ? "refuses the password. Give it in the URL or as MILKRUN_REDIS_PASSWORD."
      : `cannot be reached (${cause}). Check that it is running, and the URL.`;
    throw new RunError(`Redis at ${server} ${fault}`);
  }
  connected = true;
  return client;
}

export async function within<Value>(milliseconds: number, promise: Promise<Value>): Promise<Value> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(new Error(`no answer in ${milliseconds / 1000} s`)), milliseconds);
  });
  try {
    return await Promise.race([promise, late]);
  } finally {
    clearTimeout(timer);
  }
}
