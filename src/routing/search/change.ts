import { penalties } from "./penalty-manager.ts";
import { refresh, segments } from "./segments.ts";
import { type LinkedSolution, type Snapshot, state } from "./solution.ts";

const { data, current, totals, accepted, acceptedTotals, touched } = state;

/** What the pending change adds to the cost, with the penalties for excess and for required stops left out. */
export function added(): number {
  const { cost, overload, overtime } = current;
  const { trips } = touched;
  let driven = 0;
  let excess = 0;
  for (let k = 0; k < trips.count; k++) {
    const trip = trips.list[k];
    driven += cost[trip] - accepted.cost[trip];
    excess += penalties.overload * (overload[trip] - accepted.overload[trip]);
    if (data.hasDuties) excess += penalties.overtime * (overtime[trip] - accepted.overtime[trip]);
  }
  const missed = data.mustServe * (totals.missing - acceptedTotals.missing);
  if (data.hasPrizes) excess += penalties.unserved * (totals.unserved - acceptedTotals.unserved);
  return totals.cost - acceptedTotals.cost + driven + missed + excess;
}

export function keep(): void {
  const { cost, overload, overtime } = current;
  const { trips } = touched;
  for (let k = 0; k < trips.count; k++) {
    const trip = trips.list[k];
    segments.quantities?.changed(trip);
    totals.cost += cost[trip] - accepted.cost[trip];
    totals.overloaded += (overload[trip] > 0 ? 1 : 0) - (accepted.overload[trip] > 0 ? 1 : 0);
    if (data.hasDuties) totals.overdue += (overtime[trip] > 0 ? 1 : 0) - (accepted.overtime[trip] > 0 ? 1 : 0);
  }
  transfer(current, accepted);
  acceptedTotals.copy(totals);
  trips.clear();
}

export function undo(): void {
  const { trips } = touched;
  transfer(accepted, current);
  totals.copy(acceptedTotals);
  if (data.hasSegments || segments.quantities)
    for (let k = 0; k < trips.count; k++) if (current.size[trips.list[k]] > 0) refresh(trips.list[k]);
  trips.clear();
}

/** Goes on from another solution. */
export function resume(snapshot: Snapshot): void {
  snapshot.restore();
  for (let trip = 0; trip < totals.slots; trip++) if (current.size[trip] > 0) refresh(trip);
}

function transfer(from: LinkedSolution, to: LinkedSolution): void {
  const { nodes, trips } = touched;
  for (let k = 0; k < nodes.count; k++) {
    const node = nodes.list[k];
    to.next[node] = from.next[node];
    to.previous[node] = from.previous[node];
    to.tripOf[node] = from.tripOf[node];
    to.leg[node] = from.leg[node];
    if (!data.quantitiesVary) continue;
    to.site[node] = from.site[node];
    to.destination[node] = from.destination[node];
    to.sibling[node] = from.sibling[node];
    to.delivered[node] = from.delivered[node];
    to.pickedUp[node] = from.pickedUp[node];
  }
  for (let k = 0; k < trips.count; k++) {
    const trip = trips.list[k];
    to.size[trip] = from.size[trip];
    to.load[trip] = from.load[trip];
    to.length[trip] = from.length[trip];
    to.cost[trip] = from.cost[trip];
    to.overload[trip] = from.overload[trip];
    if (data.hasDuties) to.overtime[trip] = from.overtime[trip];
    if (data.hasMixedTrips) transferVehicle(from, to, trip);
    if (!data.multiTrip) continue;
    to.earlier[trip] = from.earlier[trip];
    to.later[trip] = from.later[trip];
  }
  for (let k = data.days * data.subfleets.length - 1; k >= 0; k--) to.inUse[k] = from.inUse[k];
  segments.quantities?.follow();
  nodes.clear();
}

function transferVehicle(from: LinkedSolution, to: LinkedSolution, trip: number): void {
  to.site[data.firstHead + trip] = from.site[data.firstHead + trip];
  to.destination[data.firstHead + trip] = from.destination[data.firstHead + trip];
  to.dayOf[trip] = from.dayOf[trip];
  to.subfleetOf[trip] = from.subfleetOf[trip];
  to.capacity[trip] = from.capacity[trip];
  to.rate[trip] = from.rate[trip];
}
