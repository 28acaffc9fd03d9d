// What undermines an answer, though the simulation behind it is right.

import { isSteady } from "../demand/demand.ts";
import { average } from "../model/amounts.ts";
import { cyclic, DAYS_A_YEAR, seasonOf } from "../model/calendar.ts";
import type { Scenario } from "../model/scenario.ts";
import {
  byRank,
  type Caveat,
  type Comparison,
  type Service,
  type Simulation,
  type SiteTarget,
  type Target,
  type Targets,
} from "./results.ts";
import { settingText } from "./sweep.ts";
import { UNSEEN } from "./targets.ts";

/** What the caveats need to know of one policy's result. */
interface Served {
  label: string;
  fillRate: number | null;
  fillRateTarget?: number;
  targets?: Targets;
  replications?: number;
  worstServed: Service[];
}

type Found = Pick<Caveat, "kind" | "text">;

/** Fill rates under which a policy is said to serve little: over all sites, and at one. */
const POOR_SERVICE = { overall: 0.9, site: 0.5 };
/** Fifty-two weeks count as a year. */
const SHORTEST_YEAR = 364;
/** How far a run's mean demand may lie from that of whole years. */
const SEASONAL_TOLERANCE = 0.03;

const percent = (share: number, digits = 1): string => `${Number((100 * share).toFixed(digits))}%`;

/** Whether every replication would meet the very same demand, since all of it is replayed. */
export function isReplay({ items }: Scenario): boolean {
  return (
    items.every(({ demand }) => demand.distribution === "trace" || demand.sd === 0) &&
    historyDays(items) < Infinity &&
    items.every(({ presence, returns }) => presence === 1 && !returns?.sd)
  );
}

function historyDays(items: Scenario["items"]): number {
  return items.reduce(
    (least, { demand }) => (demand.distribution === "trace" ? Math.min(least, demand.values.length) : least),
    Infinity,
  );
}

export function onAssumptions(assumed: readonly string[]): Found[] {
  if (assumed.length === 0) return [];
  const names = assumed.map((key) => key.replace("sites.", ""));
  const text = `These values were assumed, and the costs rest on them: ${names.join(", ")}. Put your own in the scenario before you act on this.`;
  return [{ kind: "assumed", text }];
}

function onService({ label, fillRate, worstServed, targets }: Served, isWinner: boolean): Found[] {
  // A miss has a caveat of its own.
  if (targets?.status === "missed") return [];
  const remedy = targets
    ? "The targets allow that. To rule it out, give every site a fill_rate."
    : "Check that stockout_cost is all that a shortage costs you, and that the fleet is large enough.";
  const who = isWinner && !targets ? `${label} costs least, but meets` : `${label} meets`;
  if (fillRate !== null && fillRate < POOR_SERVICE.overall)
    return [{ kind: "service", text: `${who} only ${percent(fillRate)} of the demand. ${remedy}` }];
  const neglected = worstServed.filter((item) => item.fillRate < POOR_SERVICE.site).map(({ site }) => site);
  if (neglected.length === 0) return [];
  const sites = [...new Set(neglected)];
  const named = `${sites.slice(0, 3).join(", ")}${sites.length > 3 ? " and others" : ""}`;
  return [{ kind: "service", text: `${who} under half of the demand at ${named}. ${remedy}` }];
}

function onTarget({ label, fillRate, fillRateTarget: target }: Served): Found[] {
  if (target === undefined || fillRate === null || fillRate > target - UNSEEN) return [];
  return [
    {
      kind: "target",
      text: `${label} missed its target: a fill rate of ${percent(fillRate, 2)}, where ${percent(target, 2)} was asked.`,
    },
  ];
}

const MOST_NAMED = 3;

/** Says where a policy misses the scenario's targets, and where the one that is ranked first may. */
function onTargets({ label, targets, replications = 1 }: Served, rank: number): Found[] {
  if (!targets || targets.status === "met" || (targets.status === "unclear" && rank > 0)) return [];
  const { status, network, sites } = targets;
  const figures = ({ fillRate, target }: Target): string => `${percent(fillRate.mean, 2)} for ${percent(target, 2)}`;
  const named = (site: SiteTarget): string => `${[site.site, site.product].filter(Boolean).join("/")} ${figures(site)}`;
  const own = sites?.under.filter((site) => site.status === status) ?? [];
  const listed = `${own.slice(0, MOST_NAMED).map(named).join(", ")}${own.length > MOST_NAMED ? " and others" : ""}`;
  const places = [
    network?.status === status && `over the network (${figures(network)})`,
    own.length > 0
      ? `at ${own.length} of ${sites?.count} sites (${listed})`
      : sites?.together.status === status && `at the sites taken together (${figures(sites.together)})`,
  ].filter(Boolean);
  const text =
    status === "missed"
      ? `${label} misses the target ${places.join(" and ")}${replications < 2 ? " in this one run" : ""}.`
      : `${label} is under the target ${places.join(" and ")}, by no more than luck explains. More replications would tell.`;
  return [{ kind: "target", text }];
}

/** The run's mean demand over that of whole years; 1 where nothing is known of the year. */
function seasonalLevel({ items, days, calendar }: Scenario): number {
  const traces = items.filter(({ demand }) => demand.distribution === "trace").map(({ demand }) => demand.values);
  const season = items.find(({ demand }) => demand.season.length > 1)?.demand.season;
  const known = Math.min(historyDays(items), Math.max(days, DAYS_A_YEAR));
  if (traces.length > 0 ? known < DAYS_A_YEAR : !season) return 1;
  const level = (day: number): number =>
    traces.length > 0 || !season
      ? traces.reduce((total, values) => total + values[cyclic(day - 1, values.length)], 0)
      : season[seasonOf(calendar, day, season.length)];
  const mean = (length: number): number => average(Float64Array.from({ length }, (_, k) => level(k + 1)));
  return mean(days) / mean(known - (known % DAYS_A_YEAR)) || 1;
}

function onLength(scenario: Scenario): Found[] {
  const { items, days } = scenario;
  const level = seasonalLevel(scenario);
  if (Math.abs(level - 1) > SEASONAL_TOLERANCE) {
    const text = `Demand in these ${days} days is ${percent(level, 0)} of that over whole years, so no figure is scaled to a year. Run whole years, such as --days ${DAYS_A_YEAR}.`;
    return [{ kind: "season", text }];
  }
  const history = historyDays(items);
  if (history < SHORTEST_YEAR)
    return [
      {
        kind: "short-run",
        text: `A history of ${history} days is too short to stand for a year, so no figure is scaled to one.`,
      },
    ];
  // Without stock or a pattern, every day is like any other.
  const isLevel = items.every(({ ordering, demand }) => ordering && isSteady(demand));
  if (days >= SHORTEST_YEAR || isLevel) return [];
  const text = `A run of ${days} day${days === 1 ? "" : "s"} is too short to be scaled to a year: how it starts and ends weighs too much, and may decide which policy wins. Run --days ${DAYS_A_YEAR} or more.`;
  return [{ kind: "short-run", text }];
}

function onReplay(scenario: Scenario): Found[] {
  if (historyDays(scenario.items) === Infinity) return [];
  const text = isReplay(scenario)
    ? "This replays a single history, which is one sample however often it is run. Another year may differ, by an amount that one history cannot tell."
    : "Some sites replay a single history, the same in every replication. Intervals leave out how those would differ in another year.";
  return [{ kind: "replay", text }];
}

/** The results come with the best first. */
function caveatsOf(scenario: Scenario, assumed: readonly string[], results: readonly Served[]): Found[] {
  return [
    ...onService(results[0], results.length > 1),
    ...results.flatMap(onTarget),
    ...results.flatMap(onTargets),
    ...onAssumptions(assumed),
    ...onLength(scenario),
    ...onReplay(scenario),
  ];
}

export function simulationCaveats(
  simulation: Simulation,
  scenario: Scenario,
  assumed: readonly string[] = [],
): Caveat[] {
  return caveatsOf(scenario, assumed, [
    { ...simulation, label: simulation.policy, fillRate: simulation.measures.fillRate },
  ]);
}

/** `scenarios` and `assumed` go with the groups. A caveat that does not hold under every setting names its own. */
export function comparisonCaveats(
  { groups, results }: Comparison,
  scenarios: readonly Scenario[],
  assumed: readonly (readonly string[] | undefined)[] = [],
): Caveat[] {
  const byText = new Map<string, Found & { settings: string[] }>();
  const ranked = byRank(results);
  groups.forEach(({ vary }, g) => {
    const own = ranked
      .filter(({ group }) => group === g)
      .map((result) => ({ ...result, fillRate: result.measures.fillRate?.mean ?? null }));
    for (const found of own.length > 0 ? caveatsOf(scenarios[g], assumed[g] ?? [], own) : []) {
      const settings = [...(byText.get(found.text)?.settings ?? []), settingText(vary)];
      byText.set(found.text, { ...found, settings });
    }
  });
  return [...byText.values()].map(({ kind, text, settings }) => {
    const named = `${settings.slice(0, 3).join("; ")}${settings.length > 3 ? ` and ${settings.length - 3} more settings` : ""}`;
    return { kind, text: settings.length === groups.length ? text : `With ${named}: ${text}` };
  });
}

/** Whether a figure for a day may be multiplied up to a year. */
export function scalesToYear(caveats: readonly Caveat[] = []): boolean {
  return !caveats.some(({ kind }) => kind === "short-run" || kind === "season");
}
