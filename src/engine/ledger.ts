import { sum } from "../model/amounts.ts";
import { vehicleTypes } from "../model/fleet.ts";
import { hasLotSizes } from "../model/lots.ts";
import type { Scenario } from "../model/scenario.ts";
import type { DayPlan } from "./day-plan.ts";
import type { Spell } from "./disruptions.ts";
import { Recovery, type Resilience } from "./recovery.ts";
import type { ItemTotals, Stocks } from "./stocks.ts";

export type { ItemTotals };

/** The cost of holding stock, of running short, of the vehicles and of waste, and their total. */
export interface Costs<Figure = number> {
  total: Figure;
  holding: Figure;
  stockout: Figure;
  routing: Figure;
  /** Only where goods can spoil. */
  waste?: Figure;
}

export interface DayRecord extends Costs {
  day: number;
  waste: number;
  /** Units thrown away. */
  wasted: number;
  demand: number;
  short: number;
  delivered: number;
  collected: number;
  /** Units that were to go out or come back today, and did not for want of a vehicle, time or supply. */
  waiting: number;
  /** Items that ran short. */
  stockouts: number;
  distance: number;
  trips: number;
  vehicles: number;
}

/** A figure that does not apply, such as the load factor of vehicles with no limit, is null. */
export interface Measures<Figure = number> {
  /** The share of demand met when it arose. */
  fillRate: Figure | null;
  /** Over the run, the days on which an item ran short, summed over the items. */
  stockoutDays: Figure;
  /** These five are averages a day. */
  distance: Figure;
  trips: Figure;
  delivered: Figure;
  waiting: Figure;
  vehiclesMean: Figure;
  /** Enough for 95% of the days, and for all of them. */
  vehiclesP95: Figure;
  vehiclesMost: Figure;
  /** The fullest leg of a trip as a share of capacity in its tightest dimension, averaged over the trips. */
  loadFactor: Figure | null;
  /** Working time as a share of the shifts of the vehicles used. */
  timeUtilisation: Figure | null;
  unitsPerDistance: Figure | null;
  /** Where goods can spoil: the units thrown away a day, and their share of all that was sold or thrown away. */
  wasted?: Figure;
  wasteRate?: Figure | null;
  /** Where depots can run out, in units a day: their closing stock, what they were asked for and lacked, and supply that did not fit. */
  depotStock?: Figure;
  rationed?: Figure;
  turnedAway?: Figure;
  /** Where there are lot sizes: the units a day that the policy asked for and that made no whole lot. */
  roundedOff?: Figure;
  /** Where there are disruptions: the lowest fill rate of seven days in a row, and the mean days to recover. */
  worstWeekFillRate?: Figure;
  recoveryDays?: Figure | null;
}

/** The outcome of one simulated run, without its warm-up. */
export interface Summary {
  days: number;
  /** Averages a day. */
  cost: Costs;
  measures: Measures;
  items: ItemTotals;
  /** Only where there are disruptions. */
  resilience?: Resilience;
}

function blankDay(): DayRecord {
  // One literal, since an object made by spreading others is slower to write to.
  return {
    day: 0,
    total: 0,
    holding: 0,
    stockout: 0,
    routing: 0,
    waste: 0,
    wasted: 0,
    demand: 0,
    short: 0,
    delivered: 0,
    collected: 0,
    waiting: 0,
    stockouts: 0,
    distance: 0,
    trips: 0,
    vehicles: 0,
  };
}

/** Adds up the days of a run, in memory that does not grow with them. */
export class Ledger {
  /** Overwritten each day. */
  readonly today = blankDay();
  private readonly totals = blankDay();
  /** How many days used each number of vehicles. */
  private readonly daysByVehicles: number[] = [];
  private peakLoads = 0;
  private workingTime = 0;
  private capacities = 0;
  private shifts = 0;
  private readonly supply = { depotStock: 0, rationed: 0, turnedAway: 0, roundedOff: 0 };
  private readonly recovery: Recovery | undefined;
  /** What the fleet costs a day before it moves. */
  private readonly standingCost: number;

  constructor(
    private readonly scenario: Scenario,
    private readonly stocks: Stocks,
  ) {
    this.recovery = scenario.disruptions && new Recovery();
    this.standingCost = sum(
      vehicleTypes(scenario.fleet).map((type) => (type.standingCost ? type.standingCost * type.vehicles : 0)),
    );
  }

  record(day: number, plan: DayPlan): void {
    const { today, totals, daysByVehicles } = this;
    const flows = this.stocks.today;
    today.day = day;
    totals.day++;
    totals.holding += today.holding = flows.holding;
    totals.stockout += today.stockout = flows.stockout;
    totals.routing += today.routing = plan.cost + this.standingCost;
    totals.waste += today.waste = flows.waste;
    totals.wasted += today.wasted = flows.wasted;
    today.total = flows.holding + flows.stockout + today.routing + flows.waste;
    totals.demand += today.demand = flows.demand;
    totals.short += today.short = flows.short;
    totals.stockouts += today.stockouts = flows.stockouts;
    totals.delivered += today.delivered = flows.delivered;
    today.collected = flows.collected;
    totals.waiting += today.waiting = plan.waiting;
    totals.distance += today.distance = plan.distance;
    totals.trips += today.trips = plan.trips.length + (plan.inbound?.trips.length ?? 0);
    totals.vehicles += today.vehicles = plan.vehicles;
    this.peakLoads += plan.peakLoads;
    this.workingTime += plan.workingTime;
    this.capacities += plan.capacities ?? 0;
    this.shifts += plan.shifts ?? 0;
    while (daysByVehicles.length <= plan.vehicles) daysByVehicles.push(0);
    daysByVehicles[plan.vehicles]++;
    if (plan.rationed !== undefined) this.recordSupply(plan);
  }

  private recordSupply({ rationed = 0, roundedOff = 0 }: DayPlan): void {
    const { supply } = this;
    supply.rationed += rationed;
    supply.roundedOff += roundedOff;
    for (const { stock, turnedAway } of this.stocks.depots?.all ?? []) {
      supply.depotStock += stock;
      supply.turnedAway += turnedAway;
    }
    this.recovery?.record(this.today);
  }

  /** `spells` are those of the run's disruptions. */
  summary(spells: readonly Spell[] = []): Summary {
    const { totals } = this;
    const { fleet, hours, crossDocking } = this.scenario;
    const days = totals.day;
    const ratio = (part: number, whole: number): number | null => (whole > 0 && whole < Infinity ? part / whole : null);
    const [holding, stockout, routing] = [totals.holding / days, totals.stockout / days, totals.routing / days];
    const shift = hours ? Math.min(fleet.shift, crossDocking?.timeLimit ?? hours.end - hours.start) : Infinity;
    const measures: Measures = {
      fillRate: ratio(totals.demand - totals.short, totals.demand),
      stockoutDays: totals.stockouts,
      distance: totals.distance / days,
      trips: totals.trips / days,
      delivered: totals.delivered / days,
      waiting: totals.waiting / days,
      vehiclesMean: totals.vehicles / days,
      vehiclesP95: this.vehiclesFor(0.95),
      vehiclesMost: this.daysByVehicles.length - 1,
      loadFactor: ratio(this.peakLoads, this.capacities || totals.trips * fleet.capacity),
      timeUtilisation: ratio(this.workingTime, this.shifts || totals.vehicles * shift),
      unitsPerDistance: ratio(totals.delivered, totals.distance),
    };
    const { stocks, supply, recovery } = this;
    const waste = totals.waste / days;
    const cost = {
      total: holding + stockout + routing + waste,
      holding,
      stockout,
      routing,
      ...(stocks.ages && { waste }),
    };
    if (stocks.ages) {
      const sold = totals.demand - (this.scenario.shortage === "lost" ? totals.short : 0);
      measures.wasted = totals.wasted / days;
      measures.wasteRate = ratio(totals.wasted, totals.wasted + sold);
    }
    for (const key of stocks.depots ? (["depotStock", "rationed", "turnedAway"] as const) : [])
      measures[key] = supply[key] / days;
    if (this.scenario.items.some(hasLotSizes)) measures.roundedOff = supply.roundedOff / days;
    if (!recovery) return { days, cost, measures, items: stocks.totals };
    const resilience = recovery.resilience(spells);
    measures.worstWeekFillRate = resilience.worstWeeks[0].fillRate;
    measures.recoveryDays = recovery.meanRecovery(resilience);
    return { days, cost, measures, items: stocks.totals, resilience };
  }

  private vehiclesFor(shareOfDays: number): number {
    const needed = shareOfDays * sum(this.daysByVehicles) - 1e-9;
    let covered = 0;
    return this.daysByVehicles.findIndex((days) => {
      covered += days;
      return covered >= needed;
    });
  }
}
