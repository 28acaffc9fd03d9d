import { average, hasLotSizes, lotAtMost, type Offers, type Scenario, vehicleTypes } from "../../src/plugin.ts";
import { callsOf } from "./calls.ts";
import { callSize, plannedFleetOf } from "./fleet.ts";
import type { Outlook } from "./outlook.ts";
import { lotsUpTo } from "./recursion.ts";

/** Prices of a unit of room, as multiples of its share of a mean round trip. At the last, every call takes its least. */
const DUAL_PRICES = [0, 0.2, 0.4, 0.65, 0.9, 1.2, 1.7, 2.6, 5, 15, Infinity];

/** What each call would take today, and what that is worth, at each dual price. */
export class DayOffers implements Offers {
  readonly dualPrices: number[];
  readonly quantity: Float64Array;
  readonly worth: Float64Array;
  readonly surplus: Float64Array;
  readonly usualPrice: Uint8Array;
  /** The calls on offer, and for each call whether it is one of them. */
  stops: number[] = [];
  readonly active: Uint8Array;
  /** The mean cost of a round trip, which sets the scale of money. */
  readonly usualTrip: number;
  private readonly firstCall: Int32Array;
  private readonly amounts: number[] = [];
  private readonly worths: number[] = [];

  constructor(private readonly scenario: Scenario) {
    const { items } = scenario;
    const limits = vehicleTypes(plannedFleetOf(scenario))
      .map(({ capacity }) => capacity)
      .filter(Number.isFinite);
    const calls = callsOf(scenario).itemOf.length;
    this.firstCall = callsOf(scenario).firstCall;
    this.usualTrip = average(items.map((item) => item.roundTripCost)) || 1;
    const usual = this.usualTrip / Math.max(...limits);
    this.dualPrices = limits.length > 0 ? DUAL_PRICES.map((multiple) => multiple * usual) : [0];
    this.quantity = new Float64Array(calls * this.dualPrices.length);
    this.worth = new Float64Array(calls * this.dualPrices.length);
    this.active = new Uint8Array(calls);
    this.surplus = new Float64Array(calls);
    this.usualPrice = new Uint8Array(calls);
  }

  clear(): void {
    this.active.fill(0);
    this.stops = [];
  }

  /** A load that is not the policy's to choose: an order, or what an earlier day decided. */
  addFixed(item: number, load: number, worth: number): void {
    const { firstCall, scenario } = this;
    const count = this.dualPrices.length;
    const capacity = callSize(scenario, scenario.items[item]);
    for (let call = firstCall[item], left = load; call < firstCall[item + 1] && left > 0; call++) {
      const taken = Math.min(left, capacity);
      this.quantity.fill(taken, call * count, (call + 1) * count);
      this.worth.fill(worth, call * count, (call + 1) * count);
      this.activate(call, 0, scenario.items[item].roundTripCost / capacity);
      left -= taken;
    }
  }

  /** Each further call of an item is offered as if those before it brought full loads. */
  addStocked(outlook: Outlook): void {
    const { firstCall } = this;
    const capacity = outlook.model.callSize;
    const { visit, unit } = outlook.values.prices;
    const item = outlook.model.index;
    const full = outlook.model.loads > 1 ? this.fullLoadsFirst(outlook) : 0;
    if (full > 0) this.addFixed(item, full * capacity, 2 * outlook.model.item.roundTripCost);
    for (
      let call = firstCall[item] + full, from = full > 0 ? full * capacity : 0;
      call < firstCall[item + 1] && from < outlook.room;
      call++
    ) {
      const best = this.tabulate(outlook, from, Math.min(outlook.room, from + capacity));
      // A call that is worth a small part of its cheapest usual price would only slow the search.
      if (this.worths[best] <= 1e-9 * this.usualTrip + visit[0] / 4) return;
      this.fillRow(call, best);
      this.activate(call, outlook.today?.visit[0] ?? visit[0], unit);
      from += capacity;
    }
  }

  /** Its worth at this dual price, less what it pays for room. */
  netWorth(call: number, dual: number): number {
    const entry = call * this.dualPrices.length + dual;
    return this.worth[entry] - this.dualPrices[dual] * this.quantity[entry];
  }

  /** Where only several loads together avert an emergency, and pay for their trips, all but the last are settled. */
  private fullLoadsFirst(outlook: Outlook): number {
    const { loads, item, callSize: capacity } = outlook.model;
    let [best, mean] = [0, 0];
    for (let full = 0; full < loads && full * capacity < outlook.room; full++) {
      const worth = outlook.worth(Math.min(outlook.room, (full + 1) * capacity)) / (full + 1);
      if (worth > mean * (1 + 1e-6)) [best, mean] = [full, worth];
    }
    return mean > item.roundTripCost ? best : 0;
  }

  private activate(call: number, price: number, unit: number): void {
    const { dualPrices } = this;
    let dual = 0;
    while (dual + 1 < dualPrices.length && dualPrices[dual] + dualPrices[dual + 1] < 2 * unit) dual++;
    this.usualPrice[call] = dual;
    this.surplus[call] = this.netWorth(call, dual) - price;
    this.active[call] = 1;
    this.stops.push(call);
  }

  /** Lists the quantities that reach a level, and the largest allowed; returns the index of the one worth most. */
  private tabulate(outlook: Outlook, from: number, to: number): number {
    const { amounts, worths } = this;
    const { model, position } = outlook;
    const already = from > 0 ? outlook.worth(from) : 0;
    const start = model.levelOf(position + from);
    const end = model.levelOf(position + to) - 1e-6;
    let count = 0;
    const inLots = hasLotSizes(model.item);
    const largest = inLots ? lotAtMost(model.item, to - from) : to - from;
    for (const lot of inLots ? lotsUpTo(model, largest * (1 - 1e-6)) : []) {
      amounts[count] = lot;
      worths[count++] = outlook.worth(from + lot) - already;
    }
    for (let level = Math.max(0, Math.floor(start + 1e-6) + 1); level < end && !inLots; level++, count++) {
      const amount = (level + model.lowest) * model.step - position - from;
      amounts[count] = model.whole && model.step > 1 && amount > 1 ? Math.floor(amount + 1e-9) : amount;
      worths[count] = outlook.worthOfLevel(level) - already;
    }
    amounts[count] = largest;
    worths[count] = largest > 0 ? outlook.worth(inLots ? from + largest : to) - already : 0;
    let best = 0;
    for (let k = 1; k <= count; k++) if (worths[k] > worths[best] + 1e-11 * this.usualTrip) best = k;
    return best;
  }

  /** Under the quantity with the best worth a unit, worth is not concave; so no call is offered for less. */
  private fillRow(call: number, best: number): void {
    const { amounts, worths, dualPrices } = this;
    let least = 0;
    for (let k = 1; k <= best; k++) if (worths[k] * amounts[least] > worths[least] * amounts[k] * (1 + 1e-9)) least = k;
    for (let dual = 0, chosen = best; dual < dualPrices.length; dual++) {
      const price = dualPrices[dual];
      if (price === Infinity) chosen = least;
      for (let k = chosen - 1; k >= least && dual > 0; k--) {
        if (worths[k] - price * amounts[k] > worths[chosen] - price * amounts[chosen]) chosen = k;
      }
      this.quantity[call * dualPrices.length + dual] = amounts[chosen];
      this.worth[call * dualPrices.length + dual] = worths[chosen];
    }
  }
}
