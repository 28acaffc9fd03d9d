import { someOf } from "./cells.ts";
import { type Place, TableError } from "./faults.ts";
import type { TableSettings } from "./settings.ts";
import { type StatedUnit, type Unit, unitOrPack } from "./units.ts";

/**
 * What a column's numbers measure, which says how a stated unit is converted. A `rate` is a quantity a day and a
 * `deviation` its standard deviation; a `cost` is for a unit of stock; a `duration` is in hours.
 */
export type Measure = "quantity" | "rate" | "deviation" | "cost" | "daily cost" | "days" | "duration" | "position";

/** Words that leave a length of time as it is. */
const PLAIN_TIME = /^(calendar|avg|average|mean|typical|approx|est|estimated|max|fixed|decimal)$/;

export function isOfStock(measure: Measure | undefined): boolean {
  return measure === "quantity" || measure === "rate" || measure === "deviation";
}

/** The unit of stock that a column counts in, or that its cost is for. */
export function stockUnitOf({ of, per }: StatedUnit, measure: Measure | undefined): Unit | undefined {
  if (measure === "cost" || measure === "daily cost") return per;
  return isOfStock(measure) && of?.kind !== "time" ? of : undefined;
}

/** What brings a column to plain units, hours and days, apart from its unit of stock. Undefined if that is not certain. */
export function factorOf(stated: StatedUnit, measure: Measure | undefined): number | undefined {
  const { of, per, unknown, unknownRate } = stated;
  // Stock is not counted in cents, so its "ct" is a count.
  const scale = isOfStock(measure) && stated.scale === 0.01 ? 1 : stated.scale;
  const time = of?.kind === "time" ? of : undefined;
  if (measure === "position") return 1;
  if (measure === "duration" || measure === "days") {
    // Working days are no fixed number of days.
    if (unknown.some((word) => !PLAIN_TIME.test(word)) && (measure === "days" || !time)) return undefined;
    if (!of) return scale;
    const hours = of.name === "m" && measure === "duration" ? 1 / 60 : time?.size;
    return hours && (scale * hours) / (measure === "days" ? 24 : 1);
  }
  const days = ((stated.period ?? time)?.size ?? 24) / 24;
  if (measure === undefined) return scale === 1 && days === 1 ? 1 : undefined;
  if (measure === "cost") return days === 1 ? scale : undefined;
  if (measure === "quantity") return time || days !== 1 ? undefined : scale;
  // A rate an hour depends on the opening hours.
  if (days < 1 || (unknownRate && measure !== "daily cost") || (per && measure !== "daily cost")) return undefined;
  if (unknownRate && !stated.period) return undefined;
  // Days are independent in the model, so their variances add up.
  return scale / (measure === "deviation" ? Math.sqrt(days) : days);
}

function sizeIn(unit: Unit, other: Unit): number {
  if (unit.name === other.name) return 1;
  return unit.kind === other.kind ? unit.size / other.size : Number.NaN;
}

/** A unit's size in the scenario's unit of stock, if the settings tell it. */
export function givenSize(unit: Unit, { units = {} }: TableSettings): number | undefined {
  const given = Object.entries(units).map(([name, size]) => ({ other: unitOrPack(name), size }));
  const same = given.find(({ other }) => other.name === unit.name);
  return same?.size ?? given.map(({ other, size }) => size * sizeIn(unit, other)).find((size) => size > 0);
}

/**
 * The size of each unit in one unit of stock, and that unit's name. It is the one whose size is set to 1, else the
 * first whose size is not set. `written` is how the file spells each unit. Asks for the sizes that are not certain.
 */
export function inOneUnit(
  place: Place,
  written: string[],
  settings: TableSettings,
): { sizes: number[]; base: string | undefined } {
  const declared = Object.entries(settings.units ?? {}).find(([, size]) => size === 1)?.[0];
  const units = written.map(unitOrPack);
  const given = units.map((unit) => givenSize(unit, settings));
  const open = written.filter((_, i) => given[i] === undefined);
  const base = declared ?? open.find((name) => unitOrPack(name).name === "each") ?? open[0];
  const sizes = units.map((unit, i) => given[i] ?? sizeIn(unit, unitOrPack(base)));
  const unsized = [...new Set(written.filter((_, i) => Number.isNaN(sizes[i])))];
  if (unsized.length === 0) return { sizes, base: base && unitOrPack(base).name };
  const flags = unsized.map((name) => `--unit ${/\s/.test(name) ? `"${name}=N"` : `${name}=N`}`).join(" ");
  const text =
    `quantities are in ${someOf(unsized)}, and others in "${base}", which cannot be converted without their sizes. ` +
    `Give ${flags}, where one of it holds N "${base}". In a scenario, the key is tables.units.`;
  const isOneSize = units.every((unit, i) => !Number.isNaN(sizes[i]) || mayEqual(unit, unitOrPack(base)));
  const ones = Object.fromEntries([base, ...unsized].map((name) => [name, 1]));
  const fallback = { label: "they are all of one size", settings: { units: ones } };
  throw new TableError([{ ...place, text, units: unsized, ...(isOneSize && { fallback }) }]);
}

/** A litre may weigh a kilogram, and a case may be a box. But a gallon is no litre, a height no volume, and a case no piece. */
function mayEqual(first: Unit, second: Unit): boolean {
  const both = [first, second];
  if (both.some(({ kind }) => kind === "length")) return false;
  if (first.kind !== second.kind) return true;
  if (first.kind !== "pack")
    return both.every(({ name }) => /gal$/.test(name)) || both.every(({ name }) => /^t/.test(name));
  return (
    !both.some(({ name }) => name === "each") || !both.some(({ name }) => /^(case|crate|dozen|pallet)$/.test(name))
  );
}

/** Without the last digits' rounding error, so that 30 minutes are 0.5 hours. */
export function converted(value: number, factor: number): number {
  return factor === 1 ? value : Number((value * factor).toPrecision(14));
}

/** A factor for people to read: "× 24", "÷ 7". */
export function factorText(factor: number): string {
  return factor >= 1 ? `× ${Number(factor.toPrecision(6))}` : `÷ ${Number((1 / factor).toPrecision(6))}`;
}
