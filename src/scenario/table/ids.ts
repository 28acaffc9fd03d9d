import { shown } from "./cells.ts";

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
