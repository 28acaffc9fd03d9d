import { between, euclideanDistances, matrixDistances } from "../../src/model/distances.ts";
import { typeOf, vehicleTypes } from "../../src/model/fleet.ts";
import { below, stream } from "../../src/model/random.ts";
import { evaluate } from "../../src/routing/evaluate.ts";
import { fullVisit, makeProblem } from "../../src/routing/problem.ts";

export const TRAITS = [
  "capacity",
  "asymmetric",
  "charges",
  "fleet",
  "windows",
  "shift",
  "range",
  "durations",
  "multiTrip",
  "pickups",
  "depots",
  "prizes",
  "presence",
];

/** What real fleets add, each under the name of its feature. `randomProblem` takes these too. */
export const RICH_TRAITS = [
  "types",
  "dimensions",
  "compartments",
  "timeCosts",
  "breaks",
  "ends",
  "multipleWindows",
  "unitService",
  "releases",
  "backhauls",
  "missingRoads",
];

/** The problem with the rich traits among these added. */
function enriched(problem, random, has) {
  const whole = (low, high) => low + below(random, high - low + 1);
  const when = (trait, fields) => (has(trait) ? fields : {});
  const places = problem.distances.size;
  const features = () => ({
    ...when("dimensions", { capacities: [whole(18, 40), whole(9, 20)] }),
    ...when("compartments", { compartments: [9, whole(3, 9), whole(2, 6)], unmetered: random() < 0.4 }),
    ...when("timeCosts", { costPerHour: random(), overtime: { after: whole(80, 200), costPerHour: 2 * random() } }),
    ...when("breaks", { break: { after: whole(50, 120), duration: whole(5, 25) } }),
    ...when("ends", { end: ["open", below(random, places)][whole(0, 1)] }),
  });
  const { fleet, depots } = problem;
  // The first type may go anywhere and is without limit, so that most problems are feasible.
  const type = (k) => ({
    ...fleet,
    ...features(),
    name: `t${k}`,
    vehicles: k === 0 ? Infinity : whole(1, 2),
    capacity: k === 0 ? whole(9, 12) : whole(6, 25),
    fixedCost: k === 0 ? 120 : whole(0, 100),
    costPerDistance: 0.5 + random(),
    ...(k > 0 && { speed: 0.8 + random(), depot: random() < 0.5 ? below(random, depots.length) : undefined }),
    ...(k > 1 && { earliest: whole(0, 60), latest: whole(250, 500), multiTrip: !fleet.multiTrip }),
  });
  const stops = problem.stops.map((stop) => {
    const opens = whole(0, 100);
    const windows = [
      [opens, opens + whole(5, 40)],
      [whole(150, 200), whole(210, 260)],
    ];
    return {
      ...stop,
      ...when("types", { types: [undefined, undefined, [0], [0, 2]][whole(0, 3)] }),
      ...when("dimensions", { size: [2 * random(), random()] }),
      ...when("compartments", { product: whole(0, 2) }),
      ...when("multipleWindows", random() < 0.7 && { windows, earliest: opens, latest: windows[1][1] }),
      ...when("unitService", { servicePerUnit: 2 * random() }),
      ...when("releases", { release: whole(0, 1) * whole(0, 50) }),
      ...when("backhauls", random() < 0.4 ? { delivery: 0, pickup: whole(1, 9) } : {}),
    };
  });
  const road = (from, to) => from < depots.length || to < depots.length || from === to || random() < 0.7;
  const rows = () =>
    Array.from({ length: places }, (_, from) =>
      Array.from({ length: places }, (_, to) => (road(from, to) ? between(problem.distances, from, to) : Infinity)),
    );
  return {
    ...problem,
    stops,
    distances: has("missingRoads") ? matrixDistances(rows()) : problem.distances,
    fleet: {
      ...fleet,
      ...(has("types") ? { types: [0, 1, 2].map(type) } : features()),
      ...when("dimensions", { dimensions: ["weight", "pallets"] }),
      ...when("backhauls", { backhauls: ["last", "after-delivery"][whole(0, 1)] }),
    },
  };
}

/** A generated problem that has the named traits (those of TRAITS, RICH_TRAITS, "split" and "oversize") and no others. */
export function randomProblem(seed, count, traits) {
  const random = stream("problem", seed, count, ...traits);
  const has = (trait) => traits.includes(trait);
  const whole = (low, high) => low + below(random, high - low + 1);
  const depots = has("depots") ? 2 : 1;
  const points = Array.from({ length: count + depots }, () => ({ x: 100 * random(), y: 100 * random() }));
  // Drawn independently, so these break the triangle inequality.
  const table = () => matrixDistances(points.map((_, i) => points.map((_, j) => (i === j ? 0 : whole(5, 100)))));
  const scale = Math.ceil(count / 6);
  const stops = Array.from({ length: count }, (_, stop) => {
    const earliest = has("windows") ? whole(0, 200) : 0;
    return {
      place: depots + stop,
      delivery: whole(1, has("oversize") ? 30 : 9),
      pickup: has("pickups") ? whole(0, 9) : 0,
      service: whole(0, 10),
      earliest,
      latest: has("windows") ? Math.max(150, earliest + whole(10, 90)) : Infinity,
      prize: has("prizes") && random() < 0.7 ? whole(0, 120) : Infinity,
      presence: has("presence") && random() < 0.7 ? random() : 1,
      depots: has("depots") && random() < 0.3 ? [whole(0, 1)] : undefined,
    };
  });
  const problem = makeProblem({
    distances: has("asymmetric") ? table() : euclideanDistances(points),
    durations: has("durations") ? table() : undefined,
    depots: points.slice(0, depots).map((_, place) => ({
      place,
      vehicles: has("depots") && has("fleet") ? scale * whole(1, 2) : Infinity,
      earliest: has("shift") ? whole(0, 20) : 0,
      latest: has("shift") ? whole(300, 500) : Infinity,
    })),
    stops,
    fleet: {
      capacity: ["capacity", "pickups", "split", "oversize"].some(has) ? whole(9, 18) : Infinity,
      vehicles: has("fleet") ? scale * whole(2, 3) : Infinity,
      fixedCost: has("charges") ? whole(0, 150) : 0,
      tripCost: has("charges") ? whole(0, 30) : 0,
      costPerDistance: has("charges") ? 0.5 + random() : 1,
      shift: has("shift") ? whole(200, 320) : Infinity,
      range: has("range") ? whole(180, 280) : Infinity,
      multiTrip: has("multiTrip"),
      loadingTime: whole(0, 10),
    },
    split: has("split") || has("oversize"),
  });
  return RICH_TRAITS.some(has) ? enriched(problem, random, has) : problem;
}

/** The least cost, by the evaluator, of every way to give each stop one visit or none; Infinity if none is feasible. */
export function bruteForce(problem) {
  const vehicles = [];
  let least = Infinity;
  const tryWith = (list, position, entry, stop) => {
    list.splice(position, 0, entry);
    place(stop + 1);
    list.splice(position, 1);
  };
  function place(stop) {
    if (stop === problem.stops.length) {
      const trips = vehicles.flatMap(({ depot, type, rounds }, vehicle) =>
        rounds.map((visits) => ({ vehicle, depot, type, visits })),
      );
      const { feasible, cost } = evaluate(problem, { trips });
      if (feasible) least = Math.min(least, cost);
      return;
    }
    const visit = fullVisit(problem, stop);
    if (problem.stops[stop].prize < Infinity) place(stop + 1);
    for (const { type, rounds } of vehicles) {
      for (const visits of rounds) for (let k = 0; k <= visits.length; k++) tryWith(visits, k, visit, stop);
      if (typeOf(problem.fleet, type).multiTrip)
        for (let k = 0; k <= rounds.length; k++) tryWith(rounds, k, [visit], stop);
    }
    for (let depot = 0; depot < problem.depots.length; depot++) {
      for (const type of vehicleTypes(problem.fleet).keys())
        tryWith(vehicles, vehicles.length, { depot, type, rounds: [[visit]] }, stop);
    }
  }
  place(0);
  return least;
}
