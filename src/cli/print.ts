// All that the commands print goes through here, since names from a user's file may hold a terminal's control codes.

import { visible } from "../report/text.ts";

export function print(text: string): void {
  process.stdout.write(visible(text));
}

export function printError(text: string): void {
  process.stderr.write(visible(text));
}
