import { makeFleet } from "../../model/fleet.ts";
import type { Scenario } from "../../model/scenario.ts";
import type { Draft } from "../../scenario/init/draft.ts";
import { assumeCosts, assumeStorage, assumeTransport } from "../../scenario/init/terms.ts";
import type { ScenarioSpec } from "../../scenario/read.ts";
import type { SiteRow } from "../../scenario/schema.ts";

const SIZED_FIELDS = ["capacity", "initial_stock", "holding_cost", "stockout_cost"] as const;

/** The rows and the vehicle with all that is marked as assumed worked out as `init` does, from the rows' own demand. */
function guessed(
  rows: SiteRow[],
  isBlank: (row: number, field: string) => boolean,
  spec: ScenarioSpec,
  scenario: Scenario,
) {
  const sites = rows.map((row, k) => ({
    row: {
      ...row,
      ...Object.fromEntries(SIZED_FIELDS.flatMap((field) => (isBlank(k, field) ? [[field, undefined]] : []))),
    },
    place: "",
  }));
  const draft: Draft = { options: {}, sites, depots: [], unused: [], columns: [], assumed: [], notes: [] };
  assumeStorage(draft);
  const terms = assumeTransport(draft);
  const isGuess = spec.assumed?.includes("fleet.capacity");
  assumeCosts(
    draft,
    terms,
    isGuess ? { ...scenario, fleet: makeFleet({ capacity: terms.vehicleCapacity }) } : scenario,
  );
  const filled = sites.map(({ row }) => ({
    ...row,
    holding_cost: row.holding_cost ?? terms.holding_cost,
    stockout_cost: row.stockout_cost ?? terms.stockout_cost,
  }));
  return { rows: filled, capacity: isGuess ? terms.vehicleCapacity : undefined };
}

/**
 * `init` sizes the capacities, stocks and costs that it must assume by the whole history. This sizes them again by
 * `refitted`, so that the later days do not reach a backtest that way. A value that differs from what `init` would
 * have made of the original rows is the user's own, and stays.
 */
export function assumedAgain(refitted: ScenarioSpec, original: SiteRow[], scenario: Scenario): ScenarioSpec {
  const marked = SIZED_FIELDS.filter((field) => refitted.assumed?.includes(`sites.${field}`));
  if (marked.length === 0 && !refitted.assumed?.includes("fleet.capacity")) return refitted;
  const isGuess = new Map<string, boolean[]>(
    marked.map((field) => {
      const { rows } = guessed(
        original,
        (_, other) =>
          other === field || (field === "capacity" && marked.includes("initial_stock") && other === "initial_stock"),
        refitted,
        scenario,
      );
      return [field, original.map((row, k) => row[field] === rows[k][field])];
    }),
  );
  const { rows, capacity } = guessed(
    refitted.sites as SiteRow[],
    (k, field) => isGuess.get(field)?.[k] ?? false,
    refitted,
    scenario,
  );
  const sites = (refitted.sites as SiteRow[]).map((row, k) => ({
    ...row,
    ...Object.fromEntries(marked.filter((field) => isGuess.get(field)?.[k]).map((field) => [field, rows[k][field]])),
  }));
  return { ...refitted, sites, ...(capacity !== undefined && { fleet: { ...refitted.fleet, capacity } }) };
}
