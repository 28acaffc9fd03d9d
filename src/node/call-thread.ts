// What a thread of the library runs.

import { type Answer, type Call, inPlace } from "./background.ts";
import { importModule } from "./package.ts";
import { hasRunPlugin } from "./plugin-file.ts";
import { answerWith } from "./thread.ts";

answerWith(async ({ module, name, args, callbacks, sentAt }: Call, tell): Promise<Answer> => {
  const options = args.at(-1) as Record<string, unknown>;
  for (const key of callbacks) options[key] = (given: unknown): void => tell([key, given]);
  await importModule(`src/api/${module}`);
  // The start of this thread counts against a time limit.
  if (typeof options.timeLimit === "number" && options.timeLimit > 0)
    options.timeLimit = Math.max(options.timeLimit / 2, options.timeLimit - (Date.now() - sentAt) / 1000);
  const value = await inPlace(module, name, args);
  return { value, isReusable: !hasRunPlugin() };
});
