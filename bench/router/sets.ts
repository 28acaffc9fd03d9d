import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, extname, join } from "node:path";
import type { ProblemChanges } from "../../src/study/route/input.ts";
import { generate, type Recipe } from "./generated.ts";

export interface Case {
  name: string;
  file: string;
  changes?: ProblemChanges;
  warmUp?: string;
  /** The distance or cost that gaps are measured from. Without one, it is the least found in this run. */
  reference?: number;
}

export interface InstanceSet {
  seconds: number[];
  /** The solver that runs beside the search. */
  rival?: "hgs" | "savings" | "pyvrp";
  cases(folder: string, scratch: string): Case[];
}

const CLUSTERED: Recipe[] = [
  { stops: 200, clusters: 6, perTrip: 8, seed: 11 },
  { stops: 350, clusters: 8, perTrip: 12, seed: 12 },
  { stops: 350, clusters: 15, perTrip: 25, seed: 13 },
];

const SCATTERED: Recipe[] = [8, 12, 25].flatMap((perTrip) =>
  [6, 14].map((clusters) => ({ stops: 350, clusters, perTrip, scattered: 1 / 3, seed: 15 })),
);

/** References are the distances that Li, Da and He (2010) print. */
const LI: Case[] = [
  {
    name: "single trips",
    file: "li-2010",
    changes: { multiTrip: false, vehicles: 100, fixedCost: 0 },
    reference: 919.181,
  },
  { name: "repeat trips", file: "li-2010", reference: 940.663 },
];

/** The folders of PyVRP/Instances. Their gaps are in cost, and not in distance. */
export const FAMILIES = ["hfvrp", "sdvrptw", "mdvrptw", "mtvrptwr", "vrpb", "vrptw", "pcvrptw"];

const family = (name: string): [string, InstanceSet] => [
  name,
  { seconds: [10], rival: "pyvrp", cases: (folder) => published(folder, `rich/${name}`, ".vrp") },
];

/** Every other X instance, in the order of their sizes and counting from 1. */
const half = (parity: number): InstanceSet => ({
  seconds: [1, 10],
  rival: "hgs",
  cases: (folder) =>
    published(folder, "cvrplib/x", ".vrp")
      .sort((a, b) => a.name.localeCompare(b.name, "en", { numeric: true }))
      .filter((_, k) => (k + 1) % 2 === parity),
});

export const SETS: Record<string, InstanceSet> = {
  "x-odd": half(1),
  "x-even": half(0),
  augerat: { seconds: [0.1, 1], rival: "hgs", cases: (folder) => published(folder, "cvrplib/augerat", ".vrp") },
  "augerat-warm": {
    seconds: [0.1],
    rival: "hgs",
    cases(folder: string, scratch: string): Case[] {
      const warmUp = written(scratch, { stops: 50, clusters: 0, perTrip: 7, seed: 10 }).file;
      return published(folder, "cvrplib/augerat", ".vrp").map((one) => ({ ...one, warmUp }));
    },
  },
  solomon: { seconds: [10], cases: (folder) => published(folder, "solomon", ".txt") },
  clustered: {
    seconds: [10],
    rival: "hgs",
    cases: (_, scratch) => CLUSTERED.map((recipe) => written(scratch, recipe)),
  },
  scattered: {
    seconds: [10],
    rival: "hgs",
    cases: (_, scratch) => SCATTERED.map((recipe) => written(scratch, recipe)),
  },
  large: {
    seconds: [30],
    rival: "savings",
    cases: (_, scratch) => [written(scratch, { stops: 10_000, clusters: 0, perTrip: 20, seed: 14 })],
  },
  li: { seconds: [30], cases: () => LI },
  ...Object.fromEntries(FAMILIES.map(family)),
};

export function statedCost(solutionFile: string): number | undefined {
  const match = existsSync(solutionFile) ? /^Cost:? +(\S+)/im.exec(readFileSync(solutionFile, "utf8")) : null;
  return match ? Number(match[1]) : undefined;
}

function published(folder: string, part: string, extension: string): Case[] {
  const table = join(folder, "cvrplib/best-known.csv");
  const rows = existsSync(table)
    ? readFileSync(table, "utf8")
        .split("\n")
        .map((line) => line.split(","))
    : [];
  const bestKnown = new Map(rows.map(([name, cost]) => [name, Number(cost)]));
  return readdirSync(join(folder, part))
    .filter((entry) => extname(entry) === extension)
    .map((entry) => {
      const name = basename(entry, extension);
      const reference = bestKnown.get(name) ?? statedCost(join(folder, part, `${name}.sol`));
      return { name, file: join(folder, part, entry), reference };
    });
}

function written(scratch: string, recipe: Recipe): Case {
  const name = `generated-${recipe.stops}-${recipe.clusters}-${recipe.perTrip}`;
  const file = join(scratch, `${name}.vrp`);
  writeFileSync(file, generate(recipe));
  return { name, file };
}
