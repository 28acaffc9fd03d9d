import * as L from "leaflet";
import type { ComponentChildren, JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { COAST, INK, LAND, SEA } from "../../report/html/browser/look.ts";
import type { Ring } from "../../report/html/land.ts";
import type { MapData } from "../messages.ts";
import { get } from "./server.ts";

/** Draws on the map. `pixels` has the position of each place, and `radius` suits their number. */
export type Painter = (pen: CanvasRenderingContext2D, pixels: L.Point[], radius: number) => void;

interface MapProps {
  data: MapData;
  paint: Painter;
  onPick?(place: number): void;
  children?: ComponentChildren;
}

const STREETS = "https://tile.openstreetmap.org/{z}/{x}/{y}.png";
const PICK_PIXELS = 14;

export function dot(
  pen: CanvasRenderingContext2D,
  { x, y }: { x: number; y: number },
  radius: number,
  colour: string,
): void {
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
  pen.fillStyle = colour;
  pen.fill();
  if (radius < 3) return;
  pen.strokeStyle = "white";
  pen.lineWidth = 1;
  pen.stroke();
}

export function line(pen: CanvasRenderingContext2D, points: L.Point[], colour: string, width: number): void {
  pen.beginPath();
  for (const { x, y } of points) pen.lineTo(x, y);
  Object.assign(pen, { strokeStyle: colour, lineWidth: width, lineJoin: "round" });
  pen.stroke();
}

/** Leaflet's scale is in metres, where a plane has the scenario's own unit. */
function scaleFor(layout: MapData["layout"]): L.Control {
  const scale = L.control.scale({ imperial: false });
  const inOwnUnits = function (
    this: { _mScale: HTMLElement; _updateScale(...parts: unknown[]): void },
    most: number,
  ): void {
    const power = 10 ** Math.floor(Math.log10(most));
    const length = power * ([5, 2, 1].find((step) => step * power <= most) ?? 1);
    this._updateScale(this._mScale, Number(length.toPrecision(1)).toLocaleString("en-US"), length / most);
  };
  return layout === "globe" ? scale : Object.assign(scale, { _updateMetric: inOwnUnits });
}

function createMap(element: HTMLElement, { layout, places }: MapData): L.Map {
  const isGlobe = layout === "globe";
  const map = L.map(element, {
    crs: isGlobe ? L.CRS.EPSG3857 : L.CRS.Simple,
    minZoom: isGlobe ? 1 : -24,
    maxZoom: isGlobe ? 18 : 24,
    zoomSnap: 0.25,
    zoomAnimation: false,
  });
  map.attributionControl.setPrefix(
    isGlobe ? "Natural Earth" : layout === "matrix" ? "Laid out from the distances; not to scale" : false,
  );
  if (layout !== "matrix") scaleFor(layout).addTo(map);
  return map.fitBounds(
    places.map(({ x, y }) => [y, x]),
    { paddingTopLeft: [50, 52], paddingBottomRight: [24, 28], maxZoom: isGlobe ? 14 : 20 },
  );
}

/** One canvas holds every site, so that thousands of them can move at once. */
export function SiteMap({ data, paint, onPick, children }: MapProps): JSX.Element {
  const [holder, canvas] = [useRef<HTMLDivElement>(null), useRef<HTMLCanvasElement>(null)];
  const [view, setView] = useState<{ map: L.Map; pixels: L.Point[] }>();
  const [hasStreets, setStreets] = useState(false);
  const [hovered, setHovered] = useState(-1);
  const { places, layout } = data;

  useEffect(() => {
    const map = createMap(holder.current as HTMLElement, data);
    const project = (): void => setView({ map, pixels: places.map(({ x, y }) => map.latLngToContainerPoint([y, x])) });
    map.on("move resize", project);
    project();
    return () => void map.remove();
  }, [data]);

  useEffect(() => {
    const map = view?.map;
    if (!map || layout !== "globe") return;
    if (hasStreets) {
      const tiles = L.tileLayer(STREETS, {
        attribution: "© OpenStreetMap contributors",
        referrerPolicy: "origin",
      }).addTo(map);
      return () => void tiles.remove();
    }
    const land = L.polygon([], {
      color: COAST,
      weight: 0.8,
      fillColor: LAND,
      fillOpacity: 1,
      fillRule: "nonzero",
      interactive: false,
    }).addTo(map);
    const load = async (): Promise<void> => {
      const box = map.getBounds().pad(0.6);
      const rings = await get<Ring[]>("land", {
        west: box.getWest(),
        south: box.getSouth(),
        east: box.getEast(),
        north: box.getNorth(),
      });
      map.getContainer().style.background = SEA;
      land.setLatLngs(rings.map((ring) => [ring.map(([lon, lat]) => L.latLng(lat, lon))]));
    };
    load();
    map.on("moveend", load);
    return () => {
      map.off("moveend", load);
      land.remove();
    };
  }, [view?.map, hasStreets]);

  useEffect(() => {
    const pen = canvas.current?.getContext("2d");
    if (!view || !pen) return;
    const { x: width, y: height } = view.map.getSize();
    Object.assign(pen.canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio });
    pen.scale(devicePixelRatio, devicePixelRatio);
    paint(pen, view.pixels, Math.max(2, Math.min(7, 60 / Math.sqrt(places.length))));
    view.pixels.forEach(({ x, y }, place) => {
      if (!places[place]?.isDepot) return;
      Object.assign(pen, { fillStyle: INK, strokeStyle: "white", lineWidth: 2 });
      pen.fillRect(x - 7, y - 7, 14, 14);
      pen.strokeRect(x - 7, y - 7, 14, 14);
    });
  }, [view, paint]);

  useEffect(() => {
    if (!view) return;
    const nearest = ({ containerPoint }: L.LeafletMouseEvent): number => {
      const away = view.pixels.map((pixel) => pixel.distanceTo(containerPoint));
      return away.indexOf(away.reduce((a, b) => Math.min(a, b), PICK_PIXELS));
    };
    const handlers: L.LeafletEventHandlerFnMap = {
      mousemove: (event) => setHovered(nearest(event)),
      mouseout: () => setHovered(-1),
      click: (event) => nearest(event) >= 0 && onPick?.(nearest(event)),
    };
    view.map.on(handlers);
    return () => void view.map.off(handlers);
  }, [view, onPick]);

  const tip = view?.pixels[hovered];
  return (
    <div class={`map ${layout}`}>
      <div
        ref={holder}
        class="leaflet"
        role="application"
        aria-label="Map. Arrow keys move it, and plus and minus zoom."
      />
      <canvas ref={canvas} />
      {tip && (
        <span class="tip" style={{ left: `${tip.x}px`, top: `${tip.y}px` }}>
          {places[hovered]?.name}
        </span>
      )}
      <div class="over-map">
        {children}
        {layout === "globe" && (
          <label title="Loads map tiles from openstreetmap.org, which learns the area that you look at">
            <input type="checkbox" checked={hasStreets} onChange={() => setStreets(!hasStreets)} /> Streets (internet)
          </label>
        )}
      </div>
    </div>
  );
}
