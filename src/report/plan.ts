import { sum } from "../model/amounts.ts";
import type { Plan, PlanPlace, PlanRisk, PlanRoute } from "../study/plan/format.ts";
import { clock, dayName } from "../study/plan/when.ts";
import { type Block, type Document, heading, paragraph, table } from "./document.ts";
import { counted, digitsFor, fixed, percent } from "./format.ts";

const MOST_RISKS = 10;

function label({ site, name, product }: PlanPlace): string {
  return [site, name, product && `(${product})`].filter(Boolean).join(" ");
}

function quantity(value: number): string {
  return fixed(value, Number.isInteger(value) || Math.abs(value) >= 1000 ? 0 : 1);
}

/** A table without the columns that no row fills. */
function filledTable(columns: string[], rows: string[][]): Block {
  const kept = (_: string, column: number): boolean => rows.some((row) => row[column] !== "");
  return table(
    columns.filter(kept),
    rows.map((row) => row.filter(kept)),
  );
}

function routeTable(routes: PlanRoute[]): Block {
  const time = (hour: number | undefined): string => (hour === undefined ? "" : clock(hour));
  const amount = (value: number): string => (value > 0 ? quantity(value) : "");
  const rows = routes.flatMap(
    ({ vehicle, trip, type = "", depot, load, distance, departure, back, stops, breaks = [], endsAt }) => {
      const line = (hour: number | undefined, what: string, delivered = 0, pickedUp = 0): string[] => [
        "",
        "",
        "",
        time(hour),
        `  ${what}`,
        "",
        amount(delivered),
        amount(pickedUp),
        "",
      ];
      const breaksBefore = (k: number): string[][] =>
        breaks.filter(({ before }) => before === k).map(({ start, end }) => line(start, `break until ${clock(end)}`));
      return [
        [
          String(vehicle),
          type,
          String(trip),
          time(departure),
          `from ${label(depot)}`,
          amount(load),
          "",
          "",
          fixed(distance),
        ],
        ...stops.flatMap((stop, k) => [
          ...breaksBefore(k),
          line(stop.arrival, label(stop), stop.delivered, stop.pickedUp),
        ]),
        ...breaksBefore(stops.length),
        ...(endsAt ? [line(back, endsAt === "open" ? "the route ends here" : `ends at ${label(endsAt)}`)] : []),
      ];
    },
  );
  return filledTable(["Vehicle", "Type", "Trip", "Time", "Stop", "Load", "Deliver", "Pick up", "Distance"], rows);
}

function loadingTable(routes: PlanRoute[]): Block {
  const rows = routes.flatMap(({ vehicle, trip, compartments = [] }) =>
    compartments.map(({ compartment, size, product = "", site, quantity: held }, k) => [
      ...(k === 0 ? [String(vehicle), String(trip)] : ["", ""]),
      ...(compartment === compartments[k - 1]?.compartment
        ? ["", "", ""]
        : [String(compartment), quantity(size), product]),
      site,
      quantity(held),
    ]),
  );
  return filledTable(["Vehicle", "Trip", "Compartment", "Size", "Product", "For", "Quantity"], rows);
}

function riskBlocks(risks: PlanRisk[]): Block[] {
  const rows = risks
    .slice(0, MOST_RISKS)
    .map((risk) => [
      label(risk),
      quantity(risk.stock),
      quantity(risk.delivered),
      risk.cover === undefined ? "-" : fixed(risk.cover),
      String(risk.days),
      percent(risk.chance, 0),
      quantity(risk.expectedShort),
      risk.expectedWaste === undefined ? "" : quantity(risk.expectedWaste),
      risk.target === undefined ? "" : percent(risk.target),
    ]);
  return [
    heading("Likeliest to run out before a later plan can reach them"),
    filledTable(
      ["Site", "Stock", "Delivered", "Days of cover", "Must last", "Chance", "Mean short", "Mean waste", "Target"],
      rows,
    ),
  ];
}

function summary({ routes, deliveries, vehicles, distance, cost, orders }: Plan): string {
  const sites = counted(new Set(deliveries.map(({ site }) => site)).size, "site");
  const total = quantity(sum(deliveries.map((delivery) => delivery.quantity)));
  const fleet = `${counted(routes.length, "trip")} with ${counted(vehicles, "vehicle")}`;
  const today =
    routes.length === 0
      ? "No vehicle goes out."
      : `Deliver ${total} to ${sites} in ${fleet}: a distance of ${fixed(distance)}, at a cost of ${fixed(cost, digitsFor(cost))}.`;
  return orders.length > 0 ? `${today} Place ${counted(orders.length, "order")} for later days.` : today;
}

/** Today's routes, orders and risks. */
export function planDocument(plan: Plan): Document {
  const { routes, inbound, orders, waiting, risks, depots = [], disruptions } = plan;
  const section = (title: string, entries: unknown[], block: () => Block): Block[] =>
    entries.length > 0 ? [heading(title), block()] : [];
  const when = [dayName(plan.weekday), plan.date, plan.day > 1 && `(day ${plan.day})`].filter(Boolean).join(" ");
  return {
    title: `${plan.scenario}: the plan for ${when} under ${plan.policy}`,
    blocks: [
      paragraph(summary(plan) + (disruptions ? ` It allows for: ${disruptions.join("; ")}.` : "")),
      ...section("Collection from suppliers", inbound, () => routeTable(inbound)),
      ...section("Routes", routes, () => routeTable(routes)),
      ...section(
        "Loading",
        routes.filter(({ compartments }) => compartments),
        () => loadingTable(routes),
      ),
      ...section("Orders to place", orders, () =>
        table(
          ["Site", "Quantity", "Goes out in days"],
          orders.map((order) => [label(order), quantity(order.quantity), String(order.days)]),
        ),
      ),
      ...section("Depots' stock", depots, () =>
        filledTable(
          ["Depot", "Product", "Opening", "Arrives", "Loaded", "Left", "To order"],
          depots.map(({ depot, product = "", opening, received, loaded, closing, order }) => [
            depot,
            product,
            ...[opening, received, loaded, closing].map(quantity),
            order > 0 ? quantity(order) : "",
          ]),
        ),
      ),
      ...section(
        depots.length > 0 || disruptions
          ? "Left waiting, for want of stock or a vehicle"
          : "Left waiting, for want of a vehicle",
        waiting,
        () =>
          table(
            ["Site", "Quantity"],
            waiting.map((left) => [label(left), quantity(left.quantity)]),
          ),
      ),
      ...(risks.length > 0 ? riskBlocks(risks) : []),
    ],
  };
}
