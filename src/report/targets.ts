// Service targets in words and tables.

import type { SiteTarget, Target, Targets } from "../study/results.ts";
import { type TextTable, table } from "./document.ts";
import { counted, fixed, percent } from "./format.ts";

const STATUSES = { met: "met", unclear: "within error", missed: "missed" };
const MOST_SITES = 10;

export function missedSites({ sites }: Targets): SiteTarget[] {
  return sites?.under.filter(({ status }) => status === "missed") ?? [];
}

/** For a cell of a table. */
export function targetsText(targets: Targets | undefined): string {
  if (targets?.status !== "missed") return targets ? STATUSES[targets.status] : "-";
  const missed = missedSites(targets).length;
  const where = [
    targets.network?.status === "missed" && "network",
    missed > 0 ? counted(missed, "site") : targets.sites?.together.status === "missed" && "sites",
  ];
  return `missed: ${where.filter(Boolean).join(", ")}`;
}

/** The network, the sites together, and the first of the sites that lie under their target. */
export function targetsTable({ network, sites }: Targets): TextTable {
  const row = (name: string, { target, fillRate: { mean, low, high }, status }: Target): string[] => [
    name,
    percent(target, 2),
    percent(mean, 2),
    low < high ? `${fixed(100 * low, 2)}-${percent(high, 2)}` : "-",
    STATUSES[status],
  ];
  const nameOf = ({ site, name, product }: SiteTarget): string =>
    [site, name !== site && name, product && `(${product})`].filter(Boolean).join(" ");
  const rows = [
    ...(network ? [row("the network", network)] : []),
    ...(sites ? [row(`${counted(sites.count, "site")} together`, sites.together)] : []),
    ...(sites?.under.slice(0, MOST_SITES).map((site) => row(nameOf(site), site)) ?? []),
  ];
  const isKept = (_: string, column: number): boolean => rows.some((cells) => cells[column] !== "-");
  return table(
    ["where", "target", "fill rate", "95% interval", "status"].filter(isKept),
    rows.map((cells) => cells.filter(isKept)),
  );
}

/** What the table leaves out. */
export function otherSites({ sites }: Targets): string | undefined {
  if (!sites) return undefined;
  const { count, under } = sites;
  const more = under.length - MOST_SITES;
  const met = `${under.length === 0 ? "Every site is" : `${count - under.length} of ${counted(count, "site")} are`} at or over the target.`;
  return more > 0 ? `${met} targets.csv has the ${more} more that are under it.` : met;
}
