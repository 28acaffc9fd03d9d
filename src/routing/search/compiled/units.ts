import type { Feature } from "../../router.ts";
import { data } from "../data.ts";
import { distance } from "../distances.ts";
import { MOST } from "./module.ts";

const KNOWN: Feature[] = ["capacity", "fleet", "depots", "types", "windows", "shift", "prizes", "pickups", "backhauls"];
/** No leg or time is more in the kernel, whose sums must fit 32 bits. */
export const LARGEST = 2_000_000;
/** With fewer units to the way from a stop to its nearest few, rounding would mislead the search. */
const LEAST_LEG = 50;
const NEAREST_FEW = 5;

/** The kernel's whole units, as so many to one of the problem's. Where time counts, its distances are driving times. */
export interface Units {
  distance: number;
  /** 0 where time does not count. */
  time: number;
  cost: number;
}

/** Undefined if the problem in hand asks for more than the kernel knows. */
export function unitsOf(): Units | undefined {
  const { problem, subfleets, hasDuties, pace } = data;
  if (!isKnown()) return undefined;
  let longest = 0;
  let legs = 0;
  for (let stop = 0; stop < data.stops; stop++) {
    for (let depot = 0; depot < data.depots; depot++)
      longest = Math.max(longest, 2 * distance(data.stops + depot, stop));
    legs += distance(stop, data.neighbours[stop * data.width + Math.min(data.width, NEAREST_FEW) - 1]);
  }
  const finite = (time: number): number => (time < Infinity ? time : 0);
  let extent = hasDuties ? longest * pace : longest;
  if (hasDuties) {
    for (const { earliest, latest, service } of problem.stops)
      extent = Math.max(extent, earliest, finite(latest), service);
    for (const own of subfleets)
      extent = Math.max(extent, own.opens + own.loadingTime, finite(own.closes), finite(own.shift));
  }
  // A power of ten keeps decimals exact, so that a window which is just met in them is met here.
  const scale = 10 ** Math.floor(Math.log10(LARGEST / extent));
  const units = hasDuties ? scale * pace : scale;
  if (!((units * legs) / data.stops >= LEAST_LEG && units < Infinity)) return undefined;
  return { distance: units, time: hasDuties ? scale : 0, cost: units / data.rate };
}

function isKnown(): boolean {
  const { problem, subfleets } = data;
  if (!data.features.every((feature) => KNOWN.includes(feature)) || data.hasSplits || !data.symmetric) return false;
  if (subfleets.length > MOST.subfleets || data.depots > MOST.subfleets || data.width === 0) return false;
  const isOneWay = (): boolean => problem.stops.every(({ delivery, pickup }) => delivery === 0 || pickup === 0);
  if (data.features.includes("pickups") && !(data.hasBackhauls && isOneWay())) return false;
  if (data.hasBackhauls && problem.stops.some(({ delivery, pickup }) => delivery + pickup === 0)) return false;
  if (!data.hasDuties) return true;
  return !data.durations && subfleets.every(({ pace, opens }) => pace === data.pace && opens >= 0);
}
