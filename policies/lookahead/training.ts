import { average, type Context, InputError, type Scenario, sum } from "../../src/plugin.ts";
import { levelsFor } from "../can-order/levels.ts";
import { STARTS, tuned } from "../can-order/tuning.ts";
import { designs, scheduleOf } from "../periodic/design.ts";
import type { Design } from "../periodic/patterns.ts";
import { leastCommonMultiple } from "../periodic/schedule.ts";
import { calendarPrices } from "./calendar-prices.ts";
import { tunedCorrections } from "./corrections.ts";
import { hasDepotStock, SHARING, type Sharing } from "./depots.ts";
import { leastPenalty } from "./fill-rate.ts";
import type { Form, FormName } from "./forms.ts";
import { suitsHorizon } from "./horizon.ts";
import { firstEstimates, type PriceEstimate } from "./price-estimates.ts";
import { type Corrections, pricesFrom, UNCORRECTED } from "./prices.ts";
import { behind, race } from "./race.ts";
import { siteModelsOf } from "./site-model.ts";
import { Trials } from "./trials.ts";

export interface LookaheadOptions {
  fill_rate: number | undefined;
  run_down: boolean;
  effort: number;
  form: FormName | undefined;
}

export interface Choice {
  form: Form;
  /** The best form of another name, with the share by which it cost more in training. */
  runnerUp?: { name: FormName; behind: number };
}

/** A form for any corrections and shortage penalty. */
type Family = (corrections: Corrections, penalty: number) => Form;

/** How far the estimates move towards what each run shows. */
const REVISIONS = [1, 0.7, 0.5, 0.4];
/** A form that is this share behind the leader of the heat is not tuned, since tuning does not gain as much. */
const HOPELESS = { prices: 0.08, rounds: 0.04, "can-order": 0.1 };
/** Values for a calendar have a table for each item and day of its cycle, and month if there are seasons. */
const MOST_TABLES = 60_000;
const RACE_ROUNDS = 5;
const BRIEF_RUN = 14;
/** Calendars for more items than this get a falling share of the effort. */
const POLISHED = { items: 100, least: 0.25 };

/** Builds each form, tunes those that a short heat shows to have a chance, and races them. */
export function chooseForm(context: Context<LookaheadOptions>): Choice {
  return new Training(context).choose();
}

class Training {
  private readonly scenario: Scenario;
  private readonly trials: Trials;
  private estimates: PriceEstimate[];
  private calendars: Design[];
  /** The charge for a unit short that meets a fill-rate target. */
  private penalty = 0;
  private readonly families = new Map<Form, (penalty: number) => Form>();

  constructor(private readonly context: Context<LookaheadOptions>) {
    const { scenario, options } = context;
    if (options.form === "horizon" && !suitsHorizon(scenario)) {
      throw new InputError(
        'Policy "lookahead": the form horizon needs stocked sites with one lead time, goods that keep and come in any quantity, loads that fit one vehicle, and a fleet that solve can plan. Drop the option form.',
      );
    }
    this.scenario = scenario;
    this.estimates = firstEstimates(scenario);
    this.calendars =
      this.wants("rounds") || this.wants("periodic") ? designs(context, { effort: this.designEffort }) : [];
    this.trials = new Trials(context, options.effort, options.run_down, usualInterval(scenario, this.calendars[0]));
  }

  choose(): Choice {
    const { effort } = this.context.options;
    this.estimatePrices();
    if (this.penalty > 0 && this.calendars.length > 0)
      this.calendars = designs(this.context, { effort: this.designEffort, penalty: this.penalty });
    const rounds = Math.max(1, Math.round((Math.min(1, 2 * effort) * RACE_ROUNDS) / this.trials.earnestLength));
    const [winner, ...others] = race(this.finalists(), this.trials, Math.min(rounds, this.mostRounds));
    const second = others.find(({ form }) => form.name !== winner.form.name);
    const formAt = this.families.get(winner.form);
    const penalty = formAt ? this.meetTarget(formAt, true) : this.penalty;
    return {
      form: this.withSharing(formAt && penalty !== this.penalty ? formAt(penalty) : winner.form),
      runnerUp: second && { name: second.form.name, behind: behind(second, winner) },
    };
  }

  /** The form with the best way to meet a depot that runs short. A tie goes to the first, which prepares for a cut. */
  private withSharing(form: Form): Form {
    if (!hasDepotStock(this.scenario)) return form;
    const ways = (Object.keys(SHARING) as Sharing[]).map((sharing) => ({ ...form, sharing }));
    return race(ways, this.trials, Math.min(2, this.mostRounds))[0].form;
  }

  /** Each trial of many items is sure enough by itself, and so is one on demand that never varies. */
  private get mostRounds(): number {
    if (this.scenario.items.length > 150 || !this.trials.isRandom) return 1;
    return this.isLarge ? 2 : RACE_ROUNDS;
  }

  /** Each morning's search mends a large calendar's trips, so it needs less polish than one that is followed as it is. */
  private get designEffort(): number {
    const { effort, form } = this.context.options;
    const share = form === "periodic" ? 1 : Math.min(1, POLISHED.items / this.scenario.items.length);
    return effort * Math.max(POLISHED.least, share * share);
  }

  private get isLarge(): boolean {
    return this.scenario.items.length > 100;
  }

  /** A day's plan of the whole horizon takes some fifty times as long as that of the day, so it runs only in brief runs. */
  private get isBrief(): boolean {
    const { days, warmup } = this.scenario;
    return this.context.options.run_down && days + warmup <= BRIEF_RUN;
  }

  /** A simple rule cannot be held to a fill rate, so it does not run where there is a target. */
  private wants(name: FormName): boolean {
    const { form, fill_rate: target } = this.context.options;
    if (form) return form === name;
    if (name === "horizon") return this.isBrief && suitsHorizon(this.scenario);
    return target === undefined || name === "prices" || name === "rounds";
  }

  private readonly byPrices: Family = (corrections, penalty) => ({
    name: "prices",
    prices: pricesFrom(this.scenario, this.estimates, corrections, penalty),
  });

  private byRounds(design: Design): Family {
    return (corrections, penalty) => ({
      name: "rounds",
      ...calendarPrices(this.scenario, design, this.byPrices(corrections, penalty).prices, corrections),
    });
  }

  /** The policy plays against itself, and notes what its visits cost. */
  private estimatePrices(): void {
    for (const [round, share] of REVISIONS.entries()) {
      if (round < 2) this.penalty = this.meetTarget((penalty) => this.byPrices(UNCORRECTED, penalty), false);
      this.estimates = this.trials.estimates(this.byPrices(UNCORRECTED, this.penalty).prices, this.estimates, share);
    }
  }

  private meetTarget(formAt: (penalty: number) => Form, final: boolean): number {
    const { scenario, trials, penalty: guess } = this;
    const target = this.context.options.fill_rate;
    return target === undefined ? 0 : leastPenalty({ scenario, trials, target, guess, final, formAt });
  }

  private finalists(): Form[] {
    const { scenario, trials, context } = this;
    const streams = trials.freshStreams();
    const calendars = this.calendars.filter((design) => tablesFor(scenario, design) <= MOST_TABLES);
    const families = [this.byPrices, ...calendars.slice(0, this.isLarge ? 2 : 4).map((one) => this.byRounds(one))];
    const heats = families.map((family) => this.member(family, UNCORRECTED));
    const [prices, ...rounds] = trials
      .costs(heats, streams)
      .map((cost, k) => ({ family: families[k], form: heats[k], cost }));
    const judge = calendars[0] === this.calendars[0] ? rounds[0] : undefined;
    const [bestRounds] = rounds.toSorted((a, b) => a.cost - b.cost);
    const heat = [
      ...(bestRounds && this.wants("rounds") ? [bestRounds] : []),
      ...(this.wants("prices") ? [prices] : []),
    ];
    const lead = Math.min(...heat.map(({ cost }) => cost));
    // A short trial sees only one season, so it cannot rule a form out for the year.
    const hasChance = (name: keyof typeof HOPELESS, cost: number): boolean =>
      cost <= lead * (1 + HOPELESS[name]) || (trials.earnestLength > 1 && name === "prices");
    const finalists = heat
      .filter(({ form, cost }) => hasChance(form.name as "prices" | "rounds", cost))
      .map(({ family, form, cost }) => this.withTuned(family, form, cost === lead));
    if (this.wants("horizon")) {
      finalists.push(this.member((...given) => ({ ...this.byPrices(...given), name: "horizon" }), UNCORRECTED));
    }
    if (this.wants("periodic") && this.calendars.length > 0) {
      const rule = { schedule: scheduleOf(scenario, this.calendars[0]) };
      finalists.push({ ...(judge ?? prices).form, name: "periodic", rule });
    }
    if (this.wants("can-order")) {
      const formOf = (settings: (typeof STARTS)[number]): Form => ({
        ...prices.form,
        name: "can-order",
        rule: { levels: levelsFor(scenario, settings) },
      });
      if (STARTS.some((start) => hasChance("can-order", trials.outcome(formOf(start), streams).cost))) {
        finalists.push(formOf(tuned(context, {}, context.options.effort)));
      }
    }
    // A simple rule also runs as it would by itself, with the engine rationing for it.
    if (hasDepotStock(scenario))
      finalists.push(...finalists.filter(({ rule }) => rule).map((form): Form => ({ ...form, sharing: "engine" })));
    return finalists.length > 0 ? finalists : [prices.form];
  }

  /** The tuned form, unless the untuned one does better on fresh demand. */
  private withTuned(family: Family, untuned: Form, leads: boolean): Form {
    const { trials } = this;
    const { effort } = this.context.options;
    // Short trials are too noisy to tune by. A calendar's prices gain so little by it that only a high effort tries.
    const most = effort < 0.25 ? 0 : effort < 0.5 ? 1 : effort < 2 ? 2 : 3;
    const fewer = +!leads + +this.isLarge;
    const passes = untuned.name === "rounds" ? most - 2 : Math.max(most - fewer, Math.min(most, 2 - fewer));
    if (passes <= 0) return untuned;
    const corrections = tunedCorrections(passes, () => {
      const streams = trials.freshStreams();
      return (tried) =>
        trials.costs(
          tried.map((each) => family(each, this.penalty)),
          streams,
        );
    });
    const streams = trials.freshStreams();
    const forms = [untuned, this.member(family, corrections)];
    const [before, after] = trials.costs(forms, streams);
    return forms[after < before ? 1 : 0];
  }

  private member(family: Family, corrections: Corrections): Form {
    const form = family(corrections, this.penalty);
    this.families.set(form, (penalty) => family(corrections, penalty));
    return form;
  }
}

function tablesFor(scenario: Scenario, { cycle }: Design): number {
  const tables = siteModelsOf(scenario).map((model) =>
    model ? leastCommonMultiple(cycle.days, model.period) * (model.seasonal ? 12 : 1) : 0,
  );
  return sum(tables);
}

/** The days between an item's deliveries under the calendar; without one, half of what trips of its own would have. */
function usualInterval(scenario: Scenario, design: Design | undefined): number {
  const models = siteModelsOf(scenario).filter((model) => model !== undefined);
  const visits = sum(design?.days.flat().map((trip) => trip.visits.length) ?? []);
  const alone = 1 / average(models.map(({ lot, mean }) => mean / lot));
  return Math.max(
    1,
    design && visits > 0 ? Math.min(alone, (scenario.items.length * design.cycle.days) / visits) : alone / 2,
  );
}
