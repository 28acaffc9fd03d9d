import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { type Job, type JobRequest, type Network, TODAY } from "../messages.ts";
import { Drop } from "./drop.tsx";
import { isActive, JobCard } from "./job-card.tsx";
import { Card, Command, Faults } from "./parts.tsx";
import { get, post, useAction, useLoaded } from "./server.ts";
import { useApp } from "./state.ts";

/** The policies that a planner would start with, in plain words. The others are behind "More". */
const USUAL: Record<string, string> = {
  lookahead: "Recommended. Plans each day's visits with the days to come in mind.",
  periodic: "The best fixed calendar: each site on its own days.",
  "can-order": "When one site must be served, others that are low ride along.",
  "s-S": "Each site is refilled when it falls to its reorder point.",
};
const FIRST_CHOICE = ["lookahead", "periodic", "s-S"];
const USUAL_REPLICATIONS = 10;

const VARIED: Record<string, [label: string, example: string]> = {
  "fleet.vehicles": ["Number of vehicles", "6, 7, 8"],
  "fleet.capacity": ["Load of a vehicle", "8000, 12000"],
  "demand.variability": ["Variance of demand, as a factor", "0.5, 1, 2"],
  lead_time: ["Lead time in days", "0, 1, 2"],
  holding_cost: ["Cost of holding a unit", "0.01, 0.02"],
  stockout_cost: ["Cost of a unit short", "1, 5, 25"],
  "sites.fill_rate": ["Target fill rate at each site", "95%, 98%, 99%"],
  network_fill_rate: ["Target fill rate over all sites", "95%, 98%, 99%"],
};

export function CompareStep(): JSX.Element {
  const { overview, place, draft, changeDraft, jobs, refresh, go } = useApp();
  const scenario = place.scenario as string;
  const {
    policies = FIRST_CHOICE,
    schedule,
    varied = { key: "", values: "" },
    replications = USUAL_REPLICATIONS,
  } = draft;
  const network = useLoaded(scenario, () => get<Network>("network", { scenario })).value;
  const [wantsBacktest, setBacktest] = useState(true);
  const { run, faults, isBusy } = useAction();
  const own = jobs.filter((job) => job.scenario === scenario && job.kind !== "plan");
  const [awaited, setAwaited] = useState(own.findLast((job) => job.kind === "compare" && isActive(job))?.id);
  const latest = own.findLast(({ kind }) => kind === "compare");
  useEffect(() => {
    if (latest && latest.id === awaited && latest.state === "done")
      go({ step: "results", run: latest.out, tab: undefined, beside: undefined });
  }, [latest?.state, awaited]);

  const chosen = [...(schedule ? [TODAY] : []), ...policies];
  const start = async (): Promise<void> => {
    const request = { scenario, policies: chosen, schedule: schedule?.path, varied, replications };
    setAwaited((await post<Job>("jobs", { ...request, kind: "compare" } satisfies JobRequest)).id);
    if (wantsBacktest && network?.hasHistory) await post("jobs", { ...request, kind: "backtest" } satisfies JobRequest);
    await refresh();
  };
  const choice = ({ name, description }: { name: string; description: string }): JSX.Element => (
    <label key={name} class="choice">
      <input
        type="checkbox"
        checked={policies.includes(name)}
        onChange={({ currentTarget }) =>
          changeDraft({
            policies: currentTarget.checked ? [...policies, name] : policies.filter((other) => other !== name),
          })
        }
      />
      <b>{name}</b>
      <span>{description}</span>
    </label>
  );
  return (
    <>
      <Card title="Policies">
        <div class="choices">{Object.entries(USUAL).map(([name, description]) => choice({ name, description }))}</div>
        <details open={policies.some((name) => !(name in USUAL))}>
          <summary>More policies</summary>
          <div class="choices">{overview.policies.filter(({ name }) => !(name in USUAL)).map(choice)}</div>
        </details>
        <Drop
          label="Today's schedule"
          hint="To state the saving against what you do now: a row for each site, with its weekdays or its interval"
          upload={schedule}
          onChange={(upload) => changeDraft({ schedule: upload })}
        />
      </Card>
      <Card title="Run">
        <div class="row end">
          <label class="field">
            What to vary
            <select
              value={varied.key}
              onChange={({ currentTarget }) => changeDraft({ varied: { key: currentTarget.value, values: "" } })}
            >
              <option value="">Nothing</option>
              {Object.entries(VARIED).map(([key, [label]]) => (
                <option key={key} value={key}>
                  {label}
                </option>
              ))}
            </select>
          </label>
          {varied.key && (
            <label class="field">
              Values, split by commas
              <input
                value={varied.values}
                placeholder={VARIED[varied.key]?.[1]}
                onInput={({ currentTarget }) => changeDraft({ varied: { ...varied, values: currentTarget.value } })}
              />
            </label>
          )}
          <label class="field">
            Runs of each policy
            <input
              type="number"
              min="1"
              defaultValue={replications}
              onInput={({ currentTarget }) => changeDraft({ replications: Number(currentTarget.value) })}
            />
          </label>
          {network?.hasHistory && (
            <label class="check">
              <input type="checkbox" checked={wantsBacktest} onChange={() => setBacktest(!wantsBacktest)} /> Also
              backtest on the sales
            </label>
          )}
          <button
            type="button"
            class="primary last"
            disabled={chosen.length === 0 || isBusy || !network || (varied.key !== "" && varied.values.trim() === "")}
            onClick={() => run(start)}
          >
            Run the comparison
          </button>
        </div>
        <Faults faults={faults ?? latest?.faults} />
        {latest?.state === "cancelled" && (
          <p role="status" class="muted">
            The last run was cancelled.
          </p>
        )}
        {own.filter(isActive).map((job) => (
          <JobCard key={job.id} job={job} />
        ))}
        {own.some(isActive) && <p class="muted">You can look at other steps, or close this page: the run goes on.</p>}
      </Card>
      <Command text={latest?.command} />
    </>
  );
}
