import { InputError } from "../../model/errors.ts";
import { makeDepot, makeStop, type RoutingProblem, type Solution } from "../problem.ts";
import { FEATURES, richFeaturesOf, type SolveOptions } from "../router.ts";

/**
 * One day through cross-docks (Ge and Zou, 2018): two routing problems over the same depots, the docks.
 *
 * - Each stop has one product, and its `depots` are the docks that handle that product.
 * - Of each product, no dock sends out more than it has collected.
 * - A dock's pickup trucks make one trip each and leave staggered, so as to return together when the longest does.
 *   Its deliveries start `sortingTime` after that, and are back within `timeLimit` of the first departure.
 * - Several docks may share a store's quantity. `deliveries.split` says whether one dock may share its part among trips.
 *
 * Time windows (the docks' included), prizes and presence do not apply.
 */
export interface CrossDockProblem {
  /** Suppliers, with `pickup` set. */
  pickups: RoutingProblem;
  /** Stores, one stop for each product, with `delivery` set. */
  deliveries: RoutingProblem;
  /** The product of each stop, as an index into `products`. */
  pickupProducts: number[];
  deliveryProducts: number[];
  products: string[];
  sortingTime: number;
  timeLimit: number;
}

/** The trips that collect from suppliers, and those that deliver to stores. */
export interface CrossDockSolution {
  pickups: Solution;
  deliveries: Solution;
}

/** Solves a whole day through cross-docks. */
export type CrossDockSolver = (problem: CrossDockProblem, options?: SolveOptions) => CrossDockSolution;

/** Both stages with what does not apply switched off. */
export function stagesOf({ pickups, deliveries }: CrossDockProblem): Record<keyof CrossDockSolution, RoutingProblem> {
  return {
    pickups: plain({ ...pickups, fleet: { ...pickups.fleet, multiTrip: false } }),
    deliveries: plain(deliveries),
  };
}

function plain(stage: RoutingProblem): RoutingProblem {
  const [feature] = richFeaturesOf(stage).filter((used) => used !== "missingRoads");
  if (feature)
    throw new InputError(`Routing through cross-docks does not handle ${FEATURES[feature]}. Leave that out.`);
  return {
    ...stage,
    depots: stage.depots.map(({ id, place, vehicles }) => makeDepot({ id, place, vehicles })),
    stops: stage.stops.map(({ id, place, delivery, pickup, service, depots }) =>
      makeStop({ id, place, delivery, pickup, service, depots }),
    ),
  };
}
