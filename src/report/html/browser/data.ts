import type { Sample } from "../../../study/sample.ts";

export interface Place {
  name: string;
  role: "depot" | "site" | "supplier";
  x: number;
  y: number;
}

/** What the day-by-day charts need of a scenario. */
export interface World {
  layout: "plane" | "globe" | "matrix";
  places: Place[];
  /** The outlines of countries, on the globe. */
  land?: [x: number, y: number][][];
  /** A capacity without limit is null. */
  items: { name: string; capacity: number | null }[];
  /** The names of seven days, from day 1. */
  week: string[];
}

export interface ShownRun extends Sample {
  world: number;
}

/** The first and the last day shown. */
export type Period = [first: number, last: number];

export interface Explored {
  worlds: World[];
  runs: ShownRun[];
  /** The run that the page opens with. */
  first: number;
}
