import { state } from "./solution.ts";

const { data, current } = state;

/** The load along trips that both deliver and pick up. */
export class LoadSegments {
  /** By node: the most on board up to and including the leg that leaves it, and from that leg on. */
  readonly peakUpTo: Float64Array;
  readonly peakFrom: Float64Array;

  constructor() {
    this.peakUpTo = new Float64Array(data.nodes);
    this.peakFrom = new Float64Array(data.nodes);
  }

  refresh(trip: number): void {
    const { next, previous, delivered, pickedUp, load, overload } = current;
    const { peakUpTo, peakFrom } = this;
    const head = data.firstHead + trip;
    let aboard = load[trip];
    let peak = aboard;
    peakUpTo[head] = peakFrom[head] = aboard;
    for (let node = next[head]; node !== head; node = next[node]) {
      aboard += pickedUp[node] - delivered[node];
      if (aboard > peak) peak = aboard;
      peakUpTo[node] = peak;
      peakFrom[node] = aboard;
    }
    overload[trip] = Math.max(0, peak - current.capacity[trip]);
    peakFrom[head] = peak;
    for (let node = previous[head]; node !== head; node = previous[node]) {
      if (peakFrom[node] > aboard) aboard = peakFrom[node];
      peakFrom[node] = aboard;
    }
  }
}
