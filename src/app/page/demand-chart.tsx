import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { marginFor, PART_COLOURS, xAxis, yAxis } from "../../report/html/browser/look.ts";
import * as Plot from "../../report/html/plot.ts";
import type { DemandView } from "../messages.ts";

const MILLISECONDS_A_DAY = 86_400_000;

/** A site's sales as dots, under the mean that was fitted to them. */
export function DemandChart({ view }: { view: DemandView }): JSX.Element {
  const holder = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const { start, sold, fitted } = view;
    const width = holder.current?.clientWidth ?? 600;
    const x = (_: unknown, k: number): Date | number =>
      start ? new Date(Date.parse(start) + k * MILLISECONDS_A_DAY) : k + 1;
    const chart = Plot.plot({
      width,
      height: 190,
      marginLeft: marginFor([...fitted, ...sold.map(Number)]),
      x: start ? { type: "utc", label: null } : xAxis("day", width),
      y: { ...yAxis(null), zero: true },
      marks: [
        Plot.line(fitted, {
          x,
          y: (value) => value,
          stroke: PART_COLOURS.stockout,
          strokeWidth: fitted.length > 200 ? 0.8 : 1.6,
          strokeOpacity: 0.8,
        }),
        Plot.dot(sold, { x, y: (value) => value, r: 1.6, fill: PART_COLOURS.holding }),
      ],
    });
    holder.current?.replaceChildren(chart);
  }, [view]);
  return <div ref={holder} class="chart" role="img" aria-label={`Demand: ${view.summary}`} />;
}
