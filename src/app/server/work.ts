// What the app's threads run: the library's commands, and the views of what they read and write.

import { workerData } from "node:worker_threads";
import { backtest } from "../../api/backtest.ts";
import { compare } from "../../api/compare.ts";
import { initScenario } from "../../api/init.ts";
import { plan } from "../../api/plan.ts";
import { InputError } from "../../model/errors.ts";
import { confineTo } from "../../node/confinement.ts";
import { answerWith } from "../../node/thread.ts";
import { confirmOthers, editScenario } from "./form.ts";
import { demandView, networkView } from "./network.ts";
import { faultsOf, preview } from "./preview.ts";
import { landView, planView, runView, yearView } from "./results.ts";
import { workbook } from "./workbook.ts";

const WORK = {
  preview,
  init: ({ folder, ...options }: { folder: string } & Parameters<typeof initScenario>[1]) =>
    initScenario(folder, options),
  networkView,
  demandView,
  editScenario,
  confirmOthers,
  landView,
  compare,
  backtest,
  plan,
  runView,
  yearView,
  planView,
  workbook,
};

export type Work = typeof WORK;

confineTo(workerData.root);

answerWith(async ({ name, request }: { name: keyof Work; request: object }, onProgress) => {
  try {
    return {
      value: await WORK[name](
        (name === "compare" || name === "backtest" ? { ...request, onProgress } : request) as never,
      ),
    };
  } catch (error) {
    if (error instanceof InputError) return { faults: faultsOf(error) };
    throw error;
  }
});
