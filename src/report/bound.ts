import type { Bound, BoundShare, ProvenBound } from "../bound/lower-bound.ts";
import { type Block, type Document, list, paragraph, table } from "./document.ts";
import { atLeast, digitsFor, fixed } from "./format.ts";

const MOST_ROWS = 20;

const METHODS: Record<ProvenBound["method"], string> = {
  exact: "They were maximised against a trip to every subset of the sites: none collects more than it costs.",
  relaxed: "They come from a relaxation of routing, so the best policy may lie well above the bound.",
};

const COLUMNS: [string, "dayPrice" | "visitPrice" | "unitPrice" | "cost"][] = [
  ["a delivery day", "dayPrice"],
  ["a visit", "visitPrice"],
  ["a unit", "unitPrice"],
  ["least cost", "cost"],
];

function named({ item, group }: BoundShare): string {
  return group ? `${item} (with ${group.filter((other) => other !== item).join(", ")})` : item;
}

function sharesBlocks(shares: readonly BoundShare[]): Block[] {
  const shown = shares.length > MOST_ROWS ? shares.toSorted((a, b) => b.cost - a.cost).slice(0, MOST_ROWS) : shares;
  const columns = COLUMNS.flatMap(([name, key]) => {
    const largest = Math.max(...shown.map((share) => share[key]));
    return largest > 0 || key === "cost" ? [{ name, key, digits: digitsFor(largest) }] : [];
  });
  const rows = shown.map((share) => [named(share), ...columns.map(({ key, digits }) => fixed(share[key], digits))]);
  const blocks: Block[] = [table(["site", ...columns.map(({ name }) => name)], rows)];
  if (shown.length < shares.length)
    blocks.push(paragraph(`These are the ${MOST_ROWS} dearest of ${fixed(shares.length, 0)}; --json lists them all.`));
  if (shown.some(({ group }) => group)) {
    const together =
      "Neighbours are run together. They pay less for a trip that they share, and each shows an equal part of their cost.";
    blocks.push(paragraph(together));
  }
  return blocks;
}

export function boundDocument(scenario: string, found: Bound): Document {
  if (found.bound === null) return { title: scenario, blocks: [paragraph(`There is no bound. ${found.reason}`)] };
  const { bound, method, shares, relaxations, note, adjustment } = found;
  const shown = atLeast(bound);
  const blocks = [
    paragraph(
      `No policy can cost less than ${shown} a day in the long run.\n` +
        "A run of finite length can lie under it: by luck, by living off its initial stock, or by ending empty.",
    ),
    ...(note ? [paragraph(note)] : []),
    paragraph(
      `The bound is the sum of what each site would cost at best, were it to pay these prices for transport.\n${METHODS[method]}`,
    ),
    ...sharesBlocks(shares),
  ];
  if (adjustment) {
    const amount = fixed(Math.abs(adjustment), digitsFor(bound));
    const what =
      adjustment > 0
        ? `include ${amount} a day of costs that belong to`
        : `are lowered by ${amount} a day of savings that belong to`;
    blocks.push(paragraph(`The least costs ${what} no one site.`));
  }
  if (relaxations.length > 0)
    blocks.push(paragraph("It leaves out these, which can only lower it:"), list(relaxations));
  return { title: scenario, blocks };
}
