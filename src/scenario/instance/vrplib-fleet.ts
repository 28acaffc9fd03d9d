import { type Fleet, makeFleet, type VehicleType } from "../../model/fleet.ts";
import type { Depot, Stop } from "../../routing/problem.ts";
import { type Line, quoted, words } from "./source.ts";
import type { ListedVehicle } from "./types.ts";
import { type Nodes, placeNamed } from "./vrplib-nodes.ts";
import { amountIn, type HeaderName, type Parts, type SectionName } from "./vrplib-parts.ts";

/** The sections that give one figure for each vehicle. */
const FIGURES = [
  ["CAPACITY_SECTION", "capacity"],
  ["VEHICLES_FIXED_COST_SECTION", "fixedCost"],
  ["VEHICLES_UNIT_DISTANCE_COST_SECTION", "costPerDistance"],
  ["VEHICLES_MAX_DURATION_SECTION", "shift"],
  ["VEHICLES_MAX_DISTANCE_SECTION", "range"],
] as const;

/** What the sections say of one vehicle. */
interface Vehicle {
  own: Partial<VehicleType>;
  depot: number;
  /** The places that it may serve; all if undefined. */
  places?: number[];
}

/** The vehicles that the headers describe. */
export function readHeaderFleet(parts: Parts, usualCount: number, stops: Stop[]): Fleet {
  const header = parts.headers.get("VEHICLES");
  const limit = (name: HeaderName): number => amountIn(parts, name) || Infinity;
  // As in the instances of Christofides, Mingozzi and Toth, DISTANCE counts the service times too.
  const length = limit("DISTANCE");
  const timed = stops.some((stop) => stop.service > 0);
  return makeFleet({
    capacity: amountIn(parts, "CAPACITY"),
    vehicles: header ? parts.source.whole(header.line, "VEHICLES", header.value, 1) : usualCount,
    shift: Math.min(limit("VEHICLES_MAX_DURATION"), timed ? length : Infinity),
    range: Math.min(limit("VEHICLES_MAX_DISTANCE"), timed ? Infinity : length),
    fixedCost: amountIn(parts, "VEHICLES_FIXED_COST"),
    costPerDistance: amountIn(parts, "VEHICLES_UNIT_DISTANCE_COST"),
  });
}

/**
 * The fleet of a file that lists its vehicles one by one, as PyVRP's do. Like vehicles become a type, and the depots and
 * stops are told of their vehicles and types.
 */
export function readListedFleet(
  parts: Parts,
  nodes: Nodes,
  shared: Fleet,
  depots: Depot[],
  stops: Stop[],
): { fleet: Fleet; vehicles?: ListedVehicle[] } {
  const listed = readVehicles(parts, nodes, shared.vehicles, depots);
  if (listed.length === 0) return { fleet: shared };
  const based = parts.sections.has("VEHICLES_DEPOT_SECTION");
  if (based) for (const [k, depot] of depots.entries()) depot.vehicles = listed.filter((one) => one.depot === k).length;
  const kindOf = ({ own, places }: Vehicle): string => JSON.stringify([own, places]);
  if (listed.every((one) => kindOf(one) === kindOf(listed[0]) && !one.places)) {
    const fleet = { ...shared, ...listed[0].own, vehicles: based ? shared.vehicles : listed.length };
    return { fleet, vehicles: listed.map(({ depot }) => ({ depot })) };
  }
  const keys = listed.map((one) => kindOf(one) + one.depot);
  const distinct = [...new Set(keys)];
  const firsts = distinct.map((key) => listed[keys.indexOf(key)]);
  const types = firsts.map(({ own, depot }, k): VehicleType => {
    const vehicles = keys.filter((key) => key === distinct[k]).length;
    return { ...shared, ...own, name: String(k + 1), vehicles, ...(based && { depot }) };
  });
  const served = firsts.map(({ places }) => places && new Set(places));
  for (const stop of stops) {
    const allowed = [...types.keys()].filter((k) => served[k]?.has(stop.place) ?? true);
    if (allowed.length < types.length) stop.types = allowed;
    if (allowed.length > 0 || stop.prize < Infinity) continue;
    const { line } = parts.sections.get("VEHICLES_ALLOWED_CLIENTS_SECTION") ?? {};
    parts.source.fault(line, `no vehicle may serve node ${stop.id}. Add it to a vehicle's row.`);
  }
  const vehicles = listed.map(({ depot }, k) => ({ depot, type: distinct.indexOf(keys[k]) }));
  return { fleet: makeFleet({ types }), vehicles };
}

function readVehicles({ source, sections }: Parts, nodes: Nodes, count: number, depots: Depot[]): Vehicle[] {
  const vehicles: Vehicle[] = [];
  /** Reads each row of a section, whose first cell is the vehicle. `read` says whether the other cells fit. */
  const eachRow = (
    name: SectionName,
    shape: string,
    read: (vehicle: Vehicle, cells: string[], line: Line) => boolean,
  ): void => {
    const section = sections.get(name);
    if (!section) return;
    const expected = vehicles.length || (count < Infinity ? count : section.rows.length);
    if (section.rows.length === 0 || section.rows.length !== expected) {
      source.fail(section.line, `${name} has ${section.rows.length} rows. Give one for each of the VEHICLES.`);
    }
    const rows = section.rows.map((line) => ({ line, cells: words(line.text) }));
    rows.sort((a, b) => Number(a.cells[0]) - Number(b.cells[0]));
    rows.forEach(({ line, cells: [number, ...cells] }, k) => {
      vehicles[k] ??= { own: {}, depot: 0 };
      if (number === rows[k - 1]?.cells[0])
        source.fault(line, `vehicle ${number} is twice in ${name}. Give each once.`);
      if (!/^\d+$/.test(number) || !read(vehicles[k], cells, line))
        source.fault(line, `${quoted(line.text)} does not fit ${name}. Give: vehicle, ${shape}.`);
    });
  };
  const depotAt = (node: string): number => depots.findIndex(({ place }) => place === nodes.placeOf.get(Number(node)));
  eachRow("VEHICLES_DEPOT_SECTION", "a depot's node", (vehicle, cells) => {
    vehicle.depot = depotAt(cells[0]);
    return cells.length === 1 && vehicle.depot >= 0;
  });
  for (const [name, field] of FIGURES) {
    eachRow(name, "one figure", ({ own }, cells, line) => {
      if (cells.length === 1) own[field] = source.amount(line, "the figure", cells[0]);
      return cells.length === 1;
    });
  }
  eachRow("VEHICLES_RELOAD_DEPOT_SECTION", "its own depot's node, or nothing", (vehicle, cells) => {
    vehicle.own.multiTrip = cells.length > 0;
    return cells.every((node) => depotAt(node) === vehicle.depot);
  });
  eachRow("VEHICLES_ALLOWED_CLIENTS_SECTION", "the nodes that it may serve", (vehicle, cells, line) => {
    vehicle.places = cells.flatMap((node) => placeNamed(source, nodes, line, node) ?? []).sort((a, b) => a - b);
    return true;
  });
  source.throwFaults();
  return vehicles;
}
