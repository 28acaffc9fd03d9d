// Writes the JSON Schema of a scenario. Run: npm run schema
import { writeAtomically } from "../../src/node/folder.ts";
import { bundled } from "../../src/node/package.ts";
import { scenarioJsonSchema } from "../../src/scenario/schema.ts";

writeAtomically(
  bundled("scenarios", "scenario.schema.json"),
  `${JSON.stringify(scenarioJsonSchema(), undefined, 2)}\n`,
);
