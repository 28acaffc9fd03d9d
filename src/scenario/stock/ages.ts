// The ages of perishable stock in a stock file: `age_2` is what was delivered two days ago.

import { brief, exceeds, sum } from "../../model/amounts.ts";
import type { Item } from "../../model/scenario.ts";
import type { StockRow } from "./row.ts";

function givenAges(row: StockRow | undefined): [age: number, units: number][] {
  return Object.entries(row ?? {}).flatMap(([field, units]): [number, number][] =>
    /^age_\d+$/.test(field) && units ? [[Number(field.slice("age_".length)), Number(units)]] : [],
  );
}

export function ageFault(row: StockRow, { shelfLife, capacity }: Item): string | undefined {
  const given = givenAges(row);
  if (given.length === 0) return undefined;
  if (!shelfLife) return `age_${given[0][0]} is given, but the site has no shelf_life. Leave it blank, or give one.`;
  const expired = given.find(([age]) => age >= shelfLife);
  if (expired)
    return `age_${expired[0]} is past the shelf_life of ${shelfLife} days. Leave those goods out of the stock.`;
  const [aged, stock] = [sum(given.map(([, units]) => units)), row.stock ?? (row.fill ?? 0) * capacity];
  return exceeds(aged, stock)
    ? `its ages add up to ${brief(aged)}, but its stock is ${brief(stock)}. Correct one.`
    : undefined;
}

/** The item's stock above dead stock, by age, and whether some of that had no age and was taken to be yesterday's. */
export function agesOf(row: StockRow | undefined, item: Item, stock: number): { ages: Float64Array; isGuess: boolean } {
  const ages = new Float64Array(item.shelfLife ?? 0);
  if (ages.length === 0) return { ages, isGuess: false };
  for (const [age, units] of givenAges(row)) ages[age] = units;
  let left = Math.max(0, stock - (item.deadStock ?? 0));
  const isGuess = exceeds(left, sum(ages), left);
  if (isGuess) ages[Math.min(1, ages.length - 1)] += left - sum(ages);
  // The oldest have been sold first, if the stock is an estimate or some of it is dead.
  ages.forEach((units, age) => {
    ages[age] = Math.min(units, left);
    left -= ages[age];
  });
  return { ages, isGuess };
}
