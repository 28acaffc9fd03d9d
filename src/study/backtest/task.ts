import type { Observer } from "../../engine/simulation.ts";
import type { Task } from "../executor.ts";
import type { Host } from "../host.ts";
import type { Cell } from "../study.ts";
import { replicateOn, setupOf } from "../tasks.ts";

export interface BacktestJob {
  cell: Cell;
  trained: unknown;
  replication: number;
  /** Given for the replay alone. */
  actual?: number[][];
}

/** A run's totals on each of its days. */
export interface Daily {
  cost: number[];
  demand: number[];
  short: number[];
}

/** One run of a trained policy: on simulated demand, or on the days that really came. */
export const backtestTask: Task<BacktestJob, Daily> = {
  name: "backtest",
  async run({ cell, trained, replication, actual }: BacktestJob, host: Host): Promise<Daily> {
    const setup = await setupOf(host, cell);
    const daily: Daily = { cost: [], demand: [], short: [] };
    const observer: Observer = {
      onDay({ record }) {
        daily.cost.push(record.total);
        daily.demand.push(record.demand);
        daily.short.push(record.short);
      },
    };
    const scenario = actual ? { ...setup.scenario, actual } : setup.scenario;
    await replicateOn(host, { ...setup, scenario }, structuredClone(trained), replication, observer);
    return daily;
  },
};
