import { quickRouter } from "../../policies/common/trials.ts";
import { type Decider, definePolicy, demandVariance, meanDemand, type Scenario } from "../../src/plugin.ts";

interface Round {
  days: number;
  deviations: number;
}

const PERIODS = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 14, 16, 18, 21, 24, 28, 35, 42];
const ROUNDS_A_TRIAL = 40;

function deciderOf({ items }: Scenario, { days, deviations }: Round): Decider {
  const levels = items.map((item) => {
    const cover = days + item.leadTime;
    return meanDemand(item) * cover + deviations * Math.sqrt(demandVariance(item) * cover);
  });
  return {
    decide: ({ day, position, room }) => ({
      deliveries: (day % days === 0 ? levels : [])
        .map((level, item) => ({ item, quantity: Math.min(room[item], level - position[item]) }))
        .filter(({ quantity }) => quantity > 0),
    }),
  };
}

/** The simplest rival, which shares no code with `periodic`: all sites every so many days, with one safety factor. */
export const plainRound = definePolicy<unknown, Round>({
  name: "plain round",
  train(context) {
    const cheapest = (rounds: Round[]): Round => {
      const costs = rounds.map((round) => {
        const trial = { replication: 0, days: ROUNDS_A_TRIAL * round.days, warmup: 56, router: quickRouter(context) };
        return context.trial(deciderOf(context.scenario, round), trial).cost.total;
      });
      return rounds[costs.indexOf(Math.min(...costs))];
    };
    const { days } = cheapest(PERIODS.map((period) => ({ days: period, deviations: 1.5 })));
    return cheapest([0, 0.5, 1, 1.5, 2, 2.5].map((deviations) => ({ days, deviations })));
  },
  create: ({ scenario, trained }) => deciderOf(scenario, trained),
});
