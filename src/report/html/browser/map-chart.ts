import * as Plot from "../plot.ts";
import type { Place, ShownRun, World } from "./data.ts";
import { COAST, COLOURS, INK, LAND, MUTED, SEA, tickText } from "./look.ts";

export const IDLE = "#b4bec9";
const MAP_MARGIN = 26;
/** Up to so many places, or depots, each is named on the map. */
const MOST_NAMED = 20;

/** Of more sites, or stops on one day, the map draws an even sample. */
export const MOST_DRAWN = 10_000;

function sampled<Mark>(marks: Mark[], points: number): Mark[] {
  return marks.filter((_, k) => k % Math.ceil(points / MOST_DRAWN) === 0);
}

function spanOf(values: number[]): { middle: number; size: number } {
  const [least, most] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
  return { middle: (least + most) / 2, size: most - least };
}

/** A round length of about a sixth of the map, in its lower left corner. */
function scaleBar(left: number, bottom: number, breadth: number, unit: string): Plot.Markish {
  const power = 10 ** Math.floor(Math.log10(breadth / 6));
  const length = power * ([5, 2, 1].find((step) => step * power <= breadth / 6) ?? 1);
  const at = { y: bottom, dy: MAP_MARGIN - 10, dx: 10 - MAP_MARGIN };
  return [
    Plot.ruleY([0], { ...at, x1: left, x2: left + length, stroke: MUTED, strokeWidth: 2 }),
    Plot.text([`${tickText(length)}${unit}`], {
      ...at,
      x: left + length,
      dx: at.dx + 6,
      textAnchor: "start",
      fill: MUTED,
    }),
  ];
}

function tripMarks(places: Place[], trips: number[][], r: number): Plot.Markish {
  const stops = trips.flatMap((trip, k) => trip.map((place) => ({ ...places[place], trip: k })));
  const legs = stops.flatMap((from, k) => (stops[k + 1]?.trip === from.trip ? { from, to: stops[k + 1] } : []));
  const homeward = trips.map((trip, k) => ({
    from: { ...places[trip[trip.length - 1]], trip: k },
    to: places[trip[0]],
  }));
  // Pickups and deliveries cross each other everywhere, so telling those two apart comes first.
  const hasSuppliers = places.some(({ role }) => role === "supplier");
  const colour = ({ trip }: { trip: number }): string =>
    COLOURS[hasSuppliers ? Number(places[trips[trip][1]]?.role === "supplier") : trip % COLOURS.length];
  const links = (shown: typeof homeward, look: Plot.LinkOptions): Plot.Markish =>
    Plot.link(shown, {
      x1: ({ from }) => from.x,
      y1: ({ from }) => from.y,
      x2: ({ to }) => to.x,
      y2: ({ to }) => to.y,
      stroke: ({ from }) => colour(from),
      strokeWidth: trips.length > 20 ? 1.1 : 1.8,
      ...look,
    });
  const isCrowded = (leg: (typeof legs)[number]): boolean => trips.length > 12 && leg.from.role === "depot";
  const visited = stops.filter(({ role }) => role !== "depot");
  return [
    links(homeward, { strokeDasharray: "2 4", strokeOpacity: trips.length > 12 ? 0.35 : 0.8 }),
    links(legs, { strokeOpacity: (leg) => (isCrowded(leg) ? 0.35 : 1) }),
    Plot.dot(visited, {
      x: "x",
      y: "y",
      fill: colour,
      symbol: symbolOf,
      r: r + 1.2,
      stroke: "white",
      strokeWidth: 0.7,
      ariaDescription: "stops",
      title: "name",
    }),
  ];
}

function symbolOf({ role }: Place): Plot.SymbolName {
  return role === "supplier" ? "triangle" : "circle";
}

export function mapChart({ places, layout, land }: World, run: ShownRun, day: number, width: number): Plot.PlotOptions {
  const [east, north] = [spanOf(places.map(({ x }) => x)), spanOf(places.map(({ y }) => y))];
  const breadth = width - 2 * MAP_MARGIN;
  const tallest = width < 500 ? 420 : places.length > MOST_NAMED ? 520 : 360;
  const unitsAPixel = Math.max(east.size / breadth, north.size / tallest) || 1;
  const depth = Math.max(120, Math.round(north.size / unitsAPixel));
  const domain = (middle: number, pixels: number): number[] =>
    [-1, 1].map((side) => middle + (side * pixels * unitsAPixel) / 2);
  const [x, y] = [domain(east.middle, breadth), domain(north.middle, depth)];
  const r = Math.max(1.4, Math.min(4.5, (1.4 * Math.sqrt(width)) / Math.sqrt(places.length)));
  const withRole = (wanted: Place["role"]): Place[] => places.filter(({ role }) => role === wanted);
  const [depots, sites, trips] = [withRole("depot"), withRole("site"), run.trips[day - 1]];
  const named = [places, depots, []].find((some) => some.length <= MOST_NAMED) ?? [];
  return {
    height: depth + 2 * MAP_MARGIN,
    margin: MAP_MARGIN,
    x: { type: "linear", domain: x, axis: null },
    y: { type: "linear", domain: y, axis: null },
    opacity: { type: "identity" },
    style: land && { background: SEA },
    marks: [
      Plot.line(land?.flatMap((ring, k) => ring.map(([x, y]) => ({ x, y, k }))) ?? [], {
        x: "x",
        y: "y",
        z: "k",
        curve: "linear-closed",
        fill: LAND,
        stroke: COAST,
        strokeWidth: 0.8,
      }),
      Plot.dot(sampled(sites, sites.length), { x: "x", y: "y", r, fill: IDLE, title: "name" }),
      Plot.dot(withRole("supplier"), { x: "x", y: "y", r, fill: IDLE, symbol: "triangle", title: "name" }),
      tripMarks(places, sampled(trips, trips.flat().length - trips.length), r),
      Plot.dot(depots, { x: "x", y: "y", r: 7, symbol: "square", fill: INK, stroke: "white", title: "name" }),
      Plot.text(named, {
        x: "x",
        y: "y",
        text: "name",
        dy: -15,
        fill: INK,
        stroke: "white",
        lineWidth: 9,
        textOverflow: "ellipsis",
      }),
      layout === "matrix" ? undefined : scaleBar(x[0], y[0], x[1] - x[0], layout === "globe" ? " km" : ""),
    ],
  };
}
