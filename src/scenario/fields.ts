import { z } from "zod";
import { WEEKDAYS } from "../model/calendar.ts";
import { DISTRIBUTIONS } from "../model/demand.ts";
import { suggest } from "../model/errors.ts";
import { LIMITS } from "../model/limits.ts";

// The kinds of value in a scenario. Each one's error is the remedy that its fault ends with.

/** Costs and quantities stay far enough under the largest number that no sum of them overflows. */
const LARGEST = 1e15;

export function numberIn(least: number, most: number, remedy: string): z.ZodNumber {
  const error = `Give ${remedy}.`;
  return z.number({ error }).min(least, { error }).max(most, { error });
}

export function wholeIn(least: number, most: number): z.ZodNumber {
  const remedy = `a whole number from ${least} to ${most.toLocaleString("en-US")}`;
  return numberIn(least, most, remedy).multipleOf(1, { error: `Give ${remedy}.` });
}

export function oneOf<const Choices extends readonly string[]>(
  choices: Choices,
): z.ZodEnum<{ [Choice in Choices[number]]: Choice }> {
  return z.enum(choices, { error: ({ input }) => suggest(String(input), choices) });
}

export function listOf<Entry extends z.ZodType>(
  entry: Entry,
  least: number,
  most: number,
  what: string,
): z.ZodArray<Entry> {
  const error = `Give a list of ${what}.`;
  return z.array(entry, { error }).min(least, { error }).max(most, { error });
}

export function section<Shape extends z.ZodRawShape>(
  shape: Shape,
): z.ZodObject<{ [Key in keyof Shape]: z.ZodOptional<Shape[Key]> }, z.core.$strict> {
  const keys = Object.keys(shape);
  const error = (issue: { code: string }): string =>
    issue.code === "unrecognized_keys" ? keys.join() : `Give keys such as { ${keys[0]}: … }.`;
  return z.strictObject(shape, { error }).partial();
}

export const amount = numberIn(0, LARGEST, "a number, 0 or more");
export const positive = numberIn(1e-12, LARGEST, "a number above 0, or leave it out");
export const anyNumber = numberIn(-LARGEST, LARGEST, "a number");
export const hour = numberIn(0, 24, "an hour of the day, from 0 to 24");
export const fillRate = numberIn(0, 1, "a share such as 0.98, or a percentage such as 98%");
export const flag = z.boolean({ error: "Give true or false." });
export const text = z.string({ error: "Give text." }).min(1, { error: "Give text." });
export const label = z.union([text, z.number()], { error: "Give a name or a number." });
export const labels = listOf(label, 1, LIMITS.sites, "names");
export const distribution = oneOf(DISTRIBUTIONS);
export const weekdays = listOf(oneOf(WEEKDAYS), 1, 7, "weekdays, such as [mon, wed, fri]");

const SPELLINGS: Record<string, string> = {
  lognormal: "log-normal",
  negbin: "negative-binomial",
  negativebinomial: "negative-binomial",
  gaussian: "normal",
};

export function distributionName(given: string): string {
  const name = given.toLowerCase();
  return SPELLINGS[name.replace(/[^a-z]/g, "")] ?? name;
}

/** A bare figure from here to 100 is a percentage. One under it and over 1 could be anything, and is refused. */
const LEAST_PERCENTAGE = 50;

/** "98%" and 98 as 0.98. What is neither is kept. */
export function asShare(given: unknown): unknown {
  const signed =
    typeof given === "string" ? /^(\d+(?:[.,]\d+)?)\s*[%％]$/.exec(given)?.[1].replace(",", ".") : undefined;
  const figure = signed ?? (typeof given === "number" && given >= LEAST_PERCENTAGE ? given : Number.NaN);
  return Number(figure) <= 100 ? Number(`${figure}e-2`) : given;
}

/** The entries of a list written in one cell. */
export function words(cell: string): string[] {
  return cell.split(/[\s,;|]+/).filter(Boolean);
}

/** "Monday", "Mon" and "mon-fri" as entries of `WEEKDAYS`. What is none of these is kept, to be refused. */
export function weekdayNames(given: unknown[]): unknown[] {
  const FULL = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];
  const indexOf = (name: string): number =>
    FULL.findIndex((full) => name.length >= 2 && full.startsWith(name.toLowerCase()));
  const days = given.flatMap((entry) => {
    const ends = String(entry).split(/[-–]/).map(indexOf);
    if (ends.includes(-1) || ends.length > 2) return [entry];
    const count = ((ends[ends.length - 1] - ends[0] + 7) % 7) + 1;
    return Array.from({ length: count }, (_, k) => WEEKDAYS[(ends[0] + k) % 7]);
  });
  return [...new Set(days)];
}
