import { Forecaster } from "../../demand/dynamics/forecaster.ts";
import { forecastable } from "../../demand/dynamics/plain.ts";
import { average } from "../../model/amounts.ts";
import type { Scenario } from "../../model/scenario.ts";
import type { ForecastScore } from "./format.ts";
import type { Split } from "./split.ts";

/** The shares that are scored, with the standard normal's quantile at each. */
const QUANTILES = [
  [0.05, -1.6449],
  [0.25, -0.6745],
  [0.5, 0],
  [0.75, 0.6745],
  [0.95, 1.6449],
];
const [DAYS_AHEAD, WEEKS_BACK] = [7, 8];

/** The mean loss over those quantiles of a normal forecast that is cut off at 0. */
export function pinball(demand: number, mean: number, sd: number): number {
  let total = 0;
  for (const [share, score] of QUANTILES) {
    const error = demand - Math.max(0, mean + score * sd);
    total += error * (error < 0 ? share - 1 : share);
  }
  return total / QUANTILES.length;
}

/** The rival's loss on a day. It is the same from a day ahead as from a week ahead. NaN if it has too few days. */
function sameWeekdayLoss(days: number[], day: number): number {
  const earlier = Array.from({ length: WEEKS_BACK }, (_, k) => days[day - 7 * (k + 1)]).filter((value) => value >= 0);
  const [mean, count] = [average(earlier), earlier.length];
  const variance = (average(earlier.map((value) => (value - mean) ** 2)) * (count + 1)) / (count - 1);
  return pinball(days[day], mean, Math.sqrt(variance));
}

/** Scores each morning's forecast of the next seven days, as the policies got it, on the days whose demand is known. */
export function scoreForecasts(scenario: Scenario, { earlier, actual, isKnown }: Split): ForecastScore | null {
  const { dynamics } = forecastable(scenario);
  const forecaster = new Forecaster({ ...scenario, dynamics });
  const { mean, sd } = forecaster.forecast;
  const rival = earlier.map(({ values, unknown = [] }, i) => {
    const days = [...values, ...actual[i].map((value, k) => (isKnown[i][k] ? value : Number.NaN))];
    for (const day of unknown) days[day] = Number.NaN;
    return actual[i].map((_, k) => sameWeekdayLoss(days, values.length + k));
  });
  let [forecast, sameWeekday, count] = [0, 0, 0];
  for (let day = 1; day <= scenario.days; day++) {
    forecaster.forecastFrom(day);
    actual.forEach((values, i) => {
      for (let k = 0, t = day - 1; k < DAYS_AHEAD && t < values.length; k++, t++) {
        if (!Number.isFinite(rival[i][t])) continue;
        forecast += pinball(values[t], mean[k][i], sd[k][i]);
        sameWeekday += rival[i][t];
        count++;
      }
    });
    forecaster.observe(
      day,
      Float64Array.from(actual, (values, i) => (dynamics.items[i].given[day] ? Number.NaN : values[day - 1])),
    );
  }
  return count > 0 ? { forecast: forecast / count, sameWeekday: sameWeekday / count } : null;
}
