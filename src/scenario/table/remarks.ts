import { type Cell, filled, type Row, shown } from "./cells.ts";

const SAMPLE_ROWS = 200;

function isFigure(cell: Cell | undefined): boolean {
  return /^[^\p{L}]*\d[^\p{L}]*$/u.test(String(cell));
}

/** Whether the text reads as a sentence or a caption, and not as a name. */
function isProse(cell: Cell): boolean {
  const text = String(cell);
  return /^[*†]|[:：](\s|$)|：|。$/.test(text) || text.split(/\s+/).length >= (/[.!]$/.test(text) ? 3 : 6);
}

/** "S12" and "T7" have one shape. */
function shapeOf(cell: Cell): string {
  return String(cell)
    .replace(/\d+/g, "0")
    .replace(/\p{Lu}/gu, "A")
    .replace(/\p{Ll}+/gu, "a");
}

/**
 * Where the remarks under a table start; the number of rows if it has none. They are the last rows, lack the figures
 * that the others have, and either follow an empty row or read as prose.
 */
export function firstRemark(rows: Row[]): number {
  const gap = rows.findIndex((row, i) => i > 0 && row.line > rows[i - 1].line + 1);
  const sample = rows.slice(0, Math.min(SAMPLE_ROWS, gap > 1 ? gap : Infinity));
  const width = sample.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  const numeric = Array.from({ length: width }, (_, place) => place).filter((place) => {
    const cells = filled(sample.map((row) => row.cells[place] ?? ""));
    return cells.length > 0 && 2 * cells.filter(isFigure).length >= cells.length;
  });
  const label = ({ cells }: Row): Cell => filled(cells)[0];
  // The commas of a sentence spread it over the columns of figures.
  const isSpread = ({ cells }: Row): boolean => numeric.some((place) => /\p{L} \S/u.test(String(cells[place] ?? "")));
  const readsAsProse = (row: Row): boolean =>
    isProse(label(row)) || (isSpread(row) && isProse(row.cells.join(", ")) && /\s/.test(String(label(row))));
  const mayBeRemark = (row: Row): boolean => {
    const figures = numeric.filter((place) => isFigure(row.cells[place])).length;
    if (numeric.length === 0) return filled(row.cells).length === 1 && isProse(label(row));
    return figures === 0 || (readsAsProse(row) && (2 * figures < numeric.length || /[:：]$/.test(String(label(row)))));
  };
  let first = rows.length;
  while (first > 1 && mayBeRemark(rows[first - 1])) first--;
  const shapes = new Set(rows.slice(0, Math.min(first, SAMPLE_ROWS)).map((row) => shapeOf(label(row))));
  // A site whose cells are all blank is no remark, so the first of them has to stand out.
  const standsOut = (i: number): boolean =>
    readsAsProse(rows[i]) || (rows[i].line > rows[i - 1].line + 1 && !shapes.has(shapeOf(label(rows[i]))));
  while (first < rows.length && !standsOut(first)) first++;
  return first;
}

export function remarksNote(source: string, remarks: Row[]): string {
  const [{ line, cells }] = remarks;
  const rows =
    remarks.length === 1 ? `row ${line} is a remark` : `${remarks.length} rows, from row ${line}, are remarks`;
  return `${source}: ${rows}, and left out: ${shown(filled(cells)[0])}.`;
}
