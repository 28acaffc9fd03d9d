import { between, euclideanDistances } from "../model/distances.ts";
import { FEATURES, featuresOf } from "../routing/router.ts";
import type { Placed, Reading } from "./findings.ts";
import { type Instance, readInstance } from "./instance/read.ts";
import type { DepotRow, SiteRow } from "./schema.ts";

/**
 * The customers of a VRPLIB file as sites, their demands as daily means. The file's depots are added to `depots` if
 * there are none, and its distances and vehicle capacity hold unless the scenario gives its own.
 */
export async function instanceSites(reading: Reading, depots: Placed<DepotRow>[]): Promise<Placed<SiteRow>[]> {
  const { source, outline, findings } = reading;
  const file = source.open(outline.sites as string);
  const instance = await findings.attempt(() => readInstance(file, { rounding: outline.rounding }));
  if (!instance) return [];
  const { problem, points } = instance;
  const placed = <Row>(row: Row & { id: string }): Placed<Row> => ({
    row,
    place: `${file.path}, node ${row.id}`,
    faulty: false,
  });
  const ownDepots = depots.length > 0;
  if (!ownDepots) depots.push(...problem.depots.map(({ id, place }) => placed<DepotRow>({ id, ...points?.[place] })));
  if (outline.distances === undefined && isEuclidean(instance)) outline.rounding = instance.rounding;
  else if (outline.distances === undefined) {
    if (ownDepots)
      findings.faults.push(
        `${source.placeOf(["depot"])}: ${file.path} has distances from its own depot only. Remove this one.`,
      );
    const places = [...problem.depots, ...problem.stops].map(({ place }) => place);
    outline.distances = places.map((from) =>
      places.map((to) => (from === to ? 0 : between(problem.distances, from, to))),
    );
    outline.rounding = undefined;
  }
  if (problem.fleet.capacity < Infinity)
    outline.fleet = { ...outline.fleet, capacity: outline.fleet?.capacity ?? problem.fleet.capacity };
  const unused = featuresOf(problem).filter((feature) => feature !== "capacity" && feature !== "depots");
  if (unused.length > 0) {
    findings.notes.push(
      `${file.path}: a scenario takes its places, demands and capacity, but not ${unused.map((feature) => FEATURES[feature]).join(", ")}.`,
    );
  }
  findings.notes.push(...instance.notes);
  return problem.stops.map(({ id, place, delivery }) =>
    placed<SiteRow>({ id, ...points?.[place], demand_mean: delivery }),
  );
}

/** Whether the file's distances follow from its coordinates alone. */
function isEuclidean({ problem, points, rounding }: Instance): boolean {
  if (!points) return false;
  const straight = euclideanDistances(points, rounding);
  return points.every((_, from) =>
    points.every((__, to) => from === to || between(straight, from, to) === between(problem.distances, from, to)),
  );
}
