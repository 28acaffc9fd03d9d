// Finds each place among the points of an OSRM response. OSRM does not repeat the position that it was asked for: it
// gives the nearest point on a road, and how far away that is.

import { between, haversineDistances, type Point } from "../../model/distances.ts";
import type { Location } from "../../model/scenario.ts";

/** A point on the road network. */
export interface Waypoint extends Point {
  /** Metres from the position that was asked for, if the response says. */
  snapped?: number;
}

/** For each place, its index among the waypoints. */
export interface Matching {
  indexes: number[];
  faults: string[];
  notes: string[];
}

// All in metres.
/** Rounded coordinates and OSRM's own approximations of distance stay within this. */
const NOISE = 5;
/** Places this close may share a waypoint. */
const SAME_SPOT = 25;
/** Worth a note. */
const FAR = 250;
/** How far a place may be from the position that OSRM was asked for, such as its gate. */
const MOST_MISFIT = 500;
/** How far a road may be from a place, where the response does not say and has one point for each place. */
const MOST_SNAP = 5000;

interface Fit {
  waypoint: number;
  /** From the place to the waypoint. */
  gap: number;
  /** The least distance from the place to the position that OSRM was asked for. */
  misfit: number;
}

/** For each point, the waypoints that fit it about as well as the best does, best first. None if even that is too far. */
function candidatesOf(points: Point[], waypoints: Waypoint[], oneEach: boolean): Fit[][] {
  const globe = haversineDistances([...waypoints, ...points]);
  return points.map((_, k) => {
    const fits = waypoints.flatMap(({ y, snapped }, waypoint): Fit[] => {
      const most = snapped === undefined && oneEach ? MOST_SNAP : MOST_MISFIT;
      // A degree of latitude is over 110 km, which rules out most pairs without trigonometry.
      if (Math.abs(y - points[k].y) * 110_000 > most + (snapped ?? 0)) return [];
      const gap = 1000 * between(globe, waypoint, waypoints.length + k);
      const misfit = Math.abs(gap - (snapped ?? 0));
      return misfit <= most ? [{ waypoint, gap, misfit }] : [];
    });
    fits.sort((a, b) => a.misfit - b.misfit);
    return fits.filter(({ misfit }) => misfit <= 2 * fits[0].misfit + NOISE + 0.01 * fits[0].gap);
  });
}

class Matcher {
  private readonly located: Location[];
  private readonly candidates: Map<Location, Fit[]>;
  private readonly chosen = new Map<Location, Fit>();
  private readonly takenBy = new Map<number, Location>();

  constructor(
    private readonly places: Location[],
    private readonly waypoints: Waypoint[],
    private readonly areAlike: (first: number, second: number) => boolean,
  ) {
    this.located = places.filter(({ point }) => point);
    const fits = candidatesOf(this.located.map(pointOf), waypoints, waypoints.length === places.length);
    this.candidates = new Map(this.located.map((place, k) => [place, fits[k]]));
  }

  match(): Matching {
    const { places, waypoints, chosen, takenBy } = this;
    const own = (place: Location): Fit | undefined =>
      this.fitsOf(place).find(({ waypoint }) => waypoint === place.place);
    if (waypoints.length === places.length && this.located.every(own)) {
      for (const place of this.located) chosen.set(place, own(place) as Fit);
      return { indexes: [...places.keys()], faults: [], notes: this.notes() };
    }
    // The surest choose first, and each choice may leave another place with only one.
    const misfit = (place: Location): number => this.fitsOf(place)[0]?.misfit ?? MOST_SNAP;
    let open = this.located.toSorted((a, b) => misfit(a) - misfit(b));
    for (let before = Infinity; open.length < before; open = open.filter((place) => !this.settle(place)))
      before = open.length;
    const spare = [...waypoints.keys()].filter((waypoint) => !takenBy.has(waypoint));
    const unplaced = places.filter(({ point }) => !point);
    const faults = open.map((place) => this.faultOf(place));
    if (faults.length === 0 && (unplaced.length > 1 || (unplaced.length === 1 && spare.length !== 1)))
      faults.push(
        `the points are not the scenario's places in their order, and "${unplaced[0].id}" has no position to be found by. Give it lat and lon.`,
      );
    return { indexes: places.map((place) => chosen.get(place)?.waypoint ?? spare[0]), faults, notes: this.notes() };
  }

  private fitsOf(place: Location): Fit[] {
    return this.candidates.get(place) ?? [];
  }

  private settle(place: Location): boolean {
    const { takenBy } = this;
    const fits = this.fitsOf(place);
    const free = fits.filter(({ waypoint }) => !takenBy.has(waypoint));
    const isBeside = (other: Location): boolean =>
      1000 * between(haversineDistances([pointOf(place), pointOf(other)]), 0, 1) <= SAME_SPOT;
    const left = free.length > 0 ? free : fits.filter(({ waypoint }) => isBeside(takenBy.get(waypoint) as Location));
    if (left.length === 0 || !left.every(({ waypoint }) => this.areAlike(waypoint, left[0].waypoint))) return false;
    this.chosen.set(place, left[0]);
    takenBy.set(left[0].waypoint, place);
    return true;
  }

  private faultOf(place: Location): string {
    const { x, y } = pointOf(place);
    const free = this.fitsOf(place).filter(({ waypoint }) => !this.takenBy.has(waypoint));
    if (free.length > 1) {
      const numbers = free.map(({ waypoint }) => waypoint + 1).sort((a, b) => a - b);
      return `the points ${numbers.join(" and ")} could each be "${place.id}". Ask OSRM for the depots and then the sites, in their order and at the scenario's positions.`;
    }
    if (candidatesOf([{ x: y, y: x }], this.waypoints, false)[0].length > 0)
      return `no point is where "${place.id}" stands, but one is with latitude and longitude swapped. OSRM takes longitude,latitude: ask for ${x},${y}.`;
    return `no point is where "${place.id}" stands. Ask OSRM again, in any order, with ${x},${y} among the points.`;
  }

  private notes(): string[] {
    const far = [...this.chosen].filter(([, { gap }]) => gap > FAR).sort(([, a], [, b]) => b.gap - a.gap);
    if (far.length === 0) return [];
    const [[{ id }, { gap }]] = far;
    const others = far.length > 1 ? `, and ${far.length - 1} more by over ${FAR} m` : "";
    return [
      `"${id}" is ${Math.round(gap)} m from its point on the road${others}. That stretch is in no distance, so check the position.`,
    ];
  }
}

function pointOf({ point }: Location): Point {
  return point as Point;
}

/**
 * Matches places, whose points are longitude and latitude, to waypoints in any order and number. Where positions leave
 * a choice, the scenario's own order settles it, or else the choice must be between waypoints that `areAlike`.
 */
export function matchWaypoints(
  places: Location[],
  waypoints: Waypoint[],
  areAlike: (first: number, second: number) => boolean,
): Matching {
  return new Matcher(places, waypoints, areAlike).match();
}
