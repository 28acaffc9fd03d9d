import type { Disruption } from "../model/disruption.ts";
import type { Forecast } from "../model/dynamics.ts";
import type { Random } from "../model/random.ts";
import type { Scenario } from "../model/scenario.ts";
import type { Sheet } from "../model/table.ts";
import type { Team } from "../model/team.ts";
import type { Router } from "../routing/router.ts";
import type { DepotState } from "./depots.ts";
import type { Summary } from "./ledger.ts";

/** What a policy sees in the morning. Each array has an entry for each item, and is overwritten the next day. */
export interface State {
  /** From 1 to the scenario's `days`; the days of a warm-up are 0 and below. */
  day: number;
  /** 0 is Monday. */
  weekday: number;
  /** On hand; negative for a backlog. */
  stock: Float64Array;
  /** Stock plus what is decided and not yet delivered, last night's trips included. */
  position: Float64Array;
  /** `arriving[k]` is what earlier decisions deliver in k days, up to the longest lead time less one. */
  arriving: Float64Array[];
  /** The most that may be sent. For an ordering item this is what is due: today's order and any backlog. */
  room: Float64Array;
  /** What an ordering item has waiting to be collected. */
  returns: Float64Array;
  /** 1 if the site has demand today. */
  present: Uint8Array;
  /** 1 if a delivery decided today would fall on a delivery day. Any other delivery is not made. */
  open: Uint8Array;
  /** Of the coming days, from past demand alone. Only a scenario with `dynamics` has one; `demandAhead` serves any. */
  forecast?: Forecast;
  /** Where goods can spoil: `ages[item][k]` was delivered k days ago. An item's last entry is thrown away tonight, if unsold. */
  ages?: Float64Array[];
  /** Where depots can run out: an entry for each depot and product with a stock. */
  depots?: DepotState[];
  /** Where the scenario has disruptions: those in force today. */
  disruptions?: Disruption[];
}

/** A quantity for one item, in its unit of stock. */
export interface Delivery {
  /** An index into the scenario's items. */
  item: number;
  quantity: number;
  /** Returns to collect: by default all of them in a decision's deliveries, and none at a route's stop. */
  pickup?: number;
}

/** One trip from a depot and back. */
export interface Route {
  /** In order. An item's index stands for all that is left of its delivery, which may be nothing. */
  stops: (number | Delivery)[];
  /** By default the depot nearest to the first stop. */
  depot?: number;
  /**
   * From 0. A route that names its vehicle must be feasible as it stands. Otherwise the engine finds a vehicle, and
   * what does not fit the fleet waits.
   */
  vehicle?: number;
  /** An index into `vehicleTypes(scenario.fleet)`. By default the engine takes the cheapest type that can drive it. */
  type?: number;
}

/** What a policy sends out in the morning, and on which routes if it makes its own. */
export interface Decision {
  /** An ordering item that is left out gets what is due; to hold it back, list it with less. */
  deliveries: Delivery[];
  /** The scenario's router routes whatever these leave over. */
  routes?: Route[];
  /**
   * The most that these items may get in all, where more fills a vehicle's compartments. One that has no delivery gets
   * only whole spare compartments of a vehicle that calls at its site anyway. Without compartments, it changes nothing.
   */
  fillTo?: Delivery[];
}

/** A policy in one run. It may keep state from day to day; `decide` is called each morning, and may not be async. */
export interface Decider {
  decide(state: State): Decision;
}

/** A table of numbers with a site, and perhaps a product, at the head of each row. */
export interface LabelledTable {
  source: string;
  columns: string[];
  rows: { line: number; labels: string[]; values: number[] }[];
}

/** The table of a `records` option. Its cells are in `records`, under the option's own names, and `rows` is empty. */
export interface RecordTable extends LabelledTable {
  /** The header in the file of each column that was found, and the headers that were not read. */
  headers: Record<string, string>;
  ignored: string[];
  records: { line: number; values: Record<string, string | number> }[];
}

/** The columns of a `records` option, by name. */
export type RecordColumns = Record<
  string,
  { type: "text" | "number" | "date"; synonyms?: string[]; required?: boolean }
>;

/** The value of an option; undefined where it is not given and has no default. */
export type OptionValue = number | string | boolean | LabelledTable | undefined;

/** One option of a policy: its type, its default and its limits, which are checked before anything runs. */
export type OptionSpec = { describe: string } & (
  | { type: "number"; default?: number; least?: number; most?: number; whole?: boolean }
  | { type: "choice"; choices: readonly string[]; default?: string }
  | { type: "boolean"; default?: boolean }
  | { type: "text"; default?: string }
  /** The user gives a file; the policy gets a `LabelledTable`. */
  | { type: "table"; default?: undefined }
  /** The user gives a file with these columns; the policy gets a `RecordTable`. */
  | { type: "records"; columns: RecordColumns; default?: undefined }
);

/** A policy's options by name, as the user gave them or by default. */
export type Options = Record<string, OptionValue>;

/** One training run. Whatever is left out is the scenario's own. */
export interface Trial {
  /** Which set of training streams; the same number gives the same demand. */
  replication: number;
  days?: number;
  warmup?: number;
  router?: Router;
}

/** What each hook of a policy is given. */
export interface Context<Given = Options> {
  scenario: Scenario;
  options: Given;
  /** The router that will route the policy's deliveries. */
  router: Router;
  /** The policy's own random numbers, which no demand shares. */
  random(purpose: string): Random;
  /** Simulates a candidate on training streams, which evaluation never uses. */
  trial(decider: Decider, trial: Trial): Summary;
  /** Where several threads train the policy at once: for `mapInTeam`. */
  team?: Team;
}

/** A replenishment policy: the default export of a plug-in. */
export interface Policy<Given = Options, Trained = unknown> {
  name: string;
  description?: string;
  /** If left out, any option is accepted, as a number or boolean where it reads as one. */
  options?: Record<string, OptionSpec>;
  /** Why it cannot serve this scenario, with the remedy; asked before anything runs. */
  refuses?(context: Context<Given>): string | undefined;
  /** Runs once, before all replications. What it returns must be plain data, since it may go to another machine. */
  train?(context: Context<Given>): Trained | Promise<Trained>;
  /**
   * Tuning to service targets tries some twenty sets of stockout costs, and by default trains for each. This is the
   * quick way: what `trained` becomes at the costs of `context.scenario`. If only `create` reads them, return `trained`.
   */
  retrain?(context: Context<Given> & { trained: Trained }): Trained | Promise<Trained>;
  /** Runs once for each replication. */
  create(context: Context<Given> & { trained: Trained }): Decider;
  /** What it has worked out, by file name, to be saved with a run. */
  sheets?(context: Context<Given> & { trained: Trained }): Record<string, Sheet>;
  /** What the user should know of what it has worked out, a sentence each, to be shown with the results. */
  notes?(context: Context<Given> & { trained: Trained }): string[];
}

/** A policy any of whose hooks may return a promise. Only its decider's `decide` has to answer at once. */
export interface AsyncPolicy<Given = Options, Trained = unknown>
  extends Omit<Policy<Given, Trained>, "refuses" | "create" | "sheets" | "notes"> {
  refuses?(context: Context<Given>): string | undefined | Promise<string | undefined>;
  create(context: Context<Given> & { trained: Trained }): Decider | Promise<Decider>;
  sheets?(context: Context<Given> & { trained: Trained }): Record<string, Sheet> | Promise<Record<string, Sheet>>;
  notes?(context: Context<Given> & { trained: Trained }): string[] | Promise<string[]>;
}

/** Adds types to a policy, and nothing else. */
export function definePolicy<Given = Options, Trained = undefined>(
  policy: Policy<Given, Trained>,
): Policy<Given, Trained>;
export function definePolicy<Given = Options, Trained = undefined>(
  policy: AsyncPolicy<Given, Trained>,
): AsyncPolicy<Given, Trained>;
export function definePolicy(policy: AsyncPolicy): AsyncPolicy {
  return policy;
}
