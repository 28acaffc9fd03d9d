import { exceeds } from "../model/amounts.ts";
import { between, type Distances } from "../model/distances.ts";

/** The shortest tour from a depot through each subset of some places (Held and Karp, 1962). Bit i stands for place i. */
export class SubsetTours {
  /** By subset; `Infinity` for one that was ruled out. */
  readonly lengths: Float64Array;
  private readonly count: number;
  /** Between the places, with the depot last. */
  private readonly legs: Float64Array;
  /** By subset and last place: the shortest path from the depot. */
  private readonly paths: Float64Array;

  /** `allowed` marks the subsets wanted, and must mark every subset of one that it marks. */
  constructor(distances: Distances, depot: number, places: ArrayLike<number>, allowed?: Uint8Array) {
    const count = places.length;
    const all = [...Array.from(places), depot];
    this.count = count;
    this.legs = new Float64Array(all.length ** 2);
    for (let from = 0; from <= count; from++) {
      for (let to = 0; to <= count; to++) this.legs[from * all.length + to] = between(distances, all[from], all[to]);
    }
    this.paths = new Float64Array(count << count);
    this.lengths = new Float64Array(1 << count).fill(Infinity, 1);
    for (let set = 1; set < 1 << count; set++) if (!allowed || allowed[set]) this.extend(set);
  }

  /** The places of a subset's shortest tour in driving order, as indexes into `places`. */
  order(set: number): number[] {
    const order: number[] = [];
    for (let left = set, next = this.count; left !== 0; left ^= 1 << next) {
      let last = lowestBit(left);
      for (let rest = left; rest !== 0; rest &= rest - 1) {
        // A tour and its reverse tie, and rounding error must not choose between them.
        if (exceeds(this.via(left, last, next), this.via(left, lowestBit(rest), next), 0)) last = lowestBit(rest);
      }
      order.push(last);
      next = last;
    }
    return order.reverse();
  }

  private extend(set: number): void {
    const { count, paths, legs } = this;
    let tour = Infinity;
    for (let ends = set; ends !== 0; ends &= ends - 1) {
      const end = lowestBit(ends);
      const before = set ^ (1 << end);
      let path = before === 0 ? legs[count * (count + 1) + end] : Infinity;
      for (let rest = before; rest !== 0; rest &= rest - 1)
        path = Math.min(path, this.via(before, lowestBit(rest), end));
      paths[set * count + end] = path;
      tour = Math.min(tour, this.via(set, end, count));
    }
    this.lengths[set] = tour;
  }

  private via(set: number, last: number, next: number): number {
    return this.paths[set * this.count + last] + this.legs[last * (this.count + 1) + next];
  }
}

export function lowestBit(set: number): number {
  return 31 - Math.clz32(set & -set);
}

/** The length of the shortest single tour through each subset of `places`, bit i standing for `places[i]`. */
export function subsetTourLengths(distances: Distances, depot: number, places: ArrayLike<number>): Float64Array {
  return new SubsetTours(distances, depot, places).lengths;
}
