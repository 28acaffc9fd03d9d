import { describe, expect, test } from "vitest";
import { average, sum } from "../../../src/model/amounts.ts";
import { readHistory } from "../../../src/scenario/table/index.ts";
import { AWKWARD, PLAIN, SITES } from "./exports.ts";
import { csv, dateOf, fileWith } from "./support.ts";

const read = (text, settings) => readHistory(fileWith(text), settings, { ids: new Set(SITES), products: new Set() });

/** Totals of several days are spread over them, so only their daily mean can be right. */
function isRight({ series }, { truth, isSpread }) {
  return SITES.every((id, s) => {
    const own = series.filter(({ site }) => site === id);
    if (!isSpread) return Math.abs(sum(own.flatMap(({ values }) => values)) / sum(truth[s]) - 1) < 1e-9;
    const [{ values, unknown }] = own;
    return Math.abs(average(values.filter((_, day) => !unknown.includes(day))) / average(truth[s]) - 1) < 0.1;
  });
}

describe("a plain history raises no question", () => {
  test.each(Object.entries(PLAIN))("%s", async (_, file) => expect(isRight(await read(file.text), file)).toBe(true));
});

describe("an awkward history is read rightly, or asked about with the right answer on offer", () => {
  test.each(Object.entries(AWKWARD))("%s", async (_, given) => {
    const file = typeof given === "string" ? { text: given } : given;
    const outcome = await read(file.text).catch((error) => error);
    const isAsked = outcome instanceof Error;
    if (isAsked || !file.truth) expect(outcome.message).toMatch(/--(column|unit|sales|blanks)/);
    const choices = outcome.details?.[0].choices;
    if (!file.truth || (isAsked && !choices)) return;
    const answer = ({ settings }) => read(file.text, settings).catch(() => undefined);
    const readings = isAsked ? await Promise.all(choices.map(answer)) : [outcome];
    expect(readings.some((reading) => reading && isRight(reading, file))).toBe(true);
  });
});

test("an export that is pasted twice is pointed out", async () => {
  const { text } = PLAIN["date,site,quantity"];
  expect((await read(`${text}\n${text}`)).notes.join()).toMatch(/exported twice/);
});

test("a title in thousands scales a column a site, and the name of a town does not", async () => {
  const first = async (title) => (await read(csv(title, "", "date,N1,N2", `${dateOf(0)},2.5,3`))).series[0].values[0];
  expect([await first("Litres sold (in thousands)"), await first("Thousand Oaks stores")]).toEqual([2500, 2.5]);
});

test("a long file without quotation marks keeps its cells and its lines past the first megabyte", async () => {
  const rows = Array.from({ length: 9000 }, (_, i) => `${dateOf(i % 300)}, N1 ,2,${"x".repeat(120)}`);
  const text = (last) => csv("date,site,quantity,note", ...rows, "", ",,,", `${dateOf(0)},N1,${last},`);
  expect(sum((await read(text(5))).series[0].values)).toBe(18_005);
  await expect(read(text("many"))).rejects.toThrow(/row 9004, column "quantity"/);
});
