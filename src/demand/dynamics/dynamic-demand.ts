import type { Dynamics, Forecast } from "../../model/dynamics.ts";
import type { Random } from "../../model/random.ts";
import type { Scenario } from "../../model/scenario.ts";
import { withoutFuture } from "../items.ts";
import { DynamicDraws } from "./draws.ts";
import { Forecaster } from "./forecaster.ts";

/** The demand of a scenario with dynamics, day by day, with each morning's forecast. */
export class DynamicDemand {
  readonly forecast: Forecast;
  private readonly draws: DynamicDraws;
  private readonly forecaster: Forecaster;
  private readonly seen: Float64Array;
  private lastDay = Number.NaN;

  constructor(
    private readonly scenario: Scenario,
    own: Random[],
    shared: Random,
  ) {
    const known = withoutFuture(scenario);
    this.draws = new DynamicDraws(scenario, known, own, shared);
    this.forecaster = new Forecaster(known);
    this.forecast = this.forecaster.forecast;
    this.seen = new Float64Array(scenario.items.length);
  }

  /** Writes the day's demand over the last day's. `present` is still the last day's too. */
  draw(day: number, demand: Float64Array, present: Uint8Array): void {
    const { draws, forecaster, seen, lastDay } = this;
    // Day 1 follows the past, and not the warm-up.
    if (day === lastDay + 1 && day !== 1) {
      const { items } = this.scenario.dynamics as Dynamics;
      for (let i = 0; i < seen.length; i++) seen[i] = present[i] && !items[i].given[lastDay] ? demand[i] : Number.NaN;
      draws.observe(lastDay, seen);
      forecaster.observe(lastDay, seen);
    } else {
      draws.restart();
      forecaster.restart();
    }
    forecaster.forecastFrom(day);
    draws.draw(day, demand);
    this.lastDay = day;
  }
}
