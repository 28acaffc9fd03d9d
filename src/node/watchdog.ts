import { RunError } from "../model/errors.ts";

/** In seconds: for a job that simulates no days, such as training, and at least for a stretch of days. */
const USUAL_LIMITS = { job: 3600, days: 60 };
/** A stretch of days may take this many times as long as the longest before it. */
const SLOWDOWN = 20;

/** Tells a job that hangs from one that is slow, by the signs of life that it gives between simulated days. */
export class Watchdog {
  hasFired = false;
  private timer: NodeJS.Timeout | undefined;
  private stop: ((reason: Error) => void) | undefined;
  private last = 0;
  private longest = 0;

  /** `seconds` replaces the usual limits. */
  constructor(private readonly seconds?: number) {}

  start(stop: (reason: Error) => void): void {
    this.stop = stop;
    this.wait(USUAL_LIMITS.job);
  }

  beat(): void {
    this.longest = Math.max(this.longest, (performance.now() - this.last) / 1000);
    this.wait(Math.max(USUAL_LIMITS.days, Math.ceil(SLOWDOWN * this.longest)));
  }

  end(): void {
    clearTimeout(this.timer);
  }

  private wait(usual: number): void {
    const seconds = this.seconds ?? usual;
    const remedy =
      "Look for an endless loop or wait in the plug-in. If it is only slow, give the worker a larger --job-timeout.";
    this.end();
    this.last = performance.now();
    this.timer = setTimeout(
      () => {
        this.hasFired = true;
        this.stop?.(new RunError(`the job is stuck: it made no progress in ${seconds} s, and was stopped. ${remedy}`));
      },
      Math.min(1000 * seconds, 2 ** 31 - 1),
    );
  }
}
