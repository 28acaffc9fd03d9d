// What each member of a team but the first runs.

import { workerData } from "node:worker_threads";
import type { Team } from "../../model/team.ts";
import { importModule } from "../package.ts";
import { type Membership, markLeft, teamOf } from "./member.ts";

const membership: Membership & { module: string } = workerData;
const { help } = await importModule(membership.module);
await (help as (team: Team) => unknown)(teamOf(membership));
markLeft(membership.signals, membership.rank);
