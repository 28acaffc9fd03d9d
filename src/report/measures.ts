import type { Measures } from "../engine/ledger.ts";
import { digitsFor, fixed, percent } from "./format.ts";

export interface ShownMeasure {
  key: keyof Measures;
  name: string;
  /** For the head of a column. */
  short: string;
  format: (value: number) => string;
}

const amount = (value: number): string => fixed(value, Math.min(3, digitsFor(value)));
const count = (value: number): string => fixed(value, Number.isInteger(value) ? 0 : 1);
const mean = (value: number): string => fixed(value, 2);

export const FLEET_MEASURES: readonly ShownMeasure[] = [
  { key: "vehiclesMean", name: "vehicles a day, mean", short: "vehicles", format: mean },
  { key: "vehiclesP95", name: "vehicles a day, 95th percentile", short: "95th pct", format: count },
  { key: "vehiclesMost", name: "vehicles a day, most", short: "most", format: count },
  { key: "trips", name: "trips a day", short: "trips", format: mean },
  { key: "distance", name: "distance a day", short: "distance", format: amount },
  { key: "timeUtilisation", name: "time utilisation", short: "time used", format: percent },
  { key: "loadFactor", name: "load factor", short: "load factor", format: percent },
  { key: "waiting", name: "units left waiting a day", short: "waiting", format: amount },
];

/** Of what only some scenarios have: goods that spoil, lot sizes, depots' stock and disruptions. */
export const SUPPLY_MEASURES: readonly ShownMeasure[] = [
  { key: "wasted", name: "units thrown away a day", short: "thrown away", format: amount },
  { key: "wasteRate", name: "waste rate", short: "waste rate", format: (value) => percent(value, 2) },
  { key: "roundedOff", name: "units a day that made no whole lot", short: "rounded off", format: amount },
  { key: "depotStock", name: "depots' closing stock", short: "depot stock", format: amount },
  { key: "rationed", name: "units a day that no depot had", short: "rationed", format: amount },
  { key: "turnedAway", name: "supply turned away a day", short: "turned away", format: amount },
  {
    key: "worstWeekFillRate",
    name: "fill rate of the worst week",
    short: "worst week's fill",
    format: (value) => percent(value, 2),
  },
  { key: "recoveryDays", name: "days to recover, mean", short: "days to recover", format: (value) => fixed(value, 1) },
];

export const MEASURES: readonly ShownMeasure[] = [
  { key: "fillRate", name: "fill rate", short: "fill rate", format: (value) => percent(value, 2) },
  { key: "stockoutDays", name: "stockout days, over all sites", short: "stockout days", format: count },
  { key: "delivered", name: "units delivered a day", short: "delivered", format: amount },
  { key: "unitsPerDistance", name: "units per distance", short: "units per distance", format: amount },
  ...FLEET_MEASURES,
  ...SUPPLY_MEASURES,
];
