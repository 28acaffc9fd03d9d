import { distance } from "./distances.ts";
import { integers, Marks, NONE, reserved } from "./memory.ts";
import { randomInt, uniform } from "./random.ts";
import { firstTripOf, state } from "./solution.ts";
import { countUnserved, withdraw } from "./visits.ts";

const { data, current, totals } = state;
const scratch = reserved(({ nodes, trips }) => ({
  waiting: new Marks(nodes),
  ruined: new Marks(trips),
  string: integers(nodes),
}));
/** Its `waiting` are the visits that wait to be put back. */
export const pool = scratch;

const MEAN_REMOVED = 10;
const LONGEST_STRING = 10;
/** The share of strings with a run of visits spared within them, and of those in which it is the rest of the trip. */
const SPARING = { any: 0.4, all: 0.2 };

/** Removes one string from each of a few trips that pass near a visit on its day (Christiaens and Vanden Berghe, 2020). */
export function removeStrings(centre: number, meanTripSize: number, meanRemoved = MEAN_REMOVED): void {
  const { tripOf, site, size } = current;
  const { neighbours, width } = data;
  const { ruined } = scratch;
  const stop = site[centre];
  const longest = Math.max(3, Math.min(LONGEST_STRING, meanTripSize));
  const wanted = 1 + randomInt(Math.max(2, (4 * meanRemoved) / (1 + longest) - 1));
  for (let k = -1; k < width && ruined.count < wanted; k++) {
    const node = k < 0 ? centre : centre - stop + neighbours[stop * width + k];
    const trip = tripOf[node];
    if (trip === NONE || ruined.has(trip)) continue;
    ruined.add(trip);
    const length = 1 + randomInt(Math.min(size[trip], longest));
    const rest = size[trip] - length;
    const kind = length > 1 && rest > 0 ? uniform() : 1;
    const spared = kind < SPARING.all ? Math.min(rest, 30) : kind < SPARING.any ? 1 + randomInt(Math.min(rest, 3)) : 0;
    cut(node, length, spared);
  }
  ruined.clear();
}

/** Removes a stop and all that its trip reaches from it by legs of at most `gap`: a cluster, or the whole trip. */
export function removeCluster(stop: number, gap: number): void {
  const { next, previous, leg } = current;
  const { string } = scratch;
  let node = stop;
  while (previous[node] < data.firstHead && leg[previous[node]] <= gap) node = previous[node];
  let count = 0;
  string[count++] = ownerOf(node);
  for (; next[node] < data.firstHead && leg[node] <= gap; node = next[node]) string[count++] = ownerOf(next[node]);
  removeListed(count);
}

/** Removes the run of a trip's visits whose driving most exceeds their prizes, such as a far cluster that does not pay. */
export function removeWorstRun(trip: number): void {
  const { next, previous, site, leg, rate } = current;
  const head = data.firstHead + trip;
  const worst = { loss: 0, first: NONE, last: NONE };
  for (let first = next[head]; first !== head; first = next[first]) {
    let lossSoFar = rate[trip] * leg[previous[first]];
    for (let last = first; last !== head; last = next[last]) {
      lossSoFar += rate[trip] * leg[last] - data.prize[site[last]];
      if (lossSoFar <= worst.loss) continue;
      const loss = lossSoFar - rate[trip] * distance(site[previous[first]], current.destination[next[last]]);
      if (loss > worst.loss) Object.assign(worst, { loss, first, last });
    }
  }
  if (worst.loss === 0) return;
  const before = previous[worst.first];
  while (current.tripOf[worst.last] !== NONE) remove(next[before]);
}

/** Removes all that a trip's vehicle serves. */
export function removeVehicle(anyTrip: number): void {
  const { next, size, later } = current;
  for (let trip = firstTripOf(anyTrip); trip !== NONE; trip = later[trip]) {
    while (size[trip] > 0) remove(next[data.firstHead + trip]);
  }
}

/** Adds to the pool up to `most` of the stops left out, those near the centre first. */
export function recall(centre: number, most: number): void {
  const { stops } = data;
  const { waiting } = scratch;
  const goal = waiting.count + Math.min(most, totals.unserved);
  poolNeighbours(centre, goal, false);
  const from = randomInt(stops);
  const looks = Math.min(stops, 10 * most);
  for (let k = 0; k < looks && waiting.count < goal; k++) recallOne((from + k) % stops);
}

/** Fills the pool up to `goal` with a stop and its neighbours, the nearest first: those left out, or else `all`. */
export function poolNeighbours(centre: number, goal: number, all: boolean): void {
  const { neighbours, width } = data;
  for (let k = -1; k < 0 || (k < width && scratch.waiting.count < goal); k++) {
    const stop = k < 0 ? centre : neighbours[centre * width + k];
    if (all && current.tripOf[stop] !== NONE) remove(stop);
    else recallOne(stop);
  }
}

function recallOne(stop: number): void {
  if (current.tripOf[stop] !== NONE || scratch.waiting.has(stop) || data.prize[stop] === -Infinity) return;
  countUnserved(stop, -1);
  scratch.waiting.add(stop);
}

/** The node that stands for all of a split stop's visits. */
function ownerOf(node: number): number {
  return data.hasSplits ? current.site[node] : node;
}

/** Takes a visit out and pools it; of a split stop, all its visits. */
export function remove(node: number): void {
  const owner = ownerOf(node);
  withdraw(owner);
  scratch.waiting.add(owner);
}

/** Removes `length` visits around a node, leaving a run of `spared` among them. A string may pass the depot. */
function cut(around: number, length: number, spared: number): void {
  const { next, previous } = current;
  const { firstHead } = data;
  const { string } = scratch;
  let node = around;
  for (let back = randomInt(length + spared); back > 0; back--) {
    node = previous[node];
    if (node >= firstHead) node = previous[node];
  }
  const sparedFrom = 1 + randomInt(length - 1);
  let count = 0;
  for (let k = 0; k < length + spared; k++) {
    if (k < sparedFrom || k >= sparedFrom + spared) string[count++] = ownerOf(node);
    node = next[node];
    if (node >= firstHead) node = next[node];
  }
  removeListed(count);
}

function removeListed(count: number): void {
  const { string } = scratch;
  for (let k = 0; k < count; k++) if (!data.hasSplits || worthMoving(string[k])) remove(string[k]);
}

/** A stop of many truckloads is moved seldom, as that takes as long as moving as many stops. */
function worthMoving(stop: number): boolean {
  return (
    current.tripOf[stop] !== NONE &&
    uniform() * Math.max(data.delivery[stop], data.pickup[stop]) <= 3 * data.truckload[stop]
  );
}
