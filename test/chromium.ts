import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

export const CHROMIUM = (process.env.PATH ?? "")
  .split(delimiter)
  .flatMap((folder) => ["chromium", "chromium-browser"].map((name) => join(folder, name)))
  .find(existsSync);

/** A browser that asks nothing of the network by itself. */
export async function launchChromium() {
  const args = ["gpu", "quic", "background-networking", "component-update", "sync"].map((name) => `--disable-${name}`);
  return (await import("playwright-core")).chromium.launch({ executablePath: CHROMIUM, args });
}
