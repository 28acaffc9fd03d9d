import { InputError } from "../model/errors.ts";
import { hasTargets, type Scenario } from "../model/scenario.ts";
import { comparisonCaveats, isReplay } from "./caveats.ts";
import { idleKeys, type Observed, resultsOf } from "./comparison.ts";
import type { Executor, Job } from "./executor.ts";
import { LEAST_OF_WINNER, Race } from "./race.ts";
import type { Comparison, Group } from "./results.ts";
import { halfWidth, interval } from "./statistics.ts";
import type { Study, StudyGroup } from "./study.ts";
import { settingText } from "./sweep.ts";
import { type Batch, boundTask, type Recorded, type Recording, replicateTask, totalsOf, trainTask } from "./tasks.ts";

export interface CompareSettings {
  /** 30 by default. With `precision`, the number to start from: 10 by default. */
  replications?: number;
  /** Replicate until the interval of every total is within this share of its mean, such as 0.005. */
  precision?: number;
  /** Where `precision` gives up: 10,000 by default. */
  maxReplications?: number;
  /** Stop replicating a policy once it is clearly beaten, at 95% confidence. `replications` is then the most. */
  race?: boolean;
  /** Whether to look for a lower bound; true by default. */
  bound?: boolean;
}

/** An entry of a study, with all that has come of it. */
export interface Outcomes extends Observed {
  group: StudyGroup;
  recorded?: Recorded;
  error?: string;
}

export const MOST_REPLICATIONS = 1_000_000;
/** In item-days, as is `SMALL`, under which a study starts in process. */
const JOB_SIZE = { early: 20_000, late: 200_000 };
const SMALL = 1_500_000;

export function checkSettings({ replications, precision, maxReplications }: CompareSettings): void {
  const faults = Object.entries({ replications, maxReplications }).flatMap(([name, value]) =>
    value === undefined || (Number.isInteger(value) && value >= 1 && value <= MOST_REPLICATIONS)
      ? []
      : `${name} is ${value}. Give a whole number from 1 to ${MOST_REPLICATIONS}.`,
  );
  if (precision !== undefined && !(precision > 0 && precision < 1)) {
    faults.push(`precision is ${precision}. Give a share between 0 and 1, such as 0.005.`);
  }
  if (faults.length > 0) throw new InputError(faults);
}

function sizeOf({ items, days, warmup }: Scenario): number {
  return items.length * (days + warmup);
}

/** Trains each entry once, then replicates all of a group on the same demand. An entry that fails leaves the others be. */
export async function runStudy(
  study: Study,
  settings: CompareSettings,
  executor: Executor,
  recording?: Pick<Recording, "detail">,
): Promise<{ comparison: Comparison; outcomes: Outcomes[] }> {
  const { precision, maxReplications = 10_000 } = settings;
  const first =
    precision === undefined
      ? (settings.replications ?? 30)
      : Math.max(2, settings.replications ?? Math.min(10, maxReplications));
  const all = study.groups.flatMap((group) =>
    group.entries.map((entry): Outcomes => ({ group, entry, observations: [] })),
  );
  const small = all.reduce((size, { group }) => size + first * sizeOf(group.scenario), 0) < SMALL;
  const running = (group: StudyGroup): Outcomes[] => all.filter((each) => each.group === group && !each.error);
  await trainAll(all, executor, small);
  // Repeating a replay adds nothing, and would make one sample look certain.
  const goals = study.groups.map(({ scenario }) => (isReplay(scenario) ? 1 : first));
  const horizon = precision === undefined ? first : Math.max(first, maxReplications);
  const races = study.groups.map(({ scenario, entries }) =>
    settings.race ? new Race(scenario, entries.length, horizon) : undefined,
  );
  const contenders = (g: number): Outcomes[] => {
    const dropped = races[g]?.dropped(running(study.groups[g]));
    return running(study.groups[g]).filter((each) => !dropped?.has(each));
  };
  const record = recording && { ...recording, samples: all.length };
  const nextBatches = ({ scenario, entries }: StudyGroup, g: number): OwnedBatch[] => {
    const left = contenders(g);
    const done = Math.min(...left.map(({ observations }) => observations.length));
    if (precision !== undefined && done >= goals[g])
      goals[g] = Math.max(goals[g], Math.min(maxReplications, needed(left, precision)));
    // With targets the winner runs on, since it has yet to show that it meets them.
    const isWon = races[g] && entries.length > 1 && left.length === 1 && !hasTargets(scenario);
    const goal = isWon && precision === undefined ? Math.min(goals[g], LEAST_OF_WINNER) : goals[g];
    const target = Math.min(goal, races[g]?.nextLook(done) ?? Infinity);
    return left.flatMap((each) => batchesOf(each, target, record));
  };
  const nextRound = (): OwnedBatch[] => study.groups.flatMap(nextBatches);
  for (let batches = nextRound(); batches.length > 0; batches = nextRound())
    await replicateAll(batches, executor, small);
  const groups = await groupsOf(study, settings, executor, small);
  const loose =
    precision === undefined ? [] : study.groups.filter((_, g) => needed(contenders(g), precision) > goals[g]);
  const outcomes = all.filter(({ error }) => !error);
  const comparison: Comparison = {
    scenario: study.groups[0].scenario.name,
    results: study.groups.flatMap((group, g) => resultsOf(group, g, running(group), groups[g].bound, races[g])),
    groups,
    failures: all.flatMap(({ error }) => error ?? []),
    notes: [
      ...study.notes,
      ...outcomes.flatMap(({ entry, training }) => training?.notes.map((note) => `${entry.title}: ${note}`) ?? []),
      ...idleKeys(outcomes),
      ...loose.map(({ vary }) => notReached(settingText(vary), maxReplications)),
    ],
  };
  const [scenarios, assumed] = [
    study.groups.map(({ scenario }) => scenario),
    study.groups.map(({ packed }) => packed.spec.assumed),
  ];
  return { comparison: { ...comparison, caveats: comparisonCaveats(comparison, scenarios, assumed) }, outcomes };
}

function notReached(setting: string, most: number): string {
  return `The precision was not reached in ${most} replications${setting && ` with ${setting}`}. Allow more, or ask for less.`;
}

async function trainAll(all: Outcomes[], executor: Executor, small: boolean): Promise<void> {
  const outcomes = await executor.map(
    trainTask,
    all.map(({ entry }) => ({ label: entry.title, input: entry.cell, small, local: "object" in entry.cell.policy })),
  );
  outcomes.forEach((outcome, k) => {
    if (outcome.ok) all[k].training = outcome.value;
    else all[k].error = outcome.error;
  });
  const refused = outcomes.flatMap((outcome) => (!outcome.ok && outcome.badInput ? [outcome.error] : []));
  if (refused.length === all.length) throw new InputError(refused);
}

interface OwnedBatch {
  owner: Outcomes;
  job: Job<Batch>;
}

/**
 * Early batches are short, so that a small study spreads over the workers. Later ones grow to a twentieth of what came
 * before, so that a long study spends little on passing jobs. Workers play no part: a journal serves any number of them.
 */
function batchSize(scenario: Scenario, first: number): number {
  const [early, late] = [JOB_SIZE.early / sizeOf(scenario), JOB_SIZE.late / sizeOf(scenario)];
  return Math.floor(Math.max(1, Math.min(5, early), Math.min(first / 20, late)));
}

function batchesOf(owner: Outcomes, target: number, recording: Recording | undefined): OwnedBatch[] {
  const { entry, group, training, observations } = owner;
  const batches: OwnedBatch[] = [];
  for (let first = observations.length, end = 0; first < target; first = end) {
    end = Math.min(target, first + batchSize(group.scenario, first));
    const label = `${entry.title}, ${end > first + 1 ? `replications ${first + 1} to ${end}` : `replication ${end}`}`;
    const input = {
      cell: entry.cell,
      trained: training?.trained,
      first,
      end,
      recording: first === 0 ? recording : undefined,
    };
    batches.push({ owner, job: { label, input, local: "object" in entry.cell.policy, series: entry.title } });
  }
  return batches;
}

async function replicateAll(batches: OwnedBatch[], executor: Executor, small: boolean): Promise<void> {
  const outcomes = await executor.map(
    replicateTask,
    batches.map(({ job }) => ({ ...job, small })),
  );
  outcomes.forEach((outcome, k) => {
    const { owner } = batches[k];
    if (!outcome.ok) owner.error ??= outcome.error;
    else {
      owner.observations.push(...outcome.value.observations);
      owner.recorded ??= outcome.value.recorded;
    }
  });
}

/** The replications that the loosest entry seems to need. A few runs estimate that badly, so it at most quadruples them. */
function needed(entries: readonly Outcomes[], precision: number): number {
  return entries.reduce((most, each) => {
    const total = interval(totalsOf(each));
    const excess = halfWidth(total) > 0 ? halfWidth(total) / (precision * total.mean) : 0;
    const done = each.observations.length;
    return Math.max(most, excess <= 1 ? done : Math.ceil(done * Math.min(4, 1.05 * excess ** 2)));
  }, 0);
}

async function groupsOf(
  { groups }: Study,
  { bound = true }: CompareSettings,
  executor: Executor,
  small: boolean,
): Promise<Group[]> {
  if (!bound) return groups.map(({ vary }) => ({ vary, bound: null, whyNoBound: "It was not asked for." }));
  const jobs = groups.map(({ vary, packed }) => ({
    label: `The bound ${settingText(vary)}`.trim(),
    input: packed,
    small,
  }));
  const outcomes = await executor.map(boundTask, jobs);
  return outcomes.map((outcome, g) => ({
    vary: groups[g].vary,
    ...(outcome.ok ? outcome.value : { bound: null, whyNoBound: outcome.error }),
  }));
}
