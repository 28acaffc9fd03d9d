// What the tests need of a Markdown page: its code blocks, its links and its anchors.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../support.ts";

const inDocs = readdirSync(join(ROOT, "docs"), { recursive: true }).filter((path) => path.endsWith(".md"));
export const PAGES = ["README.md", ...inDocs.sort().map((path) => `docs/${path}`)];

const FENCE = /^( *)```(\w*)(.*)\n([\s\S]*?)^ *```$/gm;

/** A block marked `title="mine.ts"` is the content of that file. */
export function blocksOf(page) {
  return [...page.matchAll(FENCE)].map(({ 1: indent, 2: language, 3: rest, 4: code, index }) => ({
    language,
    title: /title="(.+?)"/.exec(rest)?.[1],
    code: code.replace(new RegExp(`^${indent}`, "gm"), ""),
    line: page.slice(0, index).split("\n").length,
  }));
}

export function linksOf(page) {
  const prose = page.replace(FENCE, "").replace(/`[^`\n]*`/g, "");
  return [...prose.matchAll(/\]\(([^)\s]+)[^)]*\)/g)].map(([, target]) => target);
}

/** The anchors that GitHub gives the headings. */
export function anchorsOf(page) {
  const anchors = [];
  for (const [, heading] of page.replace(FENCE, "").matchAll(/^#+ (.+)$/gm)) {
    const text = heading.replace(/\]\(.*?\)/g, "").toLowerCase();
    const slug = text.replace(/[^\p{L}\p{N}_ -]/gu, "").replaceAll(" ", "-");
    let anchor = slug;
    for (let repeat = 1; anchors.includes(anchor); repeat++) anchor = `${slug}-${repeat}`;
    anchors.push(anchor);
  }
  return anchors;
}

/** The words of each command in a shell block. */
export function commandsOf(code) {
  const lines = code.replaceAll("\\\n", " ").replace(/(^|\s)#.*/g, "$1");
  return lines
    .split(/\n|&&/)
    .map((line) => line.replace(/&\s*$/, "").match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [])
    .filter((words) => words.length > 0)
    .map((words) => {
      const special = words.find((word) => /[|;<>$`*]/.test(word.replace(/"[^"$]*"|'[^']*'/g, "")));
      if (special) throw new Error(`A shell would expand ${special}. Quote it, or write a plain command.`);
      return words.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"));
    });
}
