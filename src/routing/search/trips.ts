import { distance } from "./distances.ts";
import { NONE } from "./memory.ts";
import { refresh } from "./segments.ts";
import { firstTripOf, state } from "./solution.ts";

const { data, current, totals, touched } = state;

/** Whether a subfleet could send out one more vehicle on a day, perhaps in place of one of the subfleet `replaced`. */
export function hasSpareVehicle(subfleet: number, day: number, replaced = NONE): boolean {
  if (data.rests?.(data.subfleets[subfleet].type, day)) return false;
  if (!data.hasFleetLimit) return true;
  const { subfleets, problem } = data;
  const { type, depot, vehicle } = subfleets[subfleet];
  let all = 1;
  let alike = 1;
  let based = 1;
  for (let other = 0; other < subfleets.length; other++) {
    const used = current.inUse[day * subfleets.length + other];
    const staying = other === replaced ? used - 1 : used;
    all += staying;
    if (subfleets[other].type === type) alike += staying;
    if (subfleets[other].depot === depot) based += other === subfleet ? used : staying;
  }
  return all <= problem.fleet.vehicles && alike <= vehicle.vehicles && based <= problem.depots[depot].vehicles;
}

/** The lowest number that no trip has, or `NONE`. No trip may be open and empty. */
export function freeSlot(): number {
  for (let trip = 0; trip < data.mostTrips; trip++) if (current.size[trip] === 0) return trip;
  return NONE;
}

/** Opens an empty trip between two of a vehicle's, or with both `NONE` on a vehicle of its own. Returns its head. */
export function open(trip: number, subfleet: number, day: number, following: number, preceding: number): number {
  const { next, previous, tripOf, site, destination, leg } = current;
  const head = data.firstHead + trip;
  touched.nodes.add(head);
  next[head] = previous[head] = head;
  tripOf[head] = trip;
  site[head] = destination[head] = data.subfleets[subfleet].home;
  leg[head] = 0;
  current.dayOf[trip] = day;
  totals.slots = Math.max(totals.slots, trip + 1);
  equip(trip, subfleet);
  attach(trip, following, preceding);
  return head;
}

/** Gives all the trips of a vehicle to another subfleet of the same depot. */
export function setSubfleet(first: number, subfleet: number): void {
  countVehicle(first, -1);
  for (let trip = first; trip !== NONE; trip = current.later[trip]) {
    totals.cost -= data.subfleets[current.subfleetOf[trip]].tripCost;
    touched.trips.add(trip);
    equip(trip, subfleet);
    if (data.hasEnds) setEnd(trip);
  }
  countVehicle(first, 1);
}

function equip(trip: number, subfleet: number): void {
  const { capacity, rate, tripCost } = data.subfleets[subfleet];
  current.subfleetOf[trip] = subfleet;
  current.capacity[trip] = capacity;
  current.rate[trip] = rate;
  totals.cost += tripCost;
}

/** Leads a trip's last leg back to the depot, or if it is its vehicle's last trip to where that ends. */
function setEnd(trip: number): void {
  const { previous, site, destination, leg, length, later } = current;
  const { home, end } = data.subfleets[current.subfleetOf[trip]];
  const head = data.firstHead + trip;
  const last = previous[head];
  touched.nodes.add(last);
  touched.trips.add(trip);
  destination[head] = later[trip] === NONE ? end : home;
  length[trip] -= leg[last];
  leg[last] = distance(site[last], destination[head]);
  length[trip] += leg[last];
}

/** Makes a trip follow one trip and precede another. */
export function attach(trip: number, following: number, preceding: number): void {
  if (following === NONE && preceding === NONE) countVehicle(trip, 1);
  else {
    chain(following, trip);
    chain(trip, preceding);
  }
  if (data.hasEnds) setEnd(trip);
}

export function detach(trip: number): void {
  const { earlier, later } = current;
  touched.trips.add(trip);
  if (earlier[trip] === NONE && later[trip] === NONE) countVehicle(trip, -1);
  else chain(earlier[trip], later[trip]);
  earlier[trip] = later[trip] = NONE;
}

/** Closes the trips left empty, and refreshes the others that were touched. */
export function tidy(): void {
  const { tripOf, size } = current;
  for (let k = 0; k < touched.trips.count; k++) {
    const trip = touched.trips.list[k];
    if (size[trip] === 0 && tripOf[data.firstHead + trip] !== NONE) close(trip);
  }
  for (let k = 0; k < touched.trips.count; k++) if (size[touched.trips.list[k]] > 0) update(touched.trips.list[k]);
}

/** The same for one open trip, where no vehicle's day is tracked. */
export function tidyTrip(trip: number): void {
  if (current.size[trip] === 0) close(trip);
  else refresh(trip);
}

/** Refreshes a trip that the pending change has touched. Its vehicle's overtime is kept on the first trip. */
export function update(trip: number, inserted: number = NONE): void {
  if (data.multiTrip && data.hasDuties) touched.trips.add(firstTripOf(trip));
  refresh(trip, inserted);
}

function close(trip: number): void {
  detach(trip);
  touched.nodes.add(data.firstHead + trip);
  current.tripOf[data.firstHead + trip] = NONE;
  current.load[trip] = current.length[trip] = current.cost[trip] = current.overload[trip] = current.overtime[trip] = 0;
  totals.cost -= data.subfleets[current.subfleetOf[trip]].tripCost;
  while (totals.slots > 0 && current.size[totals.slots - 1] === 0) totals.slots--;
}

function chain(first: number, second: number): void {
  if (first !== NONE) {
    current.later[first] = second;
    touched.trips.add(first);
    if (data.hasEnds) setEnd(first);
  }
  if (second !== NONE) {
    current.earlier[second] = first;
    touched.trips.add(second);
  }
}

function countVehicle(trip: number, change: number): void {
  const subfleet = current.subfleetOf[trip];
  totals.vehicles += change;
  totals.cost += change * data.subfleets[subfleet].fixedCost;
  current.inUse[current.dayOf[trip] * data.subfleets.length + subfleet] += change;
}
