import { Forecaster } from "../../demand/dynamics/forecaster.ts";
import { forecastable } from "../../demand/dynamics/plain.ts";
import { brief } from "../../model/amounts.ts";
import { InputError } from "../../model/errors.ts";
import type { Scenario } from "../../model/scenario.ts";
import { dayOf } from "../../scenario/dynamics/dates.ts";
import { matchItems } from "../../scenario/dynamics/read.ts";
import type { Today } from "../../scenario/stock/read.ts";
import type { History, Series } from "../../scenario/table/index.ts";
import type { PlanEstimate } from "./format.ts";
import type { Morning } from "./recent.ts";

/** An older reading says too little, and more likely has a mistyped year. */
const OLDEST_DAYS = 366;
/** So many estimates are given in the note. */
const MOST_NAMED = 20;

/** What a series sold on a day of its own, if it says. */
function soldOn(series: Series | undefined, day: number): number | undefined {
  return series?.unknown.includes(day) ? undefined : series?.values[day];
}

/**
 * Today's stock, with that of each item whose reading is older worked out: the reading, plus what was delivered since,
 * less the sales since, or the forecast for the days of which they are not known.
 */
export function withEstimates(
  scenario: Scenario,
  today: Today,
  { day, date }: Morning,
  sales: History | undefined,
): { today: Today; estimated: PlanEstimate[] } {
  const readings = today.readings ?? [];
  if (readings.length === 0) return { today, estimated: [] };
  if (date === undefined)
    throw new InputError(
      `${readings[0].place}: read_on is a date, but the plan has none. Give --date, such as --date today.`,
    );
  const faults = readings.flatMap(({ readOn, delivered, place }) => {
    const age = dayOf(date, readOn) - 1;
    if (age < 0)
      return `${place}: read_on is ${readOn}, after the day that is planned, ${date}. Check it, or give --date.`;
    if (age > OLDEST_DAYS)
      return `${place}: read_on is ${readOn}, over a year before ${date}. Check the year, or read the stock.`;
    return age === 0 && delivered > 0
      ? `${place}: delivered_since is given for a reading of this morning. Add it to the stock.`
      : [];
  });
  if (faults.length > 0) throw new InputError(faults);
  const series = matchItems(scenario, sales?.series ?? []);
  const forecaster = new Forecaster(forecastable(scenario));
  const { mean, sd } = forecaster.forecast;
  const old = readings
    .map((each) => ({ ...each, age: dayOf(date, each.readOn) - 1, sold: 0, variance: 0, guessed: 0 }))
    .filter(({ age }) => age > 0);
  for (let back = old.reduce((most, { age }) => Math.max(most, age), 0); back > 0; back--) {
    forecaster.forecastFrom(day - back);
    for (const each of old.filter(({ age }) => age >= back)) {
      const known = sales && soldOn(series[each.item], dayOf(date, sales.start) - 1 - back);
      const [{ presence }, usual] = [scenario.items[each.item], mean[0][each.item]];
      each.sold += known ?? presence * usual;
      if (known !== undefined) continue;
      each.guessed++;
      each.variance += presence * (sd[0][each.item] ** 2 + (1 - presence) * usual ** 2);
    }
  }
  const stock = today.stock.slice();
  const estimated = old.map(({ item: i, readOn, delivered, sold, variance, guessed }): PlanEstimate => {
    const { site, product, capacity, deadStock = 0 } = scenario.items[i];
    stock[i] = Math.min(
      capacity,
      Math.max(
        scenario.shortage === "backlog" ? -Infinity : Math.min(deadStock, today.stock[i] + delivered),
        today.stock[i] + delivered - sold,
      ),
    );
    const named = scenario.products[product] ? { product: scenario.products[product] } : {};
    return {
      site: scenario.sites[site].id,
      ...named,
      stock: stock[i],
      sd: Math.sqrt(variance),
      reading: today.stock[i],
      readOn,
      forecastDays: guessed,
    };
  });
  return { today: { ...today, stock, notes: [...today.notes, ...notesOn(estimated)] }, estimated };
}

function notesOn(estimated: PlanEstimate[]): string[] {
  if (estimated.length === 0) return [];
  const shown = (value: number): string => brief(Number(value.toPrecision(3)));
  const each = estimated.slice(0, MOST_NAMED).map(({ site, product, stock, sd, reading, readOn }) => {
    const margin = sd > 0 ? ` ± ${shown(2 * sd)}` : "";
    return `${site}${product ? `/${product}` : ""} at ${shown(stock)}${margin} (read as ${brief(reading)} on ${readOn})`;
  });
  const more =
    estimated.length > MOST_NAMED ? `, and ${estimated.length - MOST_NAMED} more, which plan.json lists` : "";
  const unsure = estimated.some(({ sd }) => sd > 0) ? " The plan and its risks take each estimate as exact." : "";
  return [`Stock is estimated from an earlier reading for ${each.join(", ")}${more}.${unsure}`];
}
