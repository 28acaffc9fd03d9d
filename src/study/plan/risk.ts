import { withoutFuture } from "../../demand/items.ts";
import { DemandSource } from "../../demand/source.ts";
import { Stocks } from "../../engine/stocks.ts";
import { HOURS_A_DAY } from "../../model/calendar.ts";
import { daysToCover, type Item, type Scenario } from "../../model/scenario.ts";
import type { Today } from "../../scenario/stock/read.ts";
import type { Decided } from "./decide.ts";

/** Each array has an entry for each item. */
export interface Outlook {
  /** From today, until the first delivery that a later plan could make. */
  days: number[];
  chance: Float64Array;
  expectedShort: Float64Array;
  expectedWaste: Float64Array;
}

/** The most samples give a chance to within 1.5 points, 19 times in 20. Large scenarios take fewer. */
const SAMPLES = { least: 400, most: 4000 };
const MOST_DRAWS = 2e7;

function visitsInTimeOrder({ plan }: Decided): { item: number; hour: number; delivered: number }[] {
  return plan.trips
    .flatMap(({ visits }, trip) =>
      visits.map(({ stop, delivered }, k) => ({ item: stop, hour: plan.times?.[trip].arrivals[k] ?? 0, delivered })),
    )
    .sort((a, b) => a.hour - b.hour);
}

/** Whether an item's visits come in the evening or night, so that a delivery does little for the day on which it is planned. */
function isServedLate({ hours }: Scenario, { earliest }: Item): boolean {
  return (
    hours !== undefined && hours.end > HOURS_A_DAY && Math.max(earliest, hours.start) > (hours.opens + hours.closes) / 2
  );
}

/** Plays the coming days many times over, with the simulator's stock-keeping and no delivery but those decided. */
export function outlookOf(real: Scenario, today: Today, decided: Decided, day: number): Outlook {
  const scenario = withoutFuture(real);
  const { items, sites, calendar, seed } = scenario;
  const days = items.map((item) =>
    item.ordering ? 0 : item.leadTime + daysToCover(item, calendar, day) + Number(isServedLate(scenario, item)),
  );
  const longest = days.reduce((most, each) => Math.max(most, each), 0);
  const samples = Math.max(SAMPLES.least, Math.min(SAMPLES.most, Math.floor(MOST_DRAWS / (items.length * longest))));
  // Today's presence is known, so today's demand is drawn as if every site were there.
  const allPresent = { ...scenario, sites: sites.map((site) => ({ ...site, presence: 1 })) };
  const [first, later] = [allPresent, scenario].map(
    (each, k) => new DemandSource(each, { seed, replication: -1 - k, use: "training" }),
  );
  const amounts = (): Float64Array => new Float64Array(items.length);
  const [demand, noReturns, short, runOuts, totalShort, totalWaste] = Array.from({ length: 6 }, amounts);
  const stocks = new Stocks(scenario, demand);
  const visits = visitsInTimeOrder(decided);
  const byDay = visits.filter(({ hour }) => hour <= HOURS_A_DAY);
  const byNight = visits.slice(byDay.length);

  const playToday = (): void => {
    first.draw(day);
    for (let i = 0; i < demand.length; i++) demand[i] = today.present[i] * first.demand[i];
    for (const { item, hour, delivered } of byDay) stocks.visit({ stop: item, delivered, pickedUp: 0 }, hour);
  };
  const playLater = (ahead: number): void => {
    later.draw(day + ahead);
    demand.set(later.demand);
    decided.arriving[ahead - 1]?.forEach((quantity, i) => {
      const delivered = Math.min(quantity, items[i].capacity - stocks.level[i]);
      if (quantity > 0) stocks.visit({ stop: i, delivered, pickedUp: 0 }, 0);
    });
    if (ahead > 1) return;
    for (const { item, hour, delivered } of byNight)
      stocks.visit({ stop: item, delivered, pickedUp: 0 }, hour - HOURS_A_DAY);
  };
  for (let sample = 0; sample < samples; sample++) {
    stocks.reset(today.stock, decided.ages);
    short.fill(0);
    for (let ahead = 0; ahead < longest; ahead++) {
      stocks.open(noReturns);
      if (ahead === 0) playToday();
      else playLater(ahead);
      stocks.meetAll();
      stocks.close();
      for (const i of stocks.ages?.perishable ?? []) if (ahead < days[i]) totalWaste[i] += stocks.wasted[i];
      for (let i = 0; i < short.length; i++) if (ahead < days[i]) short[i] += stocks.short[i];
    }
    for (let i = 0; i < short.length; i++) {
      if (short[i] > 0) runOuts[i]++;
      totalShort[i] += short[i];
    }
  }
  return {
    days,
    chance: runOuts.map((count) => count / samples),
    expectedShort: totalShort.map((total) => total / samples),
    expectedWaste: totalWaste.map((total) => total / samples),
  };
}
