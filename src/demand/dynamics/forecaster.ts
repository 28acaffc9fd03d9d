import { weekdayOf } from "../../model/calendar.ts";
import type { Dynamics, Forecast, Smoothing } from "../../model/dynamics.ts";
import type { Scenario } from "../../model/scenario.ts";
import { isCounted } from "../demand.ts";
import { ComingDays } from "./coming-days.ts";
import { Smoother } from "./smoother.ts";
import { startOf } from "./start.ts";

/** For a day some way ahead, each as a multiple of what holds for the next day. */
interface Reach {
  /** What is left of a spell. */
  spell: number;
  /** The variance of that day's error, and what the day adds to the variance of the total. */
  variance: number;
  added: number;
}

/** From the weights with which an error carries into later days (Hyndman, Koehler, Ord and Snyder, 2008). */
function reachesOf({ level, spell, persistence, shared }: Smoothing, sharedVariance: number, days: number): Reach[] {
  let [variance, carried] = [0, 0];
  return Array.from({ length: days }, (_, k) => {
    const weight = k === 0 ? 1 : level + (spell + shared * sharedVariance) * persistence ** k;
    variance += weight ** 2;
    carried += weight;
    return { spell: persistence ** k, variance, added: carried ** 2 };
  });
}

/** Forecasts each item's coming days. It is given a scenario without its future, and each day only once it is over. */
export class Forecaster {
  readonly forecast: Forecast;
  private readonly coming: ComingDays;
  private readonly dynamics: Dynamics;
  private readonly reaches: Reach[];
  private readonly hasGiven: boolean[];
  private smoother: Smoother | undefined;

  constructor(private readonly scenario: Scenario) {
    this.dynamics = scenario.dynamics as Dynamics;
    this.coming = new ComingDays(scenario);
    const { length } = this.coming;
    const table = (): Float64Array[] => Array.from({ length }, () => new Float64Array(scenario.items.length));
    this.forecast = { mean: table(), sd: table(), totalSd: table() };
    const { smoothing, learns, items } = this.dynamics;
    this.reaches = smoothing && learns ? reachesOf(smoothing, startOf(scenario).sharedVariance, length) : [];
    this.hasGiven = items.map(({ given }) => Object.keys(given).length > 0);
    this.restart();
  }

  /** Forgets the days of the run. */
  restart(): void {
    const { smoothing, learns } = this.dynamics;
    if (smoothing && learns) this.smoother = new Smoother(smoothing, startOf(this.scenario).estimates);
  }

  /** NaN is an item of which the day tells nothing. */
  observe(day: number, demand: Float64Array): void {
    this.smoother?.observe(demand, weekdayOf(this.scenario.calendar, day), this.coming.knownOn(day));
  }

  /** Writes the forecast of the morning of this day. */
  forecastFrom(today: number): void {
    const { smoother, forecast, hasGiven } = this;
    const { items, calendar } = this.scenario;
    for (let k = 0; k < this.coming.length; k++) {
      const [known, weekday] = [this.coming.knownOn(today + k), weekdayOf(calendar, today + k)];
      const [mean, sd, totalSd] = [forecast.mean[k], forecast.sd[k], forecast.totalSd[k]];
      const reach = this.reaches[k];
      for (let i = 0; i < items.length; i++) {
        const given = hasGiven[i] ? this.dynamics.items[i].given[today + k] : undefined;
        let added: number;
        if (smoother && !given) {
          mean[i] = smoother.mean(i, weekday, known[i], reach.spell);
          const variance =
            mean[i] > 0 ? smoother.variance[i] * smoother.scale(i, weekday, known[i], reach.spell) ** 2 : 0;
          sd[i] = Math.sqrt(variance * reach.variance);
          added = variance * reach.added;
        } else {
          const { demand } = items[i];
          const factor = known[i] * demand.weekday[weekday];
          mean[i] = given?.mean ?? factor * demand.mean;
          sd[i] = given?.sd ?? demand.sd * (isCounted(demand) ? Math.sqrt(factor) : factor);
          added = sd[i] ** 2;
        }
        totalSd[i] = Math.sqrt(k > 0 ? forecast.totalSd[k - 1][i] ** 2 + added : added);
      }
    }
  }
}
