import type { Summary } from "../engine/ledger.ts";
import type { Resilience } from "../engine/recovery.ts";
import type { ClosedDay } from "../engine/simulation.ts";
import type { Scenario } from "../model/scenario.ts";
import { shortItems } from "./results.ts";

/** The first year of one run, cut to what a report can draw. Arrays over days start with day 1. */
export interface Sample {
  holding: number[];
  stockout: number[];
  routing: number[];
  /** Only where goods can spoil, and where there are disruptions. The latter is of the whole run. */
  waste?: number[];
  resilience?: Resilience;
  /** Of the worst-served stocked items and an even spread of the others: closing stock to five figures, and the days short. */
  stock: { item: number; closing: number[]; shortOn: number[] }[];
  /** For each day, each trip as its depot and stops, by place. It ends early where the routes are very many. */
  trips: number[][][];
  /** For each day, the vehicles used of each type, where there are several. */
  vehiclesOut?: number[][];
}

const MOST_DAYS = 366;
/** In the samples of a whole study. They keep its page to a size that can be mailed. */
const STUDY = { days: 300 * MOST_DAYS, levels: 800_000, stops: 400_000 };
const WORST_KEPT = 10;

/** Several products left at one site are one stop. */
function isNewPlace(place: number, k: number, trip: number[]): boolean {
  return place !== trip[k - 1];
}

export class Sampler {
  private readonly sample: Sample = { holding: [], stockout: [], routing: [], stock: [], trips: [] };
  private readonly closing: Float32Array[] = [];
  private readonly wasShort: Uint8Array[] = [];

  private stops = 0;

  /** `samples` is how many the study keeps. */
  constructor(
    private readonly scenario: Scenario,
    private readonly samples: number,
  ) {
    if (scenario.items.some((item) => item.shelfLife)) this.sample.waste = [];
  }

  onDay({ record, plan, items }: ClosedDay): void {
    if (record.day > Math.min(MOST_DAYS, Math.ceil(STUDY.days / this.samples))) return;
    const { sample, scenario } = this;
    sample.holding.push(record.holding);
    sample.stockout.push(record.stockout);
    sample.routing.push(record.routing);
    sample.waste?.push(record.waste);
    this.closing.push(Float32Array.from(items.level));
    this.wasShort.push(Uint8Array.from(items.short, (short) => Number(short > 0)));
    if (scenario.fleet.types) {
      const used = (k: number): number =>
        new Set(plan.trips.filter(({ type = 0 }) => type === k).map(({ vehicle }) => vehicle)).size;
      sample.vehiclesOut ??= [];
      sample.vehiclesOut.push(scenario.fleet.types.map((_, k) => used(k)));
    }
    if (this.stops > STUDY.stops / this.samples) return;
    const legs = [
      { trips: plan.inbound?.trips ?? [], stops: scenario.crossDocking?.suppliers ?? [] },
      { trips: plan.trips, stops: scenario.items },
    ];
    const places = legs.flatMap(({ trips, stops }) =>
      trips.map(({ depot, visits }) =>
        [scenario.depots[depot].place, ...visits.map(({ stop }) => stops[stop].place)].filter(isNewPlace),
      ),
    );
    for (const trip of places) this.stops += trip.length;
    sample.trips.push(places);
  }

  finish({ items: totals, resilience }: Summary): Sample {
    const isStocked = (item: number): boolean => !this.scenario.items[item].ordering;
    const stocked = [...this.scenario.items.keys()].filter(isStocked);
    const share = Math.max(WORST_KEPT, STUDY.levels / this.samples / this.closing.length) / stocked.length;
    const kept = new Set(shortItems(totals).filter(isStocked).slice(0, WORST_KEPT));
    const stock = stocked
      .filter((item, k) => Math.floor(k * share) > Math.floor((k - 1) * share) || kept.has(item))
      .map((item) => ({
        item,
        closing: this.closing.map((levels) => Number(levels[item].toPrecision(5))),
        shortOn: this.wasShort.flatMap((short, k) => (short[item] ? k + 1 : [])),
      }));
    return { ...this.sample, stock, ...(resilience && { resilience }) };
  }
}
