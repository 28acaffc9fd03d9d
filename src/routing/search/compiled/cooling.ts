import { ALONE, broadcast, isOwn, type Team } from "../../../model/team.ts";
import { fullVisit, type Trip } from "../../problem.ts";
import { typicalLeg } from "../annealing.ts";
import type { Budget } from "../budget.ts";
import type { Focus } from "../crossover.ts";
import { data } from "../data.ts";
import { distance } from "../distances.ts";
import { initialSolution } from "../initial.ts";
import { NONE } from "../memory.ts";
import { randomInt } from "../random.ts";
import { tripsOf } from "../result.ts";
import type { Snapshot } from "../solution.ts";
import { anneal, type Cooling, timedLength } from "./annealing.ts";
import { type Kernel, MOST, returnKernel, takeKernel } from "./module.ts";
import { around, regionsOf, stopsOn } from "./partition.ts";
import { quotasBeside, quotasOf, Region, type Route, withLeftOut } from "./region.ts";
import { type Units, unitsOf } from "./units.ts";

/** A trip must have room to grow. */
const LONGEST_START = 0.75 * MOST.visits;
/** The share of trips that are divided before a long cooling with windows, unless vehicles or trips have a fixed cost. */
const DIVIDED = 0.4;
/** The stops of a region, where a problem is too large to be cooled whole. */
const REGION = 300;
/** With fewer iterations for each stop, tabling all distances of a large problem would take longer than cooling it. */
const BRIEF = 12;
/** The iterations for each stop that one sweep over the regions can use well. */
const SWEEP = 300;
/** A small problem with a fraction of a second does better this much hotter throughout. */
const BRIEF_HEAT = 1.8;
/** The weight of the legs between near stops, against the mean leg, in the scale of the temperature. */
const INNER_WEIGHT = 0.26;

/** With a `focus`, only the routes around its stop change. A `team` shares out the regions of a large problem. */
export interface Scope {
  focus?: Focus;
  team?: Team;
}

/** The annealing of annealing.ts, run in WebAssembly, for the problems that its kernel knows. */
export class CompiledCooling {
  private loaded: Region | undefined;
  private readonly numbers = new Int32Array(data.stops);
  private readonly all = [...data.problem.stops.keys()];

  private constructor(
    private readonly kernel: Kernel,
    private readonly units: Units,
  ) {}

  /** Undefined if the problem in hand does not suit the kernel, or there is none. Close it when the search ends. */
  static open(): CompiledCooling | undefined {
    const units = unitsOf();
    const kernel = units && takeKernel();
    return kernel ? new CompiledCooling(kernel, units) : undefined;
  }

  close(): void {
    returnKernel(this.kernel);
  }

  /**
   * Cools the solution in hand as `anneal` does, and returns the better of the outcome and `best`. Undefined if the
   * solution does not suit the kernel, and then nothing is spent.
   */
  cool(
    best: Snapshot,
    budget: Budget,
    until: number,
    heat: number,
    { focus, team = ALONE }: Scope,
  ): Snapshot | undefined {
    let routes = withLeftOut(tripsOf().map(routeOf), this.all);
    if (routes.some(({ stops }) => stops.length > LONGEST_START)) return undefined;
    const cooling = { budget, until, heat, leg: this.leg() * (budget.isBrief ? BRIEF_HEAT : 1) };
    if (!focus && timedLength(data.stops, cooling) === 1 && data.fixedCost + data.tripCost === 0)
      routes = withMoreTrips(routes);
    if (focus && focus.stops < 0.8 * Math.min(data.stops, MOST.stops)) {
      const [near, others] = around(focus.centre, routes, focus.stops);
      routes = [...others, ...this.cooled(near, quotasBeside(others), cooling)];
    } else if (data.stops <= (budget.perStop() < BRIEF ? 1.5 * REGION : MOST.stops))
      routes = this.cooled(routes, quotasBeside([]), cooling);
    else routes = this.swept(routes, cooling, team);
    const cooled = initialSolution(routes.filter(({ subfleet }) => subfleet !== NONE).map(tripOf));
    return cooled.totals.beats(best.totals) ? cooled : best;
  }

  /** In the kernel's units. Where trips are short, their legs to and from the depot say little of what a move costs. */
  private leg(): number {
    const rank = Math.min(data.width - 1, 4);
    let inner = 0;
    for (let stop = 0; stop < data.stops; stop++) inner += distance(stop, data.neighbours[stop * data.width + rank]);
    return (
      typicalLeg() ** (1 - INNER_WEIGHT) * ((1.3 * data.rate * inner) / data.stops) ** INNER_WEIGHT * this.units.cost
    );
  }

  /** Cools one region after another, and with a large budget does so again, less hot and within other borders. */
  private swept(given: Route[], cooling: Cooling, team: Team): Route[] {
    const { budget, until, heat } = cooling;
    const from = budget.spent();
    const sweeps = broadcast(team, Math.ceil(Math.sqrt((team.size * budget.perStop() * (until - from)) / SWEEP)));
    let routes = given;
    for (let sweep = 0; sweep < sweeps; sweep++) {
      const regions = broadcast(team, regionsOf(routes, REGION));
      const spare = quotasBeside(routes).map((left) => Math.floor((left + team.size - 1 - team.rank) / team.size));
      const own = regions.filter((_, k) => isOwn(team, k));
      const stage = { ...cooling, until: from + ((until - from) * (sweep + 1)) / sweeps };
      const shares = team.allGather(this.inTurn(own, spare, { ...stage, heat: heat * (1 - (0.6 * sweep) / sweeps) }));
      routes = regions.flatMap((region, k) => shares[k % team.size]?.[Math.floor(k / team.size)] ?? region);
    }
    return routes;
  }

  /** Each region gets its share of the cooling's budget, and the vehicles that are still `spare`. */
  private inTurn(regions: Route[][], spare: number[], cooling: Cooling): Route[][] {
    const [from, stops] = [cooling.budget.spent(), stopsOn(regions.flat())];
    let done = 0;
    return regions.map((region) => {
      done += stopsOn(region);
      const before = quotasBeside(region);
      const vehicles = quotasBeside([]).map((limit, k) => spare[k] + limit - before[k]);
      const cooled = this.cooled(region, vehicles, {
        ...cooling,
        until: from + ((cooling.until - from) * done) / stops,
      });
      for (const [k, left] of quotasBeside(cooled).entries()) spare[k] += left - before[k];
      return cooled;
    });
  }

  /** The best feasible routes that a cooling of these meets with so many vehicles, or else the same. */
  private cooled(routes: Route[], vehicles: number[], cooling: Cooling): Route[] {
    const stops = routes.flatMap((route) => route.stops);
    if (stops.length < data.stops || this.loaded?.stops.length !== data.stops)
      this.loaded = stops.length > 1 ? new Region(this.kernel, this.units, stops, this.numbers) : undefined;
    if (!this.loaded?.start(routes, vehicles, randomInt(2 ** 30))) {
      cooling.budget.count(Math.min(cooling.budget.left, stops.length));
      return routes;
    }
    anneal(this.kernel, stops.length, cooling);
    return this.kernel.least() < Infinity ? this.loaded.routes() : routes;
  }
}

/**
 * With windows, a further trip pays only once it has stops all through the day, so a cooling drops trips but seldom adds one.
 * This deals the stops of the longest trips out to two vehicles in turn, as far as there are vehicles.
 */
function withMoreTrips(routes: readonly Route[]): Route[] {
  const all = routes.toSorted((a, b) => b.stops.length - a.stops.length);
  const spare = quotasBeside(routes);
  const count = DIVIDED * routes.filter(({ subfleet }) => subfleet !== NONE).length;
  return all.flatMap(({ subfleet, stops }, k) => {
    if (k >= count || stops.length < 4 || quotasOf(subfleet).some((quota) => spare[quota] < 1)) return all[k];
    for (const quota of quotasOf(subfleet)) spare[quota]--;
    return [0, 1].map((turn) => ({ subfleet, stops: stops.filter((_, position) => position % 2 === turn) }));
  });
}

function routeOf({ depot, type = 0, visits }: Trip): Route {
  const subfleet = data.subfleets.findIndex((own) => own.depot === depot && own.type === type);
  return { subfleet, stops: visits.map(({ stop }) => stop) };
}

function tripOf({ subfleet, stops }: Route, vehicle: number): Trip {
  const { depot, type } = data.subfleets[subfleet];
  return { vehicle, depot, type, visits: stops.map((stop) => fullVisit(data.problem, stop)) };
}
