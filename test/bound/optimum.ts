// The exact optimum of a tiny scenario with whole demand, by brute force. It shares no code with the bound.

import { between } from "../../src/model/distances.ts";

function product(lists) {
  return lists.reduce((rows, list) => rows.flatMap((row) => list.map((value) => [...row, value])), [[]]);
}

const range = (from, to) => Array.from({ length: Math.max(0, to - from + 1) }, (_, k) => from + k);

/** The shortest trip that calls at these items, among all sequences of up to five calls, repeats included. */
export function shortestTrip({ items, depots, distances }, depot, wanted, open = false) {
  const home = depots[depot].place;
  const walk = (at, left, calls) => {
    let best = left.length > 0 ? Infinity : open ? 0 : between(distances, at, home);
    items.forEach(({ place, depots: allowed }, item) => {
      if (calls === 5 || allowed?.includes(depot) === false) return;
      const rest = left.filter((other) => other !== item);
      best = Math.min(best, between(distances, at, place) + walk(place, rest, calls + 1));
    });
    return best;
  };
  return walk(home, wanted, 0);
}

function remembered(compute) {
  const known = new Map();
  return (...key) => {
    const name = key.join(";");
    if (!known.has(name)) known.set(name, compute(...key));
    return known.get(name);
  };
}

/** The least cost of delivering these quantities, split over trips, depots and types in any way. */
function routing(scenario) {
  const { fleet, depots, items } = scenario;
  const types = fleet.types ?? [fleet];
  const length = remembered((depot, wanted, open) => shortestTrip(scenario, depot, wanted, open));
  const fits = (type, k, loads) =>
    loads.reduce((a, b) => a + b) <= type.capacity &&
    loads.every((load, item) => load === 0 || (items[item].types?.includes(k) ?? true)) &&
    (type.capacities ?? []).every(
      (most, d) => loads.reduce((all, load, item) => all + load * items[item].size[d], 0) <= most,
    );
  const least = remembered((quantities, paid) => {
    if (quantities.every((quantity) => quantity === 0)) return 0;
    let best = Infinity;
    for (const loads of product(quantities.map((quantity) => range(0, quantity)))) {
      const wanted = [...loads.keys()].filter((item) => loads[item] > 0);
      const rest = quantities.map((quantity, item) => quantity - loads[item]);
      for (const [k, depot] of product([[...types.keys()], [...depots.keys()]])) {
        const type = types[k];
        if (wanted.length === 0 || !fits(type, k, loads)) continue;
        const own = type.multiTrip ? 1 << (k * depots.length + depot) : 0;
        const trip = type.tripCost + type.costPerDistance * length(depot, wanted, type.end === "open");
        best = Math.min(best, (paid & own ? 0 : type.fixedCost) + trip + least(rest, paid | own));
      }
    }
    return best;
  });
  return (quantities) => least(quantities, 0);
}

/** What a morning may reveal, each with its chance and, for each item, the demands that may then follow. */
function jointMornings({ sites, items }, weekday) {
  return product(sites.map(({ presence }) => (presence < 1 ? [true, false] : [true]))).flatMap((present) => {
    const chance = sites.reduce((all, { presence }, site) => all * (present[site] ? presence : 1 - presence), 1);
    const known = product(
      items.map(({ site, demand, ordering }) => {
        const values = present[site] ? demand.values.map((value) => value * demand.weekday[weekday]) : [0];
        return ordering ? values.map((value) => [value]) : [values];
      }),
    );
    return known.map((seen) => ({ chance: chance / known.length, seen }));
  });
}

/** An item's choices from a level: the quantity, the expected cost of the day, and the levels it may close at. */
function choices({ shortage }, item, { level, demands, open, owed }) {
  const most = !open ? 0 : item.ordering ? demands[0] - level : item.capacity - level;
  const least = open ? Math.min(most, Math.max(0, -owed - level)) : 0;
  return range(least, most).map((quantity) => {
    const left = demands.map((demand) => level + quantity - demand);
    const short = (stock) => (shortage === "emergency" ? item.roundTripCost : -stock * item.stockoutCost);
    const cost = left.reduce((total, stock) => total + (stock < 0 ? short(stock) : stock * item.holdingCost), 0);
    return {
      quantity,
      cost: cost / left.length,
      closing: left.map((x) => (shortage === "backlog" ? x : Math.max(0, x))),
    };
  });
}

/**
 * The long-run cost a day of the best policy that, on an open day, leaves no older backlog of more than `owed`.
 * Every item has an empirical demand in whole units and, unless it orders, a capacity.
 */
export function optimum(scenario, owed = 1) {
  const { items } = scenario;
  const weekly = items.some(
    ({ demand, deliveryDays }) => new Set(demand.weekday).size > 1 || deliveryDays.includes(false),
  );
  const route = routing(scenario);
  const states = [];
  const indexOf = remembered((weekday, levels) => states.push({ weekday, levels }) - 1);
  const outcomes = [];
  const outcomeOf = remembered((weekday, named) => {
    const next = product(JSON.parse(named)).map((levels) => indexOf(weekday, levels));
    return outcomes.push(next) - 1;
  });
  indexOf(
    0,
    items.map(() => 0),
  );
  const table = [];
  for (const { weekday, levels } of states) {
    const cases = jointMornings(scenario, weekday).map(({ chance, seen }) => {
      const each = items.map((item, i) =>
        choices(scenario, item, { level: levels[i], demands: seen[i], open: item.deliveryDays[weekday], owed }),
      );
      const actions = product(each).map((chosen) => ({
        cost: chosen.reduce((total, { cost }) => total + cost, route(chosen.map(({ quantity }) => quantity))),
        outcome: outcomeOf(weekly ? (weekday + 1) % 7 : 0, JSON.stringify(chosen.map(({ closing }) => closing))),
      }));
      return { chance, actions };
    });
    table.push(cases);
  }
  let values = table.map(() => 0);
  for (let sweep = 0; sweep < 20_000; sweep++) {
    const ahead = outcomes.map((next) => next.reduce((total, state) => total + values[state], 0) / next.length);
    const best = (actions) =>
      actions.reduce((low, { cost, outcome }) => Math.min(low, cost + ahead[outcome]), Infinity);
    const gains = table.map(
      (cases, state) => cases.reduce((total, { chance, actions }) => total + chance * best(actions), 0) - values[state],
    );
    if (Math.max(...gains) - Math.min(...gains) < 1e-7) return Math.max(...gains);
    values = values.map((value, state) => value + gains[state] / 2);
  }
  throw new Error("The joint value iteration did not settle.");
}
