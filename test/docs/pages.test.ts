// To test one page: npx vitest run test/docs -t guides/plan.md
import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { GENERATED } from "../../bench/generate/reference/pages.ts";
import { ROOT } from "../support.ts";
import { runExamples } from "./examples.ts";
import { anchorsOf, linksOf, PAGES } from "./markdown.ts";

const read = (path) => readFileSync(join(ROOT, path), "utf8");

function brokenLinks(path, page) {
  return linksOf(page).filter((link) => {
    if (/^https?:/.test(link)) return false;
    const [file, anchor] = link.split("#");
    const target = file ? join(dirname(path), file) : path;
    if (!existsSync(join(ROOT, target))) return true;
    return anchor !== undefined && !anchorsOf(read(target)).includes(anchor);
  });
}

for (const path of PAGES) {
  const page = read(path);
  test(`the links of ${path} lead somewhere`, () => expect(brokenLinks(path, page)).toEqual([]));
  // The blocks of a generated page are signatures, which the compiler wrote.
  if (!page.startsWith(GENERATED)) test(`the examples of ${path} run`, () => runExamples(page));
}

test("the index lists every page", () => {
  const listed = linksOf(read("docs/README.md")).map((link) => join("docs", link.split("#")[0]));
  expect(PAGES.filter((path) => !path.endsWith("README.md") && !listed.includes(path))).toEqual([]);
});

describe("the checks notice", () => {
  test("a missing file or anchor", () => {
    const page = "[a](tutorial.md) [b](gone.md) [c](../README.md#milkrun) [d](../README.md#gone) [e](#gone)";
    expect(brokenLinks("docs/README.md", page)).toEqual(["gone.md", "../README.md#gone", "#gone"]);
  });

  test.each([
    ["a command that fails", "sh", "npx milkrun validate nowhere.yaml", /no such file/],
    ["an unknown flag", "sh", "npx milkrun validate zhao-2014 --gone", /Unknown argument: gone/],
    ["an unknown flag of a command that is only parsed", "sh", "npx milkrun worker --redis URL --gone", /gone/],
    ["a missing script", "sh", "npm ci && npm run gone", /no script gone/],
    ["a missing benchmark", "sh", "node dist/bench/gone.js", /does not exist/],
    ["a program without a rule", "sh", "gone --now", /no rule/],
    ["a missing export", "ts", 'import { gone } from "milkrun/plugin";\ngone();', /export named 'gone'/],
    ["an unknown key", "yaml", "fleet: { capcity: 3 }", /capcity/],
    ["a ragged table", "csv", "a,b\n1,2,3", /Too many fields/],
    ["a command passed off as text", "text", "npx milkrun gone", /sh block/],
    ["a block without a language", "", "anything", /Mark it/],
  ])("%s", async (_, language, code, message) => {
    await expect(runExamples(`\`\`\`${language}\n${code}\n\`\`\`\n`)).rejects.toThrow(message);
  });
});
