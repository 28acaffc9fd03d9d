import { type Found, type Market, type PriceList, type Tangent, tangentAt } from "./pricing.ts";
import type { Trade } from "./routes/flows.ts";
import { TollSearch } from "./routes/search.ts";
import type { Legs } from "./routes/tolls.ts";
import { legCost, mayServe } from "./tariff.ts";

/** Up to so many items, the legs are kept in a table: 72 MB at most. */
const MOST_TABLED = 3000;

export interface SearchBudget {
  /** Each asks every item for its response once, and looks at every leg. */
  rounds: number;
  iterations: number;
}

/** The depots become one, which is as near to each item as the nearest that may serve it. */
function legsOf({ scenario, tariff }: Market): Legs {
  const { items, depots } = scenario;
  const stops = items.length;
  const serving = items.map((item) => depots.filter((_, depot) => mayServe(depot, item)));
  const out = items.map((item, i) => Math.min(...serving[i].map((depot) => legCost(scenario, tariff, depot, item))));
  const back = items.map((item, i) => Math.min(...serving[i].map((depot) => legCost(scenario, tariff, item, depot))));
  const cost = (from: number, to: number): number =>
    from === stops ? out[to] : to === stops ? back[from] : legCost(scenario, tariff, items[from], items[to]);
  if (stops > MOST_TABLED) return { stops, cost };
  const size = stops + 1;
  const table = new Float64Array(size * size);
  for (let to = 0; to < size; to++) {
    for (let from = 0; from < size; from++) if (from !== to) table[to * size + from] = cost(from, to);
  }
  return { stops, cost: (from, to) => table[to * size + from] };
}

/** Valid prices for any number of items, from tolls. */
export function relaxedPrices(market: Market, { rounds, iterations }: SearchBudget): Found {
  const { items, fleet } = market.scenario;
  const search = new TollSearch(legsOf(market), fleet.capacity < Infinity);
  const tangents = items.map((): Tangent[] => []);
  const wanted = wantedAlong(tangents, fleet.capacity);
  const learn = (list: PriceList): number =>
    tangents.reduce((total, known, item) => {
      const tangent = tangentAt(market, list, item);
      known.push(tangent);
      return total + tangent.cost;
    }, 0);
  const asList = (visit: Float64Array, load: Float64Array): PriceList => ({
    visit,
    discount: new Float64Array(items.length),
    unit: load.map((price) => Math.max(0, price) / fleet.capacity),
  });
  const certified = (): Found => {
    const { visit, rest } = search.prices();
    const list = asList(visit, rest);
    return { list, cost: learn(list) };
  };
  let best = certified();
  // A second tangent tells the search from the start that dear visits become rare.
  learn({ ...best.list, visit: Float64Array.from(items, (item) => item.roundTripCost / 4) });
  for (let round = 1; round <= rounds; round++) {
    const { visitPrice, loadPrice } = search.improve(iterations, wanted);
    // Certifying looks at every leg four times, and early rounds are not the best.
    if (round <= 0.85 * rounds) learn(asList(visitPrice, loadPrice));
    else {
      const found = certified();
      if (found.cost > best.cost) best = found;
    }
  }
  return best;
}

/** Each item follows the lowest of its tangents. */
function wantedAlong(tangents: Tangent[][], capacity: number): (trade: Trade) => void {
  return ({ visitPrice, loadPrice, visits, loads }) => {
    for (let item = 0; item < tangents.length; item++) {
      const unit = Math.max(0, loadPrice[item]) / capacity;
      let least = Infinity;
      for (const tangent of tangents[item]) {
        const cost = tangent.own + tangent.visits * visitPrice[item] + tangent.units * unit;
        if (cost >= least) continue;
        least = cost;
        visits[item] = tangent.visits;
        loads[item] = tangent.units / capacity;
      }
    }
  };
}
