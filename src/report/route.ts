import { brief } from "../model/amounts.ts";
import type { RoutedTrip, RouteResult } from "../study/route/result.ts";
import { table } from "./document.ts";
import { tableText } from "./text.ts";

const MOST_VIOLATIONS = 20;

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** The answer in a line, then a row for each trip. */
export function routeText({ name, feasible, cost, distance, vehicles, routes, skipped }: RouteResult): string {
  const totals = [
    `cost ${brief(cost)}`,
    `distance ${brief(distance)}`,
    counted(vehicles, "vehicle"),
    ...(routes.length > vehicles ? [counted(routes.length, "trip")] : []),
  ];
  const parts = [
    `${name}: ${feasible ? "feasible" : "NOT FEASIBLE"}, ${totals.join(", ")}`,
    ...(routes.length > 0 ? [tripsText(routes)] : []),
    ...(skipped.length > 0 ? [`Optional sites left out: ${skipped.join(", ")}`] : []),
  ];
  return `${parts.join("\n\n")}\n`;
}

/** A line for each broken constraint. */
export function violationsText({ violations }: { violations: { constraint: string; message: string }[] }): string {
  const lines = violations.slice(0, MOST_VIOLATIONS).map(({ constraint, message }) => `  ${constraint}: ${message}\n`);
  const rest = violations.length - lines.length;
  return lines.join("") + (rest > 0 ? `  and ${rest} more, which --json lists\n` : "");
}

/** A row for each trip. With the `days` of the trips, every stop shows its quantity. */
export function tripsText(routes: RoutedTrip[], days?: number[]): string {
  const figures = (header: string, pick: (trip: RoutedTrip) => number | undefined): string[][] => {
    const values = routes.map(pick).filter((value) => value !== undefined);
    const digits = values.every(Number.isInteger) ? 0 : 2;
    return values.length > 0 ? [[header, ...values.map((value) => value.toFixed(digits))]] : [];
  };
  const severalDepots = routes.some(({ depot }) => depot !== routes[0].depot);
  const columns = [
    ...(days ? [["day", ...days.map(String)]] : []),
    ...figures("vehicle", (trip) => trip.vehicle),
    ...(routes.some((trip) => trip.type) ? [["type", ...routes.map((trip) => trip.type ?? "")]] : []),
    ...(severalDepots ? [["depot", ...routes.map((trip) => trip.depot)]] : []),
    ...figures("distance", (trip) => trip.distance),
    ...figures("load", (trip) => trip.load),
    ...figures("start", (trip) => trip.start),
    ...figures("end", (trip) => trip.end),
  ];
  const [headers, ...rows] = columns[0].map((_, row) => columns.map((column) => column[row]));
  // The stops stay out of the table, which would pad every row to the longest trip.
  const stops = ["stops", "-----", ...stopLists(routes, days !== undefined)];
  return tableText(table(headers, rows))
    .split("\n")
    .map((line, row) => `${line}  ${stops[row]}`)
    .join("\n");
}

/** A site that is served more than once shows what each visit delivers. */
function stopLists(routes: RoutedTrip[], withQuantities: boolean): string[] {
  const trips = routes.map(({ stops }) =>
    stops.map(({ site, product, delivered }) => ({ label: product ? `${site}/${product}` : site, delivered })),
  );
  const visits = new Map<string, number>();
  for (const { label } of trips.flat()) visits.set(label, (visits.get(label) ?? 0) + 1);
  const separator = [...visits.keys()].some((label) => label.includes(" ")) ? ", " : " ";
  return trips.map((stops) =>
    stops
      .map(({ label, delivered }) =>
        visits.get(label) === 1 && !withQuantities ? label : `${label}(${brief(delivered)})`,
      )
      .join(separator),
  );
}
