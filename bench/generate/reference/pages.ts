import { execFileSync } from "node:child_process";
import { bundled } from "../../../src/node/package.ts";
import { commandsPage } from "./commands.ts";
import { libraryPage, pluginPage } from "./exports.ts";

/** The first line of a generated page. */
export const GENERATED = "<!-- Generated from the source by `npm run reference`. Do not edit. -->";

/** Formatted as the linter wants it, which also wraps the long signatures. */
function page(paragraphs: string[]): string {
  const input = `${[GENERATED, ...paragraphs].join("\n\n")}\n`;
  const biome = bundled("node_modules", "@biomejs", "biome", "bin", "biome");
  const words = [biome, "format", "--stdin-file-path=page.md"];
  return execFileSync(process.execPath, words, { input, cwd: bundled(), encoding: "utf8" });
}

/** The text of each generated page, by its path in the repository. It describes the last build. */
export async function referencePages(): Promise<Record<string, string>> {
  return {
    "docs/reference/commands.md": page(await commandsPage()),
    "docs/reference/library.md": page(libraryPage()),
    "docs/reference/plugin.md": page(pluginPage()),
  };
}
