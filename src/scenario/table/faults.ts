import { InputError } from "../../model/errors.ts";
import { asFlags, type TableSettings } from "./settings.ts";

/** One reading of a table, and the settings that choose it. */
export interface TableChoice {
  label: string;
  settings: TableSettings;
}

/** Something wrong or unclear in a table, in parts, so that a program can show it at its cell. */
export interface TableFault {
  /** The file, and the sheet if there are several. */
  source: string;
  /** From 1, as an editor or a spreadsheet counts. */
  row?: number;
  /** The header, or the column's number from 1 if it has none. */
  column?: string | number;
  /** What is wrong, and the remedy. */
  text: string;
  /** The readings that remain, if the fault is a question. */
  choices?: TableChoice[];
  /** The reading that takes the figures as they stand, if it is a possible one. A scenario opens with it. */
  fallback?: TableChoice;
  /** The units whose sizes `TableSettings.units` has to give, if that is the question. */
  units?: string[];
}

export type Place = Pick<TableFault, "source" | "row" | "column">;

export function faultText({ source, row, column, text }: TableFault): string {
  const label = typeof column === "string" ? `"${column}"` : column;
  return `${[source, row && `row ${row}`, label && `column ${label}`].filter(Boolean).join(", ")}: ${text}`;
}

/** The refusal of a table. `details` holds its faults in parts. */
export class TableError extends InputError {
  readonly details: TableFault[];

  constructor(details: TableFault[], faults: string[] = details.map(faultText)) {
    super(faults);
    this.details = details;
  }
}

/** A doubt, with the flag that settles it each way. A label completes "If …". */
export function question(place: Place, doubt: string, choices: TableChoice[], fallback?: TableChoice): TableFault {
  const answers = choices.map(({ label, settings }) => `If ${label}, give ${asFlags(settings)}.`);
  const [key] = Object.keys(choices[0].settings);
  const text = `${doubt} ${answers.join(" ")} In a scenario, the key is tables.${key}.`;
  return { ...place, text, choices, ...(fallback && { fallback }) };
}

export function ask(place: Place, doubt: string, choices: TableChoice[], fallback?: TableChoice): never {
  throw new TableError([question(place, doubt, choices, fallback)]);
}

/** The choice of one meaning for a header. */
export function meaning(label: string, header: string | number, name: string): TableChoice {
  return { label, settings: { columns: { [header]: name } } };
}
