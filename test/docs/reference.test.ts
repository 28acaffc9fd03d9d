import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { exportsOf } from "../../bench/generate/reference/declarations.ts";
import { entryPoint } from "../../bench/generate/reference/exports.ts";
import { referencePages } from "../../bench/generate/reference/pages.ts";
import * as index from "../../src/index.ts";
import * as plugin from "../../src/plugin.ts";
import { folderWith, ROOT } from "../support.ts";

test("the generated pages are up to date", async () => {
  for (const [path, text] of Object.entries(await referencePages()))
    expect(readFileSync(join(ROOT, path), "utf8"), `${path} is stale. Run: npm run reference`).toBe(text);
});

test.each(Object.entries({ index, plugin }))("the reference has every value that %s.ts exports", (name, values) => {
  expect(entryPoint(name).map((each) => each.name)).toEqual(expect.arrayContaining(Object.keys(values)));
});

test.each(["index", "plugin"])("every export of %s.ts has a sentence", (name) => {
  const silent = entryPoint(name).filter(({ description, deprecated }) => !description && !deprecated);
  expect(silent.map((each) => `${each.name} in ${each.file}`)).toEqual([]);
});

test("declarations are followed through renamings, with their comments", () => {
  const folder = folderWith({
    "index.d.ts":
      'export { type Box, \n/** @deprecated Use `Box`. */\nold as older, } from "./a.ts";\nexport * from "./b.ts";',
    "a.d.ts": [
      "/**\n * A box.\n */\nexport interface Box {\n    /** In cm. */\n    size: number;\n}",
      "/** Makes one. */\nexport declare function old(): Box;",
    ].join("\n"),
    "b.d.ts": "/** Not exported. */\ndeclare const hidden = 1;\nexport declare const bare = 2;\nexport {};",
  });
  expect(exportsOf(join(folder, "index.d.ts"))).toMatchObject([
    { name: "bare", description: "", signature: "const bare = 2;" },
    { name: "Box", description: "A box.", signature: "interface Box {\n  /** In cm. */\n  size: number;\n}" },
    { name: "older", description: "Makes one.", deprecated: "Use `Box`.", signature: "function older(): Box;" },
  ]);
});
