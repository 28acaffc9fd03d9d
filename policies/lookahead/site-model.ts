import {
  type Chances,
  convolve,
  type Distribution,
  demandAhead,
  demandOver,
  demandVariance,
  distributionOf,
  factorOn,
  GridLoss,
  hasWholeDemand,
  type Item,
  isOpen,
  leastLot,
  meanDemand,
  mixture,
  oncePer,
  onGrid,
  peakFactor,
  positionLimit,
  type Scenario,
  type State,
} from "../../src/plugin.ts";
import { callSize } from "./fleet.ts";

/** One way a day can go that is known in the morning. Each array has an entry for each level after delivery. */
export interface DayCase {
  chance: number;
  /** Of the day's demand, in steps. */
  demand: Chances;
  /** Expected costs, and units short, of the day on which the delivery arrives. */
  holding: Float64Array;
  shortage: Float64Array;
  unitsShort: Float64Array;
  /** The demand, where no lead time lies between the decision and it. */
  distribution: Distribution | undefined;
}

export interface DayTerms {
  open: boolean;
  /** The site is present; then, if the morning tells, it is absent. */
  cases: DayCase[];
}

const [USUAL_LEVELS, MOST_LEVELS] = [60, 400];
/** Whole units are kept up to this many levels, however wide the demand. */
const EXACT_LEVELS = 150;
/** Above this many seasons, factors within about 3% share their tables. */
const FEW_SEASONS = 12;
/** Over all items. With a lead time, few forecast days are alike, and their tables would fill the memory. */
const MOST_FORECAST_TERMS = 40_000;
/** Ages are ignored where even the highest position is sold in time but for this chance. */
const NEGLIGIBLE_WASTE = 0.002;
const NO_DEMAND: DayDemand = { chances: Float64Array.of(1), mean: 0 };

/** In steps. The chances of a total over days are right only up to the top level, above which its mean is enough. */
interface DayDemand {
  chances: Chances;
  mean: number;
}

/** One stocked item on a grid of positions, day by day. Nothing here depends on prices. */
export class SiteModel {
  readonly item: Item;
  readonly mean: number;
  readonly whole: boolean;
  /** Level k stands for the position (lowest + k) × step. */
  readonly step: number;
  readonly lowest: number;
  readonly levels: number;
  /** The position that the top level stands for. */
  readonly highest: number;
  /** The days after which the terms repeat, seasons apart. */
  readonly period: 1 | 7;
  readonly seasonal: boolean;
  /** The most that one vehicle brings. */
  readonly callSize: number;
  /** The most vehicle loads that a day may call for. */
  readonly loads: number;
  /** The most that is worth sending at once to an empty site, about. */
  readonly lot: number;
  /** The ages that its states tell apart; 0 for goods that keep, or that are all but sure to sell in time. */
  readonly ages: number;
  /** The entries of a morning's table. */
  readonly states: number;
  /** The days whose demand draws on its position before a delivery arrives. Goods that last a day leave nothing for it. */
  readonly delay: number;
  private readonly terms = new Map<string, DayTerms>();
  /** The terms of forecast days, by the numbers of their distributions. */
  private readonly forecastTerms = new Map<string | number, DayTerms>();
  private readonly numbers = new Map<Distribution, number>();
  private readonly gridded = new Map<Distribution, DayDemand>();

  constructor(
    readonly scenario: Scenario,
    readonly index: number,
  ) {
    const item = scenario.items[index];
    const { weekday, season } = item.demand;
    const capacity = callSize(scenario, item);
    this.callSize = capacity;
    this.item = item;
    this.mean = meanDemand(item);
    this.whole = hasWholeDemand(item);
    this.seasonal = season.some((factor) => factor !== season[0]);
    this.period = item.deliveryDays.includes(false) || weekday.some((factor) => factor !== weekday[0]) ? 7 : 1;
    const { top, bottom, peak, lot } = rangeOf(scenario, index, capacity);
    this.step = stepFor(item, top, top - bottom, this.whole, capacity);
    this.lowest = Math.floor(bottom / this.step);
    this.levels = Math.floor(top / this.step + 1e-9) - this.lowest + 1;
    const topLevel = (this.lowest + this.levels - 1) * this.step;
    this.highest = topLevel > top - 1e-6 * this.step ? top : topLevel;
    this.loads = Math.max(1, Math.ceil(Math.min(peak, top - bottom) / capacity));
    this.lot = Math.min(lot, this.loads * capacity);
    const { shelfLife, leadTime } = item;
    const spoils = shelfLife && demandOver(item, leadTime + shelfLife).tail(top) < 1 - NEGLIGIBLE_WASTE;
    this.ages = spoils ? Math.max(1, shelfLife - 1) : 0;
    this.states = this.levels * Math.max(1, 2 * this.ages);
    this.delay = shelfLife === 1 && scenario.shortage !== "backlog" ? 0 : leadTime;
  }

  /** Where a position lies among the levels; it may have a fraction, or lie outside them. */
  levelOf(position: number): number {
    return position / this.step - this.lowest;
  }

  termsOn(day: number): DayTerms {
    const { item, scenario } = this;
    const factors = Array.from({ length: item.leadTime + 1 }, (_, ahead) => this.factorOn(day + ahead));
    const open = isOpen(item, scenario.calendar, day);
    const key = `${open} ${factors}`;
    if (!this.terms.has(key)) {
      const distributions = factors.map((factor) => distributionOf(item.demand, factor));
      this.terms.set(key, { open, cases: this.casesOf(distributions) });
    }
    return this.terms.get(key) as DayTerms;
  }

  /** The terms of the day so many days from this morning, by its forecast. */
  termsAhead(state: State, ahead: number): DayTerms {
    const { item, index, scenario, numbers, forecastTerms } = this;
    const open = isOpen(item, scenario.calendar, state.day + ahead);
    const distributions: Distribution[] = [];
    let key: string | number = Number(open);
    for (let k = 0; k <= item.leadTime; k++) {
      const distribution = demandAhead(scenario, state, index, ahead + k);
      if (!numbers.has(distribution)) numbers.set(distribution, numbers.size);
      const number = numbers.get(distribution) as number;
      key = k === 0 ? 2 * number + Number(open) : `${key} ${number}`;
      distributions.push(distribution);
    }
    let terms = forecastTerms.get(key);
    if (!terms) {
      for (const cache of [forecastTerms, this.gridded])
        if (cache.size > MOST_FORECAST_TERMS / scenario.items.length + 50) cache.clear();
      terms = { open, cases: this.casesOf(distributions) };
      forecastTerms.set(key, terms);
    }
    return terms;
  }

  private factorOn(day: number): number {
    const factor = factorOn(this.item.demand, this.scenario.calendar, day);
    return this.item.demand.season.length > FEW_SEASONS ? Math.exp(Math.round(32 * Math.log(factor)) / 32) : factor;
  }

  private casesOf(distributions: Distribution[]): DayCase[] {
    const { presence, demand, leadTime } = this.item;
    if (leadTime > 0) {
      const days = distributions.slice(leadTime - this.delay).map((distribution) => this.presentOrNot(distribution));
      return [this.caseOf(1, days, undefined)];
    }
    const chances = onGrid(distributions[0], this.step);
    const present = this.caseOf(presence, [{ chances, mean: new GridLoss(chances).mean }], distributions[0]);
    return presence < 1 ? [present, this.caseOf(1 - presence, [NO_DEMAND], distributionOf(demand, 0))] : [present];
  }

  private presentOrNot(distribution: Distribution): DayDemand {
    let day = this.gridded.get(distribution);
    if (!day) {
      const { presence } = this.item;
      const absent = { chances: NO_DEMAND.chances, share: 1 - presence };
      const chances = mixture([{ chances: onGrid(distribution, this.step), share: presence }, absent]);
      day = { chances, mean: new GridLoss(chances).mean };
      this.gridded.set(distribution, day);
    }
    return day;
  }

  /** Exact for a backlog, and with no lead time; otherwise it overstates shortages, as lost demand uses up no stock. */
  private caseOf(chance: number, days: DayDemand[], distribution: Distribution | undefined): DayCase {
    const { item, step, lowest, levels } = this;
    const rule = this.scenario.shortage;
    const cut = (chances: Chances): Chances => chances.subarray(0, lowest + levels);
    const plus = (a: DayDemand, b: DayDemand): DayDemand =>
      a === NO_DEMAND ? b : { chances: convolve(cut(a.chances), cut(b.chances)), mean: a.mean + b.mean };
    const lossOf = (total: DayDemand): GridLoss =>
      total === days[0] ? new GridLoss(total.chances) : new GridLoss(cut(total.chances), total.mean);
    const untilDelivery = days.slice(0, -1).reduce(plus, NO_DEMAND);
    const [before, after] = [untilDelivery, plus(untilDelivery, days[days.length - 1])].map(lossOf);
    const table = (entry: (level: number) => number): Float64Array => {
      const entries = new Float64Array(levels);
      for (let k = 0; k < levels; k++) entries[k] = entry(lowest + k);
      return entries;
    };
    const unitsShort = table((level) => step * Math.max(0, after.loss(level) - before.loss(level)));
    const runsOut = (level: number): number => distribution?.tail((level + 1e-9) * step) ?? after.tail(level);
    const shortage = table((level) => {
      if (rule === "emergency") return item.roundTripCost * runsOut(level);
      return item.stockoutCost * (rule === "lost" ? unitsShort[level] : step * after.loss(level));
    });
    const holding = table((level) => item.holdingCost * step * after.surplus(level));
    return { chance, demand: days[0].chances, holding, shortage, unitsShort, distribution };
  }
}

/** The positions that matter, from the economic order quantity at a round trip's cost, with room to spare. */
function rangeOf(
  scenario: Scenario,
  index: number,
  vehicle: number,
): Record<"top" | "bottom" | "peak" | "lot", number> {
  const { shortage } = scenario;
  const item = scenario.items[index];
  const mean = meanDemand(item);
  const busiest = distributionOf(item.demand, peakFactor(scenario, index));
  const sd = Math.max(Math.sqrt(busiest.variance), Math.sqrt(demandVariance(item)));
  const cover = (days: number, deviations: number): number => days * busiest.mean + deviations * sd * Math.sqrt(days);
  const gap = 1 + item.deliveryDays.filter((open) => !open).length;
  const economic = (rate: number): number => Math.sqrt((2 * item.roundTripCost * mean) / rate) || 0;
  const lot = Math.min(economic(item.holdingCost), item.capacity, (item.shelfLife ?? 365) * mean);
  const sellable = item.shelfLife ? cover(item.leadTime + item.shelfLife, 4) : Infinity;
  const ample =
    Math.min(sellable, cover(item.leadTime + gap + 1, 6) + 1.5 * Math.min(lot, 2 * vehicle)) + leastLot(item);
  const top = Math.min(positionLimit(item), hasWholeDemand(item) ? Math.ceil(ample) : ample);
  const deepest = Math.min(economic(item.stockoutCost), 60 * mean, 2 * vehicle) + cover(gap, 3);
  return {
    top,
    bottom: shortage === "backlog" ? -deepest : 0,
    peak: cover(gap, 3),
    lot: Math.max(lot, mean, leastLot(item)),
  };
}

/** A third of a day's deviation where that gives a workable number of levels. A full site is a level. */
function stepFor(item: Item, top: number, span: number, whole: boolean, vehicle: number): number {
  if (span === 0 || (whole && span <= EXACT_LEVELS)) return 1;
  const { mean, sd } = item.demand;
  const finest = span / MOST_LEVELS;
  const usual = Math.max(finest, Math.min(span / USUAL_LEVELS, vehicle / 8));
  if (sd === 0 && mean >= finest) return mean / Math.ceil(mean / usual);
  const step = Math.max(finest, Math.min(usual, sd / 3));
  if (whole && step < 2) return Math.ceil(finest);
  return top > step ? top / Math.ceil(top / step) : step;
}

/** For each item; undefined for one that is never topped up, as it orders for itself or has no demand. */
export const siteModelsOf = oncePer((scenario: Scenario): (SiteModel | undefined)[] =>
  scenario.items.map((item, i) => (item.ordering || meanDemand(item) === 0 ? undefined : new SiteModel(scenario, i))),
);
