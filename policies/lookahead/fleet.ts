import {
  admits,
  type Fleet,
  type Item,
  meanDemand,
  oncePer,
  type Scenario,
  sum,
  truckload,
  unitsHeld,
  type VehicleType,
} from "../../src/plugin.ts";

/**
 * The fleet as the day's search sees it. That shares out room in units of stock, so a type that is limited by weight,
 * volume or compartments gets a limit in units too: what it holds of the usual mix of the goods that it may bring.
 */
export const plannedFleetOf = oncePer(({ fleet, items }: Scenario): Fleet => {
  const inUnits = (type: VehicleType, index?: number): VehicleType => {
    if (!type.capacities && !type.compartments) return type;
    const own = items.filter((item) => admits(item, index));
    const total = sum(own.map(meanDemand)) || 1;
    const size = type.capacities?.map(
      (_, k) => sum(own.map((item) => meanDemand(item) * (item.size?.[k] ?? 0))) / total,
    );
    return { ...type, capacity: unitsHeld(type, { size }) };
  };
  if (!fleet.types) return { ...fleet, ...inUnits(fleet) };
  const types = fleet.types.map(inUnits);
  return { ...fleet, types, capacity: Math.max(...types.map(({ capacity }) => capacity)) };
});

/** The most that one call brings to the item. */
export function callSize(scenario: Scenario, item: Item): number {
  return truckload(plannedFleetOf(scenario), item);
}

/** The fleet less the types that do not work on this weekday. */
export function atWork(fleet: Fleet, weekday: number): Fleet {
  const rests = (type: VehicleType): boolean => type.workingDays?.[weekday] === false;
  if (!fleet.types?.some(rests)) return fleet;
  return { ...fleet, types: fleet.types.map((type) => (rests(type) ? { ...type, vehicles: 0 } : type)) };
}
