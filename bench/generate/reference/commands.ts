// The reference page of the commands and their flags.
import type { Argv, Options } from "yargs";
import { importFrom, modulesIn } from "../../../src/node/package.ts";

const FOLDER = "src/cli/commands";

interface Command {
  command: string;
  describe: string;
  builder: (parser: Argv) => unknown;
}

function row(name: string, { describe = "", demandOption, alias }: Options): string[] {
  const also = alias ? `. Also \`--${alias}\`` : "";
  return [`\`${name}\``, `${describe.replaceAll("|", "\\|")}${also}${demandOption ? " (required)" : ""}`];
}

function table(rows: string[][]): string {
  return [["Argument or flag", "Meaning"], ["---", "---"], ...rows]
    .map((cells) => `| ${cells.join(" | ")} |`)
    .join("\n");
}

/** yargs does not publish the descriptions that it was given, so the builder gets a stand-in that writes them down. */
function section({ command, describe, builder }: Command): string[] {
  const rows: string[][] = [];
  const notes: string[] = [];
  const flag = (name: string, options: Options): unknown => options.hidden || rows.push(row(`--${name}`, options));
  const recorders: Record<string | symbol, (...given: never[]) => unknown> = {
    positional: (name: string, options: Options) => rows.push(row(name, options)),
    option: flag,
    options: (flags: Record<string, Options>) => Object.entries(flags).map(([name, options]) => flag(name, options)),
    epilogue: (text: string) => notes.push(text),
  };
  const parser: Argv = new Proxy({} as Argv, {
    get:
      (_, method) =>
      (...given: never[]) => {
        recorders[method]?.(...given);
        return parser;
      },
  });
  builder(parser);
  return [`## ${command.split(" ")[0]}`, `\`milkrun ${command}\`: ${describe}.`, table(rows), ...notes];
}

export async function commandsPage(): Promise<string[]> {
  const commands = await Promise.all(modulesIn(FOLDER).map((name) => importFrom<Command>(FOLDER, name)));
  return [
    "# Commands",
    "Each command also lists its flags, with examples, under `--help`. With `--json`, standard output holds one JSON\n" +
      "document and nothing else. The exit code is 0 for success, 2 for bad input and 1 for any other failure.",
    ...commands.flatMap(section),
  ];
}
