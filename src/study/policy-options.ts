import type { AsyncPolicy, LabelledTable, OptionSpec, Options, OptionValue, RecordTable } from "../engine/policy.ts";
import { InputError, suggest } from "../model/errors.ts";
import type { Files, InputFile } from "../scenario/files.ts";
import { readLabelledRows } from "../scenario/table/matrix.ts";
import { readRecords } from "../scenario/table/records.ts";
import type { TableSettings } from "../scenario/table/settings.ts";

/** Options as a user gives them: text from a command line, or values from a program. */
export type GivenOptions = Record<string, OptionValue>;

/** "key=value,key=value". A comma that no key follows belongs to the value, as in a file's name. */
export function parseOptions(text: string, whole: string): GivenOptions {
  const options = new Map<string, string>();
  for (const pair of text === "" ? [] : text.split(/,(?=\s*[\w-]+\s*=)/)) {
    const [, key, value] = /^\s*([\w-]+)\s*=\s*(.*?)\s*$/.exec(pair) ?? [];
    if (!value) throw new InputError(`Policy "${whole}": "${pair}" is no option. Write name:key=value,key=value.`);
    if (options.has(key)) throw new InputError(`Policy "${whole}": the option ${key} is given twice. Give it once.`);
    options.set(key, value);
  }
  return Object.fromEntries(options);
}

function asItReads(value: OptionValue): OptionValue {
  if (value === "true" || value === "false") return value === "true";
  return typeof value === "string" && /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(value) ? Number(value) : value;
}

function numberRemedy({ least, most, whole }: OptionSpec & { type: "number" }): string {
  const limits = [least !== undefined && `at least ${least}`, most !== undefined && `at most ${most}`].filter(Boolean);
  return `Give a ${whole ? "whole " : ""}number${limits.length > 0 ? ` of ${limits.join(" and ")}` : ""}.`;
}

/** The remedy, if the value does not suit the option. */
function whyNot(spec: OptionSpec, value: OptionValue): string | undefined {
  if (spec.type === "boolean") return typeof value === "boolean" ? undefined : "Give true or false.";
  if (spec.type === "choice")
    return spec.choices.includes(String(value)) ? undefined : suggest(String(value), spec.choices);
  if (spec.type !== "number") return undefined;
  const inRange = typeof value === "number" && value >= (spec.least ?? -Infinity) && value <= (spec.most ?? Infinity);
  return inRange && (!spec.whole || Number.isInteger(value)) ? undefined : numberRemedy(spec);
}

async function readOption(
  file: InputFile,
  spec: OptionSpec,
  tables: TableSettings,
): Promise<LabelledTable | RecordTable> {
  if (spec.type !== "records") return readLabelledRows(file, tables);
  const { faults, ...table } = await readRecords(file, spec.columns, tables);
  if (faults.length > 0) throw new InputError(faults);
  return { source: file.path, columns: [], rows: [], ...table };
}

/** The options as the policy gets them: checked, with the defaults filled in and the tables read. */
export async function checkedOptions(
  files: Files,
  policy: AsyncPolicy,
  given: GivenOptions,
  tables: TableSettings,
): Promise<Options> {
  const specs = policy.options;
  const entries = Object.entries(given).filter(([, value]) => value !== undefined);
  if (!specs) return Object.fromEntries(entries.map(([key, value]) => [key, asItReads(value)]));
  const names = Object.keys(specs);
  const options: Options = Object.fromEntries(names.map((name) => [name, specs[name].default]));
  const faults: string[] = [];
  for (const [key, written] of entries) {
    if (!names.includes(key)) {
      faults.push(`there is no option "${key}". ${names.length > 0 ? suggest(key, names) : "It takes none."}`);
      continue;
    }
    const spec = specs[key];
    const keepsText = spec.type === "text" || spec.type === "choice";
    if (spec.type !== "table" && spec.type !== "records")
      options[key] = keepsText ? String(written) : asItReads(written);
    else if (typeof written === "object") options[key] = written;
    else options[key] = await readOption(files.open(String(written)), spec, tables);
    const remedy = whyNot(spec, options[key]);
    if (remedy) faults.push(`the option ${key} is "${written}". ${remedy}`);
  }
  if (faults.length > 0) throw new InputError(faults.map((fault) => `Policy "${policy.name}": ${fault}`));
  return options;
}
