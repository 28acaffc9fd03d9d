import { definePolicy, unsupported } from "../src/plugin.ts";
import { type RefillMatrix, refillDecider, whyNoRefill } from "./refill/matrix.ts";
import { matrixSheet } from "./refill/table.ts";
import { type SimVnsOptions, trainMatrix } from "./simvns/train.ts";

const whole = { type: "number", whole: true, least: 1 } as const;

export default definePolicy<SimVnsOptions, RefillMatrix>({
  name: "simvns",
  description:
    "SimVNS of Gruler et al. (2020): trains a refill level for each site and period, by variable neighbourhood search over simulated demand.",
  options: {
    periods: {
      ...whole,
      most: 366,
      describe: "days in the matrix; by default all of a run of up to 14 days, else a cycle to suit the sites",
    },
    iterations: { ...whole, least: 0, describe: "changes tried for each period; by default about a second's worth" },
    runs: { ...whole, most: 1000, default: 30, describe: "simulation runs that price routes during the search" },
    stock_runs: {
      ...whole,
      most: 10_000,
      default: 300,
      describe: "runs that price holding and shortage during the search",
    },
    refine_runs: {
      ...whole,
      describe: "fresh runs that choose among the elite; by default 1,000, and fewer above 200 sites",
    },
    shake: {
      type: "number",
      least: 0,
      most: 1,
      default: 0.4,
      describe: "the largest share of the matrix shaken at once",
    },
    elite: { ...whole, most: 100, default: 5, describe: "how many of the best matrices are refined" },
  },
  refuses: ({ scenario }) => unsupported(scenario) ?? whyNoRefill(scenario),
  train: trainMatrix,
  create: ({ scenario, trained }) => refillDecider(scenario, trained),
  sheets: ({ scenario, trained }) => ({ "matrix.csv": matrixSheet(scenario, trained) }),
});
