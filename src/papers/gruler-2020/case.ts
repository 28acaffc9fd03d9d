import type { Files } from "../../scenario/files.ts";
import { publishedRows } from "../common/files.ts";

/** A cell of Tables 4 to 6 of Gruler et al. (2020), with its totals over the horizon as printed. */
export interface PublishedCell {
  instance: string;
  variance: number;
  periods: number;
  singlePeriod: number;
  uniform: number;
  simvns: number;
}

export const WHERE_PUBLISHED =
  "The instances are from sets A and B of Augerat et al. (1995), published at CVRPLIB " +
  "(https://galgos.inf.puc-rio.br/cvrplib). Download both sets into one folder, and give it as --instances DIR.";

export function publishedCells(files: Files): Promise<PublishedCell[]> {
  return publishedRows(files, "gruler-2020", "published.csv");
}
