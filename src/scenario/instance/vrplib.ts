import { parse } from "pathe";
import { vehicleTypes } from "../../model/fleet.ts";
import { makeDepot, makeProblem, makeStop, type Stop } from "../../routing/problem.ts";
import { familyOf } from "./families.ts";
import { type Source, words } from "./source.ts";
import type { Instance, InstanceOptions } from "./types.ts";
import { readGeometry } from "./vrplib-distances.ts";
import { readHeaderFleet, readListedFleet } from "./vrplib-fleet.ts";
import { type Nodes, placeNamed, readNodes, readTable } from "./vrplib-nodes.ts";
import { amountIn, keyword, type Parts, type SectionName, splitParts } from "./vrplib-parts.ts";

const ONE_VEHICLE = ["TSP", "ATSP", "TSPTW"];
const WITH_PICKUPS = ["VRPSPD", "VRPSPDTW", "VRPMPD", "VRPMPDTW"];
/** OVRP and VRPB add a rule of their own. The headers and sections describe the other types in full. */
const TYPES = [
  ...ONE_VEHICLE,
  ...["VRP", "CVRP", "ACVRP", "DCVRP", "ADCVRP", "SDVRP", "VRPTW", "CVRPTW"],
  ...["MDVRP", "MDCVRP", "MDVRPTW", "PCVRP", "PCVRPTW"],
  ...["HFVRP", "SDVRPTW", "MTVRPTWR", "VRPB", "OVRP"],
  ...WITH_PICKUPS,
];

type Quantity = "delivery" | "pickup" | "service" | "earliest" | "latest" | "prize" | "release";

/** The columns after the node. LKH-3 ignores the demand of PICKUP_AND_DELIVERY_SECTION. */
const COLUMNS: [SectionName, (Quantity | "demand")[]][] = [
  ["DEMAND_SECTION", ["delivery"]],
  ["LINEHAUL_SECTION", ["delivery"]],
  ["BACKHAUL_SECTION", ["pickup"]],
  ["SERVICE_TIME_SECTION", ["service"]],
  ["TIME_WINDOW_SECTION", ["earliest", "latest"]],
  ["PRIZE_SECTION", ["prize"]],
  ["RELEASE_TIME_SECTION", ["release"]],
  ["PICKUP_AND_DELIVERY_SECTION", ["demand", "earliest", "latest", "service", "pickup", "delivery"]],
];

/** TSPLIB (Reinelt, 1995), with the headers and sections that CVRPLIB, LKH-3 and PyVRP add. */
export function parseVrplib(source: Source, options: InstanceOptions): Instance {
  const parts = splitParts(source);
  const type = readType(parts);
  const nodes = readNodes(parts);
  const name = parts.headers.get("NAME")?.value || parse(source.path).name;
  const family = keyword(parts, "EDGE_WEIGHT_TYPE")?.value === "EUC_2D" ? familyOf(type, name) : undefined;
  const { distances, points, rounding } = readGeometry(parts, nodes, options.rounding ?? family?.rounding);
  if (family && !options.rounding) {
    const how = rounding === "none" ? "not rounded" : "cut to one decimal";
    parts.notes.push(
      `${source.path}: distances are ${how}, as is usual for the instances of ${family.name}. --rounding changes that.`,
    );
  }
  const homes = readDepotPlaces(parts, nodes, type);
  const sites = readSites(parts, nodes, homes);
  const stops = nodes.ids.map((id) => sites[nodes.placeOf.get(id) as number]).filter((s) => !homes.has(s.place));
  const depots = [...homes].map((place) => makeDepot(sites[place]));
  const shared = readHeaderFleet(parts, ONE_VEHICLE.includes(type) ? 1 : Infinity, stops);
  const { fleet, vehicles } = readListedFleet(parts, nodes, shared, depots, stops);
  if (type === "VRPB") fleet.backhauls = "after-delivery";
  if (type === "OVRP") for (const each of vehicleTypes(fleet)) each.end = "open";
  source.throwFaults();
  return {
    name,
    format: "vrplib",
    problem: makeProblem({ distances, depots, stops, fleet, split: type === "SDVRP" }),
    vehicles,
    costScale: family?.costScale,
    points,
    rounding,
    notes: parts.notes,
  };
}

function readType(parts: Parts): string {
  const { source, sections } = parts;
  const header = keyword(parts, "TYPE");
  const loads = COLUMNS.some(([name, columns]) => columns.includes("delivery") && sections.has(name));
  const type =
    header?.value ?? (loads || parts.headers.has("CAPACITY") || parts.headers.has("VEHICLES") ? "VRP" : "TSP");
  if (!TYPES.includes(type))
    source.fail(header?.line, `TYPE ${type} is not supported. These are: ${TYPES.join(", ")}.`);
  const paired = sections.get("PICKUP_AND_DELIVERY_SECTION");
  if (paired && !WITH_PICKUPS.includes(type)) {
    source.fault(paired.line, `PICKUP_AND_DELIVERY_SECTION is supported only with TYPE ${WITH_PICKUPS.join(", ")}.`);
  }
  if (!loads && !sections.has("BACKHAUL_SECTION") && parts.headers.has("CAPACITY")) {
    source.fault(source.lines.at(-1), "there is a CAPACITY but no DEMAND_SECTION. Is the file cut short?");
  }
  if (loads && !parts.headers.has("CAPACITY") && !sections.has("CAPACITY_SECTION") && !ONE_VEHICLE.includes(type)) {
    source.fault(undefined, "there are demands but no CAPACITY header. Give the capacity of a vehicle.");
  }
  return type;
}

/** The first node is the depot of a file that names none. */
function readDepotPlaces({ source, sections, ended }: Parts, nodes: Nodes, type: string): Set<number> {
  const section = sections.get("DEPOT_SECTION");
  if (!section) {
    if (ended || ONE_VEHICLE.includes(type)) return new Set([0]);
    return source.fail(source.lines.at(-1), "the file ends with neither a DEPOT_SECTION nor EOF. Is it cut short?");
  }
  const entries = section.rows.flatMap((line) => words(line.text).map((word) => ({ line, word })));
  if (Number(entries.at(-1)?.word) === -1) entries.pop();
  if (entries.length === 0) source.fault(section.line, "DEPOT_SECTION names no depot. List their nodes, then -1.");
  const places = entries.map(({ line, word }) => placeNamed(source, nodes, line, word));
  source.throwFaults();
  return new Set(places as number[]);
}

/** Every node as a stop, by place. */
function readSites(parts: Parts, nodes: Nodes, homes: Set<number>): Stop[] {
  const { source, sections } = parts;
  const service = amountIn(parts, "SERVICE_TIME");
  const sites = [...nodes.placeOf].map(([id, place]) => makeStop({ id: String(id), place, service }));
  const givenBy = new Map<string, SectionName>();
  for (const [name, columns] of COLUMNS) {
    const section = sections.get(name);
    if (!section) continue;
    const rival = columns.map((column) => givenBy.get(column)).find(Boolean);
    if (rival) source.fault(section.line, `${name} gives figures that ${rival} gives too. Keep one of them.`);
    for (const column of columns) givenBy.set(column, name);
    readTable(source, section, nodes, columns).forEach(({ line, values }, place) => {
      const site = sites[place];
      columns.forEach((column, k) => {
        // A prize of 0 marks a stop that must be served, as in PyVRP.
        if (column !== "demand") site[column] = column === "prize" ? values[k] || Infinity : values[k];
        if (homes.has(place) && values[k] > 0 && ["delivery", "pickup", "service"].includes(column)) {
          source.fault(
            line,
            `node ${site.id} is a depot, but its ${column} is ${values[k]}. Give 0, or another depot.`,
          );
        }
      });
      if (columns.includes("latest") && site.latest < site.earliest) {
        source.fault(line, `the time window of node ${site.id} ends before it begins. Give the earliest time first.`);
      }
    });
  }
  return sites;
}
