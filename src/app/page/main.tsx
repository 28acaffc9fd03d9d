import { type JSX, render } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type { Draft, Job, Overview } from "../messages.ts";
import { CompareStep } from "./compare-step.tsx";
import { DataStep } from "./data-step.tsx";
import { isActive, JobCard } from "./job-card.tsx";
import { NetworkStep } from "./network-step.tsx";
import { Faults } from "./parts.tsx";
import { PlanStep } from "./plan-step.tsx";
import { ResultsStep } from "./results-step.tsx";
import { get, post, useLoaded } from "./server.ts";
import { type App, AppContext, addressOf, type Place, STEPS, scenarioName, useApp } from "./state.ts";

const POLL_MILLISECONDS = 500;

const PAGES: Record<Place["step"], { title: string; lead: string; Body: () => JSX.Element }> = {
  data: {
    title: "Your data",
    lead: "Start from a list of sites and their past sales, or from an example.",
    Body: DataStep,
  },
  network: {
    title: "Network and costs",
    lead: "Check the sites and their demand, then give your fleet and your costs.",
    Body: NetworkStep,
  },
  compare: {
    title: "Compare policies",
    lead: "Every policy meets the same demand, many times over.",
    Body: CompareStep,
  },
  results: {
    title: "Results",
    lead: "Which policy costs least, by how much, and how sure that is.",
    Body: ResultsStep,
  },
  plan: { title: "Plan a day", lead: "From this morning's stock to the drivers' sheets.", Body: PlanStep },
};

function placeNow(): Partial<Place> {
  const { step, ...rest } = Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
  return { ...rest, step: STEPS.find((known) => known === step) };
}

function Sidebar(): JSX.Element {
  const { overview, place, jobs, go } = useApp();
  return (
    <aside class="sidebar">
      <p class="brand">milkrun</p>
      {overview.scenarios.length > 0 && (
        <label class="field">
          Scenario
          <select
            value={place.scenario}
            onChange={({ currentTarget }) => go({ scenario: currentTarget.value, run: undefined, beside: undefined })}
          >
            {overview.scenarios.map((path) => (
              <option key={path} value={path}>
                {scenarioName(path)}
              </option>
            ))}
          </select>
        </label>
      )}
      <nav aria-label="Steps">
        {STEPS.map((step, k) => (
          <a key={step} href={addressOf({ ...place, step })} aria-current={step === place.step ? "page" : undefined}>
            <span class="number">{k + 1}</span>
            {PAGES[step].title}
          </a>
        ))}
      </nav>
      {jobs.filter(isActive).map((job) => (
        <JobCard key={job.id} job={job} />
      ))}
      <p class="folder" title={overview.folder}>
        Everything is saved in <b>{overview.folder}</b>
      </p>
    </aside>
  );
}

function Shell({ first, firstJobs }: { first: Overview; firstJobs: Job[] }): JSX.Element {
  const [{ overview, jobs }, setKnown] = useState({ overview: first, jobs: firstJobs });
  const [draft, setDraft] = useState(first.draft);
  const [given, setGiven] = useState(placeNow);
  const saving = useRef<Promise<unknown>>(Promise.resolve());
  const heading = useRef<HTMLHeadingElement>(null);
  const scenario = overview.scenarios.find((path) => path === given.scenario) ?? overview.scenarios[0];
  const place: Place = { ...given, scenario, step: given.step ?? (scenario ? "network" : "data") };

  const refresh = async (): Promise<void> => {
    const latest = await get<Job[]>("jobs");
    setKnown({ jobs: latest, overview: await get<Overview>("overview") });
  };
  const go = (changes: Partial<Place>): void => {
    location.hash = addressOf({ ...place, ...changes });
  };
  const changeDraft = (changes: Partial<Draft>): void =>
    setDraft((before) => {
      const after = { ...before, ...changes };
      saving.current = saving.current.then(() => post("draft", after)).catch(() => {});
      return after;
    });

  useEffect(() => addEventListener("hashchange", () => setGiven(placeNow())), []);
  useEffect(() => heading.current?.focus(), [place.step]);
  useEffect(() => {
    const active = jobs.filter(isActive);
    if (active.length === 0) return;
    const timer = setInterval(async () => {
      const latest = await get<Job[]>("jobs").catch(() => jobs);
      if (active.every(({ id }) => isActive(latest[id]))) setKnown((known) => ({ ...known, jobs: latest }));
      else await refresh();
    }, POLL_MILLISECONDS);
    return () => clearInterval(timer);
  }, [jobs]);

  const app: App = { overview, place, draft, jobs, go, changeDraft, refresh };
  const { title, lead, Body } = PAGES[place.step];
  const isOpen = scenario || place.step === "data" || (place.step === "results" && overview.runs.length > 0);
  return (
    <AppContext.Provider value={app}>
      <Sidebar />
      <main>
        <header>
          <h1 ref={heading} tabIndex={-1}>
            {title}
          </h1>
          <p class="lead">{lead}</p>
        </header>
        {isOpen ? (
          <Body key={`${place.step} ${scenario}`} />
        ) : (
          <p class="card empty">
            There is no scenario yet. <a href={addressOf({ step: "data" })}>Start with your data.</a>
          </p>
        )}
      </main>
    </AppContext.Provider>
  );
}

function Page(): JSX.Element {
  const { value, faults } = useLoaded("start", () => Promise.all([get<Overview>("overview"), get<Job[]>("jobs")]));
  return value ? <Shell first={value[0]} firstJobs={value[1]} /> : <Faults faults={faults} />;
}

render(<Page />, document.getElementById("app") as HTMLElement);
