import type { Rounding } from "../../model/distances.ts";

/** How a published family of instances is priced. Its files say EUC_2D, which TSPLIB rounds to whole numbers. */
export interface Family {
  name: string;
  rounding: Rounding;
  /** What the costs in its solution files are multiplied by. */
  costScale: number;
}

/** Solomon's names, such as RC205, and those of Gehring and Homberger, such as R1_10_2. */
const SOLOMON_NAME = /^(C|R|RC)[12](\d\d|_\d+_\d+)$/i;

/** A TYPE that users' own files have too tells a family only together with the NAME. The figures are PyVRP's. */
const FAMILIES: (Family & { type: string; named?: RegExp })[] = [
  { type: "HFVRP", name: "Pessoa et al. (2018)", rounding: "none", costScale: 0.01 },
  { type: "SDVRPTW", name: "Cordeau and Laporte (2001)", rounding: "none", costScale: 1000 },
  { type: "MTVRPTWR", name: "Yang (2023)", rounding: "tenths", costScale: 10 },
  { type: "MDVRPTW", named: /^PR\d\d[AB]?$/i, name: "Vidal et al. (2013)", rounding: "none", costScale: 1000 },
  { type: "VRPTW", named: SOLOMON_NAME, name: "Solomon, and Gehring and Homberger", rounding: "tenths", costScale: 1 },
  { type: "PCVRPTW", named: SOLOMON_NAME, name: "PyVRP with prizes", rounding: "tenths", costScale: 10 },
];

export function familyOf(type: string, name: string): Family | undefined {
  return FAMILIES.find((family) => family.type === type && (family.named?.test(name) ?? true));
}
