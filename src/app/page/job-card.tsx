import type { JSX } from "preact";
import { durationText, STAGES } from "../../report/progress.ts";
import type { Job } from "../messages.ts";
import { post } from "./server.ts";
import { scenarioName, useApp } from "./state.ts";

const TITLES: Record<Job["kind"], string> = { compare: "Comparing", backtest: "Backtesting", plan: "Planning" };

export function isActive({ state }: Job): boolean {
  return state === "running" || state === "waiting";
}

function statusOf({ state, progress, seconds, secondsLeft }: Job): string {
  if (state === "waiting") return "Waiting its turn";
  const time =
    secondsLeft === undefined ? `${durationText(seconds)} so far` : `about ${durationText(secondsLeft)} left`;
  return progress ? `${STAGES[progress.stage] ?? progress.stage} ${progress.done} of ${progress.total}, ${time}` : time;
}

export function JobCard({ job }: { job: Job }): JSX.Element {
  const { refresh } = useApp();
  const { progress } = job;
  return (
    <div class="job">
      <b>
        {TITLES[job.kind]} {scenarioName(job.scenario)}
      </b>
      {progress?.done ? (
        <progress aria-label="Progress" value={progress.done} max={progress.total} />
      ) : (
        <progress aria-label="Progress" {...(job.state === "waiting" && { value: 0 })} />
      )}
      <span>{statusOf(job)}</span>
      <button type="button" onClick={() => post("cancel", { id: job.id }).then(refresh)}>
        Cancel
      </button>
    </div>
  );
}
