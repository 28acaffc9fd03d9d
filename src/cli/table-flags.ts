import { InputError } from "../model/errors.ts";
import type { TableSettings } from "../scenario/table/settings.ts";
import { textFlag } from "./command.ts";

const GROUP = "Reading tables:";

/** For `parser.options(tableFlags)` in every command that reads a user's table. */
export const tableFlags = {
  decimal: { ...textFlag("decimal", 'The decimal mark, "." or ",", where 1,234 is ambiguous'), group: GROUP },
  dates: { ...textFlag("dates", "The order of dates such as 03/04/2025: dmy, mdy or ymd"), group: GROUP },
  encoding: { ...textFlag("encoding", "The encoding of text that is not Unicode, such as windows-1250"), group: GROUP },
  delimiter: { ...textFlag("delimiter", 'The character between cells, or "tab"'), group: GROUP },
  sheet: { ...textFlag("sheet", "The sheet of an xlsx workbook"), group: GROUP },
};

const CHOICES: Record<string, string[] | undefined> = { decimal: [".", ","], dates: ["dmy", "mdy", "ymd"] };

/** The settings among a command's flags. Those not given are left out, so the result can be spread over others. */
export function tableSettings(flags: { [Name in keyof TableSettings]?: string }): TableSettings {
  const names = Object.keys(tableFlags) as (keyof TableSettings)[];
  const given = names.flatMap((name) => (flags[name] === undefined ? [] : [[name, flags[name]]]));
  for (const [name, value] of given) {
    const choices = CHOICES[name];
    if (choices?.includes(value) === false) {
      throw new InputError(`--${name} is "${value}". Give ${choices.map((choice) => `"${choice}"`).join(" or ")}.`);
    }
  }
  return Object.fromEntries(given);
}
