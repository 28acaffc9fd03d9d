import type { RoutingProblem } from "../problem.ts";
import { resume } from "./change.ts";
import { data, loadData } from "./data.ts";
import { copyDistances, geometry, nearestStops, restoreDistances } from "./distances.ts";
import { preferType, visitInHand } from "./insertion.ts";
import { NONE } from "./memory.ts";
import { pairInHand } from "./moves.ts";
import { forbidExcess, penalties } from "./penalty-manager.ts";
import { generator, seedRandom } from "./random.ts";
import { insertionOrders, loadOrders } from "./recreate.ts";
import { pool } from "./ruin.ts";
import { loadSegments, segments } from "./segments.ts";
import { bindColumns, clearSolution, Snapshot } from "./solution.ts";
import { nearestInTime } from "./time-neighbours.ts";

/** All that the kernel carries from one change to the next, besides the solution and the distances. */
const RECORDS: object[] = [data, geometry, segments, penalties, insertionOrders, generator, visitInHand, pairInHand];

export interface WorkspaceOptions {
  seed?: number;
  /** Each stop has a visit to be made, or not, on each of so many days. */
  days?: number;
  /** How many of each stop's nearest others the search looks at. */
  neighbours?: number;
  /** Whether a vehicle type, by its index, has the day off. */
  rests?: (type: number, day: number) => boolean;
}

let active: Workspace | undefined;

/**
 * One search's claim on the kernel, whose arrays all searches share. A search that finds them in use has their contents
 * set aside, until their owner enters again. So searches may nest or take turns, though not while a change is pending.
 */
export class Workspace {
  private aside: { records: object[]; solution: Snapshot; distances: Float64Array } | undefined;

  /** Loads a problem, with no visit made and no excess allowed. */
  constructor(problem: RoutingProblem, { seed = 1, days = 1, neighbours = 40, rests }: WorkspaceOptions = {}) {
    active?.leave();
    seedRandom(seed);
    loadData(problem, days, neighbours);
    data.neighbours = (data.siftsByTime ? nearestInTime : nearestStops)(data.width);
    loadSegments();
    loadOrders();
    data.rests = rests;
    forbidExcess();
    preferType(NONE);
    penalties.unserved = 0;
    bindColumns();
    clearSolution();
    pool.waiting.clear();
    active = this;
  }

  /** Call this after anything that may have run another search, such as a caller's clock. */
  enter(): void {
    if (active === this || !this.aside) return;
    active?.leave();
    for (const [k, record] of this.aside.records.entries()) Object.assign(RECORDS[k], record);
    restoreDistances(this.aside.distances);
    bindColumns();
    clearSolution();
    segments.duties?.windows?.loadStops();
    resume(this.aside.solution);
    active = this;
  }

  /** Ends the search, which spares the next one setting it aside. */
  close(): void {
    if (active === this) active = undefined;
    this.aside = undefined;
  }

  private leave(): void {
    const distances = this.aside?.distances ?? copyDistances();
    this.aside = { records: RECORDS.map((record) => ({ ...record })), solution: new Snapshot(), distances };
    active = undefined;
  }
}
