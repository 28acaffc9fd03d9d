// Writes the reference of the commands, the library and the plug-in API. Run: npm run reference
import { writeAtomically } from "../../src/node/folder.ts";
import { bundled } from "../../src/node/package.ts";
import { referencePages } from "./reference/pages.ts";

for (const [path, text] of Object.entries(await referencePages())) writeAtomically(bundled(path), text);
