import { expect, it } from "vitest";
import { behind, race } from "../../../policies/lookahead/race.ts";

/** Races forms whose trials cost what is listed, in turn. */
function raced(costs, isDelayed = false, isRandom = true) {
  let streams = 0;
  const inRound = (forms, round) => forms.map(({ name }) => costs[name][round % costs[name].length]);
  const forms = Object.keys(costs).map((name) => ({ name }));
  return race(forms, { isDelayed, isRandom, freshStreams: () => streams++, costs: inRound }, 5);
}

it("keeps the form with the least mean, and stops trying one that is far behind", () => {
  const [winner, second, last] = raced({ prices: [120], rounds: [100.4, 99.6, 99.6], periodic: [100] });
  expect([winner, second, last].map(({ form, costs }) => [form.name, costs.length])).toEqual([
    ["rounds", 5],
    ["periodic", 5],
    ["prices", 1],
  ]);
  expect(behind(last, winner)).toBeCloseTo(120 / 100.4 - 1, 9);
});

it("keeps the fixed calendar under a lead time, unless another form is surely ahead", () => {
  expect(raced({ rounds: [101, 98.8], periodic: [100] }, true)[0].form.name).toBe("periodic");
  expect(raced({ rounds: [99.7, 99.5], periodic: [100] }, true)[0].form.name).toBe("rounds");
});

it("keeps the fixed calendar on demand that never varies, unless another form gains more than a trial's end can", () => {
  expect(raced({ rounds: [99.8], periodic: [100] }, false, false)[0].form.name).toBe("periodic");
  expect(raced({ rounds: [99.5], periodic: [100] }, false, false)[0].form.name).toBe("rounds");
});
