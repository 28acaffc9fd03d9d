import Papa from "papaparse";
import type { Files, InputFile } from "../scenario/files.ts";
import { readText } from "../scenario/table/text.ts";

/** A file in the `data` folder of a paper. */
export function publishedFile({ open, bundled }: Files, paper: string, name: string): InputFile {
  return open(bundled("src", "papers", paper, "data", name));
}

/** The rows of a CSV file in that folder. */
export async function publishedRows<Row>(files: Files, paper: string, name: string): Promise<Row[]> {
  const text = await readText(publishedFile(files, paper, name));
  return Papa.parse<Row>(text, { header: true, dynamicTyping: true, skipEmptyLines: true }).data;
}
