import { join } from "node:path";
import { InputError, suggest } from "../model/errors.ts";
import { writeAtomically } from "../node/folder.ts";
import { host } from "../node/host.ts";
import type { Paper, PaperSettings, Reproduction } from "../papers/paper.ts";
import { paperNamed } from "../papers/papers.ts";
import { toMarkdown } from "../report/text.ts";
import { toCsv } from "../scenario/table/csv.ts";
import { Run, type StudyOutput } from "./output.ts";

/** The paper that `reproduce` runs, and where it writes. */
export interface ReproduceRequest extends StudyOutput {
  paper: string;
  /** The folder of the benchmark files that the paper uses. */
  instances?: string;
  seed?: number;
  /** The paper's own options, which `milkrun reproduce PAPER --help` lists. */
  options?: PaperSettings["options"];
  /** A folder for the Markdown report and its CSV files alone, which replace those of the same name. */
  markdown?: string;
}

function optionsOf({ name, options: specs }: Paper, given: PaperSettings["options"]): PaperSettings["options"] {
  const known = Object.keys(specs);
  const faults = Object.entries(given).flatMap(([key, value]) => {
    if (!known.includes(key)) return `${name} has no option "${key}". ${suggest(key, known)}`;
    const isFaulty =
      value !== undefined && specs[key].type === "number" && (value === "" || !Number.isFinite(Number(value)));
    return isFaulty ? `--${key} is "${value}". Give a number.` : [];
  });
  if (faults.length > 0) throw new InputError(faults);
  return Object.fromEntries(
    known.map((key) => {
      const value = given[key] ?? specs[key].default;
      return [key, value === undefined ? value : specs[key].type === "number" ? Number(value) : String(value)];
    }),
  );
}

function filesOf(name: string, { document, sheets }: Reproduction): [string, string][] {
  return [
    [`${name}.md`, toMarkdown(document)],
    ...Object.entries(sheets).map(([file, sheet]): [string, string] => [file, toCsv(sheet)]),
  ];
}

/** Reproduces a paper's tables, with the published figures beside ours. */
export async function reproduce(request: ReproduceRequest): Promise<Reproduction> {
  const { instances, seed = 1, markdown } = request;
  const paper = await paperNamed(request.paper);
  const options = optionsOf(paper, request.options ?? {});
  const settings = { paper: paper.name, instances, options };
  const run = new Run<Reproduction>(request, { command: "reproduce", seed, settings });
  try {
    const made =
      run.finished ?? (await paper.reproduce({ instances, seed, options, host, executor: await run.executor(host) }));
    for (const [file, content] of filesOf(paper.name, made)) {
      run.folder?.append(file, content);
      if (markdown !== undefined) writeAtomically(join(markdown, file), content);
    }
    return await run.finish(made);
  } finally {
    await run.close();
  }
}
