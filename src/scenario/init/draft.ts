import type { DemandFit } from "../../demand/fit.ts";
import type { FittedKeys, KeptPattern } from "../dynamics/fitted.ts";
import type { FleetRows } from "../fleet/rows.ts";
import type { DepotRow, SiteRow } from "../schema.ts";
import type { TakenColumn } from "../table/headers.ts";
import type { TableSettings } from "../table/settings.ts";

/** The files that `initScenario` starts from, and how to read them. */
export interface InitOptions {
  /** The planner's list of sites. Without it, a small example is written. */
  sites?: string;
  /** Past sales, to which demand is fitted. */
  history?: string;
  /** A matrix, a list of pairs or a response of OSRM's table service, in place of distances from coordinates. */
  distances?: string;
  /** A table of vehicle types, with a row for each. The options for vehicles are then their defaults. */
  fleet?: string;
  /** A table of what one unit of each product takes up, in each dimension of the types' capacities. */
  products?: string;
  /** An id, or a position as "lat,lon" or "x,y". */
  depot?: string;
  vehicleCapacity?: number;
  vehicles?: number;
  costPerDistance?: number;
  /** For each vehicle used on a day. */
  fixedCost?: number;
  /** Distance an hour. */
  speed?: number;
  /** The hours a vehicle may work. With it, a vehicle may reload and go out again. */
  shift?: number;
  /** The hours between which sites sell. Vehicles start at the first. */
  openingHours?: number[];
  /** For the sites that give none. */
  holdingCost?: number;
  stockoutCost?: number;
  tables?: TableSettings;
  /** Whether the policy to edit is in Python. */
  python?: boolean;
  /** Whether to write into a folder that holds other work. */
  force?: boolean;
}

/** A value that the user did not give. */
export interface Assumption {
  /** Its key in scenario.yaml, or its column in sites.csv. */
  key: string;
  value: string;
  basis: string;
}

export interface ItemFit extends DemandFit {
  site: string;
  product?: string;
}

/** The share of days without demand that the distribution has been given beside its family's own. */
export function emptyShare({ zeroInflation, values }: DemandFit["demand"]): number {
  return zeroInflation?.probability ?? values.filter((value) => value === 0).length / Math.max(1, values.length);
}

/** A row of the list of sites, and where the user's file has it. */
export interface Listed {
  row: SiteRow;
  place: string;
}

/** A scenario in the making. */
export interface Draft {
  options: InitOptions;
  sites: Listed[];
  depots: DepotRow[];
  /** A sentence on the list's unused columns, one of which may be a column that seems to be missing. */
  unused: string[];
  columns: TakenColumn[];
  /** The unit of stock, if a file names it. */
  unit?: string;
  /** Whether the file of distances has travel times, and they are used. */
  hasDurations?: boolean;
  /** What the history showed beyond the rows, and the day after it. */
  fitted?: { start: string; demand: FittedKeys["demand"]; patterns: KeptPattern[] };
  fleet?: FleetRows;
  assumed: Assumption[];
  notes: string[];
}

/** To so many significant digits, for a file that people read. */
export function significant(value: number, digits: number): number {
  return Number(value.toPrecision(digits));
}

/** What `initScenario` wrote, fitted and assumed. */
export interface InitResult {
  folder: string;
  /** The names of the files written. */
  files: string[];
  /** Empty without a history. */
  fits: ItemFit[];
  /** What the history showed beyond weekdays and distributions. */
  patterns?: KeptPattern[];
  /** Which column of the user's files was taken for what. */
  columns: TakenColumn[];
  assumed: Assumption[];
  /** What was left out or repaired while reading. */
  notes: string[];
}
