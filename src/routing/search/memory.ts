/**
 * V8 compiles the address and length of a constant array into the code that reads it, which makes the search about
 * twice as fast. A variable or a field that is ever reassigned is no constant to V8, but a prototype's field is. So the
 * search reads its arrays through constant objects, which get new prototypes when a problem needs larger arrays. V8 then
 * compiles the search again. An imported name is no constant either, so each file binds these objects to its own.
 */

export const NONE = -1;

/** The lengths of the arrays. */
export interface Sizes {
  nodes: number;
  trips: number;
  /** Subfleets times days. */
  subfleets: number;
  distances: number;
}

/** About 1 MB in all, so that the days of a small simulation never outgrow the arrays. */
const LEAST: Sizes = { nodes: 1024, trips: 512, subfleets: 256, distances: 65_536 };
const GROWTH = 4;

const sizes: Sizes = { nodes: 0, trips: 0, subfleets: 0, distances: 0 };
const allocations: (() => void)[] = [];
let stagger = 0;

/** A constant object with the fields that `allocate` gives. It has none until the first `reserve`. */
export function reserved<Arrays extends object>(allocate: (sizes: Sizes) => Arrays): Arrays {
  const holder = {} as Arrays;
  allocations.push(() => Object.setPrototypeOf(holder, allocate(sizes)));
  if (sizes.nodes > 0) allocations[allocations.length - 1]();
  return holder;
}

/** Makes the arrays at least this long. If any must grow, all lose their contents. */
export function reserve(needed: Sizes): void {
  const short = (Object.keys(sizes) as (keyof Sizes)[]).filter((key) => sizes[key] < needed[key]);
  for (const key of short) sizes[key] = Math.max(LEAST[key], needed[key], GROWTH * sizes[key]);
  if (short.length > 0) for (const allocate of allocations) allocate();
}

/** Large blocks all start at a page boundary, where they would compete for the same few cache lines. */
function nextOffset(): number {
  stagger = (stagger + 320) % 4096;
  return stagger;
}

export function integers(count: number): Int32Array {
  return new Int32Array(new ArrayBuffer(4 * count + 4096), nextOffset(), count);
}

export function reals(count: number): Float64Array {
  return new Float64Array(new ArrayBuffer(8 * count + 4096), nextOffset(), count);
}

/** A set of small whole numbers, listed in the order they were added. */
export class Marks {
  // Declared only, because V8 takes a field for constant only if it is written once.
  declare readonly list: Int32Array;
  declare private readonly marked: Uint8Array;
  count = 0;

  constructor(range: number) {
    this.list = integers(range + 1);
    this.marked = new Uint8Array(range);
  }

  has(member: number): boolean {
    return this.marked[member] === 1;
  }

  add(member: number): void {
    if (this.marked[member] === 1) return;
    this.marked[member] = 1;
    this.list[this.count++] = member;
  }

  clear(): void {
    for (let k = 0; k < this.count; k++) this.marked[this.list[k]] = 0;
    this.count = 0;
  }
}
