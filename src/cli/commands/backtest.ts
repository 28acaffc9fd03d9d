import { LIMITS } from "../../model/limits.ts";
import { asOnlyWriter } from "../../node/lock.ts";
import { defineCommand, jsonFlag, printJson, textFlag, wholeFlag } from "../command.ts";
import { scenarioArgument, scenarioFlags, scenarioRequest, studyFlags } from "../flags.ts";
import { print } from "../print.ts";
import { keepOutputClean, printFailures, printNotes, printWritten, withProgress } from "../terminal.ts";

export default defineCommand({
  command: "backtest <scenario>",
  describe: "Fit and train on the earlier sales, replay the later ones, and see whether the promise held",
  builder: (parser) =>
    parser
      .positional("scenario", scenarioArgument)
      .options({
        policy: {
          type: "string",
          array: true,
          requiresArg: true,
          demandOption: true,
          describe: "Once for each policy: a built-in name or a file, as name:key=value,key=value",
        },
        from: textFlag("from", "The first day to replay, as 2026-01-31; by default the middle of the history"),
        history: textFlag("history", "A file of sales; by default the scenario's own"),
        replications: wholeFlag("replications", "Simulated runs that make the promise (default 10)", 1, 1_000_000),
        ...scenarioFlags,
        days: wholeFlag("days", "Days to replay; by default the rest of the history", 1, LIMITS.days),
        ...studyFlags,
        json: jsonFlag,
      })
      .example("$0 backtest my-network --policy s-S --policy lookahead", "Would their promises have held"),
  async handler(flags) {
    const { policy: policies, from, history, replications, out, force, resume, workers, redis } = flags;
    const { backtest } = await import("../../api/backtest.ts");
    const { backtestDocument } = await import("../../report/backtest.ts");
    const { toTerminal } = await import("../../report/text.ts");
    keepOutputClean();
    const request = { ...(await scenarioRequest(flags)), policies, from, history, replications };
    const result = await withProgress((watch) =>
      asOnlyWriter(out, () => backtest({ ...request, out, force, resume, workers, redis, ...watch })),
    );
    printNotes(result.notes);
    if (flags.json) printJson(result);
    else print(toTerminal(backtestDocument(result)));
    printFailures(result.failures);
    printWritten(out);
  },
});
