import { expect, test } from "vitest";
import { euclideanDistances } from "../../src/model/distances.ts";
import { evaluateSchedule } from "../../src/planning/evaluate.ts";
import { makeProblem } from "../../src/routing/problem.ts";

/** The depot and the two stops make a 3-4-5 triangle. */
const network = makeProblem({
  distances: euclideanDistances([
    { x: 0, y: 0 },
    { x: 3, y: 0 },
    { x: 3, y: 4 },
  ]),
  stops: [
    { id: "A", place: 1 },
    { id: "B", place: 2 },
  ],
  fleet: { capacity: 10, vehicles: 2, fixedCost: 100 },
});
const stock = { initial: 3, capacity: 8, minimum: 1, demand: [2, 3, 4], holdingCost: 0.5, open: [true, true, false] };
const patterns = [
  { days: [0], loads: [4], cost: 9 },
  { days: [1], loads: [3], pickups: [2], cost: 7 },
];
const problem = {
  network,
  days: 3,
  needs: [stock, { patterns }],
  supply: { initial: 0, production: 6, holdingCost: 0.25 },
};

const a = (delivered) => ({ stop: 0, delivered, pickedUp: 0 });
const b = (delivered, pickedUp = 0) => ({ stop: 1, delivered, pickedUp });
const scheduleOf = (...days) => ({
  days: days.map((trips) => ({ trips: trips.map((visits, vehicle) => ({ vehicle, depot: 0, visits })) })),
});

test("a schedule is priced as by hand", () => {
  expect(evaluateSchedule(problem, scheduleOf([], [[a(7), b(3, 2)]], []))).toMatchObject({
    feasible: true,
    closing: [[1, 5, 1], []],
    choice: [-1, 1],
    routing: 112,
    holding: 0.5 * 7 + 7,
    supplyHolding: 0.25 * (6 + 2 + 8),
    cost: 126.5,
  });
});

test("a stock's own cost is read at the level after each visit, for the days up to the next", () => {
  const cost = (from, to) => ({ levels: [0, 1], costs: [1000 * from + 100 * to, 1000 * from + 100 * to + 1] });
  const own = { ...problem, needs: [{ ...stock, cost }, { patterns: [] }] };
  expect(evaluateSchedule(own, scheduleOf([], [[a(7)]], [])).holding).toBe(-900 + 3 + (1300 + 8));
});

test.each([
  ["shortage", "Day 3: Stop A closes with 0, under its minimum of 1.", [[], [[a(6), b(3, 2)]], []]],
  ["overflow", "Day 2: Stop A holds 9 after its delivery, over its capacity of 8.", [[], [[a(8)], [b(3, 2)]], []]],
  ["closed", "Day 3: Stop A takes no deliveries on this day.", [[], [[a(6), b(3, 2)]], [[a(1)]]]],
  ["pattern", "Stop B does not get the visits that it needs.", [[], [[a(7), b(3)]], []]],
  ["supply", "Day 1: The depot closes with -1, under 0.", [[[a(3), b(4)]], [[a(4)]], []]],
  ["split", "Day 2: Stop A is visited 2 times, and splitting is not allowed.", [[], [[a(4), b(3, 2)], [a(3)]], []]],
  ["fleet", expect.stringContaining("Day 2: 2 vehicles are used"), [[], [[a(7)], [b(3, 2)]], []], { vehicles: 1 }],
  ["capacity", expect.stringContaining("carries 10, over"), [[], [[a(7), b(3, 2)]], []], { capacity: 9 }],
])("a schedule that breaks only the rule %s", (constraint, message, days, fleet) => {
  const changed = { ...problem, network: { ...network, fleet: { ...network.fleet, ...fleet } } };
  const { feasible, violations } = evaluateSchedule(changed, scheduleOf(...days));
  expect(feasible).toBe(false);
  expect(violations).toMatchObject([{ constraint, message }]);
});
