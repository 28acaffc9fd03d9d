import { comparisonCaveats, simulationCaveats } from "../../study/caveats.ts";
import type { SavedRun } from "../../study/saved-run.ts";
import type { Reproduction } from "../document.ts";
import { backtestPage } from "./backtest.ts";
import { checkRun } from "./check.ts";
import { comparisonPage } from "./comparison-page.ts";
import { type Page, type PageScript, pageText } from "./page.ts";
import { reproductionPage } from "./reproduction-page.ts";
import { simulationPage } from "./simulation-page.ts";

/** A run that was saved without its caveats gets those that its files still tell. */
function pageOf(run: SavedRun<Reproduction>): Page {
  switch (run.command) {
    case "simulate":
      return simulationPage(
        { caveats: simulationCaveats(run.results, run.scenarios[0]), ...run.results },
        run.scenarios[0],
        run.samples[0],
      );
    case "compare":
      return comparisonPage(
        { caveats: comparisonCaveats(run.results, run.scenarios), ...run.results },
        run.scenarios,
        run.samples,
      );
    case "backtest":
      return backtestPage(run.results);
    case "reproduce":
      return reproductionPage(run.results);
  }
}

export function reportText(folder: string, run: SavedRun<Reproduction>, script: PageScript): string {
  checkRun(folder, run);
  return pageText(pageOf(run), run.record, script);
}
