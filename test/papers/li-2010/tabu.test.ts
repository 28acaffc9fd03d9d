import { describe, expect, test } from "vitest";
import { euclideanDistances, matrixDistances, tabulated } from "../../../src/model/distances.ts";
import { below, shuffle, stream } from "../../../src/model/random.ts";
import { makeNetwork } from "../../../src/papers/common/network.ts";
import { sweep } from "../../../src/papers/common/sweep.ts";
import { cutIntoTrips, Tour } from "../../../src/papers/common/tour.ts";
import { Assignment } from "../../../src/papers/li-2010/tabu/assignment.ts";
import { packTrips, tabuRouter } from "../../../src/papers/li-2010/tabu/index.ts";
import { NEIGHBOURHOODS } from "../../../src/papers/li-2010/tabu/neighbourhoods.ts";
import { TabuSearch } from "../../../src/papers/li-2010/tabu/search.ts";
import { evaluate, peakLoad, tripLength } from "../../../src/routing/evaluate.ts";
import { exactRouter } from "../../../src/routing/exact.ts";
import { fullVisit, makeProblem } from "../../../src/routing/problem.ts";

const range = (count) => [...Array(count).keys()];
const total = (values) => values.reduce((a, b) => a + b, 0);

function randomProblem(seed, count, fleet = {}, { asymmetric = false, pickups = true } = {}) {
  const random = stream(seed, "tabu test");
  const places = range(count + 1);
  const distances = asymmetric
    ? matrixDistances(places.map((from) => places.map((to) => (from === to ? 0 : 5 + 20 * random()))))
    : euclideanDistances(
        places.map((k) => (k === 0 ? { x: 0, y: 0 } : { x: 40 * random() - 20, y: 40 * random() - 20 })),
      );
  const stops = range(count).map((k) => ({
    place: k + 1,
    delivery: 1 + below(random, 6),
    pickup: pickups ? below(random, 7) : 0,
    service: 2 * random(),
  }));
  return makeProblem({ distances, stops, fleet: { capacity: 15, loadingTime: 3, ...fleet } });
}

/** Stops at the depot, each a full load, so that a trip takes exactly its stop's service time. */
function errands(hours, fleet) {
  const stops = hours.map((service) => ({ place: 0, delivery: 1, service }));
  return makeProblem({ distances: matrixDistances([[0]]), stops, fleet: { capacity: 1, multiTrip: true, ...fleet } });
}

const tripOf = (problem, nodes, vehicle = 0) => ({
  vehicle,
  depot: 0,
  visits: nodes.map((node) => fullVisit(problem, node - 1)),
});

describe("the sweep", () => {
  test("fills trips in the order of the angles, from the best first stop", () => {
    // Two pairs, one of them across the cut at 180 degrees, where the order begins.
    const points = [
      [0, 0],
      [-10, -1],
      [10, -1],
      [10, 1],
      [-10, 1],
    ].map(([x, y]) => ({ x, y }));
    const stops = [1, 2, 3, 4].map((place) => ({ place, delivery: 1 }));
    const problem = makeProblem({ distances: euclideanDistances(points), stops, fleet: { capacity: 2 } });
    const trips = sweep(makeNetwork(problem), problem.distances).map((tour) => tour.stops().join(" "));
    expect(trips.sort()).toEqual(["2 3", "4 1"]);
  });

  test("finds the same order of angles from a matrix as from coordinates", () => {
    const problem = randomProblem(1, 20, { capacity: Infinity }, { pickups: false });
    const lengthBy = (distances) => sweep(makeNetwork(problem), distances)[0].length;
    expect(lengthBy(tabulated(problem.distances))).toBeCloseTo(lengthBy(problem.distances), 9);
  });
});

describe("a neighbourhood", () => {
  const positions = (trip) => range(trip.length);
  const cuts = (trip) => range(trip.length + 1);
  const everyMove = {
    "2-opt*": (a, b) =>
      cuts(a).flatMap((i) =>
        cuts(b).map((j) => [
          [...a.slice(0, i), ...b.slice(j)],
          [...b.slice(0, j), ...a.slice(i)],
        ]),
      ),
    "1-0": (a, b) => positions(a).flatMap((i) => cuts(b).map((j) => [a.toSpliced(i, 1), b.toSpliced(j, 0, a[i])])),
    "1-1": (a, b) => positions(a).flatMap((i) => positions(b).map((j) => [a.with(i, b[j]), b.with(j, a[i])])),
    reverse: (a, b) =>
      cuts(a).flatMap((i) =>
        cuts(a)
          .slice(i + 2)
          .map((j) => [a.toSpliced(i, j - i, ...a.slice(i, j).reverse()), b]),
      ),
  };
  const key = (trips) => trips.map(String).sort().join("|");

  test.each([
    ["2-opt*", 0],
    ["reverse", 1],
    ["1-0", 2],
    ["1-1", 4],
  ])("%s offers every move that keeps to the capacity, at the evaluator's length and time", (name, turn) => {
    let compared = 0;
    for (const seed of range(30)) {
      const problem = randomProblem(seed, 10, { capacity: 20, speed: 2 }, { asymmetric: true });
      const network = makeNetwork(problem);
      const [a, b] = cutIntoTrips(
        network,
        shuffle(stream(seed), range(10)).map((k) => k + 1),
        Infinity,
      );
      const measured = (nodes) => {
        if (nodes.length === 0) return { distance: 0, duration: 0 };
        return evaluate(problem, { trips: [tripOf(problem, nodes)] });
      };
      const offered = new Set();
      let claim = [];
      const spy = {
        network,
        tours: [new Tour(network, a), new Tour(network, b)],
        cutoff: Infinity,
        isTabu: () => false,
        prefers(_first, _second, ...figures) {
          claim = figures;
          return true;
        },
        set move({ stops }) {
          const after = name === "reverse" ? [stops[0], b] : stops;
          const length = (trips) => total(trips.map((nodes) => measured(nodes).distance));
          expect(claim[0]).toBeCloseTo(length(after) - length([a, b]), 9);
          for (const k of [0, 1]) expect(claim[k + 1]).toBeCloseTo(measured(stops[k]).duration, 9);
          offered.add(key(after));
        },
      };
      NEIGHBOURHOODS[turn](spy, 0, name === "reverse" ? 0 : 1);
      const fitting = everyMove[name](a, b).filter((pair) =>
        pair.every((nodes) => peakLoad(tripOf(problem, nodes)) <= 20),
      );
      expect(offered).toEqual(new Set(fitting.map(key).filter((found) => found !== key([a, b]))));
      compared += offered.size;
    }
    expect(compared).toBeGreaterThan(100);
  });
});

describe("the search", () => {
  const budget = (iterations) => ({ iterations, random: stream(1), expired: () => false });

  test("leaves a local optimum, and does not step straight back", () => {
    const network = makeNetwork(randomProblem(2, 12));
    const optimum = new TabuSearch(network, sweep(network, randomProblem(2, 12).distances), budget(50)).run(
      NEIGHBOURHOODS,
    );
    const search = new TabuSearch(network, optimum.tours, budget(1));
    const visited = range(5).map(() => {
      search.run([NEIGHBOURHOODS[4]]);
      return total(search.tours.map((tour) => tour.length)).toFixed(6);
    });
    expect(new Set([optimum.length.toFixed(6), ...visited]).size).toBe(6);
    expect(search.best.length).toBeCloseTo(optimum.length, 9);
  });

  test("restarts with two further moves after 20 iterations without a new best", () => {
    const network = makeNetwork(randomProblem(1, 1));
    const movesTried = (iterations) => {
      let tried = 0;
      const idle = range(4).map(() => (_, first, second) => {
        if (first === second) tried++;
      });
      new TabuSearch(network, [new Tour(network, [1])], budget(iterations)).run(idle);
      return tried;
    };
    expect([19, 20, 40].map(movesTried)).toEqual([19 * 4, 20 * 4 + 2, 40 * 4 + 4]);
  });
});

describe("assigning trips", () => {
  test("gives the longest trip to the idlest vehicle, then exchanges trips to end overtime", () => {
    const hours = [3, 3, 2, 2, 2];
    const assigned = (shift) => {
      const assignment = new Assignment(makeNetwork(errands(hours, { shift })), 2);
      return [assignment.overtime(hours), ...assignment.vehicleOf.slice(0, 5)];
    };
    expect(assigned(7)).toEqual([0, 0, 1, 0, 1, 0]);
    expect(assigned(6)).toEqual([0, 1, 1, 0, 0, 0]);
    expect(assigned(5.5)[0]).toBe(1);
  });

  test("starts at the fleet bound, and adds vehicles while overtime remains", () => {
    const vehicles = (hours) => {
      const problem = errands(hours, { shift: 8 });
      const evaluation = evaluate(problem, tabuRouter.solve(problem, { iterations: 5 }));
      return evaluation.feasible && evaluation.vehicles;
    };
    expect(
      [
        [4, 4, 5, 3],
        [5, 5, 5],
        [1, 1, 1],
      ].map(vehicles),
    ).toEqual([2, 3, 1]);
  });

  test("the two-phase baseline changes no trip", () => {
    const problem = randomProblem(3, 30, { multiTrip: true, shift: 200 });
    const single = tabuRouter.solve(randomProblem(3, 30), { iterations: 10 });
    const packed = packTrips(problem, single);
    const lengths = ({ trips }) => trips.map((trip) => tripLength(problem, trip)).sort();
    expect(lengths(packed)).toEqual(lengths(single));
    expect(evaluate(problem, packed).feasible).toBe(true);
    expect(evaluate(problem, packed).vehicles).toBeLessThan(single.trips.length);
  });
});

describe("the router", () => {
  test("comes within 1% of the optimum on average, on small problems", () => {
    const gaps = range(10).map((seed) => {
      const problem = randomProblem(seed, 9, {}, { pickups: false });
      const [found, optimum] = [tabuRouter, exactRouter].map((router) => evaluate(problem, router.solve(problem)).cost);
      return found / optimum - 1;
    });
    expect(Math.min(...gaps)).toBeGreaterThan(-1e-9);
    expect(total(gaps) / gaps.length).toBeLessThan(0.01);
  });

  test("is feasible with any mix of its features", () => {
    for (const seed of range(48)) {
      const fleet = {
        multiTrip: seed % 2 === 0,
        shift: seed % 3 === 0 ? Infinity : 70,
        capacity: seed % 4 < 2 ? 4 : 15,
      };
      const problem = { ...randomProblem(seed, seed % 16, fleet, { asymmetric: seed % 5 === 0 }), split: true };
      const { violations } = evaluate(problem, tabuRouter.solve(problem, { seed, iterations: 10 }));
      expect(violations, `seed ${seed}`).toEqual([]);
    }
  });

  test("drives further to fit a limited fleet", () => {
    // Each light stop lies beside the other, but two vehicles must each take a light one with a heavy one.
    const points = [
      [0, 0],
      [20, 0],
      [20, 1],
      [-1, 0],
      [-1, 1],
    ].map(([x, y]) => ({ x, y }));
    const stops = [4, 4, 6, 6].map((delivery, k) => ({ place: k + 1, delivery }));
    const solved = (vehicles) => {
      const problem = makeProblem({ distances: euclideanDistances(points), stops, fleet: { capacity: 10, vehicles } });
      return evaluate(problem, tabuRouter.solve(problem));
    };
    expect(solved(3)).toMatchObject({ feasible: true, vehicles: 3 });
    expect(solved(2)).toMatchObject({ feasible: true, vehicles: 2 });
  });

  test("serves every stop even where the fleet is too small, so that the evaluator can say what breaks", () => {
    const problem = randomProblem(4, 20, { multiTrip: true, shift: 70, vehicles: 1 });
    const { violations } = evaluate(problem, tabuRouter.solve(problem, { iterations: 5 }));
    expect(violations.map(({ constraint }) => constraint)).toEqual(["shift"]);
  });

  test("gives the same answer for a seed, and a feasible one when time is up from the start", () => {
    const problem = randomProblem(5, 25, { multiTrip: true, shift: 90 });
    const solve = () => tabuRouter.solve(problem, { seed: 7, iterations: 25 });
    expect(solve()).toEqual(solve());
    expect(evaluate(problem, tabuRouter.solve(problem, { time: { seconds: 1, elapsed: () => 2 } })).feasible).toBe(
      true,
    );
  });
});
