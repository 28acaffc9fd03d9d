import { isCounted } from "../demand/demand.ts";
import { meanDemand } from "../demand/items.ts";
import { brief, exceeds, sum } from "../model/amounts.ts";
import { truckload } from "../model/fleet.ts";
import type { Item, Scenario } from "../model/scenario.ts";
import type { Reading } from "./findings.ts";
import type { Rows } from "./rows.ts";
import type { SiteRow } from "./schema.ts";
import { goodsFault } from "./supply/goods.ts";

/** Of one site in a day. More is a slip of units, which would take hours to route. */
const MOST_LOADS = 200;

/** Looks over a built scenario: for what cannot work, and for defaults that the user may not have meant. */
export function review(reading: Reading, rows: Rows, scenario: Scenario): void {
  const { findings, outline } = reading;
  const { items, shortage } = scenario;
  items.forEach((item, i) => {
    const fault = goodsFault(item, scenario);
    if (fault) findings.faults.push(`${rows.sites[i].place}: ${fault}`);
    const load = Math.max(item.demand.mean, item.returns?.mean ?? 0);
    if (load > MOST_LOADS * truckload(scenario.fleet, item)) {
      findings.faults.push(
        `${rows.sites[i].place}: site ${item.id} takes ${brief(load)} a day, over ${MOST_LOADS} times fleet.capacity. Give both in one unit.`,
      );
    }
  });
  checkSupply(reading, scenario);
  const note = (applies: (row: SiteRow, item: Item) => boolean, what: string): void => {
    const found = items.filter((item, i) => item.demand.mean > 0 && applies(rows.sites[i].row, item));
    if (found.length > 0)
      findings.notes.push(`${found.length === 1 ? "Site" : `${found.length} sites, first`} ${found[0].id}: ${what}`);
  };
  note(
    (row, item) => !item.ordering && row.holding_cost === undefined,
    "there is no holding_cost, so stock is free to hold.",
  );
  note(
    (row, item) =>
      shortage !== "emergency" && (row.stockout_cost ?? item.fillRate ?? scenario.networkFillRate) === undefined,
    "there is no stockout_cost, so running short is free.",
  );
  const low = "is under 50%. It is the share of demand to meet, so 98% is 0.98.";
  note((_, { fillRate = 1 }) => fillRate < 0.5, `fill_rate ${low}`);
  if ((scenario.networkFillRate ?? 1) < 0.5) findings.notes.push(`network_fill_rate ${low}`);
  note(
    (row, item) => item.shelfLife !== undefined && row.waste_cost === undefined,
    "there is no waste_cost, so goods are free to throw away.",
  );
  note(
    (row, { demand }) =>
      demand.sd > 0 &&
      demand.values.length === 0 &&
      !isCounted(demand) &&
      (row.demand_sd ?? outline.demand?.cv) === undefined,
    "there is no demand_sd, so the variance is the mean times the variability.",
  );
  note(
    (_, { demand }) => demand.distribution === "trace" && (outline.demand?.variability ?? 1) !== 1,
    "demand.variability stretches the trace about its mean, so the days are not replayed as they happened.",
  );
  note(
    (_, { demand }) => demand.distribution === "trace" && demand.values.length < scenario.days,
    `the trace is shorter than the ${scenario.days} days of the run, so it starts again.`,
  );
  note(
    (_, item) => item.ordering && item.deliveryDays.some((open, weekday) => !open && item.demand.weekday[weekday] > 0),
    "orders arise on days without delivery, and fall short. Set those weekdays' factors to 0 if they do not.",
  );
}

/** Constraint 15 of Ge and Zou (2018), on average: nothing is stored at a dock, so supply must cover demand. */
function checkSupply({ source, findings }: Reading, { crossDocking, products, items }: Scenario): void {
  if (!crossDocking) return;
  products.forEach((name, product) => {
    const supply = sum(
      crossDocking.suppliers.filter((supplier) => supplier.product === product).map((supplier) => supplier.supply),
    );
    const demand = sum(items.filter((item) => item.product === product).map(meanDemand));
    if (!exceeds(demand, supply)) return;
    const fault = `product "${name}" has ${brief(supply)} of supply a day against ${brief(demand)} of demand`;
    findings.faults.push(`${source.placeOf(["suppliers"])}: ${fault}. Raise the supply, or lower the demand.`);
  });
}
