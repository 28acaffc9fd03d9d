// What the page and its server say to each other. Paths are relative to the served folder.

import type { Point } from "../model/distances.ts";
import type { TableFault } from "../scenario/table/faults.ts";
import type { TableSettings } from "../scenario/table/settings.ts";
import type { Progress } from "../study/executor.ts";
import type { Plan } from "../study/plan/format.ts";
import type { Sample } from "../study/sample.ts";

export const UPLOAD_ENDINGS = [".csv", ".tsv", ".txt", ".xlsx"];

/** The body of every refusal. A fault that is in no table has no `source`. */
export type Fault = Partial<TableFault> & { text: string };

export interface RunEntry {
  path: string;
  command: string;
  /** The scenario's name, and its file if the app made the run. */
  title: string;
  scenario?: string;
  time: number;
}

/** A table that was dropped in, and what has been settled about it. */
export interface Upload {
  path: string;
  tables: TableSettings;
}

export type TableKind = "sites" | "history" | "stock";

/** Choices that are in no scenario yet. The server keeps them, so that closing the page loses nothing. */
export interface Draft {
  sites?: Upload;
  history?: Upload;
  stock?: Upload;
  /** The latest sales, for a plan. */
  recent?: Upload;
  schedule?: Upload;
  name?: string;
  depot?: string;
  policies?: string[];
  varied?: { key: string; values: string };
  replications?: number;
  planPolicy?: string;
}

export interface Overview {
  folder: string;
  scenarios: string[];
  runs: RunEntry[];
  examples: { name: string; description: string }[];
  policies: { name: string; description: string }[];
  draft: Draft;
  mostBytes: number;
}

export interface Preview {
  header: string[];
  rows: { line: number; cells: string[] }[];
  /** What each header was taken for, and what it could be taken for. */
  meanings: Record<string, string>;
  offered: string[];
  faults: Fault[];
  summary: string;
  notes: string[];
}

export interface MapData {
  /** On the globe x is the longitude. A layout from a matrix only resembles the distances. */
  layout: "globe" | "plane" | "matrix";
  places: (Point & { name: string; isDepot: boolean })[];
}

/** A key of the scenario in the form. */
export interface Field {
  key: string;
  group: string;
  label: string;
  hint: string;
  value: string;
  choices?: string[];
  isAssumed: boolean;
}

export interface Made {
  command: string;
  notes: string[];
}

export interface Network {
  name: string;
  map: MapData;
  items: { name: string; place: number; mean: number }[];
  fields: Field[];
  /** Assumed, but not in the form. */
  alsoAssumed: string[];
  hasHistory: boolean;
  /** How the app made it, if it did, and the command that checks it. */
  made?: Made;
  command?: string;
  notes: string[];
}

export interface DemandView {
  summary: string;
  /** Where there is a history, its first date. */
  start?: string;
  sold: (number | null)[];
  fitted: number[];
}

export interface RunView {
  /** report.html, written afresh. The page shows its opening parts. */
  page: string;
  settings: Record<string, string>;
  results: string[];
  command?: string;
}

export interface Year extends Sample {
  map: MapData;
  items: { place: number; capacity: number | null }[];
  currency?: string;
}

export interface PlanView {
  plan: Plan;
  map: MapData;
  /** Each trip as its depot and its stops, by place. */
  trips: number[][];
  currency?: string;
  command?: string;
}

export type JobRequest = { scenario: string } & (
  | {
      kind: "compare" | "backtest";
      policies: string[];
      schedule?: string;
      varied?: Draft["varied"];
      replications?: number;
    }
  | { kind: "plan"; policy: string; stock: Upload; recent?: Upload; date?: string; schedule?: string }
);

export interface Job {
  id: number;
  kind: JobRequest["kind"];
  scenario: string;
  out: string;
  command: string;
  state: "waiting" | "running" | "done" | "failed" | "cancelled";
  progress?: Progress;
  seconds: number;
  /** For the stage in hand, once a part of it is done. */
  secondsLeft?: number;
  faults?: Fault[];
}

/** The name of a policy that stands for the user's own calendar. */
export const TODAY = "today's schedule";
