import * as Plot from "../plot.ts";
import type { Explored, Period } from "./data.ts";
import { dailyCostChart, daySummary, periodName, periodsOf, stockChart, stockSummary } from "./day-charts.ts";
import { NARROW, WIDE } from "./look.ts";
import { mapChart } from "./map-chart.ts";

function element<Kind extends HTMLElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

function redraw(id: string, draw: (width: number) => Plot.PlotOptions): void {
  const charts = Object.entries({ wide: WIDE, narrow: NARROW }).map(([kind, width]) => {
    const svg = Plot.plot({ ...draw(width), width });
    svg.querySelector("style")?.remove();
    svg.setAttribute("class", kind);
    return svg;
  });
  document.querySelector(`#${id} .chart`)?.replaceChildren(...charts);
}

/** Makes the choices of the day-by-day section work. The page comes with the first of them drawn. */
export function start(): void {
  const { worlds, runs, first }: Explored = JSON.parse(element("explored").textContent ?? "");
  const runList = element<HTMLSelectElement>("run");
  const siteList = element<HTMLSelectElement>("site");
  const periodList = element<HTMLSelectElement>("period");
  const slider = element<HTMLInputElement>("day");
  let run = runs[first];

  const period = (): Period => periodsOf(run)[periodList.selectedIndex];
  const showStock = (): void => {
    element("stock").hidden = run.stock.length === 0;
    if (run.stock.length === 0) return;
    const item = Number(siteList.value);
    redraw("stock", (width) => stockChart(worlds[run.world], run, item, period(), width));
    element("stock-summary").textContent = stockSummary(worlds[run.world], run, item);
  };
  const showPeriod = (): void => {
    redraw("daily-costs", (width) => dailyCostChart(run, period(), width));
    showStock();
  };
  const showDay = (): void => {
    const day = slider.valueAsNumber;
    redraw("map", (width) => mapChart(worlds[run.world], run, day, width));
    element("day-summary").textContent = daySummary(worlds[run.world], run, day);
  };
  const showRun = (index: number): void => {
    run = runs[index];
    const chosen = Number(siteList.value);
    const { items } = worlds[run.world];
    siteList.replaceChildren(
      ...run.stock.map(({ item }) => new Option(items[item].name, String(item), false, item === chosen)),
    );
    const during = periodList.value;
    periodList.replaceChildren(
      ...periodsOf(run)
        .map(periodName)
        .map((name) => new Option(name, name, false, name === during)),
    );
    slider.max = String(run.trips.length);
    for (const part of document.querySelectorAll<HTMLElement>("[data-run]"))
      part.hidden = part.dataset.run !== String(index);
    showPeriod();
    showDay();
  };

  runList.addEventListener("change", () => showRun(Number(runList.value)));
  periodList.addEventListener("change", showPeriod);
  siteList.addEventListener("change", showStock);
  slider.addEventListener("input", showDay);
  for (const button of document.querySelectorAll<HTMLElement>("[data-step]")) {
    button.addEventListener("click", () => {
      slider.stepUp(Number(button.dataset.step));
      showDay();
    });
  }
  for (const link of document.querySelectorAll<HTMLElement>("[data-item]")) {
    link.addEventListener("click", () => {
      siteList.value = link.dataset.item ?? "";
      showStock();
    });
  }
  document.body.classList.add("live");
}
