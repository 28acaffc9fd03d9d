import type { Bound, BoundShare, ProvenBound } from "../bound/lower-bound.ts";
import { type Block, type Document, list, paragraph, table } from "./document.ts";
import { atLeast, digitsFor, fixed } from "./format.ts";

const MOST_ROWS = 20;

const METHODS: Record<ProvenBound["method"], string> = {
  exact: "They were maximised against a trip to every subset of the sites: none collects more than it costs.",
  relaxed: "They come from a relaxation of routing, so the best policy may lie well above the bound.",
};

const COLUMNS: [string, keyof Omit<BoundShare, "item" | "partner">][] = [
  ["a delivery day", "dayPrice"],
  ["a visit", "visitPrice"],
  ["a unit", "unitPrice"],
  ["off a shared trip", "discount"],
  ["least cost", "cost"],
];

function named({ item, partner }: BoundShare): string {
  return partner === undefined ? item : `${item} (with ${partner})`;
}

function sharesBlocks(shares: readonly BoundShare[]): Block[] {
  const shown = shares.length > MOST_ROWS ? shares.toSorted((a, b) => b.cost - a.cost).slice(0, MOST_ROWS) : shares;
  const columns = COLUMNS.flatMap(([name, key]) => {
    const largest = Math.max(...shown.map((share) => share[key] ?? 0));
    return largest > 0 || key === "cost" ? [{ name, key, digits: digitsFor(largest) }] : [];
  });
  const rows = shown.map((share) => [
    named(share),
    ...columns.map(({ key, digits }) => fixed(share[key] ?? 0, digits)),
  ]);
  const grid = table(["site", ...columns.map(({ name }) => name)], rows);
  if (shares.some(({ partner }) => partner !== undefined))
    return [grid, paragraph("Neighbours are run two together, and each shows half of their cost.")];
  if (shown.length === shares.length) return [grid];
  return [grid, paragraph(`These are the ${MOST_ROWS} dearest of ${fixed(shares.length, 0)}; --json lists them all.`)];
}

export function boundDocument(scenario: string, found: Bound): Document {
  if (found.bound === null) return { title: scenario, blocks: [paragraph(`There is no bound. ${found.reason}`)] };
  const { bound, method, shares, relaxations } = found;
  const shown = atLeast(bound);
  const blocks = [
    paragraph(
      `No policy can cost less than ${shown} a day in the long run.\n` +
        "A run of finite length can lie under it: by luck, by living off its initial stock, or by ending empty.",
    ),
    paragraph(
      `The bound is the sum of what each site would cost at best, were it to pay these prices for transport.\n${METHODS[method]}`,
    ),
    ...sharesBlocks(shares),
  ];
  if (relaxations.length > 0)
    blocks.push(paragraph("It leaves out these, which can only lower it:"), list(relaxations));
  return { title: scenario, blocks };
}
