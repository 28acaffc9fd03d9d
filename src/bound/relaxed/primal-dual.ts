import type { CutSet } from "./feasibility.ts";
import type { Flow } from "./separation.ts";

/** A leg as driven by an empty truck or by a full one. Its ends index the potentials, of which each kind has its own. */
export interface Arc extends Flow {
  cost: number;
}

/** The dual prices of a visit to each set and of a truckload for each stop, and how many of each are then bought a day. */
export interface DualPoint {
  visitPrice: Float64Array;
  loadPrice: Float64Array;
  visits: Float64Array;
  loads: Float64Array;
}

export interface Program {
  arcs: Arc[];
  cuts: CutSet[];
  /** Of each place for empty trucks, then for full ones if capacity is limited. They differ by a truckload's price. */
  potentials: Float64Array;
  point: DualPoint;
  /** About the cost of a leg between neighbours. */
  scale: number;
}

/** A flow under this counts as none. */
export const LEAST_FLOW = 1e-6;
/** Steps, found by trial on spread and clustered sites. Most arcs carry nothing, and need not slow the prices down. */
const [PRICE_STEP, FLOW_STEP, IDLE_WEIGHT, SHARE_STEP] = [3, 2, 0.1, 0.2];
/** The stops' subproblems are solved once in so many iterations. */
const SOLVE_EVERY = 4;

/**
 * A linear program in which full and empty trucks flow along arcs, bring each stop its truckloads, and enter each cut
 * as often as any of its stops is visited. Its dual variables are the cuts' prices and the potentials. It is solved
 * roughly, by the primal-dual method with diagonal steps of Pock and Chambolle (2011), and left at the mean of the
 * later half of the iterations. `solve` fills in the subgradient.
 */
export function iterateFlows(program: Program, iterations: number, solve: (point: DualPoint) => void): void {
  const { arcs, cuts, potentials } = program;
  const state = stateOf(program);
  chooseSteps(state);
  const means = [state.flow, state.dual, potentials].map((now) => ({ now, mean: new Float64Array(now.length) }));
  const late = Math.ceil(iterations / 2);
  for (let iteration = 0; iteration < iterations; iteration++) {
    moveFlows(state);
    if (iteration % SOLVE_EVERY === 0) solveStops(state, solve);
    movePrices(state);
    if (iteration >= iterations - late) for (const { now, mean } of means) addTo(mean, now, 1 / late);
  }
  for (const { now, mean } of means) now.set(mean);
  solveStops(state, solve);
  for (let a = 0; a < arcs.length; a++) arcs[a].flow = state.flow[a];
  for (let r = 0; r < cuts.length; r++) cuts[r].dual = state.dual[r];
}

type State = ReturnType<typeof stateOf>;

/** The program in typed arrays, for the inner loops. */
function stateOf(program: Program) {
  const { arcs, cuts, potentials, point } = program;
  return {
    ...program,
    ...incidence(arcs, cuts, point.loads.length + 1),
    from: new Int32Array(arcs.map((arc) => arc.from)),
    to: new Int32Array(arcs.map((arc) => arc.to)),
    cost: new Float64Array(arcs.map((arc) => arc.cost)),
    flow: new Float64Array(arcs.map((arc) => arc.flow)),
    dual: new Float64Array(cuts.map((cut) => cut.dual)),
    flowStep: new Float64Array(arcs.length),
    dualStep: new Float64Array(cuts.length),
    potentialStep: new Float64Array(potentials.length),
    /** For each cut, the visits a day that pay its price and the flow into it; for each potential, the net flow in. */
    paying: new Float64Array(cuts.length),
    inflow: new Float64Array(cuts.length),
    net: new Float64Array(potentials.length),
  };
}

function chooseSteps({ from, to, starts, entered, flow, flowStep, dualStep, potentialStep, cuts, scale }: State): void {
  const priceStep = PRICE_STEP * scale;
  // A cut's price is likely to be about as large as its set of stops is wide.
  const widths = cuts.map(({ stops }) => Math.sqrt(stops.length));
  for (let a = 0; a < flow.length; a++) {
    const weight = flow[a] > LEAST_FLOW ? 1 : IDLE_WEIGHT;
    let crossed = 2;
    for (let k = starts[a]; k < starts[a + 1]; k++) {
      crossed += widths[entered[k]];
      dualStep[entered[k]] += weight;
    }
    flowStep[a] = (FLOW_STEP * weight) / (priceStep * crossed);
    potentialStep[from[a]] += weight;
    potentialStep[to[a]] += weight;
  }
  dualStep.set(dualStep.map((arcs, cut) => (priceStep * widths[cut]) / (1 + arcs)));
  potentialStep.set(potentialStep.map((arcs) => priceStep / (1 + arcs)));
}

/** Flow grows on an arc that pays more than it costs. */
function moveFlows({ from, to, cost, starts, entered, flow, dual, flowStep, inflow, net, potentials }: State): void {
  inflow.fill(0);
  net.fill(0);
  for (let a = 0; a < flow.length; a++) {
    const end = starts[a + 1];
    let excess = potentials[to[a]] - potentials[from[a]] - cost[a];
    for (let k = starts[a]; k < end; k++) excess += dual[entered[k]];
    if (flow[a] === 0 && excess <= 0) continue;
    const next = Math.max(0, flow[a] + flowStep[a] * excess);
    const ahead = 2 * next - flow[a];
    flow[a] = next;
    net[to[a]] += ahead;
    net[from[a]] -= ahead;
    for (let k = starts[a]; k < end; k++) inflow[entered[k]] += ahead;
  }
}

function solveStops({ cuts, potentials, point, dual, paying }: State, solve: (point: DualPoint) => void): void {
  const { visitPrice, loadPrice, visits } = point;
  const full = potentials.length - loadPrice.length - 1;
  visitPrice.fill(0);
  for (let r = 0; r < cuts.length; r++) {
    const { payers, shares } = cuts[r];
    for (let k = 0; k < payers.length; k++) visitPrice[payers[k]] += dual[r] * shares[k];
  }
  for (let stop = 0; stop < loadPrice.length; stop++) loadPrice[stop] = potentials[full + stop] - potentials[stop];
  solve(point);
  for (let r = 0; r < cuts.length; r++) paying[r] = reshare(cuts[r], visits);
}

/** A price rises where more is wanted than flows. */
function movePrices({ dual, dualStep, paying, inflow, potentialStep, net, potentials, point }: State): void {
  const { loads } = point;
  const full = potentials.length - loads.length - 1;
  for (let r = 0; r < dual.length; r++) dual[r] = Math.max(0, dual[r] + dualStep[r] * (paying[r] - inflow[r]));
  for (let stop = 0; stop < loads.length; stop++) {
    potentials[stop] -= potentialStep[stop] * (loads[stop] + net[stop]);
    if (full > 0) potentials[full + stop] += potentialStep[full + stop] * (loads[stop] - net[full + stop]);
  }
}

function addTo(total: Float64Array, part: Float64Array, weight: number): void {
  for (let k = 0; k < part.length; k++) total[k] += weight * part[k];
}

/** Moves a cut's price towards its most visited payers, and returns the visits a day that pay it. */
function reshare({ payers, shares }: CutSet, visits: Float64Array): number {
  let paying = 0;
  let most = 0;
  for (let k = 0; k < payers.length; k++) {
    paying += shares[k] * visits[payers[k]];
    most = Math.max(most, visits[payers[k]]);
  }
  if (payers.length === 1 || most === 0) return paying;
  let total = 0;
  for (let k = 0; k < payers.length; k++) {
    // The floor lets a share that has died out grow again.
    shares[k] = shares[k] * (1 + (SHARE_STEP * (visits[payers[k]] - paying)) / most) + 1e-5 / payers.length;
    total += shares[k];
  }
  for (let k = 0; k < payers.length; k++) shares[k] /= total;
  return paying;
}

/** The cuts that arc a enters are `entered` from `starts[a]` up to `starts[a + 1]`. */
function incidence(arcs: Arc[], cuts: CutSet[], places: number): { starts: Int32Array; entered: Int32Array } {
  const around = Array.from({ length: places }, (): number[] => []);
  cuts.forEach(({ stops }, cut) => {
    for (const stop of stops) around[stop].push(cut);
  });
  const starts = new Int32Array(arcs.length + 1);
  const entered: number[] = [];
  const holdsStartOf = new Int32Array(cuts.length).fill(-1);
  arcs.forEach(({ from, to }, a) => {
    for (const cut of around[from % places]) holdsStartOf[cut] = a;
    for (const cut of around[to % places]) if (holdsStartOf[cut] !== a) entered.push(cut);
    starts[a + 1] = entered.length;
  });
  return { starts, entered: new Int32Array(entered) };
}
