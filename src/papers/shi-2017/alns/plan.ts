import { exceeds } from "../../../model/amounts.ts";
import { routingCost } from "../../../model/fleet.ts";
import { expectedLength } from "../../../routing/expected-length.ts";
import type { RoutingProblem, Visit } from "../../../routing/problem.ts";
import { DEPOT, makeNetwork, type Network } from "../../common/network.ts";

/** Arcs less likely than this do not sway the choice of a move. The cost of a plan is exact all the same. */
const NEGLIGIBLE = 1e-6;

/** Never changed once made, so plans share routes. */
export class Route {
  readonly load: number;
  /** Whether it shares a stop with another route. */
  readonly shares: boolean;
  /** The network's nodes, with the depot at both ends: visit k is `nodes[k + 1]`. */
  readonly nodes: number[] = [DEPOT];
  private cachedCost = Number.NaN;

  constructor(
    private readonly instance: Instance,
    readonly visits: Visit[],
  ) {
    let load = 0;
    let shares = false;
    for (const { stop, delivered } of visits) {
      load += delivered;
      shares ||= delivered < instance.network.delivery[stop + 1];
      this.nodes.push(stop + 1);
    }
    this.nodes.push(DEPOT);
    this.load = load;
    this.shares = shares;
  }

  /** The vehicle and the exact expected distance. */
  get cost(): number {
    if (Number.isNaN(this.cachedCost)) {
      const { problem } = this.instance;
      this.cachedCost = routingCost(
        problem.fleet,
        expectedLength(problem, { vehicle: 0, depot: 0, visits: this.visits }),
      );
    }
    return this.cachedCost;
  }

  holds(quantity: number): boolean {
    return !exceeds(this.load + quantity, this.instance.network.capacity);
  }

  with(position: number, visit: Visit): Route {
    return new Route(this.instance, this.visits.toSpliced(position, 0, visit));
  }
}

export type Plan = Route[];

/** What a node adds to a route between positions `before` and `after` of its nodes, any between them left out. */
export type Detour = (nodes: readonly number[], before: number, after: number, node: number) => number;

/** The problem as the operators read it. */
export class Instance {
  readonly network: Network;
  /** By node; the depot is always there. */
  readonly presence: Float64Array;

  constructor(readonly problem: RoutingProblem) {
    this.network = makeNetwork(problem);
    this.presence = Float64Array.from([1, ...problem.stops.map((stop) => stop.presence)]);
  }

  /** With every stop present. */
  readonly plainDetour: Detour = (nodes, before, after, node) => {
    const { distance, size } = this.network;
    const from = nodes[before] * size;
    return distance[from + node] + distance[node * size + nodes[after]] - distance[from + nodes[after]];
  };

  /** The plain detour between each pair of stops, times the chance that they are the node's present neighbours. */
  readonly expectedDetour: Detour = (nodes, before, after, node) => {
    const { presence } = this;
    const { distance, size } = this.network;
    let total = 0;
    for (let i = before, skipped = 1; skipped > NEGLIGIBLE; i--) {
      const from = nodes[i];
      const inward = distance[from * size + node];
      for (let j = after, chance = skipped * presence[from]; chance > NEGLIGIBLE; j++) {
        const to = nodes[j];
        total += chance * presence[to] * (inward + distance[node * size + to] - distance[from * size + to]);
        chance *= 1 - presence[to];
      }
      skipped *= 1 - presence[from];
    }
    return presence[node] * total;
  };
}
