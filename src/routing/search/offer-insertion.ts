import { begin, found, make, place, tryNewTrips, tryStretch } from "./insertion.ts";
import { NONE } from "./memory.ts";
import type { QuantitySegments } from "./quantity-segment.ts";
import { randomInt } from "./random.ts";
import { state } from "./solution.ts";
import { countUnserved } from "./visits.ts";

const { data, current, totals } = state;
const best = place;

/** In stops. Beyond this a visit is tried only beside a few neighbours, and next to the depot on a few trips. */
const SCAN_ALL_UP_TO = 50;
const TRIED = { neighbours: 5, ends: 4 };

/** Visits a stop that is left out, unless that loses more than the credit, counting the room that it takes from others. */
export function insertOffer(quantities: QuantitySegments, stop: number, credit: number, newTrip = false): void {
  const { next, previous, tripOf, size } = current;
  const { neighbours, width, firstHead } = data;
  if (tripOf[stop] !== NONE) return;
  begin(stop, current.delivered[stop], 0, data.prize[stop] + credit);
  const small = data.stops <= SCAN_ALL_UP_TO;
  for (let k = 0, left = small || newTrip ? 0 : TRIED.neighbours; k < width && left > 0; k++) {
    const other = neighbours[stop * width + k];
    if (tripOf[other] === NONE) continue;
    left--;
    tryCharged(quantities.added(tripOf[other], stop), previous[other], next[other]);
  }
  const from = randomInt(totals.slots);
  for (let k = newTrip ? 0 : small ? totals.slots : Math.min(TRIED.ends, totals.slots); k > 0; k--) {
    const trip = (from + k) % totals.slots;
    const head = firstHead + trip;
    if (size[trip] > 0)
      tryCharged(quantities.added(trip, stop), small ? head : previous[head], small ? head : next[head]);
  }
  if (best.cost > data.soloCost[stop]) tryNewTrips();
  if (!found()) return;
  countUnserved(stop, -1);
  make(stop);
}

/** Tries the legs between two nodes, each at this much more than it costs to drive. */
function tryCharged(charge: number, from: number, to: number): void {
  if (charge >= best.cost) return;
  best.cost -= charge;
  tryStretch(current.tripOf[from], from, to);
  best.cost += charge;
}
