import type { Context, Decider, OptionSpec } from "../../src/plugin.ts";

export const FORECAST: OptionSpec = {
  type: "boolean",
  default: true,
  describe:
    "follow the forecast, where the scenario has one; if false, plan for the usual demand of each weekday and season",
};

/** The decider, kept from the forecast unless it is to follow it. */
export function withForecast(follows: boolean, decider: Decider): Decider {
  return follows !== false ? decider : { decide: (state) => decider.decide({ ...state, forecast: undefined }) };
}

/** The context, with trials that are kept from the forecast as the run will be. */
export function trialsWithForecast<Given extends { forecast: boolean }>(context: Context<Given>): Context<Given> {
  if (context.options.forecast !== false) return context;
  return { ...context, trial: (decider, trial) => context.trial(withForecast(false, decider), trial) };
}
