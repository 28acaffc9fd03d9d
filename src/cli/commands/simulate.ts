import { asOnlyWriter } from "../../node/lock.ts";
import { defineCommand, jsonFlag, printJson, textFlag } from "../command.ts";
import { outputFlags, scenarioArgument, scenarioFlags, scenarioRequest, studyFlags } from "../flags.ts";
import { print } from "../print.ts";
import { keepOutputClean, printNotes, printWritten } from "../terminal.ts";

export default defineCommand({
  command: "simulate <scenario>",
  describe: "Simulate one policy once, with daily logs",
  builder: (parser) =>
    parser
      .positional("scenario", scenarioArgument)
      .options({
        policy: {
          ...textFlag("policy", "A built-in name or a .ts, .js, .mjs or .py file, as name:key=value,key=value"),
          demandOption: true,
        },
        ...scenarioFlags,
        ...outputFlags,
        detail: { type: "boolean", describe: "Also log every site on every day, as sites.csv" },
        workers: { ...studyFlags.workers, describe: "Threads; a long run uses two, with the same result" },
        json: jsonFlag,
      })
      .example("$0 simulate zhao-2014 --policy zhao-2 --out runs/year", "A year, with logs and a report"),
  async handler(flags) {
    const { policy, out, force, detail, workers, json } = flags;
    const { simulate } = await import("../../api/simulate.ts");
    const { simulationDocument } = await import("../../report/simulation.ts");
    const { toTerminal } = await import("../../report/text.ts");
    keepOutputClean();
    const request = { ...(await scenarioRequest(flags)), policy, out, force, detail, workers };
    const simulation = await asOnlyWriter(out, () => simulate(request));
    printNotes(simulation.notes);
    if (json) printJson(simulation);
    else print(toTerminal(simulationDocument(simulation)));
    printWritten(out);
  },
});
