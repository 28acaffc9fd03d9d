// All that the commands print goes through here, since names from a user's file may hold a terminal's control codes.

import { UNPRINTABLE, visible } from "../report/text.ts";

export function print(text: string): void {
  process.stdout.write(visible(text));
}

export function printError(text: string): void {
  process.stderr.write(visible(text));
}

/** JSON can spell such codes harmlessly, and so keeps the name whole. */
export function printJsonText(json: string): void {
  const escaped = (code: string): string => `\\u${code.charCodeAt(0).toString(16).padStart(4, "0")}`;
  process.stdout.write(`${json.replace(UNPRINTABLE, escaped)}\n`);
}
