import { nearest } from "../../model/errors.ts";
import { type Line, quoted, type Source } from "./source.ts";

/** Headers that shape the problem. */
const HEADERS = [
  "TYPE",
  "DIMENSION",
  "CAPACITY",
  "VEHICLES",
  "DISTANCE",
  "SERVICE_TIME",
  "VEHICLES_MAX_DISTANCE",
  "VEHICLES_MAX_DURATION",
  "VEHICLES_FIXED_COST",
  "VEHICLES_UNIT_DISTANCE_COST",
  "EDGE_WEIGHT_TYPE",
  "EDGE_WEIGHT_FORMAT",
  "SCALE",
  "NAME",
] as const;

/** Sections with a row for each vehicle. */
export const BY_VEHICLE = [
  "CAPACITY_SECTION",
  "VEHICLES_DEPOT_SECTION",
  "VEHICLES_FIXED_COST_SECTION",
  "VEHICLES_UNIT_DISTANCE_COST_SECTION",
  "VEHICLES_MAX_DURATION_SECTION",
  "VEHICLES_MAX_DISTANCE_SECTION",
  "VEHICLES_RELOAD_DEPOT_SECTION",
  "VEHICLES_ALLOWED_CLIENTS_SECTION",
] as const;

const SECTIONS = [
  "NODE_COORD_SECTION",
  "DISPLAY_DATA_SECTION",
  "EDGE_WEIGHT_SECTION",
  "DEPOT_SECTION",
  "DEMAND_SECTION",
  "LINEHAUL_SECTION",
  "BACKHAUL_SECTION",
  "PICKUP_AND_DELIVERY_SECTION",
  "SERVICE_TIME_SECTION",
  "TIME_WINDOW_SECTION",
  "PRIZE_SECTION",
  "RELEASE_TIME_SECTION",
  ...BY_VEHICLE,
] as const;

const DESCRIPTIVE = ["COMMENT", "NODE_COORD_TYPE", "DISPLAY_DATA_TYPE"];

/** Headers of TSPLIB, LKH-3, PyVRP and the electric and orienteering sets that state a rule the model does not have. */
const UNSUPPORTED =
  /^(VEHICLES_|MTSP_|ENERGY_|RELEASE_|MAX_|(SALESMEN|EDGE_DATA_FORMAT|DEMAND_DIMENSION|RISK_THRESHOLD|GVRP_SETS|SETS|GROUPS|STATIONS|COST_LIMIT|TMAX|DRONES|SPEED|CAPACITY_VOL)$)/;

export type HeaderName = (typeof HEADERS)[number];
export type SectionName = (typeof SECTIONS)[number];

export interface Header {
  line: Line;
  value: string;
}

export interface Section {
  name: SectionName;
  line: Line;
  rows: Line[];
}

/** A VRPLIB file cut into its headers and sections, which may come in any order. */
export interface Parts {
  source: Source;
  headers: Map<HeaderName, Header>;
  /** In file order. */
  sections: Map<SectionName, Section>;
  /** Whether the file ends in EOF. */
  ended: boolean;
  notes: string[];
}

const SECTION_LINE = /^([a-z]\w*_SECTION)\b\s*:?\s*(.*)$/i;
const HEADER_LINE = /^([a-z][\w .-]*)[\t\u00a0]*[:=]\s*(.*)$/i;
const HEADER_WITHOUT_COLON = /^(\w+)\s+(.*)$/;

export function isVrplib({ lines }: Source): boolean {
  return lines.some(({ text }) => /^(DIMENSION\b|EDGE_WEIGHT_TYPE\b|NAME\s*:|[a-z]\w*_SECTION\b)/i.test(text));
}

export function splitParts(source: Source): Parts {
  const parts: Parts = { source, headers: new Map(), sections: new Map(), ended: false, notes: [] };
  let rows: Line[] | undefined;
  for (const line of source.lines) {
    if (parts.ended) {
      if (/^(DIMENSION\b|\w+_SECTION\b)/i.test(line.text)) source.fail(line, "data follows EOF. Move EOF to the end.");
    } else if (rows && !/^[a-z]/i.test(line.text)) rows.push(line);
    else if (/^EOF\.?$/i.test(line.text)) parts.ended = true;
    else if (SECTION_LINE.test(line.text)) rows = openSection(parts, line);
    else if (addHeader(parts, line)) rows = undefined;
    else if (rows) rows.push(line);
    else source.fault(line, `${quoted(line.text)} is neither a header (KEY : value) nor in a section.`);
  }
  return parts;
}

function among<Name extends string>(names: readonly Name[], name: string): name is Name {
  return names.includes(name as Name);
}

/** Returns the list that takes the section's rows. */
function openSection({ source, sections }: Parts, line: Line): Line[] {
  const [, word, rest] = line.text.match(SECTION_LINE) as RegExpMatchArray;
  const name = word.toUpperCase();
  const rows = rest === "" ? [] : [{ number: line.number, text: rest }];
  if (!among(SECTIONS, name)) {
    const stems = SECTIONS.map((known) => known.replace("_SECTION", ""));
    const meant = name.startsWith("VEHICLES_") ? undefined : nearest(name.replace("_SECTION", ""), stems);
    const remedy = meant ? `Did you mean ${meant}_SECTION?` : "Remove it to solve the problem without it.";
    source.fault(line, `${name} is not supported, and it would change the problem. ${remedy}`);
  } else if (sections.has(name)) {
    source.fault(line, `${name} is also on line ${sections.get(name)?.line.number}. Give it once.`);
  } else sections.set(name, { name, line, rows });
  return rows;
}

/** Returns whether the line is a header. */
function addHeader({ source, headers, notes }: Parts, line: Line): boolean {
  const bare = line.text.match(HEADER_WITHOUT_COLON);
  const known = bare && !/^[:=]/.test(bare[2]) && among([...HEADERS, ...DESCRIPTIVE], bare[1].toUpperCase());
  const match = known ? bare : line.text.match(HEADER_LINE);
  if (!match) return false;
  const name = match[1].trim().toUpperCase().replace(/[ -]+/g, "_");
  const value = match[2];
  if (among(HEADERS, name)) {
    const first = headers.get(name);
    if (first && first.value !== value)
      source.fault(line, `${name} is also on line ${first.line.number}. Give it once.`);
    headers.set(name, { line, value });
  } else if (UNSUPPORTED.test(name)) {
    source.fault(line, `${name} is not supported, and it would change the problem. Remove it to solve without it.`);
  } else if (!DESCRIPTIVE.includes(name)) {
    const meant = nearest(name, HEADERS);
    notes.push(source.at(line, `the unknown header ${name} is ignored.${meant ? ` Did you mean ${meant}?` : ""}`));
  }
  return true;
}

/** A header whose value is one word of the format's own, which a remark may follow: "TSP (M. Hofmeister)". */
export function keyword({ headers }: Parts, name: HeaderName): Header | undefined {
  const header = headers.get(name);
  return header && { line: header.line, value: header.value.split(/\s/)[0].toUpperCase() };
}

export function amountIn({ source, headers }: Parts, name: HeaderName): number | undefined {
  const header = headers.get(name);
  return header && source.amount(header.line, name, header.value);
}
