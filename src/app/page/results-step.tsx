import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { STYLE } from "../../report/html/style.ts";
import type { RunEntry, RunView } from "../messages.ts";
import { isActive, JobCard } from "./job-card.tsx";
import { Card, Command, Faults, Waiting } from "./parts.tsx";
import { get, type Loaded, urlOf, useLoaded } from "./server.ts";
import { addressOf, useApp } from "./state.ts";
import { YearPlayer } from "./year-player.tsx";

const TABS = {
  answer: "Answer",
  backtest: "Backtest",
  year: "Play a year",
  report: "Full report",
  beside: "Side by side",
};
/** The report's own styles, for its parts inside this page. */
const PART_STYLE = `${STYLE.replace(":root", ":host")} h1, .kind, footer { display: none; } .answer { margin-top: 0; }
  :host { display: block; container-type: inline-size; overflow-wrap: anywhere; } .chart svg { max-width: 900px; }
  @container (max-width: 620px) { .chart .wide { display: none; } .chart .narrow { display: block; } .pairs { grid-template-columns: 1fr; } .answer { font-size: 1em; } .tiles { grid-template-columns: 1fr 1fr; } }`;

function useRun(path: string | undefined): Loaded<RunView> {
  return useLoaded(path, () => (path ? get<RunView>("run", { path }) : undefined));
}

/** Parts of a run's report. The server has just written it, with all of the user's text escaped. */
function ReportParts({
  run: { value, faults, isLoading },
  parts,
}: {
  run: Loaded<RunView>;
  parts: string;
}): JSX.Element {
  const holder = useRef<HTMLDivElement>(null);
  const page = isLoading ? undefined : value?.page;
  useEffect(() => {
    const root = holder.current?.shadowRoot ?? holder.current?.attachShadow({ mode: "open" });
    const style = Object.assign(document.createElement("style"), { textContent: PART_STYLE });
    root?.replaceChildren(style, ...new DOMParser().parseFromString(page ?? "", "text/html").querySelectorAll(parts));
  }, [page, parts]);
  return (
    <>
      {isLoading ? <Waiting>Opening the run…</Waiting> : <Faults faults={faults} />}
      <div ref={holder} />
    </>
  );
}

function RunChoice({
  label,
  runs,
  value,
  onChange,
}: {
  label: string;
  runs: RunEntry[];
  value?: string;
  onChange(path: string): void;
}): JSX.Element {
  const when = (time: number): string =>
    new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
  return (
    <label class="field">
      {label}
      <select value={value} onChange={({ currentTarget }) => onChange(currentTarget.value)}>
        {runs.map(({ path, time }) => (
          <option key={path} value={path}>
            {path.replace(/^runs\//, "")}, {when(time)}
          </option>
        ))}
      </select>
    </label>
  );
}

function SideBySide({ entry, run, runs }: { entry: RunEntry; run: Loaded<RunView>; runs: RunEntry[] }): JSX.Element {
  const { place, go } = useApp();
  const others = runs.filter((other) => other !== entry);
  const beside = (others.find(({ path }) => path === place.beside) ?? others[0])?.path;
  const other = useRun(beside);
  if (!beside)
    return <p class="card empty">There is only one run. Change a cost or the fleet, compare again, and come back.</p>;
  const [left, right] = [run.value?.settings ?? {}, other.value?.settings ?? {}];
  const differing = [...new Set([...Object.keys(left), ...Object.keys(right)])].filter(
    (key) => left[key] !== right[key],
  );
  return (
    <>
      <Card
        title="What differs"
        aside={<RunChoice label="Beside" runs={others} value={beside} onChange={(path) => go({ beside: path })} />}
      >
        {run.isLoading || other.isLoading ? null : differing.length === 0 ? (
          <p class="muted">No setting that holds for all sites differs.</p>
        ) : (
          <table>
            <thead>
              <tr>
                <th>Setting</th>
                <th>{entry.path}</th>
                <th>{beside}</th>
              </tr>
            </thead>
            <tbody>
              {differing.map((key) => (
                <tr key={key}>
                  <td>{key}</td>
                  <td>{left[key] ?? "not set"}</td>
                  <td>{right[key] ?? "not set"}</td>
                </tr>
              ))}
            </tbody>
          </table>
        )}
      </Card>
      <div class="pair">
        <Card title={entry.path}>
          <ReportParts run={run} parts="header, #costs" />
        </Card>
        <Card title={beside}>
          <ReportParts run={other} parts="header, #costs" />
        </Card>
      </div>
    </>
  );
}

/** The backtest that was made with this comparison, which is the first of its scenario after it. */
function Backtest({ entry }: { entry: RunEntry }): JSX.Element {
  const { overview, jobs } = useApp();
  const own = overview.runs.filter(({ scenario }) => scenario === entry.scenario);
  const next = entry.command === "backtest" ? entry : own[own.indexOf(entry) - 1];
  const path = next?.command === "backtest" ? next.path : undefined;
  const run = useRun(path);
  const job = jobs.findLast(({ kind, scenario }) => kind === "backtest" && scenario === entry.scenario);
  if (path)
    return (
      <>
        <Card>
          <ReportParts run={run} parts="main > *" />
        </Card>
        <Command text={run.value?.command} />
      </>
    );
  if (job && isActive(job))
    return (
      <Card>
        <JobCard job={job} />
      </Card>
    );
  return job?.faults ? (
    <Faults faults={job.faults} />
  ) : (
    <p class="card empty">This run has no backtest. That takes a history of sales, and a tick in step 3.</p>
  );
}

export function ResultsStep(): JSX.Element {
  const { overview, place, go } = useApp();
  const runs = overview.runs.filter(({ command }) => command !== "plan");
  const studies = runs.filter(({ command }) => command !== "backtest");
  const entry =
    runs.find(({ path }) => path === place.run) ??
    studies.find(({ scenario }) => scenario === place.scenario) ??
    runs[0];
  const run = useRun(entry?.path);
  if (!entry)
    return (
      <p class="card empty">
        There is no run yet. <a href={addressOf({ ...place, step: "compare" })}>Compare some policies.</a>
      </p>
    );
  const tab = Object.keys(TABS).find((name) => name === place.tab) ?? "answer";
  return (
    <>
      <div class="row end spread">
        <nav class="tabs" aria-label="Views of the run">
          {Object.entries(TABS).map(([name, title]) => (
            <a
              key={name}
              href={addressOf({ ...place, run: entry.path, tab: name })}
              aria-current={name === tab ? "page" : undefined}
            >
              {title}
            </a>
          ))}
        </nav>
        <RunChoice label="Run" runs={runs} value={entry.path} onChange={(path) => go({ run: path })} />
      </div>
      {tab === "answer" && (
        <Card>
          <ReportParts run={run} parts="main > :not(#days)" />
        </Card>
      )}
      {tab === "backtest" && <Backtest entry={entry} />}
      {tab === "year" &&
        (run.value && !run.isLoading ? (
          <YearPlayer key={entry.path} path={entry.path} results={run.value.results} />
        ) : (
          <Faults faults={run.faults} />
        ))}
      {tab === "report" && (
        <iframe
          class="card report"
          title="The report"
          sandbox="allow-scripts allow-modals"
          src={urlOf("report", { path: entry.path })}
        />
      )}
      {tab === "report" && (
        <p>
          <a href={urlOf("report", { path: entry.path })} download="report.html">
            Save the report
          </a>{" "}
          as one file, to hand on.
        </p>
      )}
      {tab === "beside" && <SideBySide entry={entry} run={run} runs={studies} />}
      {tab !== "backtest" && <Command text={run.value?.command} />}
    </>
  );
}
