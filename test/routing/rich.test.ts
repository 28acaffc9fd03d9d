// The evaluator on what real fleets add, against figures worked by hand and against brute force.

import { describe, expect, it } from "vitest";
import { sum } from "../../src/model/amounts.ts";
import { fitsCompartments, spareVolume } from "../../src/model/compartments.ts";
import { euclideanDistances, matrixDistances } from "../../src/model/distances.ts";
import { makeFleet } from "../../src/model/fleet.ts";
import { below, stream } from "../../src/model/random.ts";
import { autoRouter } from "../../src/routing/auto.ts";
import { evaluate } from "../../src/routing/evaluate.ts";
import { exactRouter } from "../../src/routing/exact.ts";
import { loadingPlan, overload, roomOn } from "../../src/routing/load.ts";
import { nearestNeighbourRouter } from "../../src/routing/nearest-neighbour.ts";
import { fullVisit, makeProblem } from "../../src/routing/problem.ts";
import { FEATURES, featuresOf } from "../../src/routing/router.ts";
import { savingsRouter } from "../../src/routing/savings.ts";
import { schedule } from "../../src/routing/schedule.ts";
import { bruteForce, RICH_TRAITS, randomProblem } from "./brute-force.ts";

/** Places 10 apart on a line, with the depot first and stop k at place k + 1. */
function onLine(stops, fleet = {}) {
  const distances = euclideanDistances(Array.from({ length: 6 }, (_, k) => ({ x: 10 * k, y: 0 })));
  return makeProblem({ distances, stops: stops.map((stop, k) => ({ place: k + 1, ...stop })), fleet });
}

function tripOf(problem, stops, rest = {}) {
  return { vehicle: 0, depot: 0, visits: stops.map((stop) => fullVisit(problem, stop)), ...rest };
}

const judged = (problem, ...trips) => evaluate(problem, { trips: trips.map((stops) => tripOf(problem, stops)) });
const broken = ({ violations }) => violations.map(({ constraint }) => constraint);

describe("vehicle types", () => {
  const van = makeFleet({ name: "van", vehicles: 1, capacity: 5, fixedCost: 7, costPerDistance: 0.5, speed: 2 });
  const rigid = makeFleet({ name: "rigid", fixedCost: 100, tripCost: 3, earliest: 5, latest: 50 });
  const problem = onLine([{ delivery: 4, types: [0] }, { delivery: 6 }, {}], { types: [van, rigid] });
  const on = (...trips) =>
    evaluate(problem, { trips: trips.map(([type, ...stops], vehicle) => tripOf(problem, stops, { type, vehicle })) });

  it("prices and times each vehicle by its own type", () => {
    const { cost, feasible, trips } = on([0, 0, 2], [1, 1]);
    expect([feasible, cost]).toEqual([true, 7 + 30 + 100 + 3 + 40]);
    expect(trips.map(({ start, end }) => [start, end])).toEqual([
      [0, 30],
      [5, 45],
    ]);
  });

  it("holds each to its capacity, count, hours and sites", () => {
    expect(broken(on([0, 0, 1, 2]))).toEqual(["capacity"]);
    expect(broken(on([0, 0], [0, 2], [1, 1]))).toEqual(["fleet"]);
    expect(broken(on([0, 0], [1, 1, 2]))).toEqual(["shift"]);
    expect(on([1, 0, 1], [0, 2]).violations[0].message).toBe("Stop 1 may not be served by type rigid.");
  });
});

it("limits each dimension on every leg", () => {
  const stops = [
    { pickup: 3, size: [1, 2] },
    { delivery: 4, size: [2, 1] },
  ];
  const problem = onLine(stops, { capacities: [12, 9], dimensions: ["weight", "pallets"] });
  expect(judged(problem, [0, 1]).violations[0].message).toContain("carries 10 in pallets, over the capacity of 9");
  expect(judged(problem, [1, 0]).feasible).toBe(true);
});

it("charges working time, waiting between stops included, and overtime on top", () => {
  const stops = [{ latest: 10, service: 1, servicePerUnit: 0.5, delivery: 4, pickup: 2 }, { earliest: 30 }];
  const { cost, duration } = judged(onLine(stops, { costPerHour: 2, overtime: { after: 45, costPerHour: 3 } }), [0, 1]);
  expect([duration, cost]).toEqual([50, 40 + 100 + 15]);
  expect(judged(onLine([stops[0], {}]), [0, 1]).trips[0].arrivals).toEqual([10, 24]);
});

it("takes a break after each stretch of driving, over all of a vehicle's trips", () => {
  const problem = onLine([{ service: 5 }, {}], { multiTrip: true, break: { after: 15, duration: 2 } });
  const [first, second] = judged(problem, [0], [1]).trips;
  expect(first).toMatchObject({ arrivals: [10], end: 27, breaks: [{ start: 20, before: 1 }] });
  // The 60th unit of driving brings the vehicle home, so no fourth break is due.
  expect(second).toMatchObject({
    arrivals: [49],
    end: 71,
    breaks: [
      { start: 37, before: 0 },
      { start: 54, before: 1 },
    ],
  });
});

it("ends only a vehicle's last trip elsewhere", () => {
  const distance = (end) => judged(onLine([{}, {}], { multiTrip: true, end }), [0], [1]).distance;
  expect([distance(undefined), distance("open"), distance(5)]).toEqual([60, 40, 70]);
});

it("loads a trip once its goods are released", () => {
  const problem = onLine([{ release: 3 }, { release: 40 }], { multiTrip: true, loadingTime: 1 });
  expect(judged(problem, [0], [1]).trips.map(({ start, end }) => [start, end])).toEqual([
    [19, 40],
    [40, 81],
  ]);
  expect(broken(judged(onLine([{ latest: 45 }, { release: 40 }]), [0, 1]))).toEqual(["window"]);
});

it("keeps pickups after deliveries", () => {
  const stops = [{ pickup: 1 }, { delivery: 1 }];
  const faults = (backhauls, ...trips) => broken(judged(onLine(stops, { backhauls, multiTrip: true }), ...trips));
  expect([faults("last", [1, 0]), faults("last", [0], [1]), faults("after-delivery", [1, 0])]).toEqual([[], [], []]);
  expect([faults("last", [0, 1]), faults("after-delivery", [0], [1])]).toEqual([["backhaul"], ["backhaul"]]);
});

it("names a pair with no road, which the exact router avoids", () => {
  const distances = matrixDistances([
    [0, 5, 5],
    [5, 0, Infinity],
    [5, 1, 0],
  ]);
  const problem = makeProblem({
    distances,
    stops: [{ place: 1 }, { place: 2 }],
    fleet: { break: { after: 4, duration: 1 } },
  });
  expect(judged(problem, [0, 1]).violations).toEqual([
    { constraint: "road", stops: [0, 1], message: "There is no road from stop 1 to stop 2." },
  ]);
  for (let seed = 0; seed < 10; seed++) {
    const holed = randomProblem(seed, 5, ["capacity", "missingRoads"]);
    expect(evaluate(holed, exactRouter.solve(holed)).cost).toBeCloseTo(bruteForce(holed), 6);
  }
});

it("finds the shortest working time over several windows, as trying every start does", () => {
  const random = stream("windows");
  let shortened = 0;
  for (let round = 0; round < 300; round++) {
    const stops = [0, 1, 2].map(() => {
      const edges = [0, 0, 0, 0, 0, 0].map((_, k) => 30 * k + below(random, 30));
      return { windows: [edges.slice(0, 2), edges.slice(2, 4), edges.slice(4)], service: below(random, 8) };
    });
    const durations = Array.from({ length: 200 }, (_, start) => {
      const begin = (now, { windows }) => Math.max(now, windows.find(([, latest]) => now <= latest)?.[0] ?? Infinity);
      const end = stops.reduce((now, stop) => begin(now + 10, stop) + stop.service, start) + 30;
      return end <= 190 ? end - start : Infinity;
    });
    const problem = onLine(stops, { latest: 190 });
    const { feasible, duration } = judged(problem, [0, 1, 2]);
    expect(feasible ? duration : Infinity).toBeCloseTo(Math.min(...durations), 4);
    const [{ arrivals }] = schedule(problem, [tripOf(problem, [0, 1, 2])]);
    const inWindow = (time, k) => stops[k].windows.some(([from, to]) => time >= from && time <= to + 1e-6);
    if (feasible) expect(arrivals.every(inWindow)).toBe(true);
    if (arrivals[0] > stops[0].windows[0][1]) shortened++;
  }
  expect(shortened).toBeGreaterThan(50);
});

describe("compartments", () => {
  /** The most room left over by any way to give each compartment to one of the quantities, or to none. */
  function spareByTrial(sizes, left) {
    if (sizes.length === 0) return left.every((quantity) => quantity <= 0) ? 0 : -Infinity;
    const [size, ...others] = sizes;
    const given = left.map((quantity, k) => spareByTrial(others, left.with(k, quantity - size)));
    return Math.max(size + spareByTrial(others, left), ...given);
  }

  it("hold what some assignment holds, and no more", () => {
    const random = stream("compartments");
    for (let round = 0; round < 400; round++) {
      const sizes = Array.from({ length: 1 + below(random, 5) }, () => 1 + below(random, 9));
      const quantities = Array.from({ length: below(random, 5) }, () => below(random, 10));
      const spare = spareByTrial(sizes, quantities);
      expect([fitsCompartments(sizes, quantities), spareVolume(sizes, quantities)]).toEqual([spare >= 0, spare]);
    }
  });

  it("are shared by the sites of a product only where there is a meter", () => {
    const stops = [{ delivery: 2 }, { delivery: 3 }, { delivery: 4, product: 1 }];
    const fits = (unmetered) => judged(onLine(stops, { compartments: [5, 4], unmetered }), [0, 1, 2]).feasible;
    expect([fits(false), fits(true)]).toEqual([true, false]);
  });

  it("get a loading plan that delivers everything, and leave exactly the room stated", () => {
    let planned = 0;
    for (let seed = 0; seed < 200; seed++) {
      const problem = randomProblem(seed, 3, ["compartments", ...(seed % 2 ? ["dimensions", "pickups"] : [])]);
      const trip = tripOf(problem, [0, 1, 2].slice(seed % 3 ? 1 : 0));
      if (overload(problem, trip)) continue;
      planned++;
      const plan = loadingPlan(problem, trip);
      const total = (holds) => sum(plan.filter(holds).map(({ quantity }) => quantity));
      for (const { stop, delivered } of trip.visits) expect(total((load) => load.stop === stop)).toBe(delivered);
      problem.fleet.compartments.forEach((size, k) => {
        expect(total((load) => load.compartment === k)).toBeLessThanOrEqual(size);
        const owners = plan
          .filter((load) => load.compartment === k)
          .map(({ stop }) => (problem.fleet.unmetered ? stop : problem.stops[stop].product));
        expect(new Set(owners).size).toBeLessThanOrEqual(1);
      });
      const raised = (by) => ({
        ...trip,
        visits: trip.visits.map((visit) => ({ ...visit, delivered: visit.delivered + (visit.stop === 2 ? by : 0) })),
      });
      const room = roomOn(problem, trip, 2);
      expect([overload(problem, raised(room)), Boolean(overload(problem, raised(room + 1e-4)))]).toEqual([
        undefined,
        true,
      ]);
    }
    expect(planned).toBeGreaterThan(60);
  });
});

it.each(RICH_TRAITS.filter((trait) => trait !== "missingRoads"))("a simple router refuses %s by name", (trait) => {
  const problem = randomProblem(1, 5, [trait]);
  expect(featuresOf(problem)).toContain(trait);
  for (const router of [exactRouter, savingsRouter, nearestNeighbourRouter])
    expect(() => router.solve(problem)).toThrow(FEATURES[trait]);
});

it("answers a released problem whose fleet is replaced by the new fleet's fields", () => {
  const problem = onLine([{ delivery: 4 }, { delivery: 4 }], { capacity: 10 });
  const cost = (given) => evaluate(given, autoRouter.solve(given)).cost;
  expect([cost(problem), cost({ ...problem, fleet: { ...problem.fleet, capacity: 5, fixedCost: 1 } })]).toEqual([
    40, 62,
  ]);
});
