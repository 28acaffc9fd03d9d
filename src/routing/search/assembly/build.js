// The build's first step: compiles this folder, and writes it as a module that loads at once in Node.js and in a browser.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

const here = dirname(fileURLToPath(import.meta.url));
const MODULE = "src/routing/search/compiled/binary.js";
const [inSource, inDist] = [join(here, "../../../..", MODULE), join(here, "../../../../dist", MODULE)];

/** V8 inlines no WebAssembly, so functions of up to so many expressions are inlined here. */
const INLINED_SIZE = 130;

async function compile() {
  const { default: asc } = await import("assemblyscript/asc");
  class Inlining {
    afterCompile() {
      this.binaryen.setAlwaysInlineMaxSize(INLINED_SIZE);
      this.binaryen.setAllowInliningFunctionsWithLoops(true);
    }
  }
  let binary;
  const flags = "index.ts -o kernel.wasm -O3 --noAssert --runtime stub --enable simd --use abort=".split(" ");
  const { error, stderr } = await asc.main([...flags, "--baseDir", here], {
    transforms: [Inlining],
    writeFile(name, contents) {
      if (name.endsWith(".wasm")) binary = contents;
    },
  });
  if (error) throw new Error(`${stderr}`);
  return Buffer.from(binary).toString("base64");
}

const sources = readdirSync(here).map((file) => readFileSync(join(here, file)));
const heading = `// Compiled from assembly/ at ${createHash("sha256").update(Buffer.concat(sources)).digest("hex")}\n`;
if (!existsSync(inSource) || !readFileSync(inSource, "utf8").startsWith(heading))
  writeFileSync(inSource, `${heading}export const binary = "${await compile()}";\n`);
mkdirSync(dirname(inDist), { recursive: true });
writeFileSync(inDist, readFileSync(inSource));
