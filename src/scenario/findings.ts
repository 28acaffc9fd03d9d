import type { z } from "zod";
import { InputError, suggest } from "../model/errors.ts";
import { asShare, distributionName, weekdayNames, words } from "./fields.ts";
import type { Outline } from "./schema.ts";
import type { Path, Source } from "./source.ts";

type Content = Record<PropertyKey, unknown>;

/** A checked row, and where it stands. */
export interface Placed<Row> {
  row: Row;
  place: string;
  /** Whether a field was refused, in which case its absence is not a second fault. */
  faulty: boolean;
}

/** Gathers all that is wrong with a scenario, so that it is reported at once, and what is merely worth knowing. */
export class Findings {
  readonly faults: string[] = [];
  readonly notes: string[] = [];

  /** What `read` gives, or undefined with its faults kept. */
  async attempt<Value>(read: () => Promise<Value>): Promise<Value | undefined> {
    try {
      return await read();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      for (const fault of error.faults) this.faults.push(fault);
      return undefined;
    }
  }

  throwIfAny(): void {
    if (this.faults.length > 0) throw new InputError([...new Set(this.faults)]);
  }

  /** The content without whatever the schema refuses, each such value being a fault. */
  checked<Value>(schema: z.ZodType<Value>, given: unknown, placeOf: (path: Path) => string): Value {
    const content = tidied(given, "") as Content;
    const result = schema.safeParse(content);
    if (result.success) return result.data;
    const refused: Path[] = [];
    for (const issue of result.error.issues) {
      const unknown = issue.code === "unrecognized_keys";
      for (const path of unknown ? issue.keys.map((key) => [...issue.path, key]) : [issue.path]) {
        const name = path
          .map((step) => (typeof step === "number" ? `[${step + 1}]` : `.${String(step)}`))
          .join("")
          .slice(1);
        const fault = unknown
          ? `unknown key "${name}". ${suggest(String(path.at(-1)), issue.message.split(","))}`
          : `${name || "the entry"} is ${shown(valueAt(content, path))}. ${remedyFor(valueAt(content, path), issue)}`;
        this.faults.push(`${placeOf(path)}: ${fault}`);
        const firstIndex = path.findIndex((step) => typeof step === "number");
        refused.push(firstIndex < 0 ? path : path.slice(0, firstIndex));
      }
    }
    if (refused.some((path) => path.length === 0)) return schema.parse({});
    for (const path of refused) delete (valueAt(content, path.slice(0, -1)) as Content)[path[path.length - 1]];
    return schema.parse(content);
  }
}

function remedyFor(value: unknown, { code, message }: z.core.$ZodIssue): string {
  const isQuoted = typeof value === "string" && /^(-?[\d.]+|true|false)$/.test(value);
  const wantsNumber =
    code === "invalid_type" ? /number|true|hour|itude|factor|probab|share/.test(message) : message.includes("version");
  return isQuoted && wantsNumber ? "Write it without the quotes." : message;
}

function valueAt(content: unknown, path: Path): unknown {
  return path.reduce((value, step) => (value as Content | undefined)?.[step], content);
}

function shown(value: unknown): string {
  const written = typeof value === "number" ? String(value) : JSON.stringify(value);
  return written?.length > 60 ? `${written.slice(0, 57)}...` : written;
}

/** [[6, 9], [22, 5]], [6-9, 22-5] and a single [6, 9] as the text of a cell. */
function windowsText(list: unknown[]): string {
  const isPair = list.length === 2 && list.every((entry) => /^[\d:.]+$/.test(String(entry)));
  return (isPair ? [list] : list).map((entry) => [entry].flat().join("-")).join(" ");
}

/** Drops blank values, and brings the usual spellings of lists, names and hours to the schema's. */
function tidied(value: unknown, key: string): unknown {
  if (typeof value === "object" && value !== null && !Array.isArray(value)) {
    const given = Object.entries(value).filter(([, inner]) => inner !== null && inner !== undefined);
    return Object.fromEntries(given.map(([name, inner]) => [name, tidied(inner, name)]));
  }
  if (key === "vehicle_types" && !Array.isArray(value)) return String(value).split(/\s*[,;|]\s*/);
  if (key === "windows" && Array.isArray(value)) return windowsText(value);
  if (key === "delivery_days" || key === "working_days")
    return weekdayNames(Array.isArray(value) ? value : words(String(value)));
  if (key === "opening_hours" && Array.isArray(value)) return value.map((entry) => tidied(entry, "earliest"));
  if (key === "fill_rate" || key === "network_fill_rate") return asShare(value);
  if (typeof value !== "string") return value;
  if (key === "currency") return value.toUpperCase();
  if (key === "distribution") return distributionName(value);
  if (key === "distances") return /^(euclidean|haversine)$/i.test(value) ? value.toLowerCase() : value;
  // Names ignore case; the path of a file, which has a dot, does not.
  if (["kind", "shortage", "router", "rounding"].includes(key) && !value.includes(".")) return value.toLowerCase();
  if (key === "demand_values" || key === "season")
    return value.split(/[\s;|]+|,\s/).map((word) => (word === "" || Number.isNaN(Number(word)) ? word : Number(word)));
  const clock = /^(earliest|latest|start|end|release)$/.test(key) ? /^(\d\d?):([0-5]\d)$/.exec(value) : null;
  return clock ? Number(clock[1]) + Number(clock[2]) / 60 : value;
}

/** A scenario while it is read. */
export interface Reading {
  source: Source;
  outline: Outline;
  findings: Findings;
}
