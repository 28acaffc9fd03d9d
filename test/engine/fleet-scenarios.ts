import { below, stream } from "../../src/model/random.ts";

/** A small scenario with a random mix of what real fleets have. The type `any` can serve every site. */
export function fleetScenario(seed, kinds = ["stocked", "stocked", "ordering"]) {
  const random = stream("fleet", seed);
  const pick = (...choices) => choices[below(random, choices.length)];
  const maybe = (chance, fields) => (random() < chance ? fields : {});
  const point = () => ({ x: below(random, 80), y: below(random, 80) });
  const [nights, tankers, sized] = [random() < 0.5, random() < 0.5, random() < 0.4];
  const products = pick(["a"], ["a", "b"], ["a", "b", "c"]);
  const depots = pick(["d0"], ["d0"], ["d0", "d1"]).map((id) => ({ id, ...point(), ...maybe(0.2, { vehicles: 2 }) }));
  const typeNamed = (name) => ({
    name,
    fixed_cost: pick(0, 20, 60),
    cost_per_distance: pick(0.5, 1),
    multi_trip: random() < 0.5,
    ...(sized && random() < 0.7
      ? { capacity: { weight: pick(50, 90), pallets: pick(8, 20) } }
      : { capacity: pick(20, 45) }),
    ...maybe(tankers ? 0.7 : 0, { compartments: pick([12, 8], [15, 10, 6, 6]), unmetered: random() < 0.5 }),
    ...maybe(0.4, { cost_per_hour: 6 }),
    ...maybe(0.3, { overtime: { after: 4, cost_per_hour: 5 } }),
    ...maybe(0.4, { break: { after: 1.5, hours: 0.5 } }),
    ...maybe(0.2, { ends_at: pick("open", "d0") }),
    ...maybe(0.3, { trip_cost: 7 }),
  });
  const special = (name) => ({
    ...typeNamed(name),
    ...maybe(0.8, { vehicles: pick(1, 2), standing_cost: pick(0, 3) }),
    ...maybe(0.4, { speed: pick(30, 60) }),
    ...maybe(0.4, { depot: pick(...depots).id }),
    ...maybe(0.3, { products: ["a"] }),
    ...maybe(0.3, { working_days: ["mon", "tue", "thu", "sat"] }),
    ...maybe(0.3, { shift: 5, range: 200 }),
    ...maybe(0.4, pick({ start: 4, end: 16 }, nights ? { start: 20, end: 7 } : { start: 12, end: 23 })),
  });
  const types = [
    { ...typeNamed("any"), ...maybe(0.7, { vehicles: pick(1, 2, 3) }) },
    ...["x", "y"].slice(below(random, 3)).map(special),
  ];
  const sites = Array.from({ length: 3 + below(random, 4) }, (_, k) => {
    const shared = {
      id: `s${k}`,
      ...point(),
      kind: pick(...kinds),
      service_time: 0.2,
      ...maybe(0.3, { service_per_unit: 0.02 }),
      ...maybe(0.2, { release: pick(9.2, 9.5) }),
      ...maybe(0.3, { vehicle_types: ["any", pick(...types).name].join(" ") }),
      ...maybe(nights ? 0.7 : 0.4, {
        windows: nights ? pick("22-5", "23.5-0.2", "3-14", "9-14 23-2") : pick("6-11 15-19", "10-15"),
      }),
      ...(nights && k === 0 && { windows: "22-1" }),
    };
    return products.map((product) => ({
      ...shared,
      product,
      demand_mean: 2 + below(random, 6),
      distribution: pick("poisson", "gamma"),
      holding_cost: 0.2,
      stockout_cost: 60,
      capacity: pick(15, 40),
      ...maybe(0.15, { lead_time: 1 }),
      ...maybe(shared.kind === "ordering" && !tankers ? 0.5 : 0, { return_mean: 3 }),
    }));
  }).flat();
  const places = [...depots, ...new Map(sites.map((site) => [site.id, site])).values()];
  const road = (from, to) =>
    from !== to && from.kind && to.kind && random() < 0.25 ? null : Math.hypot(from.x - to.x, from.y - to.y);
  return {
    seed,
    days: 8,
    router_iterations: 30,
    shortage: pick("lost", "backlog"),
    depots,
    sites,
    ...(sized && { products: products.map((name) => ({ name, weight: pick(1, 3), pallets: pick(0.2, 0.5) })) }),
    ...maybe(0.3, { distances: places.map((from) => places.map((to) => road(from, to))) }),
    fleet: {
      speed: 45,
      loading_time: 0.25,
      split: random() < 0.2,
      ...(nights ? pick({ start: 9, end: 8 }, { start: 0 }, { start: 0 }) : { start: 4, end: 24 }),
      ...maybe(0.3, { deliveries_first: true }),
      types,
    },
  };
}
