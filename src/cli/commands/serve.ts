import { spawn } from "node:child_process";
import { defineCommand, wholeFlag } from "../command.ts";
import { print, printError } from "../print.ts";

const OPENERS: Record<string, string[]> = { darwin: ["open"], win32: ["rundll32", "url.dll,FileProtocolHandler"] };

export default defineCommand({
  command: "serve [folder]",
  describe: "Open the app: from two spreadsheets to an answer and tomorrow's routes",
  builder: (parser) =>
    parser
      .positional("folder", { type: "string", default: ".", describe: "Where its scenarios and runs are kept" })
      .options({
        port: wholeFlag("port", "On the loopback address; by default any that is free", 0, 65_535),
        open: {
          type: "boolean",
          default: true,
          describe: "From a terminal, open the link in a browser; --no-open does not",
        },
      })
      .example("$0 serve planning", "Work in the folder planning, which is made if need be"),
  async handler({ folder, port, open }) {
    const { url } = await (await import("../../app/server/serve.ts")).serve({ folder, port });
    print(`${url}\n`);
    printError("Open this link in a browser. Ctrl-C stops the app.\n");
    if (!open || !process.stdout.isTTY) return;
    const [program, ...words] = OPENERS[process.platform] ?? ["xdg-open"];
    // Without a desktop there is no such program, and the printed link will do.
    spawn(program, [...words, url], { stdio: "ignore", detached: true })
      .on("error", () => {})
      .unref();
  },
});
