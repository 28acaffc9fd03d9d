import { euclideanDistances } from "../../src/model/distances.ts";
import { below, stream } from "../../src/model/random.ts";
import { evaluateSchedule } from "../../src/planning/evaluate.ts";
import { planHorizon } from "../../src/planning/search/index.ts";
import { evaluate } from "../../src/routing/evaluate.ts";
import { fullVisit, makeProblem } from "../../src/routing/problem.ts";
import { bruteForce, randomProblem } from "../routing/brute-force.ts";

export const NETWORK_TRAITS = [
  "asymmetric",
  "charges",
  "fleet",
  "windows",
  "shift",
  "range",
  "durations",
  "multiTrip",
  "depots",
];
export const NEED_TRAITS = ["closed", "supply", "curves", "patterns", "orders", "overnight", "workingDays"];

export function planned(problem, options) {
  const schedule = planHorizon(problem, options);
  return { schedule, ...evaluateSchedule(problem, schedule) };
}

/** A problem in small whole quantities, with the named traits: those of `randomProblem`, and of NEED_TRAITS. */
export function randomHorizon(seed, count, days, traits) {
  const random = stream("horizon", seed, count, days, ...traits);
  const has = (trait) => traits.includes(trait);
  const whole = (low, high) => low + below(random, high - low + 1);
  const byDay = (draw) => Array.from({ length: days }, draw);
  const pattern = (returns) => {
    const own = byDay((_, day) => day).filter(() => random() < 0.5);
    return {
      days: own,
      loads: own.map(() => whole(1, 3)),
      pickups: own.map(() => (returns ? whole(0, 3) : 0)),
      cost: whole(0, 90),
    };
  };
  const needs = Array.from({ length: count }, (_, stop) => {
    if (has("orders") && stop % 3 === 0) return { patterns: [pattern(true)] };
    if (has("patterns") && stop % 3 === 1) return { patterns: [pattern(), pattern(), pattern()] };
    const minimum = whole(0, 1);
    const stock = {
      initial: minimum + whole(0, 2),
      capacity: minimum + whole(2, 4),
      minimum,
      demand: byDay(() => whole(0, 2)),
      holdingCost: whole(0, 30),
      open: has("closed") ? byDay(() => random() < 0.8) : undefined,
    };
    if (has("overnight") && stop % 2 === 0)
      return { ...stock, initial: minimum + 2, capacity: minimum + 4, overnight: true };
    return has("curves") ? { ...stock, minimum: -Infinity, cost: backlogCost(stock, whole(40, 200)) } : stock;
  });
  const network = randomProblem(seed, count, traits);
  const stops = network.stops.map((stop) => ({ ...stop, delivery: 0, pickup: 0 }));
  const supply = has("supply") ? { initial: whole(0, count), production: count, holdingCost: whole(0, 30) } : undefined;
  const third = (amount) => Math.ceil(amount / 3);
  const shrunk = (type, capacity) => ({
    ...type,
    capacity,
    workingDays: has("workingDays") ? Array.from({ length: 7 }, () => random() < 0.8) : undefined,
    capacities: type.capacities?.map(third),
    compartments: type.compartments?.map(third),
  });
  const types = network.fleet.types?.map((type, k) => shrunk(type, [3, 5, 2][k]));
  const fleet = { ...shrunk(network.fleet, types ? 5 : whole(3, 5)), types };
  return { network: { ...network, stops, fleet }, days, weekday: whole(0, 6), needs, supply };
}

const dayCost = (holdingCost, backlog, closing) => (closing < 0 ? -backlog * closing : holdingCost * closing);

/** Holding, or a price for each unit and day of backlog, as a cost of the days between two visits. */
function backlogCost({ demand, holdingCost }, backlog) {
  const levels = Array.from({ length: 2 * demand.length + 3 }, (_, k) => k - 1);
  const cost = (from, to) => ({
    levels,
    costs: levels.map((level) => {
      let closing = level;
      return demand.slice(Math.max(0, from), to).reduce((total, amount) => {
        closing -= amount;
        return total + dayCost(holdingCost, backlog, closing);
      }, 0);
    }),
  });
  return Object.assign(cost, { backlog });
}

const combinations = (lists) =>
  lists.reduce((all, list) => all.flatMap((head) => list.map((last) => [...head, last])), [[]]);

/** The cost of given trips with these quantities, by stop; Infinity if they do not fit, or have no visit to go with. */
function costAlong(network, trips, quantities) {
  const stops = network.stops.map((stop, k) => ({ ...stop, ...quantities[k], prize: quantities[k] ? Infinity : 0 }));
  const problem = { ...network, stops };
  const loaded = trips.map((trip) => ({ ...trip, visits: trip.visits.map(({ stop }) => fullVisit(problem, stop)) }));
  const { feasible, cost } = evaluate(problem, { trips: loaded });
  return feasible ? cost : Infinity;
}

/**
 * The least cost of a problem of `randomHorizon`, or Infinity: for each choice of patterns, a dynamic program over all
 * whole stock levels, with each day's routes found by brute force. With a schedule, only its quantities are chosen.
 */
export function leastCost({ network, days, weekday, needs, supply }, schedule) {
  const known = new Map();
  const routing = (visits, day) => {
    const key =
      visits.map((visit) => visit && `${visit.delivery} ${visit.pickup}`) +
      (schedule || network.fleet.workingDays ? `on ${day}` : "");
    if (known.has(key)) return known.get(key);
    const stops = visits.flatMap((visit, stop) => (visit ? [{ ...network.stops[stop], ...visit }] : []));
    const onDuty = (type) => (type.workingDays?.[(weekday + day) % 7] === false ? { ...type, vehicles: 0 } : type);
    const fleet = network.fleet.types
      ? { ...network.fleet, types: network.fleet.types.map(onDuty) }
      : onDuty(network.fleet);
    known.set(
      key,
      schedule ? costAlong(network, schedule.days[day].trips, visits) : bruteForce({ ...network, stops, fleet }),
    );
    return known.get(key);
  };
  const visitsOpenTo = (need, pattern, level, day) => {
    if (pattern) {
      const k = pattern.days.indexOf(day);
      return [k < 0 ? null : { delivery: pattern.loads[k], pickup: pattern.pickups[k] }];
    }
    const most = need.open?.[day] === false ? 0 : Math.max(0, Math.min(need.capacity - level, network.fleet.capacity));
    return Array.from({ length: most + 1 }, (_, delivery) => (delivery > 0 ? { delivery, pickup: 0 } : null)).filter(
      (visit) => level + (need.overnight ? 0 : (visit?.delivery ?? 0)) - need.demand[day] >= need.minimum,
    );
  };
  const withPatterns = (patterns) => {
    const values = new Map();
    const from = (day, levels, atDepot) => {
      if (day === days) return 0;
      const key = `${day} ${levels}`;
      if (values.has(key)) return values.get(key);
      let least = Infinity;
      for (const visits of combinations(needs.map((need, k) => visitsOpenTo(need, patterns[k], levels[k], day)))) {
        const left = visits.reduce((rest, visit) => rest - (visit?.delivery ?? 0), atDepot + (supply?.production ?? 0));
        if (left < 0 || routing(visits, day) === Infinity) continue;
        const closing = needs.map((need, k) =>
          patterns[k] ? 0 : levels[k] + (visits[k]?.delivery ?? 0) - need.demand[day],
        );
        const onTheRoad = (k) => (needs[k].overnight ? (visits[k]?.delivery ?? 0) : 0);
        const holding = needs.reduce(
          (total, need, k) => total + dayCost(need.holdingCost ?? 0, need.cost?.backlog, closing[k] - onTheRoad(k)),
          0,
        );
        const today = routing(visits, day) + holding + (supply ? supply.holdingCost * left : 0);
        least = Math.min(least, today + from(day + 1, closing, left));
      }
      values.set(key, least);
      return least;
    };
    const own = patterns.reduce((total, pattern) => total + (pattern?.cost ?? 0), 0);
    return (
      own +
      from(
        0,
        needs.map((need) => need.initial ?? 0),
        supply?.initial ?? Infinity,
      )
    );
  };
  return Math.min(...combinations(needs.map((need) => need.patterns ?? [undefined])).map(withPatterns));
}

/** An instance drawn as Archetti, Bertazzi, Laporte and Speranza (2007) drew those of the DIMACS challenge. */
export function benchmarkLike(seed, count, days, vehicles, holding = 0.1) {
  const random = stream("benchmark-like", seed, count);
  const whole = (low, high) => low + below(random, high - low + 1);
  const points = Array.from({ length: count + 1 }, () => ({ x: whole(0, 500), y: whole(0, 500) }));
  const needs = points.slice(1).map(() => {
    const demand = whole(10, 100);
    const capacity = demand * whole(2, 3);
    const holdingCost = holding * (1 + 4 * random());
    return { initial: capacity - demand, capacity, minimum: 0, demand: Array(days).fill(demand), holdingCost };
  });
  const production = needs.reduce((total, { demand }) => total + demand[0], 0);
  const network = makeProblem({
    distances: euclideanDistances(points, "nearest"),
    stops: needs.map((_, k) => ({ place: k + 1 })),
    fleet: { vehicles, capacity: Math.round((1.5 * production) / vehicles) },
  });
  return { network, days, needs, supply: { initial: 3 * production, production, holdingCost: 3 * holding } };
}
