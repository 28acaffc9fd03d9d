import type { Trip } from "../problem.ts";
import { data } from "./data.ts";
import { NONE } from "./memory.ts";
import { randomInt } from "./random.ts";
import { tripsOf } from "./result.ts";
import type { Snapshot } from "./solution.ts";

export interface Member {
  solution: Snapshot;
  trips: Trip[];
  /** By stop: the next on its trip, or `NONE`. */
  successors: Int32Array;
}

/** Good solutions that are unlike each other, the best first. */
export class Population {
  private members: Member[] = [];

  constructor(private readonly most: number) {}

  get best(): Snapshot {
    return this.members[0].solution;
  }

  /** Of solutions that differ in no more than this share of their arcs, only the best stays. */
  add(solution: Snapshot, diversity: number): void {
    const trips = tripsOf(solution);
    const newcomer = { solution, trips, successors: successorsOf(trips) };
    const alike = this.members.filter((member) => brokenPairs(member, newcomer) <= diversity);
    if (alike.some((member) => !solution.totals.beats(member.solution.totals))) return;
    const others = this.members.filter((member) => !alike.includes(member));
    const better = others.filter((member) => !solution.totals.beats(member.solution.totals)).length;
    this.members = others.toSpliced(better, 0, newcomer).slice(0, this.most);
  }

  /** Two members drawn at random. */
  selectParents(): [Member, Member] {
    const { members } = this;
    const mother = randomInt(members.length);
    return [members[mother], members[(mother + 1 + randomInt(members.length - 1)) % members.length]];
  }
}

function successorsOf(trips: Trip[]): Int32Array {
  const successors = new Int32Array(data.stops).fill(NONE);
  for (const { visits } of trips) {
    for (let k = 1; k < visits.length; k++) successors[visits[k - 1].stop] = visits[k].stop;
  }
  return successors;
}

/** The share of one's arcs between stops that the other drives in neither direction. */
function brokenPairs({ successors: own }: Member, { successors: theirs }: Member): number {
  let broken = 0;
  for (let stop = 0; stop < own.length; stop++) {
    if (own[stop] !== NONE && theirs[stop] !== own[stop] && theirs[own[stop]] !== stop) broken++;
  }
  return broken / own.length;
}
