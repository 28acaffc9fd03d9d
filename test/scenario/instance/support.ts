import { readFileSync } from "node:fs";
import { join } from "node:path";
import { between } from "../../../src/model/distances.ts";
import { InputError } from "../../../src/model/errors.ts";
import { parseInstance } from "../../../src/scenario/instance/read.ts";

export const fixture = (name) => join(import.meta.dirname, "fixtures", name);
export const VILLAGE = readFileSync(fixture("village.vrp"), "utf8");
export const MORNINGS = readFileSync(fixture("mornings.txt"), "utf8");

export const read = (text, options = {}) => parseInstance("case.vrp", text, options);

export function matrixOf({ distances }) {
  const places = [...Array(distances.size).keys()];
  return places.map((from) => places.map((to) => between(distances, from, to)));
}

/** The message with which the text is refused. */
export function refusalOf(text) {
  try {
    read(text);
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
  throw new Error("The text was accepted.");
}
