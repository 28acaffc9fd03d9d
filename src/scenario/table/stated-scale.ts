// A title or a note such as "All figures in thousands", which may or may not speak of the quantities.
import { type Cell, filled, type Row, shown } from "./cells.ts";
import { meaning, question, TableError } from "./faults.ts";
import { mappedMeaning } from "./headers.ts";
import type { Table } from "./table.ts";
import { readUnit, wordsOf } from "./units.ts";

/** The scale that a caption names. It is no part of a name, as in Thousand Oaks, or of a sum of money. */
function scaleIn(cell: Cell): number | undefined {
  const words = wordsOf(String(cell));
  const at = words.findIndex((word) => word !== "k" && !/^100?$/.test(word) && readUnit([word]).scale > 1);
  if (at < 0) return undefined;
  const { of, unknown } = readUnit(words.slice(at, at + (/^(of|de)$/.test(words[at + 1]) ? 3 : 2)));
  const isIntroduced = /^(in|en|em|w|v|в|x)$/.test(words[at - 1] ?? "");
  const standsAlone = !/^10+$/.test(words[at]) && unknown.length === 0;
  return of?.kind !== "money" && (isIntroduced || standsAlone) ? readUnit([words[at]]).scale : undefined;
}

/**
 * The scale that these rows around the table give its figures. It holds for a table that has only one kind of figure.
 * Where there is a column of the `quantity`, it may speak of another column, so the user is asked.
 */
export function scaleAround(table: Table, captions: Row[], quantity: number | undefined): number {
  const { source, header, settings, notes } = table;
  const caption = captions.flatMap(({ cells }) => filled(cells)).find(scaleIn);
  if (caption === undefined) return 1;
  const scale = scaleIn(caption) as number;
  if (quantity === undefined) {
    const taken = settings.inScenario
      ? "taken as they stand. If they are scaled, convert them"
      : `multiplied by ${scale}`;
    notes.push(`${source} says ${shown(caption)}, and its figures are ${taken}.`);
    return settings.inScenario ? 1 : scale;
  }
  const name = header.cells[quantity];
  if (/[([]/.test(mappedMeaning(name, settings) ?? "")) return 1;
  const plain = meaning("they are plain units", name, "quantity (units)");
  const choices = [meaning("that holds for them", name, `quantity (${scale})`), plain];
  const doubt = `the file says ${shown(caption)}, which may speak of these figures.`;
  throw new TableError([question({ source, column: String(name) }, doubt, choices, plain)]);
}
