import { exceeds } from "../../../model/amounts.ts";
import { excess, type Network } from "../../common/network.ts";

/** Shares trips among a number of vehicles, and measures the overtime that is left. */
export class Assignment {
  readonly vehicles: number;
  /** For each trip of the last call to `overtime`. */
  readonly vehicleOf: Int32Array;
  private readonly shift: number;
  private readonly multiTrip: boolean;
  private readonly longestFirst: Int32Array;
  private readonly worked: Float64Array;

  constructor({ size, direct, shift, multiTrip }: Network, vehicles: number) {
    const mostTrips = size + direct.length;
    this.vehicles = Math.max(1, Math.min(vehicles, mostTrips));
    this.shift = shift;
    this.multiTrip = multiTrip;
    this.vehicleOf = new Int32Array(mostTrips);
    this.longestFirst = new Int32Array(mostTrips);
    this.worked = new Float64Array(this.vehicles);
  }

  /** No assignment of trips that take this long together has less overtime. */
  leastOvertime(total: number): number {
    return excess(total, this.vehicles * this.shift);
  }

  overtime(durations: readonly number[]): number {
    this.sort(durations);
    if (!this.multiTrip) return this.oneTripEach(durations);
    const { worked, vehicleOf, longestFirst, vehicles } = this;
    worked.fill(0);
    for (let rank = 0; rank < durations.length; rank++) {
      let idlest = 0;
      for (let vehicle = 1; vehicle < vehicles; vehicle++) if (worked[vehicle] < worked[idlest]) idlest = vehicle;
      vehicleOf[longestFirst[rank]] = idlest;
      worked[idlest] += durations[longestFirst[rank]];
    }
    while (this.exchange(durations));
    let overtime = 0;
    for (let vehicle = 0; vehicle < vehicles; vehicle++) overtime += excess(worked[vehicle], this.shift);
    return overtime;
  }

  /** Insertion sort, which allocates nothing. */
  private sort(durations: readonly number[]): void {
    const order = this.longestFirst;
    for (let trip = 0; trip < durations.length; trip++) {
      let rank = trip;
      for (; rank > 0 && durations[order[rank - 1]] < durations[trip]; rank--) order[rank] = order[rank - 1];
      order[rank] = trip;
    }
  }

  /** The shortest trips find no vehicle when there are too many, and all their time counts as overtime. */
  private oneTripEach(durations: readonly number[]): number {
    let overtime = 0;
    for (let rank = 0; rank < durations.length; rank++) {
      const trip = this.longestFirst[rank];
      this.vehicleOf[trip] = trip;
      overtime += rank < this.vehicles ? excess(durations[trip], this.shift) : durations[trip];
    }
    return overtime;
  }

  /** Exchanges trips between two vehicles wherever that lessens their overtime. Returns whether it did. */
  private exchange(durations: readonly number[]): boolean {
    const { worked, vehicleOf, shift } = this;
    let exchanged = false;
    for (let long = 0; long < durations.length; long++) {
      for (let short = 0; short < durations.length && exceeds(worked[vehicleOf[long]], shift); short++) {
        const [late, other] = [vehicleOf[long], vehicleOf[short]];
        const moved = durations[long] - durations[short];
        if (moved <= 0 || worked[other] >= shift) continue;
        const after = excess(worked[late] - moved, shift) + excess(worked[other] + moved, shift);
        if (!exceeds(excess(worked[late], shift), after)) continue;
        worked[late] -= moved;
        worked[other] += moved;
        vehicleOf[long] = other;
        vehicleOf[short] = late;
        exchanged = true;
      }
    }
    return exchanged;
  }
}
