// One run on two threads. Both train the policy, sharing what it maps in their team, and then they share the routing.

import { isConstrained } from "../engine/day-problem.ts";
import { helpingRouter, leadingRouter } from "../engine/routing-ahead.ts";
import { type Setup, startReplication, train } from "../engine/setup.ts";
import type { Scenario } from "../model/scenario.ts";
import { broadcast, type Team } from "../model/team.ts";
import type { Host } from "./host.ts";
import type { Cell } from "./study.ts";
import { setupOf } from "./tasks.ts";

/** With fewer item-days a run is over too soon to pay for a thread's start. With more items, its memory would be missed. */
const WORTHWHILE = { itemDays: 50_000, items: 30_000 };
/** A policy that has left the router nothing to do for so many days is taken to make its own routes. */
const IDLE_DAYS = 14;

/** A user's own code is not run twice, since it may print or write. */
export function gainsBySecondCore({ policy, router }: Cell, { items, days, warmup }: Scenario): boolean {
  const isLong = items.length * (days + warmup) >= WORTHWHILE.itemDays;
  return "builtIn" in policy && "builtIn" in router && isLong && items.length <= WORTHWHILE.items;
}

function routesAhead(scenario: Scenario): boolean {
  return !isConstrained(scenario) && !scenario.crossDocking;
}

/** The setup of the first thread, whose results are those that it would have alone. */
export function leading(setup: Setup, cell: Cell, team: Team): Setup {
  if (team.size === 1) return setup;
  broadcast(team, cell);
  return { ...setup, dayRouter: routesAhead(setup.scenario) ? leadingRouter(setup.router, team) : undefined };
}

export async function helpRun(host: Host, team: Team): Promise<void> {
  const setup = await setupOf(host, broadcast(team, undefined as never));
  const trained = await train(setup, team);
  if (!routesAhead(setup.scenario)) return;
  const dayRouter = helpingRouter(setup.router, team);
  const simulation = await startReplication({ ...setup, dayRouter }, trained, 0);
  for (let before = -1; dayRouter.calls > before; ) {
    before = dayRouter.calls;
    if (!simulation.advance(IDLE_DAYS)) return;
  }
}
