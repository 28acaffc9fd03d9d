import { weekdayOf } from "../../model/calendar.ts";
import { vehicleTypes } from "../../model/fleet.ts";
import type { Scenario } from "../../model/scenario.ts";
import type { Service } from "../../study/results.ts";
import type { Sample } from "../../study/sample.ts";
import { costParts } from "../cost-parts.ts";
import { table } from "../document.ts";
import { counted, digitsFor, fixed, percent } from "../format.ts";
import { incidentsTable, RECOVERY_NOTE, worstWeeksTable } from "../resilience.ts";
import { note, section, tableMarkup } from "./blocks.ts";
import type { Explored, ShownRun, World } from "./browser/data.ts";
import { dailyCostChart, daySummary, periodName, periodsOf, stockChart, stockSummary } from "./browser/day-charts.ts";
import { COLOURS, DISRUPTED, INK, PART_COLOURS } from "./browser/look.ts";
import { IDLE, MOST_DRAWN, mapChart } from "./browser/map-chart.ts";
import { partKeys } from "./cost-charts.ts";
import { across, figure, legend, lineSwatch, swatch } from "./draw.ts";
import { useOfTypes } from "./fleet.ts";
import type { MappedScenario } from "./land.ts";
import { layoutOf, locationsOf } from "./layout.ts";
import { type Content, html, jsonElement, type Markup } from "./markup.ts";

/** A run that the reader can look into. */
export interface Explorable {
  name: string;
  scenario: Scenario;
  sample: Sample;
  worstServed: Service[];
  replications: number;
}

const DAY_NAMES = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];

export function siteName({ id, name }: { id: string; name?: string }): string {
  return name && name !== id ? `${id} ${name}` : id;
}

export function itemName({ products }: Scenario, site: { id: string; name: string }, product: string): string {
  return products.length > 1 ? `${siteName(site)}, ${product}` : siteName(site);
}

function worldOf(scenario: MappedScenario): World {
  const { depots, sites, items, products, calendar } = scenario;
  const { kind, points, project } = layoutOf(scenario);
  // Measured from the first depot, six figures are enough whatever the coordinates.
  const near = (value: number, origin: number): number => Number((value - origin).toPrecision(6));
  return {
    layout: kind,
    land:
      project &&
      scenario.land?.map((ring) =>
        ring
          .map(([lon, lat]) => project({ x: lon, y: lat }))
          .map(({ x, y }) => [near(x, points[0].x), near(y, points[0].y)]),
      ),
    places: locationsOf(scenario).map((location, place) => ({
      name: siteName(location),
      role: place < depots.length ? "depot" : place < depots.length + sites.length ? "site" : "supplier",
      x: near(points[place].x, points[0].x),
      y: near(points[place].y, points[0].y),
    })),
    items: items.map(({ site, product, capacity }) => ({
      name: itemName(scenario, sites[site], products[product]),
      capacity: capacity < Infinity ? capacity : null,
    })),
    week: DAY_NAMES.map((_, k) => DAY_NAMES[weekdayOf(calendar, k + 1)]),
  };
}

/** Most sweeps leave the places alone, and the page then holds them once. */
function explored(runs: Explorable[], first: number): Explored {
  const distinct: string[] = [];
  const worldIndex = new Map<Scenario, number>();
  for (const scenario of new Set(runs.map((run) => run.scenario))) {
    const text = JSON.stringify(worldOf(scenario));
    worldIndex.set(scenario, distinct.includes(text) ? distinct.indexOf(text) : distinct.push(text) - 1);
  }
  return {
    worlds: distinct.map((text) => JSON.parse(text)),
    runs: runs.map(({ scenario, sample }) => ({ ...sample, world: worldIndex.get(scenario) as number })),
    first,
  };
}

/** A day busier than three in four, which shows what the routes are like. */
function busyDay({ trips }: Sample): number {
  const stops = trips.map((day) => day.flat().length).filter((count) => count > 0);
  const usual = stops.sort((a, b) => a - b)[Math.floor(0.75 * stops.length)];
  return Math.max(1, 1 + trips.findIndex((day) => day.flat().length === usual));
}

/** The item of each of the worst served, if its stock was kept. */
function keptItems({ scenario: { items, sites, products }, sample, worstServed }: Explorable): (number | undefined)[] {
  return worstServed.map(
    ({ site, product }) =>
      sample.stock.find(({ item }) => sites[items[item].site].id === site && products[items[item].product] === product)
        ?.item,
  );
}

function worstServedTable(run: Explorable): Content {
  const { scenario, worstServed, replications } = run;
  if (worstServed.length === 0) return note("No site ran short.");
  const digits = Math.max(0, digitsFor(Math.max(...worstServed.map(({ short }) => short))) - 2);
  const rows = worstServed.map(({ site, name, product, fillRate, short, stockoutDays }) => [
    itemName(scenario, { id: site, name }, product),
    percent(fillRate, 2),
    percent(1 - fillRate, 2),
    fixed(short, digits),
    fixed(stockoutDays, replications > 1 ? 1 : 0),
  ]);
  const kept = keptItems(run);
  const cell = (text: string, row: number, column: number): Content => {
    if (column === 0 && kept[row] !== undefined) return html`<a href="#stock" data-item="${kept[row]}">${text}</a>`;
    const share = (1 - worstServed[row].fillRate) / (1 - worstServed[0].fillRate) || 0;
    return column === 2
      ? html`<span class="meter"><i style="width:${(100 * share).toFixed(1)}%"></i></span><span>${text}</span>`
      : text;
  };
  const over = `Units and days are totals over ${counted(scenario.days, "day")}`;
  return [
    tableMarkup(table(["site", "fill rate", "demand missed", "units short", "days short"], rows), { cell }),
    note(`${over}${replications > 1 ? ", averaged over replications; the charts show the first alone" : ""}.`),
  ];
}

function resilienceTables({ scenario: { days }, sample: { resilience } }: Explorable): Content {
  if (!resilience) return note("This run has no disruptions.");
  const incidents = incidentsTable(resilience, days);
  return [
    tableMarkup(worstWeeksTable(resilience, days)),
    incidents ? [tableMarkup(incidents), note(RECOVERY_NOTE)] : note("No disruption struck in this run."),
  ];
}

type Choice = [value: number | string, name: string];

function list(label: string, id: string, choices: Choice[], chosen?: number, isShown = choices.length > 1): Markup {
  const options = choices.map(
    ([value, name]) => html`<option value="${value}"${value === chosen && " selected"}>${name}</option>`,
  );
  return html`<label${!isShown && " hidden"}>${label} <select id="${id}" autocomplete="off">${options}</select></label>`;
}

function stockFigure(world: World, run: ShownRun, item: number, notes: Content): Markup {
  const names = run.stock.map((kept): Choice => [kept.item, world.items[kept.item].name]);
  const isEmpty = names.length === 0;
  return html`<figure id="stock"${isEmpty && " hidden"}><figcaption>A site's stock over time</figcaption>
    <p class="controls">${list("Site", "site", names, item, true)}</p>
    <p id="stock-summary" aria-live="polite">${!isEmpty && stockSummary(world, run, item)}</p>
    ${legend([
      [lineSwatch(PART_COLOURS.holding), "closing stock"],
      world.items.some(({ capacity }) => capacity !== null) && [lineSwatch(INK, "4 2"), "capacity"],
      [swatch(PART_COLOURS.stockout, "triangle", 4), "ran short"],
    ])}
    ${isEmpty ? html`<div class="chart"></div>` : across((width) => stockChart(world, run, item, periodsOf(run)[0], width))}${notes}</figure>`;
}

function mapFigure(world: World, run: ShownRun, notes: Content): Markup {
  const day = busyDay(run);
  const hasSuppliers = world.places.some(({ role }) => role === "supplier");
  return figure(
    "map",
    "Routes",
    html`<p class="controls"><label for="day">Day</label>
      <button type="button" data-step="-1" aria-label="The day before">‹</button>
      <input id="day" type="range" min="1" max="${run.trips.length}" value="${day}" autocomplete="off">
      <button type="button" data-step="1" aria-label="The day after">›</button></p>
      <p id="day-summary" aria-live="polite">${daySummary(world, run, day)}</p>`,
    legend([
      [swatch(INK, "square", 6), "depot"],
      hasSuppliers && [swatch(IDLE, "triangle", 5), "supplier"],
      [swatch(IDLE, "circle", 4), "not visited"],
      [lineSwatch(COLOURS[0]), hasSuppliers ? "a delivery trip" : "a trip"],
      hasSuppliers && [lineSwatch(COLOURS[1]), "a pickup trip"],
      [lineSwatch(COLOURS[0], "2 4"), "the way home"],
    ]),
    across((width) => mapChart(world, run, day, width)),
    notes,
  );
}

function mapNote({ scenario, sample }: Explorable, { layout }: World): Content {
  return note([
    layout === "matrix"
      ? "The scenario has no coordinates, so places are laid out to resemble its distances. Directions mean nothing."
      : `Legs are drawn straight${layout === "globe" ? ", and north is up" : ""}.`,
    vehicleTypes(scenario.fleet).some(({ end }) => end !== undefined) &&
      " Every trip is drawn back to its depot, though some types end their day elsewhere.",
    scenario.items.length > MOST_DRAWN &&
      ` Of over ${fixed(MOST_DRAWN, 0)} sites, or stops on one day, an even sample is drawn.`,
    scenario.shortage === "emergency" && " Emergency trips are not drawn.",
    sample.trips.length < sample.routing.length &&
      ` The map ends with day ${sample.trips.length}; routes.csv has every day.`,
  ]);
}

function stockNote({ scenario, sample }: Explorable): Content {
  const stocked = scenario.items.filter(({ ordering }) => !ordering).length;
  return note(
    sample.stock.length < stocked &&
      `The list holds ${fixed(sample.stock.length, 0)} of ${fixed(stocked, 0)}: the worst served, and a spread of the others. A run with --detail logs them all.`,
  );
}

/** Daily costs, the worst served, stock and routes, for the run that the reader chooses. */
export function explorerSection(runs: Explorable[], first: number): Markup {
  const data = explored(runs, first);
  const run = data.runs[first];
  const world = data.worlds[run.world];
  const forEach = (content: (run: Explorable, index: number) => Content): Content =>
    runs.map((each, k) => html`<div data-run="${k}"${k !== first && " hidden"}>${content(each, k)}</div>`);
  const item = run.stock.toSorted((a, b) => b.shortOn.length - a.shortOn.length)[0]?.item;
  const choices = runs.map(({ name }, k): Choice => [k, name]);
  const periods = periodsOf(run).map((period): Choice => [periodName(period), periodName(period)]);
  return section(
    "days",
    "Day by day",
    html`<p class="controls pinned">${list("Policy", "run", choices, first)}${list(
      "Days",
      "period",
      periods,
      undefined,
      data.runs.some((each) => periodsOf(each).length > 1),
    )}</p>`,
    forEach(({ name, replications, scenario, sample }) => {
      const days = sample.holding.length;
      const part = days < scenario.days && `, its first ${days} of ${counted(scenario.days, "day")}`;
      return html`<p>${replications > 1 ? "The first replication" : "The run"} of <b>${name}</b>${part}.</p>`;
    }),
    figure(
      "daily-costs",
      "Daily costs",
      legend([
        ...partKeys(costParts(data.runs)),
        run.holding.length > 7 && [lineSwatch(INK), "mean of 7 days"],
        data.runs.some(({ resilience }) => resilience?.incidents.length) && [swatch(DISRUPTED), "a disruption"],
      ]),
      across((width) => dailyCostChart(run, periodsOf(run)[0], width)),
    ),
    runs.some(({ sample }) => sample.resilience) &&
      figure("disruptions", "The worst weeks, and the time to recover", forEach(resilienceTables)),
    mapFigure(
      world,
      run,
      forEach((each, k) => mapNote(each, data.worlds[data.runs[k].world])),
    ),
    runs.some(({ sample }) => sample.vehiclesOut) &&
      figure(
        "types",
        "Vehicles out, by type",
        forEach(({ scenario, sample }) => useOfTypes(scenario, sample)),
      ),
    figure("worst-served", "The worst-served sites", forEach(worstServedTable)),
    stockFigure(world, run, item, forEach(stockNote)),
    jsonElement("explored", data),
  );
}
