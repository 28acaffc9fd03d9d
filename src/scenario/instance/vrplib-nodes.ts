import { LIMITS } from "../../model/limits.ts";
import { type Line, quoted, type Source, words } from "./source.ts";
import { BY_VEHICLE, type Parts, type Section, type SectionName } from "./vrplib-parts.ts";

const NOT_BY_NODE: SectionName[] = ["EDGE_WEIGHT_SECTION", "DEPOT_SECTION", ...BY_VEHICLE];

export interface Nodes {
  /** In file order. */
  ids: number[];
  /** Places follow the ids in rising order, as the rows of a matrix do. */
  placeOf: Map<number, number>;
}

export interface Row {
  line: Line;
  values: number[];
}

/** The nodes of the first section that has a row for each, or 1 to DIMENSION if there is no such section. */
export function readNodes(parts: Parts): Nodes {
  const { source } = parts;
  const tables = [...parts.sections.values()].filter(({ name }) => !NOT_BY_NODE.includes(name));
  const size = readDimension(parts, tables[0]);
  for (const { name, line, rows } of tables) {
    if (rows.length === size) continue;
    const remedy = rows.length < size ? "Is the file cut short?" : "Correct one of them.";
    source.fault(rows.at(-1) ?? line, `${name} ends after ${rows.length} rows, but DIMENSION is ${size}. ${remedy}`);
  }
  source.throwFaults();
  const ids = tables[0]
    ? tables[0].rows.map((row) => source.whole(row, "the node", words(row.text)[0], 0))
    : Array.from({ length: size }, (_, index) => index + 1);
  source.throwFaults();
  return { ids, placeOf: new Map(ids.toSorted((a, b) => a - b).map((id, place) => [id, place])) };
}

function readDimension({ source, headers }: Parts, table: Section | undefined): number {
  const header = headers.get("DIMENSION");
  if (!header && !table?.rows.length) source.fail(undefined, "DIMENSION is missing. Give the number of nodes.");
  const size = header ? source.whole(header.line, "DIMENSION", header.value, 1) : (table as Section).rows.length;
  if (size > LIMITS.sites) source.fault(header?.line, `DIMENSION is ${size}, over the limit of ${LIMITS.sites}.`);
  source.throwFaults();
  return size;
}

/** A section's rows by place. Each holds a node and one number for each field; only coordinates may be negative. */
export function readTable(source: Source, { name, rows }: Section, nodes: Nodes, fields: string[]): Row[] {
  const signed = name === "NODE_COORD_SECTION" || name === "DISPLAY_DATA_SECTION";
  const table: Row[] = new Array(nodes.ids.length);
  for (const line of rows) {
    const [node, ...cells] = words(line.text);
    if (cells.length !== fields.length) {
      source.fault(line, `${quoted(line.text)} does not fit ${name}. Give: node, ${fields.join(", ")}.`);
      continue;
    }
    const values = cells.map((cell, k) => source[signed ? "number" : "amount"](line, `the ${fields[k]}`, cell));
    const place = placeNamed(source, nodes, line, node);
    if (place === undefined) continue;
    if (table[place]) source.fault(line, `node ${node} is also on line ${table[place].line.number}. Give each once.`);
    table[place] = { line, values };
  }
  source.throwFaults();
  return table;
}

/** Undefined, with a fault, if there is no such node. */
export function placeNamed(source: Source, { placeOf }: Nodes, line: Line, word: string): number | undefined {
  const id = source.number(line, "the node", word);
  const place = placeOf.get(id);
  if (place === undefined && !Number.isNaN(id)) {
    source.fault(line, `there is no node ${word}. Use the same node numbers in every section.`);
  }
  return place;
}
