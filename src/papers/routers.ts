import { InputError, suggest } from "../model/errors.ts";
import { autoRouter } from "../routing/auto.ts";
import { exactRouter } from "../routing/exact.ts";
import { nearestNeighbourRouter } from "../routing/nearest-neighbour.ts";
import type { Router } from "../routing/router.ts";
import { savingsRouter } from "../routing/savings.ts";
import { searchRouter } from "../routing/search/index.ts";
import { geneticRouter } from "./ge-2018/genetic/index.ts";
import { tabuRouter } from "./li-2010/tabu/index.ts";
import { alnsRouter } from "./shi-2017/alns/index.ts";

export const ROUTERS: readonly Router[] = [
  autoRouter,
  exactRouter,
  searchRouter,
  savingsRouter,
  nearestNeighbourRouter,
  alnsRouter,
  tabuRouter,
  geneticRouter,
];

/** A built-in router, by the name that `--router` takes. */
export function routerNamed(name: string): Router {
  const router = ROUTERS.find((candidate) => candidate.name === name);
  if (router) return router;
  const names = ROUTERS.map((candidate) => candidate.name);
  throw new InputError(`There is no router "${name}". ${suggest(name, names)}`);
}
