// The reference pages of `milkrun` and `milkrun/plugin`.
import { relative, sep } from "node:path";
import { bundled } from "../../../src/node/package.ts";
import { type Declaration, exportsOf } from "./declarations.ts";

/** Headings for the folders of src/, in the order of the pages. Any other folder follows under its own name. */
const SUBJECTS: Record<string, string> = {
  api: "Commands as functions",
  engine: "Policies and the simulation",
  model: "The model",
  demand: "Demand",
  inventory: "One site's inventory",
  routing: "Routing",
  planning: "Planning several days",
  scenario: "Scenarios",
  study: "Studies and their results",
  bound: "The lower bound",
  papers: "The papers",
};

export function entryPoint(name: "index" | "plugin"): Declaration[] {
  return exportsOf(bundled("dist", "src", `${name}.d.ts`));
}

function folderOf({ file }: Declaration): string {
  return relative(bundled("dist", "src"), file).split(sep)[0].replace(".d.ts", "");
}

function entry({ name, description, deprecated, signature }: Declaration): string[] {
  const warning = deprecated === undefined ? "" : `**Deprecated.** ${deprecated}`.trim();
  return [`### ${name}`, warning, description, `\`\`\`ts\n${signature}\n\`\`\``].filter(Boolean);
}

function sections(declarations: Declaration[]): string[] {
  const current = declarations.filter(({ deprecated }) => deprecated === undefined);
  const folders = new Set([...Object.keys(SUBJECTS), ...current.map(folderOf)]);
  const groups = [...folders].map((folder) => ({
    heading: SUBJECTS[folder] ?? folder,
    members: current.filter((each) => folderOf(each) === folder),
  }));
  groups.push({ heading: "Deprecated", members: declarations.filter((each) => !current.includes(each)) });
  return groups.flatMap(({ heading, members }) => (members.length ? [`## ${heading}`, ...members.flatMap(entry)] : []));
}

export function pluginPage(): string[] {
  return [
    "# The plug-in API",
    "These are the exports of `milkrun/plugin`: all that a policy or a router may use, and all that the built-in\n" +
      "policies do use. [Writing a policy](../guides/policy.md) shows the first steps. A deprecated name keeps working.",
    ...sections(entryPoint("plugin")),
  ];
}

export function libraryPage(): string[] {
  const shared = new Set(entryPoint("plugin").map(({ name }) => name));
  return [
    "# The library",
    "These are the exports of `milkrun`, apart from those that it shares with [the plug-in API](plugin.md).\n" +
      "[Calling milkrun from a program](../guides/library.md) has examples. A deprecated name keeps working.",
    ...sections(entryPoint("index").filter(({ name }) => !shared.has(name))),
  ];
}
