import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { sep } from "node:path";
import { InputError, messageOf } from "../../model/errors.ts";
import { admit, HEADERS, Refusal } from "./guards.ts";
import { Jobs } from "./jobs.ts";
import { Content, routesOf } from "./routes.ts";
import { FaultError, Worker } from "./worker.ts";
import { Workspace } from "./workspace.ts";

/** Where the app works and listens. */
export interface ServeRequest {
  /** It is made if need be. By default the working directory. */
  folder?: string;
  /** By default any that is free. */
  port?: number;
}

/** The app while it runs. */
export interface RunningApp {
  /** The link to open. It holds the token that every request needs. */
  url: string;
  /** Stops the server, and cancels its jobs. */
  close(): Promise<void>;
}

/** Starts the app on a folder of scenarios and runs. It listens on the loopback address alone. */
export async function serve({ folder = ".", port = 0 }: ServeRequest = {}): Promise<RunningApp> {
  const workspace = new Workspace(folder);
  const [views, jobs] = [new Worker(workspace.root), new Jobs(workspace)];
  const token = randomBytes(24).toString("hex");
  const routes = routesOf(workspace, views, jobs, token);
  // Messages name files as the page does.
  const prefix = JSON.stringify(workspace.root + sep).slice(1, -1);
  const asJson = (value: unknown): Content =>
    new Content("application/json", JSON.stringify(value ?? {}).replaceAll(prefix, ""));

  async function answer(request: IncomingMessage): Promise<Content> {
    const url = new URL(request.url ?? "/", "http://localhost");
    admit(request, url, (server.address() as AddressInfo).port, token);
    const route = routes[`${request.method} ${url.pathname}`];
    if (!route) throw new Refusal(404, "There is nothing here.");
    const value = await route(Object.fromEntries(url.searchParams), request);
    return value instanceof Content ? value : asJson(value);
  }

  async function respond(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const { type, body, headers } = await answer(request).catch((error: unknown) => {
      response.statusCode = error instanceof Refusal ? error.status : error instanceof InputError ? 422 : 500;
      // The rest of a refused body is not read.
      if (!request.complete) response.setHeader("Connection", "close");
      const texts = error instanceof InputError ? error.faults : [messageOf(error)];
      return asJson({ faults: error instanceof FaultError ? error.details : texts.map((text) => ({ text })) });
    });
    response.writeHead(response.statusCode, {
      ...HEADERS,
      "Content-Type": type.startsWith("text/") ? `${type}; charset=utf-8` : type,
      ...headers,
    });
    response.end(body);
  }

  const server = createServer(respond).listen(port, "127.0.0.1");
  await once(server, "listening").catch((error: NodeJS.ErrnoException) => {
    throw new InputError(`Port ${port} cannot be used (${error.code}). Give another --port, or none.`);
  });
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/?token=${token}`,
    async close(): Promise<void> {
      server.close();
      server.closeAllConnections();
      await Promise.all([jobs.close(), views.stop()]);
    },
  };
}
