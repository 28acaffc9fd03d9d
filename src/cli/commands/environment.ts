import { createInterface } from "node:readline";
import type { Decision } from "../../engine/policy.ts";
import { InputError, messageOf } from "../../model/errors.ts";
import { defineCommand } from "../command.ts";
import { scenarioArgument, scenarioFlags, scenarioRequest } from "../flags.ts";
import { printJsonText } from "../print.ts";
import { keepOutputClean } from "../terminal.ts";

interface Request {
  call: string;
  seed?: number;
  replication?: number;
  decision: Decision;
}

export default defineCommand({
  command: "environment <scenario>",
  describe: "Let another program step through a scenario, in lines of JSON",
  builder: (parser) =>
    parser
      .positional("scenario", scenarioArgument)
      .options(scenarioFlags)
      .example("$0 environment zhao-2014", "What python/milkrun.py starts"),
  async handler(flags) {
    const { environment } = await import("../../api/environment.ts");
    const { fromJson, toJson, withMeans } = await import("../../node/program/json.ts");
    keepOutputClean();
    const reply = (message: object): void => printJsonText(toJson(message));
    const { scenario, ...changes } = await scenarioRequest(flags);
    const env = await environment(scenario, changes).catch((error: unknown) => {
      reply({ error: messageOf(error) });
      throw error;
    });
    reply({ value: withMeans(env.scenario) });
    for await (const line of createInterface({ input: process.stdin })) {
      try {
        const { call, seed, replication, decision } = fromJson<Request>(line);
        if (call !== "reset" && call !== "step") throw new InputError(`There is no call "${call}". Use reset or step.`);
        reply({ value: call === "reset" ? env.reset(seed, replication) : env.step(decision) });
      } catch (error) {
        reply({ error: messageOf(error) });
      }
    }
  },
});
