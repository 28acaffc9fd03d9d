import { stream } from "../../../model/random.ts";
import type { SolveOptions } from "../../../routing/router.ts";
import { cross, mutate, rankSelector } from "./operators.ts";
import type { Chromosome, Segment } from "./segment.ts";

/** The settings of section 4 of Ge and Zou (2018). */
const POPULATION = 50;
const CROSSOVER_RATE = 0.8;
const MUTATION_RATE = 0.2;
const ELITE = 6;
export const PUBLISHED_GENERATIONS = 1000;
/** Fewer than published, since a simulated year solves 365 times. */
const DEFAULT_GENERATIONS = 200;

/** The best chromosome found. `assess` decodes one, and sets its cost and violation. An iteration is a generation. */
export function evolve(
  segments: readonly Segment[],
  assess: (chromosome: Chromosome) => void,
  { seed = 1, iterations, time }: SolveOptions,
): Chromosome {
  const length = segments[segments.length - 1].to;
  const blank = (): Chromosome => ({
    genes: new Int32Array(length),
    ends: new Uint8Array(length),
    cost: 0,
    violation: 0,
  });
  const random = stream(seed, "genetic");
  const rank = rankSelector(random, POPULATION);
  const taken = new Uint8Array(length + 1);
  const generations = length < 2 ? 0 : (iterations ?? (time ? Infinity : DEFAULT_GENERATIONS));
  let parents = Array.from({ length: POPULATION }, blank);
  let children = Array.from({ length: POPULATION }, blank);

  const breed = (keeper: Chromosome, donor: Chromosome, child: Chromosome, crossed: boolean): void => {
    if (crossed) for (const segment of segments) cross(random, segment, keeper, donor, child, taken);
    else copy(keeper, child);
    const mutated = random() < MUTATION_RATE;
    if (mutated) mutate(random, segments, child);
    if (crossed || mutated) assess(child);
  };

  parents.forEach((chromosome, k) => {
    for (const segment of segments) segment.sweepInto(chromosome, (k - (k % 2)) / POPULATION, k % 2 === 1);
    assess(chromosome);
  });
  parents.sort(fittestFirst);
  for (let generation = 0; generation < generations && !(time && time.elapsed() >= time.seconds); generation++) {
    for (let k = 0; k < ELITE; k++) copy(parents[k], children[k]);
    for (let k = ELITE; k < POPULATION; k += 2) {
      const mother = parents[rank()];
      const father = parents[rank()];
      const crossed = random() < CROSSOVER_RATE;
      breed(mother, father, children[k], crossed);
      breed(father, mother, children[k + 1], crossed);
    }
    [parents, children] = [children.sort(fittestFirst), parents];
  }
  return parents[0];
}

function fittestFirst(a: Chromosome, b: Chromosome): number {
  return a.violation - b.violation || a.cost - b.cost;
}

function copy(from: Chromosome, to: Chromosome): void {
  to.genes.set(from.genes);
  to.ends.set(from.ends);
  to.cost = from.cost;
  to.violation = from.violation;
}
