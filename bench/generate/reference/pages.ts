import { commandsPage } from "./commands.ts";
import { libraryPage, pluginPage } from "./exports.ts";

/** The first line of a generated page. */
export const GENERATED = "<!-- Generated from the source by `npm run reference`. Do not edit. -->";

/** The text of each generated page, by its path in the repository. It describes the last build. */
export async function referencePages(): Promise<Record<string, string>> {
  const page = (paragraphs: string[]): string => `${[GENERATED, ...paragraphs].join("\n\n")}\n`;
  return {
    "docs/reference/commands.md": page(await commandsPage()),
    "docs/reference/library.md": page(libraryPage()),
    "docs/reference/plugin.md": page(pluginPage()),
  };
}
