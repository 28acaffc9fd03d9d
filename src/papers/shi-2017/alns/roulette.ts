import { sum } from "../../../model/amounts.ts";
import type { Random } from "../../../model/random.ts";

/** The part of a weight that the last segment's mean score replaces. */
const REACTION = 0.1;

/** Section 2.4 of Shi and Zhang (2017): draws operators in proportion to weights that follow their scores. */
export class Roulette<Name extends string> {
  private readonly weights: Float64Array;
  private readonly scores: Float64Array;
  private readonly uses: Float64Array;
  private drawn = 0;

  constructor(private readonly names: readonly Name[]) {
    this.weights = new Float64Array(names.length).fill(1);
    this.scores = new Float64Array(names.length);
    this.uses = new Float64Array(names.length);
  }

  draw(random: Random): Name {
    const { weights } = this;
    let left = random() * sum(weights);
    let index = 0;
    while (index < weights.length - 1 && left >= weights[index]) left -= weights[index++];
    this.drawn = index;
    this.uses[index]++;
    return this.names[index];
  }

  /** Credits the operator drawn last. */
  reward(score: number): void {
    this.scores[this.drawn] += score;
  }

  /** An operator that was not drawn keeps its weight. */
  endSegment(): void {
    const { weights, scores, uses } = this;
    for (let k = 0; k < weights.length; k++) {
      if (uses[k] > 0) weights[k] += REACTION * (scores[k] / uses[k] - weights[k]);
    }
    scores.fill(0);
    uses.fill(0);
  }

  weightsByName(): Partial<Record<Name, number>> {
    return Object.fromEntries(this.names.map((name, k) => [name, this.weights[k]])) as Partial<Record<Name, number>>;
  }
}
