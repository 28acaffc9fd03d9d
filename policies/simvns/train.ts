import type { Context, Random, Router, Scenario } from "../../src/plugin.ts";
import { LEVELS, type RefillMatrix, uniformMatrix } from "../refill/matrix.ts";
import { FastEvaluator, isFastExact } from "./evaluator.ts";
import { type Horizon, horizonOf } from "./horizon.ts";
import { Moves } from "./moves.ts";
import { Samples } from "./samples.ts";
import { type Priced, ranked, Search, type SearchSettings } from "./search.ts";
import { constructed } from "./starts.ts";
import { TrialEvaluator } from "./trials.ts";

export interface SimVnsOptions {
  periods: number | undefined;
  iterations: number | undefined;
  runs: number;
  stock_runs: number;
  refine_runs: number | undefined;
  shake: number;
  elite: number;
}

const REFINED_AT_ONCE = 50;
/** The engine simulates a site's day in about this share of the time that the fast evaluator takes for a change. */
const ENGINE_DAY = 0.1;
/** The engine refines on this share of the runs, since each takes it a hundred times longer or more. */
const ENGINE_RUNS = 0.1;
/** A matrix that costs this many times the cheapest is not worth the engine's refinement. */
const MOST_COST_RATIO = 1.25;

/** About a second of search. A change costs more with the pairs of sites, and a few sites need few changes. */
export function usualIterations({ items: { length } }: Scenario): number {
  return Math.min(500 * length, Math.ceil(5.5e6 / (400 + length ** 2 / 3)));
}

/** The paper's 1,000 up to 200 sites. Beyond, a run takes longer to route and its cost varies less. */
function usualRefineRuns({ items }: Scenario): number {
  return Math.min(1000, Math.max(30, Math.round(1000 * (200 / items.length) ** 2)));
}

function matricesOf(priced: Priced[]): Float64Array[] {
  return priced.map(({ levels }) => levels);
}

/** The router on about a fifth of its usual budget. */
function onSmallBudget(router: Router): Router {
  return {
    ...router,
    solve(problem, options) {
      const iterations = Math.min(options?.iterations ?? Infinity, 4 * problem.stops.length);
      return router.solve(problem, { ...options, iterations });
    },
  };
}

/** The three stages of Gruler et al. (2020). Each kind of run has training streams of its own. */
class Training {
  readonly horizon: Horizon;
  private readonly settings: SearchSettings;
  private readonly refineRuns: number;
  private readonly random: Random;
  private readonly moves: Moves;
  private readonly uniforms: Float64Array[];

  constructor(private readonly context: Context<SimVnsOptions>) {
    const { scenario, options } = context;
    this.horizon = horizonOf(scenario, options.periods);
    const { periods } = this.horizon;
    const iterations = periods * (options.iterations ?? usualIterations(scenario));
    this.settings = { iterations, shake: options.shake, elite: options.elite };
    this.refineRuns = options.refine_runs ?? usualRefineRuns(scenario);
    this.random = context.random("search");
    this.moves = new Moves(scenario, this.horizon, this.random);
    this.uniforms = LEVELS.map((level) => uniformMatrix(scenario, level, periods).levels);
  }

  best(): Float64Array {
    const { scenario, options } = this.context;
    const samples = new Samples(scenario, this.horizon, 0, Math.max(options.runs, options.stock_runs));
    const fast = new FastEvaluator(samples, options.runs);
    const uniforms = ranked(fast, this.uniforms);
    const [start] = ranked(fast, [uniforms[0].levels, ...constructed(samples, this.moves)]);
    const elite = matricesOf(new Search(fast, this.moves, this.random, this.settings).from(start.levels));
    if (!isFastExact(scenario)) return this.settledByEngine(elite);
    // The best two uniform levels stay in the race, in case the search has only fitted its own runs.
    return this.refined([...matricesOf(uniforms.slice(0, 2)), ...elite]);
  }

  /** The cheapest on runs that the search never saw, a few runs at a time so that memory stays small. */
  private refined(matrices: Float64Array[]): Float64Array {
    const { scenario } = this.context;
    const totals = matrices.map(() => 0);
    for (let done = 0, batch = 1; done < this.refineRuns; done += REFINED_AT_ONCE, batch++) {
      const runs = Math.min(REFINED_AT_ONCE, this.refineRuns - done);
      const evaluator = new FastEvaluator(new Samples(scenario, this.horizon, batch, runs), runs);
      for (const [k, levels] of matrices.entries()) totals[k] += runs * evaluator.load(levels);
    }
    return matrices[totals.indexOf(Math.min(...totals))];
  }

  /** Where the fast evaluator only estimates, its elite are mere proposals, and the engine goes through all stages. */
  private settledByEngine(proposals: Float64Array[]): Float64Array {
    const { context, horizon, settings, refineRuns } = this;
    const { runs } = context.options;
    const engine = new TrialEvaluator(context, horizon, {
      firstReplication: 1,
      runs,
      router: onSmallBudget(context.router),
    });
    const [uniform] = ranked(engine, this.uniforms);
    const [proposal] = ranked(engine, proposals);
    const start = proposal.cost < uniform.cost ? proposal : uniform;
    const iterations = Math.floor(settings.iterations / (ENGINE_DAY * engine.days * context.scenario.items.length));
    const found = new Search(engine, this.moves, this.random, { ...settings, iterations }).from(start.levels);
    const close = [uniform, proposal, ...found].filter(({ cost }) => cost <= MOST_COST_RATIO * found[0].cost);
    const finalists = new Map(close.map(({ cost, levels }) => [cost, levels]));
    if (finalists.size === 1) return found[0].levels;
    const judge = new TrialEvaluator(context, horizon, { firstReplication: 1 + runs, runs: ENGINE_RUNS * refineRuns });
    return ranked(judge, finalists.values())[0].levels;
  }
}

export function trainMatrix(context: Context<SimVnsOptions>): RefillMatrix {
  const training = new Training(context);
  return { periods: training.horizon.periods, levels: training.best() };
}
