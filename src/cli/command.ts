import type { ArgumentsCamelCase, Argv, CommandModule } from "yargs";
import { InputError } from "../model/errors.ts";
import { printJsonText } from "./print.ts";

/** A command: the default export of `commands/<name>.ts`. Its handler imports what is heavy, so that start-up stays quick. */
export function defineCommand<Flags>(command: {
  command: string;
  describe: string;
  builder: (parser: Argv) => Argv<Flags>;
  handler: (flags: ArgumentsCamelCase<Flags>) => Promise<void>;
}): CommandModule<object, Flags> {
  return command;
}

export interface Flag<Value> {
  type: "string";
  describe: string;
  requiresArg: true;
  coerce: (given: string | string[]) => Value;
}

function singleFlag<Value>(name: string, describe: string, read: (text: string) => Value): Flag<Value> {
  const coerce = (given: string | string[]): Value => {
    if (Array.isArray(given)) throw new InputError(`--${name} is given ${given.length} times. Give it once.`);
    return read(given);
  };
  return { type: "string", describe, requiresArg: true, coerce };
}

export function textFlag(name: string, describe: string): Flag<string> {
  return singleFlag(name, describe, (text) => text);
}

export function wholeFlag(name: string, describe: string, least: number, most = Number.MAX_SAFE_INTEGER): Flag<number> {
  const range = most === Number.MAX_SAFE_INTEGER ? `${least} or more` : `from ${least} to ${most}`;
  return singleFlag(name, describe, (text) => {
    const value = text.trim() === "" ? Number.NaN : Number(text);
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    throw new InputError(`--${name} is "${text}". Give a whole number, ${range}.`);
  });
}

export function positiveFlag(name: string, describe: string): Flag<number> {
  return singleFlag(name, describe, (text) => {
    const value = Number(text);
    if (value > 0 && value < Infinity) return value;
    throw new InputError(`--${name} is "${text}". Give a number above 0.`);
  });
}

export const jsonFlag = { type: "boolean", describe: "Print one JSON document and nothing else" } as const;

export function printJson(value: unknown): void {
  printJsonText(JSON.stringify(value, undefined, 2));
}
