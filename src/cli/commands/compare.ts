import { InputError } from "../../model/errors.ts";
import { asOnlyWriter } from "../../node/lock.ts";
import { defineCommand, jsonFlag, printJson, textFlag, wholeFlag } from "../command.ts";
import { assignments, scenarioArgument, scenarioFlags, scenarioRequest, studyFlags } from "../flags.ts";
import { print } from "../print.ts";
import { keepOutputClean, printFailures, printNotes, printWritten, withProgress } from "../terminal.ts";

/** A bare 0.5 may mean 0.5% or a half, so only a share too small to be meant as a percentage goes without the sign. */
function shareOf(text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  const isPercentage = text.trim().endsWith("%");
  const share = Number(text.replace(/%\s*$/, "")) / (isPercentage ? 100 : 1);
  if (share > 0 && share < (isPercentage ? 1 : 0.1)) return share;
  throw new InputError(`--precision is "${text}". Give a percentage with its sign, such as 0.5%.`);
}

export default defineCommand({
  command: "compare <scenario>",
  describe: "Compare policies on the same demand, with 95% intervals",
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
        replications: wholeFlag("replications", "Runs of each policy (default 30)", 1, 1_000_000),
        precision: textFlag("precision", "Replicate until each total is known this well, such as 0.5%"),
        "max-replications": wholeFlag("max-replications", "Where --precision gives up (default 10000)", 2, 1_000_000),
        race: { type: "boolean", describe: "Stop replicating a policy once it is clearly beaten, at 95% confidence" },
        vary: {
          type: "string",
          array: true,
          requiresArg: true,
          describe: "KEY=A,B,C: sweep a key of the scenario, a field of every site or a policy's option",
        },
        ...scenarioFlags,
        bound: { type: "boolean", default: true, describe: "Show the gap to the lower bound; --no-bound skips it" },
        ...studyFlags,
        detail: { type: "boolean", describe: "Also log every site on every day of each first replication" },
        json: jsonFlag,
      })
      .example("$0 compare zhao-2014 --policy s-S --policy zhao-2", "Which of two policies costs less")
      .example("$0 compare zhao-2014 --policy s-S --vary demand.variability=1,2,4", "What variance costs"),
  async handler(flags) {
    const {
      policy: policies,
      replications,
      maxReplications,
      bound,
      out,
      force,
      resume,
      workers,
      redis,
      detail,
    } = flags;
    const { compare } = await import("../../api/compare.ts");
    const { comparisonDocument } = await import("../../report/comparison.ts");
    const { toTerminal } = await import("../../report/text.ts");
    keepOutputClean();
    const study = { ...(await scenarioRequest(flags)), policies, vary: await assignments("vary", flags.vary) };
    const settings = { replications, precision: shareOf(flags.precision), maxReplications, race: flags.race, bound };
    const comparison = await withProgress((watch) =>
      asOnlyWriter(out, () => compare({ ...study, ...settings, out, force, resume, workers, redis, detail, ...watch })),
    );
    printNotes(comparison.notes);
    if (flags.json) printJson(comparison);
    else print(toTerminal(comparisonDocument(comparison)));
    printFailures(comparison.failures);
    printWritten(out);
  },
});
