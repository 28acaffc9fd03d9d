import { MOST_POOLED, NONE, POOL } from "./memory";
import { neighbour, problem, stopAt } from "./problem";
import { chance, randomInt } from "./random";
import { draftOf, mayDraft, pool, search, tripIn } from "./solution";
import { append, at, legAt, refresh, SITE, siteAt, Trip } from "./trip";

const LONGEST_STRING = 10;
const MEAN_REMOVED = 9;

/** Removes one string from each of a few trips that pass near a stop (Christiaens and Vanden Berghe, 2020). */
export function removeStrings(centre: i32): void {
  const longest = max(3, min(LONGEST_STRING, search.served / max(1, search.trips)));
  let wanted = 1 + randomInt(max(2, (4 * MEAN_REMOVED) / (1 + longest) - 1));
  for (let rank = -1; rank < problem.width && wanted > 0 && mayDraft(); rank++) {
    const stop = stopAt(rank < 0 ? centre : neighbour(centre, rank));
    if (stop.slot === NONE) continue;
    const trip = tripIn(stop.slot);
    if (trip.version === 0) continue;
    wanted--;
    const length = 1 + randomInt(min(trip.size, longest));
    const rest = trip.size - length;
    let spared = 0;
    if (length > 1 && rest > 0 && chance(0.4)) spared = chance(0.5) ? min(rest, 30) : 1 + randomInt(min(rest, 3));
    cut(trip, stop.position, length, spared);
  }
}

/** Removes `length` visits around a position, leaving a run of `spared` among them. A string may pass the depot. */
export function cut(trip: Trip, around: i32, length: i32, spared: i32): void {
  if (search.pooled + length > MOST_POOLED) return;
  const size = trip.size;
  const span = length + spared;
  const sparedFrom = 1 + randomInt(length - 1);
  const draft = draftOf(trip);
  let offset = 1 - around + randomInt(span);
  offset += select(size, 0, offset < 0);
  let kept = 0;
  let pooled = search.pooled;
  for (let position = 1; position <= size; position++) {
    const site = siteAt(trip, position);
    const isRemoved = <i32>(offset < span) & <i32>(<u32>(offset - sparedFrom) >= <u32>spared);
    store<i32>(pooled << 2, site, POOL);
    store<i32>(at(draft, kept + 1), site, SITE);
    pooled += isRemoved;
    kept += 1 - isRemoved;
    offset = select(offset + 1, 0, offset + 1 < size);
  }
  search.pooled = pooled;
  draft.size = kept;
  refresh(draft);
}

/** Removes a visit and all that its trip reaches from it by legs of at most `gap`: a cluster, or the whole trip. */
export function removeCluster(trip: Trip, around: i32, gap: i32): void {
  let first = around;
  let last = around;
  while (first > 1 && legAt(trip, first - 1) <= gap) first--;
  while (last < trip.size && legAt(trip, last) <= gap) last++;
  if (search.pooled + last - first >= MOST_POOLED || !mayDraft()) return;
  const draft = draftOf(trip);
  for (let position = first; position <= last; position++) pool(siteAt(trip, position));
  append(draft, trip, 1, first - 1);
  append(draft, trip, last + 1, trip.size);
  refresh(draft);
}

/** Pools up to `most` of the stops left out near the centre. Returns their prizes. */
export function recall(centre: i32, most: i32): f64 {
  const goal = min(MOST_POOLED, search.pooled + most);
  let prizes: f64 = 0;
  for (let rank = -1; rank < problem.width && search.pooled < goal; rank++) {
    const index = rank < 0 ? centre : neighbour(centre, rank);
    const stop = stopAt(index);
    if (stop.slot !== NONE || stop.pooledBy === search.change) continue;
    stop.pooledBy = search.change;
    prizes += stop.prize + search.credit;
    pool(index);
  }
  return prizes;
}
