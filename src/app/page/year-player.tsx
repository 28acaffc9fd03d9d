import type * as L from "leaflet";
import type { JSX } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import { sum } from "../../model/amounts.ts";
import { counted, money } from "../../report/format.ts";
import { COLOURS, INK } from "../../report/html/browser/look.ts";
import { IDLE } from "../../report/html/browser/map-chart.ts";
import type { Year } from "../messages.ts";
import { dot, line, type Painter, SiteMap } from "./map.tsx";
import { Card, Faults, Tiles, Waiting } from "./parts.tsx";
import { get, useLoaded } from "./server.ts";

/** Days a second. */
const SPEEDS = [0.5, 2, 10];
const LEVELS = [
  { colour: "#c62828", name: "Short" },
  { colour: "#e69f00", name: "Under a quarter" },
  { colour: "#3a6ea5", name: "In stock" },
];

/** The point at this share of a path's length. */
function along(path: L.Point[], share: number): { x: number; y: number } {
  const legs = path.slice(1).map((to, k) => to.distanceTo(path[k]));
  let left = share * sum(legs);
  let k = 0;
  while (k < legs.length - 1 && left > legs[k]) left -= legs[k++];
  const part = left / legs[k] || 0;
  return { x: path[k].x + part * (path[k + 1].x - path[k].x), y: path[k].y + part * (path[k + 1].y - path[k].y) };
}

/** `time` is in days from the start. Stock moves evenly from one evening's to the next. */
function painterOf({ stock, items, trips }: Year, sizes: number[], time: number): Painter {
  const [day, share] = [Math.floor(time), time % 1];
  return (pen, pixels, radius) => {
    for (const pixel of pixels) dot(pen, pixel, Math.min(2, radius), IDLE);
    const paths = (trips[day] ?? []).map((trip) => [...trip, trip[0]].map((place) => pixels[place]));
    for (const [k, path] of paths.entries())
      line(pen, path, `${COLOURS[k % COLOURS.length]}88`, paths.length > 30 ? 1 : 2);
    const counts = new Map<number, number>();
    stock.forEach(({ item, closing, shortOn }, k) => {
      const { place } = items[item];
      const before = closing[day - 1] ?? closing[day];
      const level = Math.max(0, Math.min(1, (before + share * (closing[day] - before)) / sizes[k]));
      const isShort = shortOn.includes(day + 1);
      // A site's products stand side by side.
      const [width, height] = [1.3 * radius, 3.2 * radius];
      const [x, y] = [pixels[place].x + ((counts.get(place) ?? 0) - 0.5) * width, pixels[place].y - height / 2];
      counts.set(place, (counts.get(place) ?? 0) + 1);
      const { colour } = LEVELS[isShort ? 0 : level < 0.25 ? 1 : 2];
      Object.assign(pen, { fillStyle: isShort ? colour : "white", strokeStyle: colour, lineWidth: 1 });
      pen.fillRect(x, y, width, height);
      pen.strokeRect(x, y, width, height);
      pen.fillStyle = colour;
      pen.fillRect(x, y + (1 - level) * height, width, level * height);
    });
    for (const path of paths) dot(pen, along(path, share), paths.length > 30 ? 3 : 6, INK);
  };
}

function Player({ year }: { year: Year }): JSX.Element {
  const [time, setTime] = useState(0);
  const [isPlaying, setPlaying] = useState(false);
  const [speed, setSpeed] = useState(SPEEDS[0]);
  const { holding, stockout, routing, waste, trips, stock, items, currency } = year;
  const days = holding.length;
  const sizes = useMemo(
    () => stock.map(({ item, closing }) => items[item].capacity ?? (Math.max(...closing) || 1)),
    [year],
  );
  useEffect(() => {
    if (!isPlaying) return;
    let last = performance.now();
    let frame = requestAnimationFrame(function advance(): void {
      const seconds = (performance.now() - last) / 1000;
      last = performance.now();
      setTime((before) => (before + speed * seconds) % days);
      frame = requestAnimationFrame(advance);
    });
    return () => cancelAnimationFrame(frame);
  }, [isPlaying, speed]);
  const day = Math.floor(time);
  const soFar = (costs: number[]): string => money(sum(costs.slice(0, day + 1)), 0, currency);
  const limits = [
    trips.length < days && `Routes were kept for the first ${counted(trips.length, "day")}.`,
    stock.length > 0 &&
      stock.length < items.length &&
      `Stock was kept for ${stock.length} of ${items.length} sites and products.`,
  ];
  return (
    <>
      <SiteMap data={year.map} paint={painterOf(year, sizes, time)}>
        {stock.length > 0 &&
          LEVELS.map(({ colour, name }) => (
            <span key={name} class="key" style={{ "--key": colour }}>
              {name}
            </span>
          ))}
      </SiteMap>
      <div class="row">
        <button type="button" class="primary play" onClick={() => setPlaying(!isPlaying)}>
          {isPlaying ? "Pause" : "Play"}
        </button>
        <input
          class="grow"
          type="range"
          aria-label="Day"
          min="1"
          max={days}
          value={day + 1}
          onInput={({ currentTarget }) => setTime(currentTarget.valueAsNumber - 0.5)}
        />
        <select
          aria-label="Speed"
          value={speed}
          onChange={({ currentTarget }) => setSpeed(Number(currentTarget.value))}
        >
          {SPEEDS.map((each) => (
            <option key={each} value={each}>
              {each} days a second
            </option>
          ))}
        </select>
      </div>
      <Tiles
        tiles={[
          [`Day ${day + 1}`, trips[day] ? counted(trips[day].length, "trip") : "of the run"],
          [soFar(routing), "cost of vehicles so far"],
          [soFar(holding), "cost of holding so far"],
          [soFar(stockout), "cost of shortage so far"],
          ...(waste ? [[soFar(waste), "cost of waste so far"] as [string, string]] : []),
        ]}
      />
      <p class="muted">
        The first simulated run. Vehicles move in straight lines, and all trips are drawn over the whole day.{" "}
        {limits.filter(Boolean).join(" ")}
      </p>
    </>
  );
}

export function YearPlayer({ path, results }: { path: string; results: string[] }): JSX.Element {
  const [result, setResult] = useState(0);
  const { value, faults, isLoading } = useLoaded(result, () => get<Year>("year", { path, result }));
  const choice = (
    <select aria-label="Policy" value={result} onChange={({ currentTarget }) => setResult(Number(currentTarget.value))}>
      {results.map((name, k) => (
        <option key={k} value={k}>
          {name}
        </option>
      ))}
    </select>
  );
  return (
    <Card title="A year, day by day" aside={choice}>
      {isLoading ? <Waiting>Opening the run…</Waiting> : value ? <Player year={value} /> : <Faults faults={faults} />}
    </Card>
  );
}
