import type { Scenario } from "../../model/scenario.ts";
import type { Result, Simulation } from "../../study/results.ts";
import type { Sample } from "../../study/sample.ts";
import { counted, digitsFor, fixed, money, percent } from "../format.ts";
import { periodOf } from "../period.ts";
import { simulationDocument } from "../simulation.ts";
import { note, section, tableMarkup, tiles } from "./blocks.ts";
import { stackedCosts } from "./cost-charts.ts";
import { pairs } from "./draw.ts";
import { explorerSection } from "./explorer.ts";

import { aboutSection, answerBox, cautions } from "./opening.ts";
import type { Page } from "./page.ts";
import { targetsSection } from "./targets.ts";

export function simulationPage(simulation: Simulation, scenario: Scenario, sample: Sample): Page {
  const { policy, days, cost, measures, worstServed, notes } = simulation;
  const { title, blocks } = simulationDocument({
    ...simulation,
    caveats: [],
    targets: undefined,
    resilience: undefined,
  });
  const digits = digitsFor(cost.total);
  const exact = Object.fromEntries(Object.entries(cost).map(([part, mean]) => [part, { mean, low: mean, high: mean }]));
  const row = { label: policy, cost: exact as unknown as Result["cost"], bound: null };
  const period = periodOf(simulation);
  const figures = [
    { figure: period.amount(cost.total, digits), meaning: period.name },
    measures.fillRate !== null && { figure: percent(measures.fillRate, 2), meaning: "of demand met when it arose" },
    { figure: fixed(measures.trips, 1), meaning: "trips a day" },
    { figure: fixed(measures.vehiclesMost, 0), meaning: "vehicles out on the busiest day" },
  ].filter((tile) => !!tile);
  const answer = `${policy} costs ${money(cost.total, digits, simulation.currency)} a day, in one run of ${counted(days, "day")}; one run cannot say how sure that is.`;
  return {
    kind: "One run of one policy",
    title,
    opening: [answerBox(answer), cautions(simulation.caveats), tiles(figures)],
    body: [
      section(
        "costs",
        "Where the cost goes",
        stackedCosts([{ heading: "", rows: [row] }], digits),
        pairs(blocks.map((block) => block.kind === "table" && tableMarkup(block))),
        blocks.map((block) => block.kind === "paragraph" && note(block.text)),
      ),
      targetsSection([{ name: policy, targets: simulation.targets }], false),
      explorerSection([{ name: policy, scenario, sample, worstServed, replications: 1 }], 0),
      aboutSection(scenario, notes),
    ],
    isLive: true,
  };
}
