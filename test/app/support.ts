import { request } from "node:http";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { ROOT } from "../support.ts";

// The app works on threads, which run only built code.
export const { serve } = await import(pathToFileURL(join(ROOT, "dist/src/index.js")).href);

/** One request to a running app. `body` is sent as JSON unless it is text; `unfinished` leaves the request open. */
export function ask(app, path, { body, headers, token = new URL(app.url).searchParams.get("token"), unfinished } = {}) {
  const url = new URL(path, app.url);
  if (token) url.searchParams.set("token", token);
  return new Promise((resolve, reject) => {
    const sent = request(
      url,
      { method: body === undefined ? "GET" : "POST", headers, agent: false },
      async (response) => {
        const text = Buffer.concat(await response.toArray()).toString();
        const json = response.headers["content-type"] === "application/json" ? JSON.parse(text) : undefined;
        resolve({ status: response.statusCode, headers: response.headers, text, json });
        sent.destroy();
      },
    );
    sent.on("error", reject);
    sent[unfinished ? "write" : "end"](typeof body === "object" ? JSON.stringify(body) : body);
  });
}
