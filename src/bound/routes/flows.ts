import type { Flow } from "./rings.ts";
import type { Ring } from "./tolls.ts";

/** A leg as driven by an empty truck or by a full one. Its ends index the potentials, of which each kind has its own. */
export interface Arc extends Flow {
  cost: number;
}

/** For each stop: its prices of a visit and of a truckload, and how many of each it wants a day at those prices. */
export interface Trade {
  visitPrice: Float64Array;
  loadPrice: Float64Array;
  visits: Float64Array;
  loads: Float64Array;
}

export interface Program {
  arcs: Arc[];
  rings: Ring[];
  /** Of each place for empty trucks, then for full ones if capacity is limited. They differ by a truckload's price. */
  potentials: Float64Array;
  trade: Trade;
  /** About the cost of a leg between neighbours. */
  scale: number;
}

/** A flow under this counts as none. */
export const TRICKLE = 1e-6;
/** Steps, found by trial on spread and clustered sites. Most arcs carry nothing, and need not slow the prices down. */
const [PRICE_STEP, FLOW_STEP, IDLE_WEIGHT, SHARE_STEP] = [3, 2, 0.1, 0.2];
/** The stops are asked what they want once in so many iterations. */
const ASKING = 4;

/**
 * A linear program in which full and empty trucks flow along arcs, bring each stop its truckloads, and enter each ring
 * as often as any of its stops is visited. Tolls and potentials are its dual. It is solved roughly, by the primal-dual
 * method with diagonal steps of Pock and Chambolle (2011).
 */
export class FlowProgram {
  private readonly from: Int32Array;
  private readonly to: Int32Array;
  private readonly cost: Float64Array;
  /** The rings that arc a enters are `entered` from `starts[a]` up to `starts[a + 1]`. */
  private readonly starts: Int32Array;
  private readonly entered: Int32Array;
  private readonly flow: Float64Array;
  private readonly toll: Float64Array;
  private readonly flowStep: Float64Array;
  private readonly tollStep: Float64Array;
  private readonly potentialStep: Float64Array;
  /** For each ring, the visits a day that pay its toll and the flow into it; for each potential, the net flow in. */
  private readonly paying: Float64Array;
  private readonly inflow: Float64Array;
  private readonly net: Float64Array;

  constructor(private readonly program: Program) {
    const { arcs, rings, potentials, trade } = program;
    this.from = new Int32Array(arcs.map((arc) => arc.from));
    this.to = new Int32Array(arcs.map((arc) => arc.to));
    this.cost = new Float64Array(arcs.map((arc) => arc.cost));
    this.flow = new Float64Array(arcs.map((arc) => arc.flow));
    this.toll = new Float64Array(rings.map((ring) => ring.toll));
    [this.starts, this.entered] = incidence(arcs, rings, trade.visits.length + 1);
    this.flowStep = new Float64Array(arcs.length);
    this.tollStep = new Float64Array(rings.length);
    this.potentialStep = new Float64Array(potentials.length);
    this.paying = new Float64Array(rings.length);
    this.inflow = new Float64Array(rings.length);
    this.net = new Float64Array(potentials.length);
    this.chooseSteps();
  }

  /** Leaves the program at the mean of the later half of the iterations. `ask` fills in what the stops want. */
  run(iterations: number, ask: (trade: Trade) => void): void {
    const { arcs, rings, potentials } = this.program;
    const means = [this.flow, this.toll, potentials].map((now) => ({ now, mean: new Float64Array(now.length) }));
    const late = Math.ceil(iterations / 2);
    for (let iteration = 0; iteration < iterations; iteration++) {
      this.moveFlows();
      if (iteration % ASKING === 0) this.askStops(ask);
      this.movePrices();
      if (iteration >= iterations - late) for (const { now, mean } of means) addTo(mean, now, 1 / late);
    }
    for (const { now, mean } of means) now.set(mean);
    this.askStops(ask);
    for (let a = 0; a < arcs.length; a++) arcs[a].flow = this.flow[a];
    for (let r = 0; r < rings.length; r++) rings[r].toll = this.toll[r];
  }

  private chooseSteps(): void {
    const { from, to, starts, entered, flow, flowStep, tollStep, potentialStep } = this;
    const priceStep = PRICE_STEP * this.program.scale;
    // A ring's toll is likely to be about as large as the ring is wide.
    const widths = this.program.rings.map(({ stops }) => Math.sqrt(stops.length));
    for (let a = 0; a < flow.length; a++) {
      const weight = flow[a] > TRICKLE ? 1 : IDLE_WEIGHT;
      let crossed = 2;
      for (let k = starts[a]; k < starts[a + 1]; k++) {
        crossed += widths[entered[k]];
        tollStep[entered[k]] += weight;
      }
      flowStep[a] = (FLOW_STEP * weight) / (priceStep * crossed);
      potentialStep[from[a]] += weight;
      potentialStep[to[a]] += weight;
    }
    tollStep.set(tollStep.map((arcs, ring) => (priceStep * widths[ring]) / (1 + arcs)));
    potentialStep.set(potentialStep.map((arcs) => priceStep / (1 + arcs)));
  }

  /** Flow grows on an arc that pays more than it costs. */
  private moveFlows(): void {
    const { from, to, cost, starts, entered, flow, toll, flowStep, inflow, net } = this;
    const { potentials } = this.program;
    inflow.fill(0);
    net.fill(0);
    for (let a = 0; a < flow.length; a++) {
      const end = starts[a + 1];
      let excess = potentials[to[a]] - potentials[from[a]] - cost[a];
      for (let k = starts[a]; k < end; k++) excess += toll[entered[k]];
      if (flow[a] === 0 && excess <= 0) continue;
      const next = Math.max(0, flow[a] + flowStep[a] * excess);
      const ahead = 2 * next - flow[a];
      flow[a] = next;
      net[to[a]] += ahead;
      net[from[a]] -= ahead;
      for (let k = starts[a]; k < end; k++) inflow[entered[k]] += ahead;
    }
  }

  private askStops(ask: (trade: Trade) => void): void {
    const { rings, potentials, trade } = this.program;
    const { visitPrice, loadPrice, visits } = trade;
    const full = potentials.length - visits.length - 1;
    visitPrice.fill(0);
    for (let r = 0; r < rings.length; r++) {
      const { stops, shares } = rings[r];
      for (let k = 0; k < stops.length; k++) visitPrice[stops[k]] += this.toll[r] * shares[k];
    }
    for (let stop = 0; stop < visits.length; stop++) loadPrice[stop] = potentials[full + stop] - potentials[stop];
    ask(trade);
    for (let r = 0; r < rings.length; r++) this.paying[r] = reshare(rings[r], visits);
  }

  /** A price rises where more is wanted than flows. */
  private movePrices(): void {
    const { toll, tollStep, paying, inflow, potentialStep, net } = this;
    const { potentials, trade } = this.program;
    const { loads } = trade;
    const full = potentials.length - loads.length - 1;
    for (let r = 0; r < toll.length; r++) toll[r] = Math.max(0, toll[r] + tollStep[r] * (paying[r] - inflow[r]));
    for (let stop = 0; stop < loads.length; stop++) {
      potentials[stop] -= potentialStep[stop] * (loads[stop] + net[stop]);
      if (full > 0) potentials[full + stop] += potentialStep[full + stop] * (loads[stop] - net[full + stop]);
    }
  }
}

function addTo(total: Float64Array, part: Float64Array, weight: number): void {
  for (let k = 0; k < part.length; k++) total[k] += weight * part[k];
}

/** Moves a ring's toll towards its most visited stops, and returns the visits a day that pay it. */
function reshare({ stops, shares }: Ring, visits: Float64Array): number {
  let paying = 0;
  let most = 0;
  for (let k = 0; k < stops.length; k++) {
    paying += shares[k] * visits[stops[k]];
    most = Math.max(most, visits[stops[k]]);
  }
  if (stops.length === 1 || most === 0) return paying;
  let total = 0;
  for (let k = 0; k < stops.length; k++) {
    // The floor lets a share that has died out grow again.
    shares[k] = shares[k] * (1 + (SHARE_STEP * (visits[stops[k]] - paying)) / most) + 1e-5 / stops.length;
    total += shares[k];
  }
  for (let k = 0; k < stops.length; k++) shares[k] /= total;
  return paying;
}

function incidence(arcs: Arc[], rings: Ring[], places: number): [starts: Int32Array, entered: Int32Array] {
  const around = Array.from({ length: places }, (): number[] => []);
  rings.forEach(({ stops }, ring) => {
    for (const stop of stops) around[stop].push(ring);
  });
  const starts = new Int32Array(arcs.length + 1);
  const entered: number[] = [];
  const holdsStartOf = new Int32Array(rings.length).fill(-1);
  arcs.forEach(({ from, to }, a) => {
    for (const ring of around[from % places]) holdsStartOf[ring] = a;
    for (const ring of around[to % places]) if (holdsStartOf[ring] !== a) entered.push(ring);
    starts[a + 1] = entered.length;
  });
  return [starts, new Int32Array(entered)];
}
