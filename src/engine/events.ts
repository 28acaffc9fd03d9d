import { PriorityQueue } from "js-sdsl";

/** In the order in which events at the same time happen. `sorted` is a cross-dock's goods becoming ready to leave. */
export const EVENT_KINDS = ["review", "dispatch", "arrival", "return", "sorted", "demand", "close"] as const;
export const [REVIEW, DISPATCH, ARRIVAL, RETURN, SORTED, DEMAND, CLOSE] = [0, 1, 2, 3, 4, 5, 6] as const;

/** The trip of an event that moves all of the day's trips at once, as it does where vehicles take no time. */
export const ALL_TRIPS = -1;

export interface SimulationEvent {
  day: number;
  hour: number;
  /** An index into `EVENT_KINDS`. */
  kind: number;
  sequence: number;
  /** Whether the trip is one of the plan's inbound ones. */
  inbound: boolean;
  /** Indexes into the day's trips and that trip's visits. For `sorted`, `trip` is the dock. */
  trip: number;
  visit: number;
  /** Whether the trip is one of yesterday's plan, which has passed midnight. */
  overnight: boolean;
}

function earlier(a: SimulationEvent, b: SimulationEvent): number {
  if (a.day !== b.day) return a.day - b.day;
  if (a.hour !== b.hour) return a.hour < b.hour ? -1 : 1;
  return a.kind - b.kind || a.sequence - b.sequence;
}

export class EventQueue {
  private readonly pending = new PriorityQueue<SimulationEvent>([], earlier);
  /** Most events are followed at once by the one they schedule, so one newcomer waits here, outside the heap. */
  private held: SimulationEvent | undefined;
  private sequence = 0;

  add(day: number, hour: number, kind: number, inbound = false, trip = ALL_TRIPS, visit = 0, overnight = false): void {
    const event = { day, hour, kind, sequence: this.sequence++, inbound, trip, visit, overnight };
    if (this.held) this.pending.push(event);
    else this.held = event;
  }

  next(): SimulationEvent | undefined {
    const { held, pending } = this;
    if (!held || (pending.length > 0 && earlier(pending.top() as SimulationEvent, held) < 0)) return pending.pop();
    this.held = undefined;
    return held;
  }
}
