import { boundDocument } from "../../report/bound.ts";
import { toTerminal } from "../../report/text.ts";
import { defineCommand, jsonFlag, printJson } from "../command.ts";
import { leaveWebAssemblyUnoptimised } from "../compiler.ts";
import { scenarioArgument, scenarioFlags, scenarioRequest } from "../flags.ts";
import { print } from "../print.ts";
import { tableFlags } from "../table-flags.ts";
import { keepOutputClean, printNotes } from "../terminal.ts";

export default defineCommand({
  command: "bound <scenario>",
  describe: "Prove a long-run daily cost that no policy can beat",
  builder: (parser) =>
    parser
      .positional("scenario", scenarioArgument)
      .options({ set: scenarioFlags.set, ...tableFlags, json: jsonFlag })
      .example("$0 bound zhao-2014", "The bound, and the prices that prove it")
      .example("$0 bound zhao-2014 --set fleet.capacity=40 --json", "With a limit on the truck, as JSON"),
  async handler(flags) {
    const [{ host }, { readRequested }, { lowerBound }] = await Promise.all([
      import("../../node/host.ts"),
      import("../../study/study.ts"),
      import("../../bound/lower-bound.ts"),
    ]);
    keepOutputClean();
    leaveWebAssemblyUnoptimised();
    const { scenario, notes } = await readRequested(host, await scenarioRequest(flags));
    printNotes(notes);
    const found = await lowerBound(scenario);
    if (flags.json) printJson(found);
    else print(toTerminal(boundDocument(scenario.name, found)));
  },
});
