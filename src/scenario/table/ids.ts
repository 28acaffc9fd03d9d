import { type Row, shown } from "./cells.ts";

function loosely(id: string): string {
  const plain = id.normalize("NFKC").toLowerCase().replace(/\s+/g, "");
  // A number that has been through a spreadsheet or a data frame: 104.0, 1.04e2.
  return /^\d+\.\d+(e\+?\d+)?$/.test(plain) ? String(Number(plain)) : plain.replace(/^0+(?=.)/, "");
}

/** For an id that `known` lacks, gives a sentence about one that differs only in zeros, case, width or spaces, or "". */
export function lookalikeHint(known: Iterable<string>): (id: string) => string {
  const byLooseForm = new Map([...known].map((id) => [loosely(id), id]));
  return (id) => {
    const match = byLooseForm.get(loosely(id));
    if (match === undefined) return "";
    const cause =
      /^0/.test(id) || /^0/.test(match) ? "a spreadsheet may have dropped leading zeros" : "ids match exactly";
    return ` There is ${shown(match)}, but ${cause}.`;
  };
}

const SAMPLE_ROWS = 2000;

/** The columns in which the most rows hold one of `known`. */
export function columnsHolding(rows: Row[], places: number[], known: ReadonlySet<string>): number[] {
  const sample = rows.slice(0, SAMPLE_ROWS);
  const counts = places.map((place) => {
    const hits = sample.map(({ cells }) => String(cells[place])).filter((cell) => known.has(cell));
    // Small quantities can pass for ids that are numbers, but not in nearly every row.
    const isWorded = hits.some((cell) => /^0|\D/.test(cell));
    return isWorded || hits.length >= 0.9 * sample.length ? hits.length : 0;
  });
  const most = counts.reduce((a, b) => Math.max(a, b), 0);
  return most === 0 ? [] : places.filter((_, i) => counts[i] === most);
}
