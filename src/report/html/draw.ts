import { parseHTML } from "linkedom/worker";
import { COLOURS, NARROW, WIDE } from "./browser/look.ts";
import { type Content, html, Markup } from "./markup.ts";
import * as Plot from "./plot.ts";

export type Drawing = (width: number) => Plot.PlotOptions;

const { document } = parseHTML("<!doctype html><html><body></body></html>");
const PIXELS = ["d", "transform", "x", "y", "x1", "x2", "y1", "y2", "cx", "cy", "r", "width", "height"];

/** Plot numbers clip paths and markers through a whole process, so no chart uses them: a page would differ each time. */
function svgOf(options: Plot.PlotOptions, kind: string): Markup {
  const svg = Plot.plot({ ...options, document: document as unknown as Document });
  svg.querySelector("style")?.remove();
  svg.setAttribute("class", kind);
  for (const element of svg.querySelectorAll("*")) {
    for (const name of PIXELS) {
      const short = element.getAttribute(name)?.replace(/(\.\d\d)\d+(?![\de])/g, "$1");
      if (short) element.setAttribute(name, short);
    }
  }
  return new Markup(svg.outerHTML);
}

/** A chart across the page, and the same for a phone. */
export function across(draw: Drawing): Markup {
  const both = [svgOf({ ...draw(WIDE), width: WIDE }, "wide"), svgOf({ ...draw(NARROW), width: NARROW }, "narrow")];
  return html`<div class="chart">${both}</div>`;
}

/** A chart that takes half the page, or all of a phone. */
export function half(draw: Drawing): Markup {
  return html`<div class="chart">${svgOf({ ...draw(NARROW), width: NARROW }, "half")}</div>`;
}

export function figure(id: string, caption: Content, ...content: Content[]): Markup {
  return html`<figure id="${id}"><figcaption>${caption}</figcaption>${content}</figure>\n`;
}

export function pairs(figures: Content): Markup {
  return html`<div class="pairs">${figures}</div>`;
}

const SYMBOLS = ["circle", "square", "triangle", "diamond", "cross", "wye"] as const;

/** With seven colours and six symbols, 42 series all look different. */
export function lookOf(series: number): { colour: string; symbol: Plot.SymbolName } {
  return { colour: COLOURS[series % COLOURS.length], symbol: SYMBOLS[series % SYMBOLS.length] };
}

export function swatch(colour: string, symbol: Plot.SymbolName = "square", r = 7): Markup {
  const dot = Plot.dot([0], { frameAnchor: "middle", fill: colour, symbol, r });
  return svgOf({ width: 16, height: 16, margin: 0, marks: [dot] }, "swatch");
}

export function lineSwatch(colour: string, dashes?: string): Markup {
  const line = Plot.ruleY([0], { stroke: colour, strokeWidth: 2, strokeDasharray: dashes });
  return svgOf({ width: 16, height: 16, margin: 0, axis: null, marks: [line] }, "swatch");
}

export type Key = [swatch: Markup, meaning: string];

export function legend(keys: readonly (Key | false)[]): Markup {
  return html`<p class="legend">${keys.map((key) => key && html`<span>${key}</span>`)}</p>`;
}
