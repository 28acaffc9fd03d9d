import {
  type Decider,
  type Decision,
  type Delivery,
  fleetFeaturesOf,
  isConstrained,
  PrizeSearch,
  type Router,
  type Scenario,
  type State,
  type Trip,
  WEEKDAYS,
} from "../../src/plugin.ts";
import { isRuleOfThumb } from "../common/trials.ts";
import { callsOf } from "./calls.ts";
import { atWork } from "./fleet.ts";
import { Handover, type Manifest, routesOf } from "./handover.ts";
import { DayOffers } from "./offers.ts";
import { Outlook } from "./outlook.ts";
import { type Area, Rounds } from "./rounds.ts";
import { hasFewSubsets, SubsetChoice } from "./subsets.ts";
import type { SiteValues } from "./values.ts";

/** Where the routes are made later and by others, vehicles are planned this full, so that the loads can be packed again. */
const LOOSE_FILL = 0.95;
/** An order or a booked load is worth this many round trips: it goes out whenever the fleet can take it. */
const DUTY = 3;
/** A search that starts from a calendar's trips needs only this share of the iterations. */
const STARTED_EFFORT = 0.4;

export interface DeciderSettings {
  scenario: Scenario;
  router: Router;
  /** For each item; undefined for one that is never topped up. */
  values: (SiteValues | undefined)[];
  /** Iterations of search for each call on the day's first plan. */
  effort: number;
  /** In training the plan's own routes stand in for those of a router that searches. */
  training?: boolean;
  /** Where the values follow a calendar, its areas. */
  areas?: Area[];
}

/** Each morning: the worth of topping up each item, then the visits, loads and routes that gain most. */
export class LookaheadDecider implements Decider {
  readonly outlooks: (Outlook | undefined)[];
  readonly rounds: Rounds | undefined;
  readonly subsets: SubsetChoice | undefined;
  /** Told of each plan once it is made, with the lead time of the items that it decides on. */
  onPlan: ((leadTime: number, manifest?: Manifest) => void) | undefined;
  readonly offers: DayOffers;
  /** For each weekday, and for the day that is being planned. Days with the same vehicles at work share one. */
  private readonly handovers: Handover[];
  private handover: Handover;
  private readonly leadTimes: number[];

  constructor(private readonly settings: DeciderSettings) {
    const { scenario, router, values } = settings;
    this.outlooks = values.map((own) => own && new Outlook(own));
    this.rounds = settings.areas && new Rounds(settings.areas, this.outlooks);
    this.offers = new DayOffers(scenario);
    this.subsets = hasFewSubsets(scenario) ? new SubsetChoice(scenario, router, this.offers) : undefined;
    const { problem } = callsOf(scenario);
    const byTypes = new Map<string, Handover>();
    this.handovers = WEEKDAYS.map((_, weekday) => {
      const fleet = atWork(scenario.fleet, weekday);
      const key = String(fleet.types?.map(({ vehicles }) => vehicles));
      if (!byTypes.has(key)) {
        const search = new PrizeSearch({ ...problem, fleet: atWork(problem.fleet, weekday) }, this.offers);
        byTypes.set(key, new Handover(scenario, fleet, search, this.offers, this.outlooks));
      }
      return byTypes.get(key) as Handover;
    });
    this.handover = this.handovers[0];
    this.leadTimes = [...new Set(scenario.items.map((item) => item.leadTime))];
  }

  /** The search that made the latest plan. */
  get search(): PrizeSearch {
    return this.handover.search;
  }

  /** Brings the outlooks up to this morning, with the calendar where it stands. */
  read(state: State): void {
    for (const outlook of this.outlooks) outlook?.read(state, this.rounds?.shifts[outlook.model.index]);
  }

  decide(state: State): Decision {
    this.rounds?.plan(state);
    this.read(state);
    if (this.subsets) return this.decideExactly(state, this.subsets);
    if (this.leadTimes.length === 1 && !this.settings.scenario.crossDocking) return this.decideWithRoutes(state);
    return { deliveries: this.leadTimes.flatMap((leadTime) => this.decideLoads(state, leadTime)) };
  }

  private decideExactly(state: State, subsets: SubsetChoice): Decision {
    const { quantity, dualPrices } = this.offers;
    this.gatherOffers(state, this.leadTimes[0]);
    const deliveries = subsets.choose().map((item) => ({ item, quantity: quantity[item * dualPrices.length] }));
    this.onPlan?.(this.leadTimes[0]);
    return { deliveries };
  }

  private decideWithRoutes(state: State): Decision {
    const { scenario, router, training } = this.settings;
    this.makePlan(state, this.leadTimes[0]);
    const manifest =
      training && !isRuleOfThumb(router) ? this.handover.manifest(state) : this.handover.routedBy(router, state);
    this.onPlan?.(this.leadTimes[0], manifest);
    const routes = routesOf(manifest);
    // Only the engine knows which vehicles of a real fleet are back from last night.
    const plain = fleetFeaturesOf(scenario).length === 0;
    if (!plain || (!isConstrained(scenario) && !scenario.fleet.multiTrip))
      for (const route of routes) route.vehicle = undefined;
    return { deliveries: manifest.deliveries.filter(({ item }) => !scenario.items[item].ordering), routes };
  }

  /** Items with the same lead time share a day on the road, with each other and with what is booked for that day. */
  private decideLoads(state: State, leadTime: number): Delivery[] {
    const { items } = this.settings.scenario;
    this.makePlan(state, leadTime);
    const trips = this.search.trips();
    const manifest = this.handover.manifest(
      state,
      trips.length > 1 && trips.some(({ visits }) => visits.length > 1) ? LOOSE_FILL : 1,
    );
    this.onPlan?.(leadTime, manifest);
    return manifest.deliveries.filter(({ item }) => !items[item].ordering && items[item].leadTime === leadTime);
  }

  /** The search draws the same numbers every day, so that a decision is a function of the state alone. */
  private makePlan(state: State, leadTime: number): void {
    const { scenario, effort } = this.settings;
    this.handover = this.handovers[(state.weekday + leadTime) % 7];
    this.gatherOffers(state, leadTime);
    if (!this.offers.stops.some((call) => this.offers.surplus[call] > 0)) this.offers.clear();
    const start = this.calendarTrips(state.day);
    this.search.solve(scenario.seed, start.length > 0 ? effort * STARTED_EFFORT : effort, start);
  }

  /** Today's trips of the calendar, through those of their calls that are on offer. */
  private calendarTrips(day: number): Trip[] {
    const { firstCall } = callsOf(this.settings.scenario);
    return (this.rounds?.tripsOn(day) ?? []).flatMap((trip) => {
      const calls = trip.visits.map((visit) => ({ ...visit, stop: firstCall[visit.stop] }));
      const visits = calls.filter(({ stop }) => this.offers.active[stop]);
      return visits.length > 0 ? [{ ...trip, visits }] : [];
    });
  }

  private gatherOffers({ room, returns, open, arriving }: State, leadTime: number): void {
    const { offers, outlooks } = this;
    const { items, shortage } = this.settings.scenario;
    offers.clear();
    items.forEach((item, i) => {
      const outlook = outlooks[i];
      const duty = (load: number): void => {
        const unserved = shortage === "emergency" ? 0 : item.stockoutCost * load;
        offers.addFixed(i, load, DUTY * (item.roundTripCost || this.offers.usualTrip) + unserved);
      };
      if (item.leadTime > leadTime) duty(arriving[leadTime][i]);
      else if (item.leadTime < leadTime || !open[i]) return;
      else if (outlook) offers.addStocked(outlook);
      else if (item.ordering) duty(Math.max(room[i], returns[i]));
    });
  }
}
