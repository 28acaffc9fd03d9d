import { asOnlyWriter } from "../../node/lock.ts";
import { PAPER_NAMES, paperNamed } from "../../papers/papers.ts";
import { defineCommand, jsonFlag, printJson, textFlag } from "../command.ts";
import { seedFlag, studyFlags } from "../flags.ts";
import { print } from "../print.ts";
import { printFailures, printWritten, withProgress } from "../terminal.ts";

// A paper has flags of its own, so the one named is loaded before the words are parsed.
const named = process.argv.includes("reproduce") ? process.argv.find((word) => PAPER_NAMES.includes(word)) : undefined;
const paper = named === undefined ? undefined : await paperNamed(named);
const ownFlags = Object.entries(paper?.options ?? {}).map(([name, { describe, default: usual }]) => [
  name,
  {
    ...textFlag(name, usual === undefined ? describe : `${describe} (default ${usual})`),
    group: `Options of ${named}:`,
  },
]);

export default defineCommand({
  command: "reproduce <paper>",
  describe: "Reproduce a paper's tables, the published figures beside ours",
  builder: (parser) =>
    parser
      .positional("paper", {
        type: "string",
        demandOption: true,
        describe: paper?.description ?? PAPER_NAMES.join(", "),
      })
      .options(Object.fromEntries(ownFlags) as Record<never, never>)
      .options({
        instances: textFlag("instances", "The folder of the benchmark files that the paper uses"),
        seed: seedFlag,
        markdown: textFlag("markdown", "A folder for the Markdown report and its CSV files alone"),
        ...studyFlags,
        json: jsonFlag,
      })
      .example("$0 reproduce zhao-2014", "Tables 3 to 5 of Zhao et al. (2014)")
      .epilogue("For a paper's own options, name it: milkrun reproduce gruler-2020 --help"),
  async handler(flags) {
    const { instances, seed, markdown, out, force, resume, workers, redis } = flags;
    const { reproduce } = await import("../../api/reproduce.ts");
    const { toTerminal } = await import("../../report/text.ts");
    const options = Object.fromEntries(ownFlags.map(([name]) => [name, flags[name as string]]));
    const request = { paper: flags.paper, instances, seed, options, markdown, out, force, resume, workers, redis };
    const reproduction = await withProgress((watch) => asOnlyWriter(out, () => reproduce({ ...request, ...watch })));
    if (flags.json) printJson(reproduction);
    else print(toTerminal(reproduction.document));
    printFailures(reproduction.failures);
    printWritten(out);
  },
});
