import { InputError } from "../../model/errors.ts";
import { shuffle, stream } from "../../model/random.ts";
import { makeProblem, type RoutingProblem } from "../../routing/problem.ts";
import type { Files } from "../../scenario/files.ts";
import { readInstance } from "../../scenario/instance/read.ts";
import { instanceFiles, publishedRows } from "../common/files.ts";

/** Section 3.1 of Shi and Zhang (2017). */
const INSTANCE_OF_CLASS: Record<string, string> = { C1: "C101", C2: "C201", R: "R101", RC: "RC101" };
const FLEET = { capacity: 95, fixedCost: 100 };
export const SHI_SIZES = [25, 50, 100];

const WHERE =
  "Solomon's (1987) instances C101, C201, R101 and RC101 are published at " +
  "https://www.sintef.no/projectweb/top/vrptw/solomon-benchmark/100-customers/. " +
  "Put the four text files in a folder, and name it with --instances.";

export interface ShiCase {
  class: string;
  customers: number;
  /** The percentage of the customers that may be absent. */
  uncertain: number;
  published: number;
  /** With splitting allowed. */
  problem: RoutingProblem;
}

/** The cases of Table 1 with these numbers of customers, by class, then size, then uncertainty. */
export async function shiCases(
  files: Files,
  folder: string | undefined,
  seed: number,
  sizes = SHI_SIZES,
): Promise<ShiCase[]> {
  const sources = await readSources(files, folder, Math.max(...sizes));
  type Row = { class: string; uncertain_percent: number; customers: number; cost: number };
  return (await publishedRows<Row>(files, "shi-2017", "published.csv"))
    .filter((row) => sizes.includes(row.customers))
    .sort((a, b) => a.class.localeCompare(b.class, "en") || a.customers - b.customers)
    .map(({ class: name, uncertain_percent: uncertain, customers, cost }) => {
      const { distances, depots, stops } = sources[name];
      const presence = presences(seed, name, customers, uncertain);
      const own = presence.map((chance, k) => {
        const { id, place, delivery } = stops[k];
        return { id, place, delivery, presence: chance };
      });
      const home = [{ id: depots[0].id, place: depots[0].place }];
      const problem = makeProblem({ distances, depots: home, stops: own, fleet: FLEET, split: true });
      return { class: name, customers, uncertain, published: cost, problem };
    });
}

/** The paper prints none. A higher percentage keeps the uncertain customers of a lower one, and their chances. */
function presences(seed: number, name: string, customers: number, uncertain: number): number[] {
  const random = stream(seed, "shi-2017", name, customers);
  const chances = Array.from({ length: customers }, () => random());
  const ranks = shuffle(random, [...chances.keys()]);
  return chances.map((chance, k) => (ranks[k] < Math.round((customers * uncertain) / 100) ? chance : 1));
}

async function readSources(
  files: Files,
  folder: string | undefined,
  customers: number,
): Promise<Record<string, RoutingProblem>> {
  if (folder === undefined) throw new InputError(`shi-2017 needs files that milkrun does not ship. ${WHERE}`);
  if (files.kindOf(folder) !== "folder")
    throw new InputError(`${folder}: this is not a folder that can be read. ${WHERE}`);
  const names = Object.values(INSTANCE_OF_CLASS);
  const paths = instanceFiles(files, folder, names, ".txt");
  const missing = names.filter((instance) => !paths.has(instance));
  if (missing.length > 0) throw new InputError(`${folder}: there is no ${missing.join(".txt, ")}.txt. ${WHERE}`);
  const sources: Record<string, RoutingProblem> = {};
  for (const [name, instance] of Object.entries(INSTANCE_OF_CLASS)) {
    const path = paths.get(instance) as string;
    sources[name] = (await readInstance(files.open(path), { rounding: "none" })).problem;
    const { length } = sources[name].stops;
    if (length < customers) {
      throw new InputError(`${path}: it has ${length} customers, and ${customers} are needed. ${WHERE}`);
    }
  }
  return sources;
}

/** Table 5: the operators' final weights without splitting. */
export function publishedWeights(files: Files): Promise<{ operator: string; weight: number }[]> {
  return publishedRows(files, "shi-2017", "published-weights.csv");
}
