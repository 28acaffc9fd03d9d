import { fixed } from "../../format.ts";
import type { ScaleOptions } from "../plot.ts";

/** A chart across the page is drawn at both widths, and the page shows the one that fits. In pixels. */
export const WIDE = 840;
export const NARROW = 390;
/** About the mean width of a character in a chart. */
export const CHARACTER = 7;

export const INK = "#1c2530";
export const MUTED = "#5a6572";
export const SEA = "#dcebf5";
export const LAND = "#fbfaf7";
export const DISRUPTED = "#f3d9d9";
export const COAST = "#9fb1bf";

/** They differ in lightness too, so they can be told apart on a grey printer. */
export const PART_COLOURS = { holding: "#3a6ea5", stockout: "#e8792b", routing: "#a6d3ee", waste: "#4a3b2a" };

/** Okabe and Ito's colours for colour-blind readers, less the yellow, which is lost on white. */
export const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#3a3a3a"];

export function tickText(value: number, _index = 0, ticks: readonly number[] = [value]): string {
  const notation = ticks.some((tick) => Math.abs(tick) >= 1e6) ? "compact" : "standard";
  return value.toLocaleString("en-US", { notation, maximumSignificantDigits: 7 });
}

/** Room at the left for the ticks of an axis over these values. */
export function marginFor(values: readonly number[]): number {
  const largest = values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return 22 + CHARACTER * Math.max(4, Math.min(7, fixed(largest, 0).length));
}

export function xAxis(label: string | null, width: number): ScaleOptions {
  const ticks = Math.round(width / 95);
  return { type: "linear", label, labelAnchor: "center", labelArrow: "none", tickFormat: tickText, tickSize: 4, ticks };
}

export function yAxis(label: string | null): ScaleOptions {
  return {
    type: "linear",
    label,
    labelArrow: "none",
    tickFormat: tickText,
    tickSize: 0,
    ticks: 5,
    grid: true,
    nice: true,
  };
}
