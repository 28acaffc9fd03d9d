#!/usr/bin/env node
import yargs, { type CommandModule } from "yargs";
import { InputError, messageOf } from "../model/errors.ts";
import { importFrom, modulesIn, VERSION } from "../node/package.ts";
import { printError } from "./print.ts";

const FOLDER = "src/cli/commands";

async function main(words: string[]): Promise<void> {
  const all = modulesIn(FOLDER);
  const named = all.includes(words[0]) ? words[0] : undefined;
  const commands = await Promise.all((named ? [named] : all).map((name) => importFrom<CommandModule>(FOLDER, name)));
  await yargs(words)
    .scriptName("milkrun")
    .usage("$0 <command>\n\nWhich replenishment policy costs least over a year, by how much, and how sure is that?")
    .parserConfiguration({ "dot-notation": false, "greedy-arrays": false, "parse-positional-numbers": false })
    .locale("en")
    .command(commands)
    .demandCommand(1, `Name a command: ${all.join(", ")}`)
    .recommendCommands()
    .strict()
    .version(VERSION)
    .wrap(Math.min(120, process.stdout.columns ?? 120))
    .fail((message, error) => {
      if (!message) throw error;
      throw new InputError(`${message}\nSee: milkrun ${named ? `${named} ` : ""}--help`);
    })
    .parseAsync();
}

/** A usage error repeats the words that it does not know, and one may be a URL. */
function withoutPasswords(message: string): string {
  return message.replace(/(rediss?:\/\/)\S*@/g, "$1***@");
}

// A reader such as `head` may close the pipe early. The command still finishes, and ends with its own exit code.
for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error: NodeJS.ErrnoException) => error.code === "EPIPE" || process.exit(1));
}
// Past a limit on the size of files, the write fails with a message; without a listener the process would die.
process.on("SIGXFSZ", () => {});

main(process.argv.slice(2)).catch((error: unknown) => {
  if (process.env.MILKRUN_DEBUG) console.error(error);
  else printError(`${withoutPasswords(messageOf(error))}\n`);
  process.exitCode = error instanceof InputError ? 2 : 1;
});
