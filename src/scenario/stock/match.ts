import { nearest } from "../../model/errors.ts";
import type { Scenario } from "../../model/scenario.ts";
import type { Findings } from "../findings.ts";
import { someOf } from "../table/cells.ts";
import { lookalikeHint } from "../table/index.ts";
import { ageFault } from "./ages.ts";
import { rowFault, type StockRow, YES } from "./row.ts";

export interface Entry {
  row: StockRow;
  place: string;
}

/** Gives the indexes of the items that a row may mean. Rows that use no site's id go by the sites' names. */
function itemFinder({ items, sites, products }: Scenario, entries: Entry[]): (row: StockRow) => number[] {
  const given = new Set(entries.map(({ row }) => String(row.site)));
  const byName = !items.some(({ id, site }) => given.has(id) || given.has(sites[site].id));
  const known = new Map<string, number[]>();
  items.forEach(({ id, site }, i) => {
    for (const key of new Set(byName ? [sites[site].name] : [sites[site].id, id])) {
      known.set(key, [...(known.get(key) ?? []), i]);
    }
  });
  return ({ site, product }) =>
    (known.get(String(site)) ?? []).filter(
      (i) => !product || [String(product), ""].includes(products[items[i].product]),
    );
}

/** The rows that mean no item, and the stocked items without a row. */
function reportUnmatched(
  { items, sites, depots }: Scenario,
  source: string,
  strays: Entry[],
  matched: Map<number, Entry>,
  { faults, notes }: Findings,
): void {
  const label = ({ row }: Entry): string => (row.product ? `${row.site}/${row.product}` : String(row.site));
  const unknown = strays.filter(({ row }) => !depots.some(({ id }) => id === String(row.site)));
  // An ordering site needs no row, so nothing else would show that its id is mistyped.
  if (items.some((item) => item.ordering)) {
    const ids = sites.map(({ id }) => id);
    const hint = lookalikeHint(ids);
    for (const entry of unknown) {
      const id = String(entry.row.site);
      const close = nearest(id, ids, 1);
      faults.push(
        `${entry.place}: the scenario has no "${label(entry)}".${hint(id) || (close && close !== id ? ` Did you mean "${close}"?` : " Correct it, or delete the row.")}`,
      );
    }
  } else if (unknown.length > 0)
    notes.push(`${source}: left out, since the scenario lacks them: ${someOf(unknown.map(label))}.`);
  const missing = items.filter((item, i) => !item.ordering && !matched.has(i));
  if (missing.length > 0) {
    const hint = lookalikeHint(unknown.map(({ row }) => String(row.site)))(sites[missing[0].site].id);
    faults.push(
      `${source}: there is no stock for ${someOf(missing.map(({ id }) => id))}.${hint} Give a row for every stocked site.`,
    );
  }
}

/** Gathers the rows by item, and finds every fault in them. */
export function matchRows(
  scenario: Scenario,
  source: string,
  entries: Entry[],
  findings: Findings,
): Map<number, Entry> {
  const { items } = scenario;
  const { faults } = findings;
  const find = itemFinder(scenario, entries);
  const matched = new Map<number, Entry>();
  const strays: Entry[] = [];
  for (const entry of entries) {
    const { row, place } = entry;
    const [i, ...others] = row.site === undefined ? [] : find(row);
    const earlier = matched.get(i);
    if (row.site === undefined) faults.push(`${place}: site is missing. Give its id.`);
    else if (i === undefined) strays.push(entry);
    else if (others.length > 0)
      faults.push(
        `${place}: "${row.site}" may be ${someOf([i, ...others].map((k) => items[k].id))}. Give the site's id and the product.`,
      );
    else if (earlier)
      faults.push(`${place}: "${items[i].id}" is also in ${earlier.place}. Keep one row, with the whole stock.`);
    else {
      matched.set(i, entry);
      const fault = rowFault(row, items[i], scenario) ?? ageFault(row, items[i]);
      if (fault) faults.push(`${place}, site ${items[i].id}: ${fault}`);
    }
  }
  reportUnmatched(scenario, source, strays, matched, findings);
  return matched;
}

/** A site is present as its rows say; else if it holds stock, orders or returns anything. */
export function presenceOf(
  { items, sites }: Scenario,
  matched: Map<number, Entry>,
  { faults, notes }: Findings,
): Uint8Array {
  const said = new Map<number, boolean>();
  const active = new Set(items.flatMap((item) => (item.ordering ? [] : item.site)));
  for (const [i, { row, place }] of matched) {
    const { site, presence } = items[i];
    if (row.order || row.returns) active.add(site);
    if (row.present === undefined) continue;
    const present = YES.test(String(row.present));
    if (said.get(site) === !present)
      faults.push(`${place}: another row of this site gives the opposite under present. Make them equal.`);
    else if (!present && row.order) faults.push(`${place}: the site has an order, but is not present. Remove one.`);
    else if (!present && presence === 1)
      faults.push(`${place}: the site is not present, but the scenario has it there every day. Leave present blank.`);
    said.set(site, present);
  }
  const unsaid = new Set(
    items
      .filter((item) => !item.ordering && item.presence < 1 && !said.has(item.site))
      .map(({ site }) => sites[site].id),
  );
  if (unsaid.size > 0)
    notes.push(`Taken to have demand today, as no column present says otherwise: ${someOf([...unsaid], 4)}.`);
  return Uint8Array.from(items, ({ site, presence }) => Number(said.get(site) ?? (presence === 1 || active.has(site))));
}
