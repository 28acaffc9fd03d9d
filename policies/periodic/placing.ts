import { type Context, cyclic, meanDemand, type Pattern, type Scenario, truckload } from "../../src/plugin.ts";
import { planPatterns, whyNoPlan } from "./assignment.ts";
import type { Reading } from "./file.ts";
import { upTo } from "./patterns.ts";
import { type Call, leastCommonMultiple, takesDeliveryOn } from "./schedule.ts";

type Planner = Pick<Context, "scenario" | "router">;
type OpenCall = Reading["calls"][number];

/** A longer calendar is not searched, and its sites all start on their first possible day. */
const LONGEST_SEARCHED = 120;
const ROUNDS = 20;

/**
 * Gives days to the calls whose row has only an interval. The stops of a route start together, and routes take turns.
 * Sites with no route get the days that cost least to route, as their planner's presumably do.
 */
export function placed(context: Planner, calls: OpenCall[]): Call[] {
  const { scenario } = context;
  const routes = [
    ...new Set(calls.flatMap(({ route, days }) => (route !== undefined && days.length === 0 ? [route] : []))),
  ];
  const options = calls.map((call) => {
    if (call.days.length > 0) return [call.days];
    if (call.route === undefined) return choicesOf(scenario, call, [call]);
    const mates = calls.filter(({ route }) => route === call.route);
    const dated = mates.find(({ days }) => days.length > 0);
    if (dated && call.times === 1) return [[dated.days[0] % call.every]];
    const choices = choicesOf(scenario, call, mates);
    const shortest = Math.min(...mates.map(({ every }) => every));
    return [choices[(routes.indexOf(call.route) % shortest) % choices.length]];
  });
  const cycle = calls.reduce((days, { every }) => Math.min(leastCommonMultiple(every, days), LONGEST_SEARCHED + 1), 1);
  const searched =
    cycle <= LONGEST_SEARCHED &&
    !whyNoPlan({ ...scenario, items: calls.map(({ item }) => scenario.items[item]) }, cycle) &&
    options.some((own) => own.length > 1);
  const choice = searched ? cheapest(context, calls, options, cycle) : [];
  return calls.map(({ item, every, route, stop, level }, k) => {
    return { item, every, days: options[k][choice[k]] ?? options[k][0], route, stop, level };
  });
}

/** The evenly spread sets of days. In whole weeks they keep to days on which all of `mates` are open, if there are any. */
function choicesOf(scenario: Scenario, { item, every, times }: OpenCall, mates: OpenCall[]): number[][] {
  const openFor = (items: number[]): number[] =>
    upTo(every).filter(
      (day) => every % 7 !== 0 || items.every((i) => takesDeliveryOn(scenario, scenario.items[i], day + 1)),
    );
  const shared = openFor(mates.map((mate) => mate.item));
  const open = shared.length >= times ? shared : openFor([item]);
  return open.map((first) => {
    const days: number[] = [];
    for (const k of upTo(times)) {
      const miss = (day: number): number => Math.abs(cyclic(day - first, every) - (k * every) / times);
      days.push(open.filter((day) => !days.includes(day)).sort((a, b) => miss(a) - miss(b))[0]);
    }
    return days.sort((a, b) => a - b);
  });
}

/** For each call, the option that the search takes. */
function cheapest(context: Planner, calls: Call[], options: number[][][], cycle: number): number[] {
  const { scenario } = context;
  const patterns = calls.map(({ item: index, every }, k): Pattern[] => {
    const item = scenario.items[index];
    const load = Math.min(
      (meanDemand(item) * every) / options[k][0].length,
      item.capacity,
      truckload(scenario.fleet, item),
    );
    const own = options[k].map((first) => {
      const days = upTo(cycle).filter((day) => first.includes(day % every));
      return { days, loads: days.map(() => load), cost: 0 };
    });
    return [...own, { days: [], loads: [], cost: 10 * cycle * item.roundTripCost }];
  });
  const problem = { days: cycle, stops: calls.map(({ item }, k) => ({ item, patterns: patterns[k] })) };
  return planPatterns(context, problem, ROUNDS * Math.min(calls.length, 200), { choice: calls.map(() => 0) }).choice;
}
