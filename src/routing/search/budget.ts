import { BRIEF_SECONDS, type SolveOptions } from "../router.ts";
import { data } from "./data.ts";
import { state } from "./solution.ts";
import type { Workspace } from "./workspace.ts";

/** Assumed of a time limit until it has been measured. It sets only the temperature and the number of restarts. */
const ITERATIONS_A_SECOND = { slow: 100_000, quick: 250_000 };
/** The kernel makes so many times as many iterations a second, and is given so many more by default. */
const KERNEL = { pace: 3.2, iterations: 1.2 };
/** After this many iterations V8 has compiled the search. They bear only on how a time limit is spent. */
const COMPILED_AFTER = 20_000;
let iterationsEver = 0;
/** Held back from a time limit, to write the solution out. */
const SECONDS_A_STOP = 2e-6;

/** With less time than this, a search that is not yet compiled gets no further than savings does. */
const TO_PASS_SAVINGS = 0.05;

/** Whether a small problem has so little time that compiling more than ruin and recreate would cost more than it gains. */
function isBrief(seconds: number): boolean {
  return seconds < BRIEF_SECONDS && data.stops <= 100 && iterationsEver < COMPILED_AFTER;
}

/** Whether the time that savings would take to compile is better spent on the search. */
export function skipsSavings({ time, iterations }: SolveOptions, workspace: Workspace): boolean {
  const seconds = time && iterations === undefined ? time.seconds - time.elapsed() : Infinity;
  workspace.enter();
  return data.isPlain && seconds > TO_PASS_SAVINGS && isBrief(seconds);
}

/** How much of the search's allowance of iterations or time is spent. */
export class Budget {
  /** Iterations made. */
  private done = 0;
  readonly isBrief: boolean;
  private readonly iterations: number;
  private readonly time: SolveOptions["time"];
  private readonly began: number;
  private readonly seconds: number;

  constructor(
    { iterations, time }: SolveOptions,
    private readonly workspace: Workspace,
    private readonly isCompiled = false,
  ) {
    this.iterations =
      iterations ??
      (time ? Infinity : Math.round(defaultIterations(data.stops) * (isCompiled ? KERNEL.iterations : 1)));
    this.time = time;
    this.began = this.elapsed();
    this.seconds = time ? Math.max(0, time.seconds - this.began - SECONDS_A_STOP * data.stops) : Infinity;
    this.isBrief = isBrief(this.seconds);
  }

  get left(): number {
    return this.iterations - this.done;
  }

  count(iterations: number): void {
    this.done += iterations;
    iterationsEver += iterations;
  }

  /** Roughly how many iterations each stop will have had by the end. */
  perStop(): number {
    const pace =
      ITERATIONS_A_SECOND[this.isBrief || data.hasSegments ? "slow" : "quick"] * (this.isCompiled ? KERNEL.pace : 1);
    const assumed = Math.min(this.iterations, this.seconds * pace);
    return (this.time && this.done > 0 ? this.done / this.spent() : assumed) / data.stops;
  }

  /** From 0; the search must end at 1. */
  spent(): number {
    if (this.left <= 0 || this.seconds === 0) return 1;
    return Math.max(this.done / this.iterations, (this.elapsed() - this.began) / this.seconds);
  }

  /** The caller's clock may run a search of its own. */
  private elapsed(): number {
    const seconds = this.time?.elapsed() ?? 0;
    this.workspace.enter();
    return seconds;
  }
}

/**
 * For a day among the thousands of a simulation: a few milliseconds at 20 stops, a tenth of a second at 500. A first
 * solution that overruns its shifts gets more, since a whole vehicle then hangs on the search.
 */
function defaultIterations(stops: number): number {
  const usual = Math.min(100 + 20 * stops + 30 * Math.max(0, stops - 100), 10_000 + 10 * stops, 50_000);
  return state.totals.overdue > 0 && data.multiTrip ? 4 * usual : usual;
}
