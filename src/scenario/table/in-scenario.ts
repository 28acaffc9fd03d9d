// The tables that a scenario names. A stored scenario must keep opening with the same figures, so where `init` would ask,
// it takes the figures as they stand and says so in a note.
import type { InputFile } from "../files.ts";
import { faultText, TableError } from "./faults.ts";
import type { Columns } from "./headers.ts";
import { type History, readHistory } from "./history.ts";
import { type Records, readRecords } from "./records.ts";
import type { KnownSites } from "./sales-layout.ts";
import { overlaid, type ReadSettings, type TableSettings } from "./settings.ts";

/** Reads again under each question's fallback, until none is left. A question without one is thrown. */
async function withFallbacks<Read extends { notes: string[] }>(
  given: TableSettings | undefined,
  read: (settings: ReadSettings) => Promise<Read>,
): Promise<Read> {
  let settings: ReadSettings = { ...given, inScenario: true };
  const notes: string[] = [];
  for (;;) {
    try {
      const result = await read(settings);
      return { ...result, notes: [...notes, ...result.notes] };
    } catch (error) {
      if (!(error instanceof TableError) || error.details.length === 0) throw error;
      for (const fault of error.details) {
        const { fallback } = fault;
        if (!fallback) throw error;
        const note = `${faultText(fault)} Until that is set, the scenario is read as if ${fallback.label}.`;
        // A question that comes back was not settled by its fallback.
        if (notes.includes(note)) throw error;
        notes.push(note);
        settings = overlaid(settings, fallback.settings);
      }
    }
  }
}

/** Like `readHistory`, for `demand.history`. */
export function readScenarioHistory(
  file: InputFile,
  settings: TableSettings | undefined,
  known: KnownSites,
): Promise<History> {
  return withFallbacks(settings, (each) => readHistory(file, each, known));
}

/** Like `readRecords`, for a scenario's list of sites, depots or the like. */
export function readScenarioRecords(file: InputFile, columns: Columns, settings?: TableSettings): Promise<Records> {
  return withFallbacks(settings, (each) => readRecords(file, columns, each));
}
