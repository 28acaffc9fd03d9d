import { type Block, heading, paragraph, table } from "../../report/document.ts";
import type { Files } from "../../scenario/files.ts";
import { publishedRows } from "./files.ts";

/**
 * A report's section on the readings of the paper that were tried and not adopted. Its table is stored, as the script of
 * the paper's name in bench/readings measured it, so it does not follow the options of `reproduce`.
 */
export async function otherReadings(
  files: Files,
  paper: string,
  { method, findings }: Record<"method" | "findings", string>,
): Promise<Block[]> {
  const rows = await publishedRows<Record<string, string>>(files, paper, "readings.csv", false);
  return [
    heading("Other readings"),
    paragraph(`${method} The table is stored, as \`bench/readings/${paper}.ts\` measured it.`),
    table(Object.keys(rows[0]), rows.map(Object.values)),
    paragraph(findings),
  ];
}
