// The level, trend and season of all items together, and how sure they are.

import { average, sum } from "../../model/amounts.ts";
import { type Calendar, DAYS_A_YEAR } from "../../model/calendar.ts";
import { dot } from "./regression.ts";
import { type Disturbances, filtered, type Observation, Posterior } from "./structural.ts";

/** Weeks of demand, the last of which ends with day 0: their totals, and the sums of their known days' factors. */
export interface Weeks {
  totals: number[];
  exposure: number[];
}

export interface TotalFit {
  /** Of the logarithm of demand, for `termsOn`. With them the first term gives the level on day 0. */
  coefficients: number[];
  /** For each that was kept, the share that it took off the squared error of each week's forecast from those before it. */
  gains: { trend?: number; season?: number };
  /** The deviation of the logarithm of the mean demand of the days ahead, about this forecast. */
  error: number;
}

const WEEKS_A_YEAR = DAYS_A_YEAR / 7;
/** Pairs of a sine and a cosine. The last has a period of a month. */
export const WAVES = 12;
const MOST_WEEKS = 208;
/** With fewer weeks a season is allowed for, so that it is not taken for a trend, but it is not carried on. */
const SEASON_WEEKS = 49;

// The models that are averaged. Each figure is a deviation, in logarithms.
/** Of a year's growth. */
const TRENDS = [0.04, 0.1, 0.3];
/** Of the yearly wave. The k-th has that over k to the power `decay`. */
const SEASONS = [0.02, 0.06, 0.18, 0.5].flatMap((size) => [0.75, 1.5, 3].map((decay) => ({ size, decay })));
const NO_SEASON = { size: 0, decay: 0 };
/** Of a year's random walk. */
const WALKS = [0, 0.02, 0.05, 0.12, 0.3, 0.8];
/** Of noise and spells, as multiples of the noise that would explain all change from week to week. */
const NOISES = [0.15, 0.4, 0.65, 0.85, 1.05];
const SPELLS = [[0, 0], ...[0.5, 1].map((size) => [size, 0.4]), ...[0.6, 1.2, 2].map((size) => [size, 0.8])];
const [LEVEL, LEAST_NOISE] = [3, 1e-3];

/** A term that improves the forecasts is kept if it moves demand by this much. */
const LEAST = { trend: 0.02, season: 0.02 };
/** The logarithm of the Bayes factor that a term needs. At even odds, plain noise often shows a trend. */
const LEAST_LEAD = Math.LN2;
/** Models whose score lies this far under the best have no weight to speak of. */
const NEGLIGIBLE = 6;

/** A constant, the years since day 0, and the waves. */
export function termsOn({ dayOfYear }: Calendar, day: number, waves = WAVES): number[] {
  const angle = (2 * Math.PI * (dayOfYear + day - 0.5)) / DAYS_A_YEAR;
  const pairs = Array.from({ length: waves }, (_, k) => [Math.sin((k + 1) * angle), Math.cos((k + 1) * angle)]);
  return [1, day / DAYS_A_YEAR, ...pairs.flat()];
}

/** The middle day of one of so many weeks. */
export const middleOf = (week: number, count: number): number => 7 * (week - count) + 4;

interface Model {
  trend: boolean;
  season: boolean;
  walk: number;
  score: number;
  posterior: Posterior;
}

function logarithms({ totals, exposure }: Weeks, calendar: Calendar): Observation[] {
  const [mean, usual] = [sum(totals) / sum(exposure), average(exposure.filter(Boolean))];
  // A week without a sale counts as half of the least that one sold.
  const least = Math.min(...totals.filter(Boolean)) / 2;
  return totals
    .map((total, week) => ({
      row: [
        ...termsOn(calendar, middleOf(week, totals.length)),
        Math.log(Math.max(total, least) / (mean * exposure[week])),
      ],
      weight: exposure[week] > usual / 7 ? exposure[week] / usual : 0,
    }))
    .slice(-MOST_WEEKS);
}

function disturbancesFor(values: number[]): Disturbances[] {
  const changes = values.slice(1).map((value, k) => (value - values[k]) ** 2 / 2);
  const unit = Math.max(LEAST_NOISE ** 2, average(changes));
  return WALKS.flatMap((walk) =>
    NOISES.flatMap((noise) =>
      SPELLS.map(([spell, persistence]) => ({
        walk: walk ** 2 / WEEKS_A_YEAR,
        spell: unit * spell ** 2,
        persistence,
        noise: unit * noise ** 2,
      })),
    ),
  );
}

function priorOf(trend: number, { size, decay }: (typeof SEASONS)[number]): number[] {
  return [LEVEL, trend, ...Array.from({ length: 2 * WAVES }, (_, k) => size / ((k >> 1) + 1) ** decay)];
}

function modelsOf(series: Observation[], values: number[]): Model[] {
  const all = disturbancesFor(values).map((each) => ({ walk: each.walk, filter: filtered(series, each) }));
  return [NO_SEASON, ...SEASONS].flatMap((season) => {
    // To save time, a middling trend tells which disturbances are worth trying with this season.
    const middling = priorOf(TRENDS[1], season);
    const scores = all.map(({ filter }) => new Posterior(filter, middling).score);
    const least = Math.max(...scores) - NEGLIGIBLE;
    return [0, ...TRENDS].flatMap((trend) => {
      const prior = priorOf(trend, season);
      return all
        .filter((_, k) => scores[k] > least)
        .map(({ walk, filter }) => {
          const posterior = new Posterior(filter, prior);
          return { trend: trend > 0, season: season.size > 0, walk, score: posterior.score, posterior };
        });
    });
  });
}

const bestOf = (models: Model[]): number => models.reduce((most, { score }) => Math.max(most, score), -Infinity);

function scoreOf(models: Model[]): number {
  const best = bestOf(models);
  return best + Math.log(sum(models.map(({ score }) => Math.exp(score - best))));
}

/** The mean of some figures over the models, each weighted by how well it forecast. */
function averaged(models: Model[], figures: (model: Model) => number[]): number[] {
  const best = bestOf(models);
  const likely = models.filter(({ score }) => score > best - NEGLIGIBLE);
  const weights = likely.map(({ score }) => Math.exp(score - best));
  const all = likely.map(figures);
  return all[0].map((_, k) => sum(all.map((own, m) => weights[m] * own[k])) / sum(weights));
}

/**
 * Bayesian model averaging over structural models of the weeks' logarithms. A weak trend or season is thereby carried on
 * in part, and the level is that of the last weeks as far as it has wandered. `ahead` is the days that `error` is for.
 */
export function fitTotal(weeks: Weeks, calendar: Calendar, ahead: number): TotalFit {
  const series = logarithms(weeks, calendar);
  const known = series.filter(({ weight }) => weight > 0);
  const values = known.map(({ row }) => row[row.length - 1]);
  const now = termsOn(calendar, 0).map((_, k) => Number(k === 0));
  if (known.length < 2 || !values.every(Number.isFinite))
    return { coefficients: now.map(() => 0), gains: {}, error: 0 };
  const models = modelsOf(series, values);
  const means = averaged(models, ({ posterior }) => posterior.coefficients());
  const gains: TotalFit["gains"] = {};
  const sizes = { trend: Math.abs(means[1]), season: known.length < SEASON_WEEKS ? 0 : Math.hypot(...means.slice(2)) };
  for (const term of ["trend", "season"] as const) {
    const [own, others] = [true, false].map((has) => scoreOf(models.filter((each) => each[term] === has)));
    const lead = own - others - Math.log((term === "trend" ? TRENDS : SEASONS).length);
    if (lead > LEAST_LEAD && sizes[term] > LEAST[term]) gains[term] = -Math.expm1((-2 * lead) / known.length);
  }
  const coefficients = means.map((mean, k) => (k > 0 && (k === 1 ? "trend" : "season") in gains ? mean : 0));
  const kept = models.filter(({ trend, season }) => (!trend || gains.trend) && (!season || gains.season));
  const [level] = averaged(kept, ({ posterior }) => [posterior.estimate(now).mean]);
  // The mean of logarithms lies under the logarithm of the mean, by as much as it did in the history.
  const rest = known.map(({ row }, k) => values[k] - dot(coefficients, row));
  const weighted = (figures: number[]): number =>
    sum(known.map(({ weight }, k) => weight * figures[k])) / sum(known.map(({ weight }) => weight));
  coefficients[0] = level;
  const days = Array.from({ length: Math.max(1, ahead) }, (_, day) => termsOn(calendar, day + 1));
  const later = now.map((_, k) => average(days.map((terms) => terms[k])));
  const [squares] = averaged(models, ({ posterior, walk }) => {
    const { mean, variance } = posterior.estimate(later);
    return [(mean - dot(coefficients, later)) ** 2 + variance + (walk * ahead) / 7 / 3];
  });
  coefficients[0] += Math.log(weighted(rest.map(Math.exp))) - weighted(rest);
  return { coefficients, gains, error: Math.sqrt(squares) };
}
