import { InputError } from "../model/errors.ts";
import type { TableSettings } from "../scenario/table/settings.ts";
import { type Flag, textFlag } from "./command.ts";

const GROUP = "Reading tables:";

/** A flag that may be repeated, each time with NAME=VALUE. A header may hold "=" too, so the last one parts them. */
function pairsFlag<Value>(
  name: string,
  describe: string,
  example: string,
  read: (text: string) => Value | undefined,
): Flag<Record<string, Value>> {
  const pair = (text: string): [string, Value] => {
    const [, key, given] = /^\s*(.*\S)\s*=\s*([^=]*\S)\s*$/s.exec(text) ?? [];
    const value = key === undefined ? undefined : read(given);
    if (value === undefined) throw new InputError(`--${name} is "${text}". Write it as ${example}.`);
    return [key, value];
  };
  return {
    type: "string",
    describe,
    requiresArg: true,
    coerce: (given) => Object.fromEntries([given].flat().map(pair)),
  };
}

function sizeOf(text: string): number | undefined {
  return Number(text) > 0 && Number(text) < Infinity ? Number(text) : undefined;
}

/** For `parser.options(tableFlags)` in every command that reads a user's table. */
export const tableFlags = {
  decimal: { ...textFlag("decimal", 'The decimal mark, "." or ",", where 1,234 is ambiguous'), group: GROUP },
  dates: { ...textFlag("dates", "The order of dates such as 03/04/2025: dmy, mdy or ymd"), group: GROUP },
  encoding: { ...textFlag("encoding", "The encoding of text that is not Unicode, such as windows-1250"), group: GROUP },
  delimiter: { ...textFlag("delimiter", 'The character between cells, or "tab"'), group: GROUP },
  sheet: { ...textFlag("sheet", "The sheet of an xlsx workbook"), group: GROUP },
  column: {
    ...pairsFlag(
      "column",
      'What a header means, as "Invoiced Quantity=quantity" or "Notes=ignore"; repeatable',
      '"Invoiced Quantity=quantity"',
      String,
    ),
    group: GROUP,
  },
  unit: {
    ...pairsFlag(
      "unit",
      "How many of the unit of stock another unit holds, as CS=24; repeatable",
      "CS=24, with a number above 0",
      sizeOf,
    ),
    group: GROUP,
  },
  blanks: { ...textFlag("blanks", "What a blank in a history means: zero or unknown"), group: GROUP },
  sales: {
    ...textFlag("sales", "What a figure in a history is: daily, since-last (visit) or cumulative"),
    group: GROUP,
  },
};

const CHOICES: Record<string, string[] | undefined> = {
  decimal: [".", ","],
  dates: ["dmy", "mdy", "ymd"],
  blanks: ["zero", "unknown"],
  sales: ["daily", "since-last", "cumulative"],
};
const KEYS: Record<string, string | undefined> = { column: "columns", unit: "units" };

/** The settings among a command's flags. Those not given are left out, so the result can be spread over others. */
export function tableSettings(flags: { [Name in keyof typeof tableFlags]?: unknown }): TableSettings {
  const names = Object.keys(tableFlags) as (keyof typeof tableFlags)[];
  const given = names.filter((name) => flags[name] !== undefined).map((name) => [name, flags[name]] as const);
  for (const [name, value] of given) {
    const choices = CHOICES[name];
    if (choices?.includes(String(value)) === false) {
      throw new InputError(`--${name} is "${value}". Give ${choices.map((choice) => `"${choice}"`).join(" or ")}.`);
    }
  }
  return Object.fromEntries(given.map(([name, value]) => [KEYS[name] ?? name, value]));
}
