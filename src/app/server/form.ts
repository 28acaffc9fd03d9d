// The keys of a scenario that the page's form shows, and how an edit reaches the file.

import { existsSync, rmSync } from "node:fs";
import { basename, dirname, extname, join } from "node:path";
import { isMap, isScalar, parseDocument } from "yaml";
import { InputError } from "../../model/errors.ts";
import { SHORTAGE_RULES } from "../../model/scenario.ts";
import { refuseOutside } from "../../node/confinement.ts";
import { disk } from "../../node/files.ts";
import { writeAtomically } from "../../node/folder.ts";
import { withoutMark } from "../../scenario/assumed.ts";
import { asShare } from "../../scenario/fields.ts";
import { readScenario } from "../../scenario/read.ts";
import { readText } from "../../scenario/table/text.ts";
import type { Field } from "../messages.ts";

type Spec = [key: string, group: string, label: string, hint: string];

const FIELDS: Spec[] = [
  ["currency", "Costs", "Currency", "A code, such as EUR"],
  ["site_defaults.holding_cost", "Costs", "Holding a unit overnight", "Interest, space and spoilage"],
  ["site_defaults.stockout_cost", "Costs", "A unit that runs short", "The lost margin, and goodwill"],
  ["shortage", "Costs", "Unmet demand", "Is lost, waits, or brings a rush trip"],
  ["fleet.cost_per_distance", "Costs", "Driving a km", "Or a unit of your distances; 1 if blank"],
  ["fleet.fixed_cost", "Costs", "A vehicle for a day", "If it goes out at all"],
  [
    "site_defaults.fill_rate",
    "Service targets",
    "Fill rate at each site",
    "Such as 95%; a shortage then needs no cost",
  ],
  ["network_fill_rate", "Service targets", "Fill rate over all sites", "The share of demand met from stock"],
  ["fleet.capacity", "Fleet", "Load of a vehicle", "In the unit of your sales"],
  ["fleet.vehicles", "Fleet", "Vehicles", "Blank for as many as needed"],
  ["fleet.speed", "Fleet", "Speed", "km an hour; blank if time is no limit"],
  ["fleet.start", "Fleet", "Vehicles start at", "An hour, such as 6"],
  ["fleet.shift", "Fleet", "Shift", "Hours a vehicle may work"],
  ["lead_time", "Fleet", "Lead time", "Days from decision to delivery"],
  ["detour", "Fleet", "Detour", "Road over straight distance"],
];
const TYPE_FIELDS = [
  ["vehicles", "Vehicles", "Blank if hired as needed"],
  ["fixed_cost", "Cost for a day", "Blank for the fleet's"],
];

function stepsOf(key: string): (string | number)[] {
  return key.split(".").map((step) => (/^\d+$/.test(step) ? Number(step) : step));
}

/** `assumed` are the keys that `readScenario` gives. Those of them that have a field are taken out of it. */
export async function fieldsOf(file: string, assumed: Set<string>): Promise<Field[]> {
  const text = await readText(disk.open(file));
  const content = parseDocument(text, { merge: true }).toJS({ maxAliasCount: 10_000 });
  const types: { name?: unknown }[] = Array.isArray(content.fleet?.types) ? content.fleet.types : [];
  const ofTypes = types.flatMap(({ name }, k) =>
    TYPE_FIELDS.map(
      ([key, label, hint]): Spec => [`fleet.types.${k}.${key}`, `Vehicle type ${name ?? k + 1}`, label, hint],
    ),
  );
  return [...FIELDS, ...ofTypes].flatMap(([key, group, label, hint]) => {
    const value = stepsOf(key).reduce((inner, step) => inner?.[step], content) ?? "";
    const isAssumed = assumed.delete(key.replace("site_defaults.", "sites."));
    // A capacity in several dimensions is for the file.
    return typeof value === "object"
      ? []
      : {
          key,
          group,
          label,
          hint,
          value: String(value),
          isAssumed,
          choices: key === "shortage" ? [...SHORTAGE_RULES] : undefined,
        };
  });
}

function parsed(key: string, typed: string): string | number | undefined {
  const text = String(typed).trim();
  if (text === "" || key === "currency" || key === "shortage") return text || undefined;
  if (/^\d*\.?\d+(e-?\d+)?$/i.test(text)) return Number(text);
  if (key.endsWith("fill_rate") && text.endsWith("%")) return asShare(text) as string | number;
  const label = FIELDS.find(([own]) => own === key)?.[2] ?? key;
  throw new InputError(`${label} is "${text}". Give a number with a point and no thousands mark, such as 1200.5.`);
}

/** A value that is there is replaced where it stands, so that the file keeps its comments and its layout. */
function edited(text: string, key: string, value: string | number | undefined): string {
  const document = parseDocument(text, { merge: true });
  const node = document.getIn(stepsOf(key), true);
  const written = typeof value === "string" && !/^[A-Za-z]+$/.test(value) ? JSON.stringify(value) : String(value);
  if (isScalar(node) && node.range && node.value !== null && value !== undefined) {
    const [start, end] = node.range;
    const [, rest, after] = /^([^\r\n]*)(.*)$/s.exec(text.slice(end)) as RegExpExecArray;
    return `${text.slice(0, start)}${written}${withoutMark(rest)}${after}`;
  }
  if (value === undefined && node === undefined) return text;
  // A value that is removed leaves its key, blank, for its comment to stay with.
  if (value === undefined && isScalar(node) && node.range)
    return `${text.slice(0, node.range[0])}null${text.slice(node.range[1]).replace(/^.*/, withoutMark)}`;
  const steps = stepsOf(key);
  const section = steps.length > 1 ? document.getIn(steps.slice(0, -1), true) : undefined;
  const holder = steps.length > 1 ? section : document.contents;
  const firstKey = isMap(holder) && !holder.flow && node === undefined ? holder.items[0]?.key : undefined;
  const start = isScalar(firstKey) ? (firstKey.range?.[0] ?? 0) : -1;
  const indent = text.slice(text.lastIndexOf("\n", start - 1) + 1, start);
  // A new key goes on a line of its own: the last at the top level, and the first in a section.
  if (start >= 0 && /^ *$/.test(indent)) {
    const added = `${steps.at(-1)}: ${written}${text.includes("\r\n") ? "\r\n" : "\n"}`;
    return steps.length > 1
      ? `${text.slice(0, start)}${added}${indent}${text.slice(start)}`
      : `${text.replace(/(?<!\n)$/, "\n")}${added}`;
  }
  if (isScalar(section))
    document.setIn(
      steps.slice(0, -1),
      Object.assign(document.createNode({}), {
        commentBefore: [section.commentBefore, section.comment].filter(Boolean).join("\n"),
      }),
    );
  document.setIn(steps, value);
  return document.toString({ lineWidth: 0 });
}

async function editedFile(file: string, values: Record<string, string>): Promise<string> {
  refuseOutside(file);
  const text = Object.entries(values).reduce(
    (soFar, [key, typed]) => edited(soFar, key, parsed(key, typed)),
    await readText(disk.open(file)),
  );
  return extname(file) === ".json" ? `${JSON.stringify(parseDocument(text).toJS(), undefined, 2)}\n` : text;
}

/** Writes the values if the scenario is sound with them. A value that is given is no longer assumed, changed or not. */
export async function editScenario({ file, values }: { file: string; values: Record<string, string> }): Promise<void> {
  const known = (await fieldsOf(file, new Set())).map(({ key }) => key);
  const unknown = Object.keys(values ?? {}).find((key) => !known.includes(key));
  if (unknown) throw new InputError(`The form has no field ${unknown}. Edit the file for that.`);
  const text = await editedFile(file, values ?? {});
  const trial = join(dirname(file), `.${crypto.randomUUID()}${extname(file)}`);
  try {
    writeAtomically(trial, text);
    await readScenario(disk, trial);
  } catch (error) {
    throw error instanceof InputError
      ? new InputError(error.faults.map((fault) => fault.replaceAll(basename(trial), basename(file))))
      : error;
  } finally {
    rmSync(trial, { force: true });
  }
  // What init wrote beside the scenario has to change alike.
  const replay = join(dirname(file), "replay.yaml");
  if (basename(file) === "scenario.yaml" && existsSync(replay))
    writeAtomically(replay, await editedFile(replay, values ?? {}));
  writeAtomically(file, text);
}

/** Takes the marks off what was assumed and has no field, such as the depot. */
export async function confirmOthers({ file }: { file: string }): Promise<void> {
  const replay = join(dirname(file), "replay.yaml");
  for (const path of basename(file) === "scenario.yaml" && existsSync(replay) ? [file, replay] : [file]) {
    const text = await readText(disk.open(path));
    const unmarked = text
      .replace(/^# ASSUMED in sites\.csv: /gm, "# In sites.csv, ")
      .replace(/^depots?: .*/gm, withoutMark);
    if (unmarked !== text) writeAtomically(path, unmarked);
  }
}
