const LEAF = 16;
/** A point's search reaches this much further, in squares, than the last point's furthest neighbour. */
const MARGIN = 1.4;

/** Points in three dimensions, reordered so that each half of a stretch lies on one side of its median. */
export class KdTree {
  private readonly order: Int32Array;
  private readonly axes: Float64Array[];
  /** By the middle of a stretch: the axis along which it is divided, and where. */
  private readonly cuts: Uint8Array;
  private readonly medians: Float64Array;
  /** The points within reach of the one in hand and their squared distances, as found and then nearest first. */
  private readonly found: Int32Array;
  private readonly gaps: Float64Array;
  private readonly ranked: Int32Array;
  private readonly starts = new Int32Array(130);
  private count = 0;

  constructor(axes: Float64Array[]) {
    const { length } = axes[0];
    this.order = new Int32Array(length).map((_, index) => index);
    this.cuts = new Uint8Array(length);
    this.medians = new Float64Array(length);
    this.found = new Int32Array(length);
    this.gaps = new Float64Array(length);
    this.ranked = new Int32Array(length);
    this.axes = axes;
    this.divide(0, length);
    this.axes = axes.map((axis) => axis.map((_, rank) => axis[this.order[rank]]));
  }

  /** Fills a row for each point with the `width` others nearest to it. Ties go to the point that was given first. */
  listNearest(rows: Int32Array, width: number): void {
    const { order, found, gaps, ranked } = this;
    let reach = Infinity;
    for (let own = 0; own < order.length; own++) {
      for (let tries = 0; ; tries++) {
        this.count = 0;
        this.gather(0, order.length, own, reach);
        if (this.count >= width) break;
        reach = tries < 8 && reach > 0 ? 2.5 * reach : Infinity;
      }
      this.rank(width);
      for (let k = 0; k < width; k++) rows[order[own] * width + k] = found[ranked[k]];
      reach = MARGIN * gaps[ranked[width - 1]];
    }
  }

  private divide(first: number, end: number): void {
    if (end - first <= LEAF) return;
    const middle = (first + end) >> 1;
    const spreads = this.axes.map((axis) => this.spread(axis, first, end));
    this.cuts[middle] = spreads.indexOf(Math.max(...spreads));
    const axis = this.axes[this.cuts[middle]];
    select(this.order, axis, first, end - 1, middle);
    this.medians[middle] = axis[this.order[middle]];
    this.divide(first, middle);
    this.divide(middle, end);
  }

  private spread(axis: Float64Array, first: number, end: number): number {
    let [least, most] = [Infinity, -Infinity];
    for (let k = first; k < end; k++) {
      least = Math.min(least, axis[this.order[k]]);
      most = Math.max(most, axis[this.order[k]]);
    }
    return most - least;
  }

  private gather(first: number, end: number, own: number, reach: number): void {
    if (end - first > LEAF) {
      const middle = (first + end) >> 1;
      const beyond = this.axes[this.cuts[middle]][own] - this.medians[middle];
      const both = beyond * beyond <= reach;
      if (both || beyond < 0) this.gather(first, middle, own, reach);
      if (both || beyond > 0) this.gather(middle, end, own, reach);
      return;
    }
    const { axes, found, gaps, order } = this;
    const x = axes[0];
    const y = axes[1];
    const z = axes[2];
    let { count } = this;
    for (let other = first; other < end; other++) {
      const dx = x[other] - x[own];
      const dy = y[other] - y[own];
      const dz = z[other] - z[own];
      const gap = dx * dx + dy * dy + dz * dz;
      found[count] = order[other];
      gaps[count] = gap;
      count += +(gap <= reach) & +(other !== own);
    }
    this.count = count;
  }

  /** In a plane, squared distances are spread evenly. So they are dealt into buckets, which leaves little to sort. */
  private rank(width: number): void {
    const { count, found, gaps, ranked, starts } = this;
    let most = 0;
    for (let k = 0; k < count; k++) if (gaps[k] > most) most = gaps[k];
    const scale = most > 0 ? (starts.length - 2) / most : 0;
    starts.fill(0);
    for (let k = 0; k < count; k++) starts[((gaps[k] * scale) | 0) + 1]++;
    for (let bucket = 1; bucket < starts.length; bucket++) starts[bucket] += starts[bucket - 1];
    for (let k = 0; k < count; k++) ranked[starts[(gaps[k] * scale) | 0]++] = k;
    const end = starts[(gaps[ranked[width - 1]] * scale) | 0];
    for (let k = 1; k < end; k++) {
      const own = ranked[k];
      let slot = Math.min(k, width);
      for (; slot > 0; slot--) {
        const other = ranked[slot - 1];
        if (gaps[other] < gaps[own] || (gaps[other] === gaps[own] && found[other] < found[own])) break;
        ranked[slot] = other;
      }
      ranked[slot] = own;
    }
  }
}

/** Hoare's selection: reorders a stretch so that no key before `rank` is greater than its own, and none after it less. */
function select(order: Int32Array, keys: Float64Array, first: number, last: number, rank: number): void {
  let [low, high] = [first, last];
  while (low < high) {
    const pivot = keys[order[rank]];
    let left = low;
    let right = high;
    while (left <= right) {
      while (keys[order[left]] < pivot) left++;
      while (keys[order[right]] > pivot) right--;
      if (left > right) break;
      const held = order[left];
      order[left++] = order[right];
      order[right--] = held;
    }
    if (right < rank) low = left;
    if (rank < left) high = right;
  }
}
