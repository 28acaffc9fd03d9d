import { byRank, type Comparison, type Group, misses, type Result } from "../../study/results.ts";
import { type Setting, settingText, valueText } from "../../study/sweep.ts";
import { fixed, percent } from "../format.ts";
import { note, section } from "./blocks.ts";
import { across, figure, half, legend, pairs } from "./draw.ts";
import type { Content } from "./markup.ts";
import { type Series, seriesKeys, type XyChart, xyChart } from "./xy-chart.ts";

const MOST_SERIES = 12;
const MOST_PANELS = 6;
const MOST_POINTS = 300;

export function groupedBy<Thing>(things: readonly Thing[], keyOf: (thing: Thing) => string): [string, Thing[]][] {
  const groups = new Map<string, Thing[]>();
  for (const thing of things) {
    const key = keyOf(thing);
    if (!groups.get(key)?.push(thing)) groups.set(key, [thing]);
  }
  return [...groups];
}

function only(setting: Setting, isKept: (key: string) => boolean): string {
  return settingText(Object.fromEntries(Object.entries(setting).filter(([key]) => isKept(key))));
}

export function titleOf({ label, group }: Pick<Result, "label" | "group">, groups: Group[]): string {
  return [label, settingText(groups[group].vary)].filter(Boolean).join(" with ");
}

/** Its results are then named by their settings. */
export function isOnePolicySwept({ results }: Comparison): boolean {
  return (
    results.length > 1 &&
    results.every(({ label, group }, k) => label === results[0].label && group !== results[k - 1]?.group)
  );
}

/** Cost against one key: a line for each policy and its other options, a panel for each setting of the scenario's other keys. */
function sweepOf({ results, groups }: Comparison, key: string, place: number, digits: number): Content {
  const isOfScenario = (other: string): boolean => other !== key && Object.hasOwn(groups[0].vary, other);
  const isOption = (other: string): boolean => other !== key && !isOfScenario(other);
  const isSwept = ({ vary }: Result): boolean => Object.hasOwn(vary, key);
  const values = groupedBy(results.filter(isSwept), ({ vary }) => valueText(vary[key]));
  const numeric = results.filter(isSwept).every(({ vary }) => typeof vary[key] === "number");
  const xs = new Map(values.map(([text], k) => [text, numeric ? Number(text) : k]));
  if (xs.size < 2) return undefined;

  const lineOf = (result: Result): string => [result.policy, only(result.vary, isOption)].filter(Boolean).join(", ");
  const panelOf = ({ vary }: Result): string => only(vary, isOfScenario);
  const isOneLine = new Set(results.map(lineOf)).size === 1 && new Set(results.map(panelOf)).size > 1;
  const nameOf = isOneLine ? panelOf : lineOf;
  const names = [...new Set(results.map(nameOf))];
  const cheapest = new Set([...new Set(byRank(results).map(nameOf))].slice(0, MOST_SERIES));
  const shown = names.filter((name) => cheapest.has(name));
  const allPanels = groupedBy(results, isOneLine ? () => "" : panelOf);
  const panels = allPanels.slice(0, MOST_PANELS);

  // A policy without the option costs the same at every value.
  const xsOf = (result: Result): number[] =>
    isSwept(result) ? [xs.get(valueText(result.vary[key])) as number] : [...xs.values()];
  const seriesOf = (own: Result[]): Series[] => {
    const lines = shown.map((name, look): Series => {
      const points = own
        .filter((result) => nameOf(result) === name)
        .flatMap((result) => {
          const { mean: y, low, high } = result.cost.total;
          return xsOf(result).map((x) => ({
            x,
            y,
            low,
            high,
            isHollow: misses(result),
            title: `${titleOf(result, groups)}: ${fixed(y, digits)}`,
          }));
        });
      return { name, look, joined: true, points: points.sort((a, b) => a.x - b.x) };
    });
    const bounds = new Map(own.flatMap((result) => xsOf(result).map((x) => [x, groups[result.group].bound])));
    const points = [...bounds].flatMap(([x, y]) => (y === null ? [] : { x, y })).sort((a, b) => a.x - b.x);
    const bound = { name: "lower bound", look: undefined, joined: true, points };
    return points.length > 1 && !isOneLine ? [...lines, bound] : lines;
  };
  const [lowest] = byRank(results);
  const series = panels.map(([, own]) => seriesOf(own));
  const reach = series.flat().flatMap(({ points }) => points.flatMap(({ y, low = y, high = y }) => [low, high]));
  const categories = numeric ? undefined : [...xs.keys()];
  const chartOf = (k: number): XyChart => ({ series: series[k], xLabel: key, yLabel: "cost a day", categories, reach });
  const left = [
    names.length > shown.length && `the ${shown.length} lines with the lowest costs, of ${names.length}`,
    allPanels.length > panels.length && `the first ${panels.length} of ${allPanels.length} settings of the other keys`,
  ].filter(Boolean);
  const keys = legend(seriesKeys(series.flat()));
  const charts =
    panels.length === 1
      ? figure(
          `sweep-${place}`,
          "Total cost a day",
          keys,
          across((width) => xyChart(chartOf(0), width)),
        )
      : [
          keys,
          pairs(
            panels.map(([name], k) =>
              figure(
                `sweep-${place}-${k + 1}`,
                `With ${name}`,
                half((width) => xyChart(chartOf(k), width)),
              ),
            ),
          ),
        ];
  return section(
    `against-${place}`,
    `Cost against ${key}`,
    charts,
    note([
      place === 1 &&
        !misses(lowest) &&
        `The lowest cost ${lowest.targets ? "that meets its targets" : "of all"} is ${fixed(lowest.cost.total.mean, digits)} a day, under ${titleOf(lowest, groups)}. `,
      results.some(misses) && "A hollow point misses a target. ",
      lowest.replications > 1 && "Upright lines are 95% intervals. ",
      left.length > 0 && `Shown are ${left.join(", and ")}. results.csv has them all.`,
    ]),
  );
}

export function sweepSections(comparison: Comparison, digits: number): Content {
  const keys = new Set(comparison.results.flatMap(({ vary }) => Object.keys(vary)));
  return [...keys].map((key, k) => sweepOf(comparison, key, k + 1, digits));
}

export function costAgainstFillRate({ results }: Comparison, digits: number): Content {
  const served = results.filter(({ measures }) => measures.fillRate);
  const asked = new Set(served.flatMap(({ targets }) => (targets?.network ?? targets?.sites?.together)?.target ?? []));
  const isTrivial = served.length < 2 || served.every(({ measures }) => measures.fillRate?.mean === 1);
  if (isTrivial && asked.size === 0) return undefined;
  const kept = new Set(byRank(served).slice(0, MOST_POINTS));
  const keys = new Set(served.flatMap(({ vary }) => Object.keys(vary)));
  const series = groupedBy(served, ({ policy }) => policy).map(([name, own], look): Series => {
    const points = own.flatMap((result) => {
      const { cost, measures, vary, label } = result;
      if (!kept.has(result) || !measures.fillRate) return [];
      const { mean, low, high } = measures.fillRate;
      const setting = settingText(vary);
      return {
        x: 100 * mean,
        xLow: 100 * Math.max(0, low),
        xHigh: 100 * Math.min(1, high),
        y: cost.total.mean,
        low: cost.total.low,
        high: cost.total.high,
        isHollow: misses(result),
        label: Object.values(vary).map(valueText).join(", ") || label,
        title: `${name}${setting && ` with ${setting}`}: ${fixed(cost.total.mean, digits)} a day, fill rate ${percent(mean, 2)}`,
      };
    });
    return { name, look, points, joined: own.every(({ vary }) => Object.keys(vary).length === 1) };
  });
  // The sites' targets are weighted by each result's own demand, so one line comes in several roundings.
  const xRules = [...new Set([...asked].map((target) => Number((100 * target).toFixed(2))))];
  const chart = {
    series,
    xRules,
    xMost: 100,
    xLabel: "fill rate: % of demand met when it arose",
    yLabel: "cost a day",
  };
  return figure(
    "fill-rate",
    "Cost against fill rate",
    legend(seriesKeys(series)),
    across((width) => xyChart(chart, width)),
    note([
      "Lower and further right is better.",
      asked.size > 0 && " A dashed line is a target: the network's, or else the mean of the sites'.",
      served.some(misses) && " A hollow point misses a target.",
      keys.size > 0 && ` Points are marked with their ${[...keys].join(", ")}.`,
      kept.size < served.length && ` Shown are the ${kept.size} cheapest of ${served.length} results.`,
    ]),
  );
}
