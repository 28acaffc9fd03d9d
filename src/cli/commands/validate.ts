import { counted, digitsFor, fixed } from "../../report/format.ts";
import { defineCommand, jsonFlag, printJson } from "../command.ts";
import { scenarioArgument, scenarioFlags, scenarioRequest } from "../flags.ts";
import { print } from "../print.ts";
import { keepOutputClean, printNotes } from "../terminal.ts";

export default defineCommand({
  command: "validate <scenario>",
  describe: "Check a scenario and its tables, naming every fault",
  builder: (parser) =>
    parser
      .positional("scenario", scenarioArgument)
      .options({
        policy: {
          type: "string",
          array: true,
          requiresArg: true,
          describe: "Also check that this policy can serve it",
        },
        ...scenarioFlags,
        json: jsonFlag,
      })
      .example("$0 validate zhao-2014 --policy s-S", "Check a scenario, and a policy against it"),
  async handler(flags) {
    const { validate } = await import("../../api/validate.ts");
    keepOutputClean();
    const found = await validate({ ...(await scenarioRequest(flags)), policies: flags.policy });
    printNotes(found.notes);
    if (flags.json) return printJson(found);
    const parts = [
      counted(found.sites, "site"),
      counted(found.depots, "depot"),
      ...(found.suppliers > 0 ? [counted(found.suppliers, "supplier")] : []),
      counted(found.products, "product"),
      counted(found.days, "day"),
      `a mean demand of ${fixed(found.meanDemand, digitsFor(found.meanDemand))} a day`,
    ];
    print(`${found.scenario} is valid: ${parts.join(", ")}.\n`);
  },
});
