import { routingCost } from "../../model/fleet.ts";
import type { RoutingProblem } from "../problem.ts";
import { SavingsPlanner } from "../savings-planner.ts";
import { fullLoads } from "../truckloads.ts";
import { docksOf, loneTime, UNSERVED } from "./stage.ts";

/** What one dock's part in a stage would take, by savings: a few microseconds, where a router takes milliseconds. */
export class RegionEstimate {
  cost = 0;
  /** The vehicles it needs. */
  vehicles = 0;
  /** The longest trip to one stop alone, which no routing can shorten. */
  leastTime = 0;
  private readonly stops: number[];
  private readonly times: Float64Array;
  private readonly loads: Float64Array;
  private readonly planner: SavingsPlanner;

  constructor(
    private readonly stage: RoutingProblem,
    dock: number,
  ) {
    const { distances, depots, stops, fleet } = stage;
    this.stops = stops.flatMap((_, stop) => (docksOf(stage, stop).includes(dock) ? [stop] : []));
    this.times = Float64Array.from(this.stops, (stop) => loneTime(stage, dock, stop));
    this.loads = new Float64Array(this.stops.length).fill(UNSERVED);
    const places = this.stops.map((stop) => stops[stop].place);
    this.planner = new SavingsPlanner({ distances, depot: depots[dock].place, places, fleet });
  }

  /** Takes the dock's row of the shares. */
  update(shares: Float64Array): void {
    const { stops, loads, planner } = this;
    let changed = false;
    let total = 0;
    this.leastTime = 0;
    for (let index = 0; index < stops.length; index++) {
      const share = shares[stops[index]];
      // The planner visits only places with a load.
      const load = share === UNSERVED ? 0 : share || Number.MIN_VALUE;
      if (load > 0 && this.times[index] > this.leastTime) this.leastTime = this.times[index];
      if (loads[index] !== load) changed = true;
      loads[index] = load;
      total += load;
    }
    if (!changed) return;
    const { fleet, split } = this.stage;
    const length = planner.plan(loads);
    // Savings never splits a load to fill a truck, which a router may.
    const trips = split ? Math.min(planner.trips, fullLoads(total, fleet.capacity) + 1) : planner.trips;
    this.vehicles = fleet.multiTrip ? Math.min(1, trips) : trips;
    this.cost = routingCost(fleet, length, trips, this.vehicles);
  }
}
