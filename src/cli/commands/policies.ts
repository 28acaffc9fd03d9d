import type { OptionSpec } from "../../engine/policy.ts";
import { defineCommand, jsonFlag, printJson } from "../command.ts";
import { print } from "../print.ts";

const PLACEHOLDERS = { number: "N", boolean: "true|false", text: "TEXT", table: "FILE", records: "FILE" };

function optionLine([name, spec]: [string, OptionSpec]): string {
  const value = spec.type === "choice" ? spec.choices.join("|") : PLACEHOLDERS[spec.type];
  return `    ${name}=${value}: ${spec.describe}${spec.default === undefined ? "" : ` (default ${spec.default})`}\n`;
}

export default defineCommand({
  command: "policies",
  describe: "List the built-in policies and their options",
  builder: (parser) => parser.options({ json: jsonFlag }).example("$0 policies", "What --policy takes"),
  async handler({ json }) {
    const policies = await (await import("../../api/policies.ts")).policies();
    if (json) return printJson({ policies });
    for (const { name, description, options } of policies) {
      print(`${name}\n  ${description}\n${Object.entries(options).map(optionLine).join("")}\n`);
    }
    print("Give options as name:key=value,key=value. Your own policy is a .ts, .js or .mjs file: --policy ./mine.ts\n");
  },
});
