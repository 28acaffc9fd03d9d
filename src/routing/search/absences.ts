import { distance } from "./distances.ts";
import { state } from "./solution.ts";

const { data, current } = state;

/** An arc less likely than this is left out of the expected length. */
const NEGLIGIBLE = 1e-7;

/** Expected lengths of trips whose absent stops are skipped. */
export class Absences {
  private readonly detour: Float64Array;
  /** By node: the expected length of the arc that is driven across the gap after it. */
  private readonly across: Float64Array;

  constructor() {
    this.detour = new Float64Array(data.nodes);
    this.across = new Float64Array(data.nodes);
  }

  refresh(trip: number): void {
    const { next, site } = current;
    const { across } = this;
    const { presence, firstHead } = data;
    const head = firstHead + trip;
    // Until a node is reached below, `across` gathers the arcs that end at it.
    for (let node = next[head]; node !== head; node = next[node]) across[node] = 0;
    across[head] = 0;
    let total = 0;
    let open = 0;
    let from = head;
    do {
      let leaving = 0;
      let chance = presence[site[from]];
      for (let to = next[from]; chance > NEGLIGIBLE; to = next[to]) {
        const arc = chance * presence[site[to]] * distance(site[from], current.destination[to]);
        leaving += arc;
        if (to !== head) across[to] += arc;
        chance *= 1 - presence[site[to]];
      }
      total += leaving;
      open += leaving - across[from];
      across[from] = open;
      from = next[from];
    } while (from !== head);
    current.cost[trip] = current.rate[trip] * total;
  }

  /**
   * By node of the trip: the expected detour of a visit to the stop just after it. If present, the stop is reached from
   * the last one present before the gap, and left for the first one present after it.
   */
  detours(trip: number, stop: number): Float64Array {
    const { next, previous, site } = current;
    const { detour, across } = this;
    const { presence, firstHead } = data;
    const head = firstHead + trip;
    let way = 0;
    let node = head;
    do {
      way += presence[site[node]] * (distance(site[node], stop) - way);
      detour[node] = way - across[node];
      node = next[node];
    } while (node !== head);
    do {
      way += presence[site[node]] * (distance(stop, current.destination[node]) - way);
      node = previous[node];
      detour[node] = presence[stop] * (detour[node] + way);
    } while (node !== head);
    return detour;
  }
}
