import { type Offers, type Scenario, sum } from "../../src/plugin.ts";
import { callsOf } from "./calls.ts";
import type { Outlook } from "./outlook.ts";

const MOST_EXCHANGES = 20;

/** Shares a vehicle's room among a trip's calls, into `loads`: by the offers first, then by each unit's exact worth. */
export function shareRoom(
  scenario: Scenario,
  { quantity, dualPrices }: Offers,
  calls: number[],
  room: number,
  outlooks: readonly (Outlook | undefined)[],
  loads: Float64Array,
): void {
  const { itemOf, firstCall } = callsOf(scenario);
  const offer = (call: number, dual: number): number => quantity[call * dualPrices.length + dual];
  const loadAt = (dual: number): number => sum(calls.map((call) => offer(call, dual)));
  let dual = 0;
  while (dual < dualPrices.length - 1 && loadAt(dual) > room) dual++;
  for (const call of calls) loads[call] = offer(call, dual);
  if (dual === 0 || loadAt(dual) > room) return;
  const share = (room - loadAt(dual)) / (loadAt(dual - 1) - loadAt(dual));
  const claims: Claim[] = [];
  for (const call of calls) {
    const outlook = outlooks[itemOf[call]];
    if (!outlook || offer(call, 0) === offer(call, dualPrices.length - 1)) continue;
    const { whole, step } = outlook.model;
    const already = (call - firstCall[itemOf[call]]) * outlook.model.callSize;
    const extra = share * (offer(call, dual - 1) - loads[call]);
    loads[call] += whole ? Math.floor(extra) : extra;
    claims.push({ call, whole, step, most: offer(call, 0), worth: (load) => outlook.worth(already + load) });
  }
  handOut(
    claims.filter(({ whole }) => whole),
    room - sum(calls.map((call) => loads[call])),
    loads,
  );
  for (let round = 0; round < MOST_EXCHANGES && exchange(claims, loads); round++);
}

interface Claim {
  call: number;
  whole: boolean;
  step: number;
  most: number;
  worth(load: number): number;
}

/** The claim that gains most by this change of its load, and what it gains. No load falls to nothing. */
function keenest(claims: Claim[], change: number, loads: Float64Array, other?: Claim): [Claim | undefined, number] {
  let best: [Claim | undefined, number] = [undefined, -Infinity];
  for (const claim of claims) {
    const load = loads[claim.call];
    if (claim === other || load + change > claim.most || load + change < 1e-9 * claim.step) continue;
    if (claim.whole && !Number.isInteger(change)) continue;
    const gain = claim.worth(load + change) - claim.worth(load);
    if (gain > best[1]) best = [claim, gain];
  }
  return best;
}

/** What rounding down has left over, a unit at a time. */
function handOut(claims: Claim[], spare: number, loads: Float64Array): void {
  for (let left = spare; left > 1 - 1e-11; left--) {
    const [claim, gain] = keenest(claims, 1, loads);
    if (!claim || gain <= 0) return;
    loads[claim.call]++;
  }
}

function exchange(claims: Claim[], loads: Float64Array): boolean {
  const finest = Math.min(...claims.map((claim) => claim.step));
  const amount = claims.some((claim) => claim.whole) ? Math.ceil(finest) : finest;
  const [taker, gain] = keenest(claims, amount, loads);
  const [giver, loss] = keenest(claims, -amount, loads, taker);
  if (!taker || !giver || gain + loss <= 1e-9 * Math.abs(gain)) return false;
  loads[taker.call] += amount;
  loads[giver.call] -= amount;
  return true;
}
