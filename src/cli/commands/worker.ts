import { defineCommand, positiveFlag, textFlag } from "../command.ts";
import { studyFlags } from "../flags.ts";
import { printError } from "../print.ts";

export default defineCommand({
  command: "worker",
  describe: "Run the jobs of studies that use --redis, until stopped",
  builder: (parser) =>
    parser
      .options({
        redis: { ...textFlag("redis", "The URL of the Redis server"), demandOption: true },
        workers: studyFlags.workers,
        "job-timeout": positiveFlag("job-timeout", "Seconds that a job may go without progress before it is stopped"),
        policy: {
          type: "string",
          array: true,
          requiresArg: true,
          alias: "plugin",
          describe: "Once for each file of a policy or router that it may run",
        },
      })
      .example("$0 worker --redis redis://127.0.0.1:6379 --policy ./mine.ts", "The built-in policies, and one plug-in"),
  async handler({ redis, workers, policy: plugins, jobTimeout }) {
    const { worker } = await import("../../api/worker.ts");
    await worker({ redis, workers, plugins, jobTimeout, log: (line) => printError(`${line}\n`) });
  },
});
