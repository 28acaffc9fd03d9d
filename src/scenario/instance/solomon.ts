import { parse } from "pathe";
import { euclideanDistances, type Point } from "../../model/distances.ts";
import { LIMITS } from "../../model/limits.ts";
import { makeProblem, makeStop, type Stop } from "../../routing/problem.ts";
import { type Line, quoted, type Source, words } from "./source.ts";
import type { Instance, InstanceOptions } from "./types.ts";

const COLUMNS = ["CUST NO.", "XCOORD.", "YCOORD.", "DEMAND", "READY TIME", "DUE DATE", "SERVICE TIME"];
const VEHICLE_HEADING = /^(vehicles?|number\s+capacity)\b/i;
const CUSTOMER_HEADING = /^cust(omers?|\.?\s*no)\b/i;
const MOST_HEADING_LINES = 12;

export function isSolomon({ lines }: Source): boolean {
  return lines
    .slice(0, MOST_HEADING_LINES)
    .some(({ text }) => VEHICLE_HEADING.test(text) || /^cust\.?\s*no/i.test(text));
}

/** Solomon's (1987) layout, which Gehring and Homberger's instances share. The first row is the depot. */
export function parseSolomon(source: Source, { rounding = "tenths" }: InstanceOptions): Instance {
  const { lines } = source;
  const vehicleAt = lines.findIndex(({ text }) => VEHICLE_HEADING.test(text));
  const customerAt = lines.findLastIndex(({ text }) => CUSTOMER_HEADING.test(text));
  if (vehicleAt < 0) source.fail(lines[0], "there is no VEHICLE table. Give NUMBER and CAPACITY above the customers.");
  if (customerAt < vehicleAt) source.fail(lines.at(-1), "the file ends with no CUSTOMER table. Is it cut short?");
  const fleet = readFleet(source, lines.slice(vehicleAt, customerAt));
  const rows = lines.slice(customerAt + 1).filter(({ text }) => !/^eof$/i.test(text));
  if (rows.length === 0) source.fail(lines[customerAt], "the CUSTOMER table has no rows. Is the file cut short?");
  if (rows.length > LIMITS.sites) source.fail(rows[LIMITS.sites], `there are over ${LIMITS.sites} rows. Give fewer.`);
  const nodes = readNodes(source, rows);
  source.throwFaults();
  const [depot, ...stops] = nodes.map(({ stop }) => stop);
  if (depot.delivery > 0 || depot.service > 0) {
    source.fail(rows[0], "the first row is the depot, but it has a demand or a service time. Put the depot first.");
  }
  const points = nodes.map(({ point }) => point);
  return {
    name: vehicleAt > 0 ? lines[0].text : parse(source.path).name,
    format: "solomon",
    problem: makeProblem({ distances: euclideanDistances(points, rounding), depots: [depot], stops, fleet }),
    points,
    rounding,
    notes: [],
  };
}

/** The two numbers stand under their headings or, in some copies, beside them. */
function readFleet(source: Source, lines: Line[]): { vehicles: number; capacity: number } {
  const found = lines.flatMap((line) =>
    words(line.text)
      .filter((word) => /\d/.test(word))
      .map((word) => ({ line, word })),
  );
  if (found.length !== 2) source.fail(lines[0], "the VEHICLE table needs two numbers: NUMBER and CAPACITY.");
  const [number, capacity] = found;
  return {
    vehicles: source.whole(number.line, "NUMBER", number.word, 1),
    capacity: source.amount(capacity.line, "CAPACITY", capacity.word),
  };
}

function readNodes(source: Source, rows: Line[]): { stop: Stop; point: Point }[] {
  const seen = new Map<number, Line>();
  return rows.flatMap((line, place) => {
    const cells = words(line.text);
    if (cells.length !== COLUMNS.length) {
      source.fault(line, `${quoted(line.text)} has ${cells.length} values. Give 7: ${COLUMNS.join(", ")}.`);
      return [];
    }
    const id = source.whole(line, COLUMNS[0], cells[0], 0);
    const [x, y] = [1, 2].map((column) => source.number(line, COLUMNS[column], cells[column]));
    const [delivery, earliest, latest, service] = [3, 4, 5, 6].map((k) => source.amount(line, COLUMNS[k], cells[k]));
    const first = seen.get(id);
    if (first && id >= 0) source.fault(line, `customer ${id} is also on line ${first.number}. Give each once.`);
    seen.set(id, line);
    if (latest < earliest) source.fault(line, `DUE DATE ${latest} is before READY TIME ${earliest}. Correct one.`);
    return { stop: makeStop({ id: String(id), place, delivery, earliest, latest, service }), point: { x, y } };
  });
}
