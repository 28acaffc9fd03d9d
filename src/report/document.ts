import type { Sheet } from "../model/table.ts";

/** A chart, as data. Pages draw it; Markdown and the terminal leave it out, so a table must hold the same figures. */
export interface Chart {
  kind: "chart";
  /** `bar` and `box` run over the categories in `x`; `box` summarises the points of each. */
  mark: "bar" | "line" | "dot" | "box";
  title: string;
  xLabel: string;
  yLabel: string;
  points: { x: string | number; y: number; series?: string; low?: number; high?: number }[];
}

export interface TextTable {
  kind: "table";
  columns: string[];
  /** Formatted already. A column of figures is aligned to the right. */
  rows: string[][];
}

/** All text is plain, except that `backticks` in paragraphs and lists mark code. */
export type Block =
  | { kind: "heading"; text: string }
  | { kind: "paragraph"; text: string }
  | { kind: "list"; items: string[] }
  | TextTable
  | Chart;

/** A report as plain data, for the terminal, Markdown and HTML alike. Its first block gives the answer. */
export interface Document {
  title: string;
  blocks: Block[];
}

/** What `reproduce` gives: the report on one paper, with its published figures beside ours. */
export interface Reproduction {
  document: Document;
  /** Written beside the report, by file name. */
  sheets: Record<string, Sheet>;
  /** The errors of the cells that failed; the document holds the rest. */
  failures: string[];
}

export function heading(text: string): Block {
  return { kind: "heading", text };
}

export function paragraph(text: string): Block {
  return { kind: "paragraph", text };
}

export function list(items: string[]): Block {
  return { kind: "list", items };
}

export function table(columns: string[], rows: string[][]): TextTable {
  return { kind: "table", columns, rows };
}

export function chart(given: Omit<Chart, "kind">): Chart {
  return { kind: "chart", ...given };
}

/** For each column, whether it holds figures. The first column names the rows. */
export function figureColumns({ columns, rows }: TextTable): boolean[] {
  const isFigure = (cell: string): boolean => /^([-+−]?\d[\d.,%±+\-−()\s]*|[-–]?|none)$/.test(cell);
  return columns.map((_, column) => column > 0 && rows.every((row) => isFigure(row[column])));
}
