// Coastlines and borders, from Natural Earth's countries at 1:10 million (public domain), as world-atlas packs them.

import { feature } from "topojson-client";
import type { Scenario } from "../../model/scenario.ts";
import { locationsOf } from "./layout.ts";

/** The outline of a country or an island, as longitudes and latitudes. */
export type Ring = [lon: number, lat: number][];

/** In degrees. `east` is over 180 for a box that crosses the date line. */
export interface Box {
  west: number;
  south: number;
  east: number;
  north: number;
}

export type Atlas = { ring: Ring; box: Box }[];

/** A scenario with the land around its places, if they are on the globe. */
export type MappedScenario = Scenario & { land?: Ring[] };

/** An outline keeps about one point for each of so many parts of the box's width. */
const RESOLUTION = 1500;

function boxOf(ring: Ring): Box {
  const box = { west: Infinity, south: Infinity, east: -Infinity, north: -Infinity };
  for (const [lon, lat] of ring) {
    [box.west, box.east] = [Math.min(box.west, lon), Math.max(box.east, lon)];
    [box.south, box.north] = [Math.min(box.south, lat), Math.max(box.north, lat)];
  }
  return box;
}

/** Each longitude within 180 degrees of the one before, so that nothing jumps at the date line. */
export function unwrapped(points: Ring): Ring {
  let last = points[0]?.[0];
  return points.map(([lon, lat]) => {
    last = lon - 360 * Math.round((lon - last) / 360);
    return [last, lat];
  });
}

export function atlasOf(topology: Parameters<typeof feature>[0]): Atlas {
  const countries = feature(topology, topology.objects.countries) as GeoJSON.FeatureCollection<
    GeoJSON.Polygon | GeoJSON.MultiPolygon
  >;
  const polygons = countries.features.flatMap(({ geometry }) =>
    geometry?.type === "Polygon" ? [geometry.coordinates] : (geometry?.coordinates ?? []),
  );
  // A hole is another country, which has its own outline.
  return polygons.map(([outer]) => unwrapped(outer as Ring)).map((ring) => ({ ring, box: boxOf(ring) }));
}

/** The part of a ring on one side of a line (Sutherland and Hodgman, 1974). */
function clipped(ring: Ring, axis: 0 | 1, limit: number, side: 1 | -1): Ring {
  const kept: Ring = [];
  const isInside = (point: Ring[number]): boolean => side * (point[axis] - limit) >= 0;
  ring.forEach((to, k) => {
    const from = ring.at(k - 1) as Ring[number];
    const share = (limit - from[axis]) / (to[axis] - from[axis]);
    if (isInside(from) !== isInside(to))
      kept.push([from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])]);
    if (isInside(to)) kept.push(to);
  });
  return kept;
}

function thinned(ring: Ring, step: number): Ring {
  const kept = ring.slice(0, 1);
  for (const point of ring) {
    const [lon, lat] = kept[kept.length - 1];
    if (Math.abs(point[0] - lon) + Math.abs(point[1] - lat) > step) kept.push(point);
  }
  return kept;
}

export function landWithin(atlas: Atlas, { west, south, east, north }: Box): Ring[] {
  return atlas.flatMap(({ ring, box }) =>
    [-360, 0, 360].flatMap((turn) => {
      if (box.west + turn > east || box.east + turn < west || box.south > north || box.north < south) return [];
      const turned: Ring = turn === 0 ? ring : ring.map(([lon, lat]) => [lon + turn, lat]);
      const inside = clipped(clipped(clipped(clipped(turned, 0, west, 1), 0, east, -1), 1, south, 1), 1, north, -1);
      const outline = thinned(inside, (east - west) / RESOLUTION);
      return outline.length > 2 ? [outline] : [];
    }),
  );
}

/** With room for a map that is wider or taller than the places themselves. */
export function withLand(scenario: Scenario, atlas: Atlas): MappedScenario {
  const points = locationsOf(scenario).flatMap(({ point }): Ring => (point ? [[point.x, point.y]] : []));
  const nearDepot = points.map((point) => unwrapped([points[0], point])[1]);
  const { west, south, east, north } = boxOf(nearDepot);
  const narrowing = Math.max(0.1, Math.cos((((south + north) / 2) * Math.PI) / 180));
  const reach = Math.max(0.02, 1.2 * (north - south), 0.5 * narrowing * (east - west));
  const aside = Math.min(reach / narrowing, (360 - (east - west)) / 2);
  const box = {
    west: west - aside,
    east: east + aside,
    south: Math.max(-85, south - reach / 2),
    north: Math.min(85, north + reach / 2),
  };
  return { ...scenario, land: landWithin(atlas, box) };
}
