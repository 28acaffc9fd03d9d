// No setting is silently without effect: each one that reaches nothing gets a note with the reason.

import { sum } from "../../model/amounts.ts";
import type { Scenario } from "../../model/scenario.ts";
import type { Reading } from "../findings.ts";
import { type TypeRow, VEHICLE_KEYS } from "../fleet/keys.ts";
import { typeRowsOf } from "../fleet/types.ts";
import type { Rows } from "../rows.ts";
import type { Outline } from "../schema.ts";
import { idleSizes, idleTypes, TYPE_RULES } from "./fleet-keys.ts";
import { type Field, INHERITED, isSet, type Layers, type Overrides, TYPE_PREFIX, valueAt } from "./overrides.ts";
import {
  type Built,
  DEMAND_RULES,
  isDescriptive,
  RULES,
  RULES_OF_OVERRIDES,
  type Rule,
  returnsUseCv,
} from "./site-fields.ts";

/** A note, and whether it is about an override or about the scenario's own files. */
export interface Unused {
  note: string;
  isOverride: boolean;
}

const WITHOUT_BUDGET = ["exact", "savings", "nearest-neighbour"];

/** Why a key of the whole scenario has no effect; falsy if it has one. */
const KEY_RULES: Record<string, (scenario: Scenario, outline: Outline) => string | false | undefined> = {
  "fleet.deliveries_first": ({ items }) => !items.some(({ returns }) => returns) && "no site has returns",
  "fleet.split": ({ split, fleet }) =>
    split && fleet.capacity === Infinity && !fleet.dimensions && "vehicles have no capacity to fill",
  "fleet.vehicles": ({ fleet, depots }) =>
    !fleet.types &&
    sum(depots.map(({ vehicles }) => vehicles)) < fleet.vehicles &&
    "the depots' own vehicles add up to fewer",
  router_iterations: ({ router }) => WITHOUT_BUDGET.includes(router) && `the router ${router} does not search`,
  opening_hours: ({ items }, { fleet }) =>
    fleet?.start !== undefined &&
    items.every(({ ordering }) => ordering) &&
    "orders are due by the end of the day, and vehicles start at fleet.start",
};

class Audit {
  readonly found: Unused[] = [];
  private readonly sites: Built[];

  constructor(
    private readonly reading: Reading,
    private readonly rows: Rows,
    private readonly scenario: Scenario,
    private readonly overrides: Overrides,
  ) {
    this.sites = scenario.items.map((item, k) => ({
      row: rows.sites[k].row,
      item,
      scenario,
      outline: reading.outline,
    }));
  }

  private add(key: string, what: string): void {
    const isOverride = isSet(this.overrides, key);
    const subject = isOverride ? `The setting ${key}` : `${this.reading.source.placeOf(key.split("."))}: ${key}`;
    this.found.push({ note: `${subject} has no effect${what}.`, isOverride });
  }

  /** A key for many sites. In a file it need only reach some, but an override is expected to reach all. */
  private forSites(key: string, rule: (site: Built, index: number) => ReturnType<Rule>): void {
    const { sites } = this;
    const reasons = sites.map(rule);
    const missed = reasons.filter(Boolean).length;
    const first = reasons.findIndex(Boolean);
    if (missed === sites.length) this.add(key, `: ${[...new Set(reasons)].join("; ")}`);
    else if (missed > 0 && isSet(this.overrides, key))
      this.add(key, ` at ${missed} of ${sites.length} sites, first ${sites[first].item.id}: ${reasons[first]}`);
  }

  private isIdle(key: string, field: Field, site: Built): ReturnType<Rule> {
    const reason = RULES[field]?.(site);
    if (isSet(this.overrides, key)) return reason || RULES_OF_OVERRIDES[field]?.(site);
    return reason && !isDescriptive(field, valueAt(this.reading.outline, key), site) && reason;
  }

  siteFields({ set, own, defaults }: Layers): void {
    const outranking = (field: Field, k: number): string | false =>
      field in set
        ? `sites.${field} is set`
        : field in own[k] && `the sites have their own ${field}. For all sites, use --set sites.${field}=…`;
    const fieldsOf = (row: object): Field[] => Object.keys(row) as Field[];
    for (const field of fieldsOf(set))
      this.forSites(`sites.${field}`, (site) => this.isIdle(`sites.${field}`, field, site));
    for (const field of fieldsOf(defaults)) {
      const key = `site_defaults.${field}`;
      if (!isSet(this.overrides, key) && (field in set || defaults[field] === 0)) continue;
      this.forSites(
        key,
        (site, k) =>
          outranking(field, k) ||
          (field in site.row ? this.isIdle(key, field, site) : "the sites give it in another form"),
      );
    }
    for (const [key, fields] of Object.entries(INHERITED)) {
      const value = valueAt(this.reading.outline, key);
      if (value === undefined || (!isSet(this.overrides, key) && (value === 0 || fields.some((field) => field in set))))
        continue;
      const reasonFor = (field: Field, site: Built, k: number): ReturnType<Rule> =>
        outranking(field, k) ||
        (field in defaults && `site_defaults.${field} comes first`) ||
        this.isIdle(key, field, site);
      this.forSites(
        key,
        (site, k) =>
          !(key === "demand.cv" && returnsUseCv(site)) &&
          fields.every((field) => reasonFor(field, site, k)) &&
          reasonFor(fields[0], site, k),
      );
    }
    for (const field of fieldsOf(RULES).filter((each) => !(each in set))) this.ownField(field, own);
  }

  private ownField(field: Field, own: Layers["own"]): void {
    const idle = this.sites.filter(
      (site, k) => field in own[k] && RULES[field]?.(site) && !isDescriptive(field, own[k][field], site),
    );
    if (idle.length === 0) return;
    const which = `${idle.length === 1 ? "Site" : `${idle.length} sites, first`} ${idle[0].item.id}`;
    this.found.push({ note: `${which}: ${field} is not used: ${RULES[field]?.(idle[0])}.`, isOverride: false });
  }

  keys(): void {
    const { outline } = this.reading;
    const isGiven = (key: string): boolean => valueAt(outline, key) !== undefined;
    for (const [key, rule] of Object.entries(DEMAND_RULES)) {
      const isMeant = isSet(this.overrides, key) || (valueAt(outline, key) !== 1 && !outline.demand?.replay);
      if (isGiven(key) && isMeant) this.forSites(key, rule);
    }
    if (outline.demand?.replay && this.sites.every(({ row }) => row.distribution === "trace"))
      this.add("demand.replay", ": every site's distribution is trace already");
    for (const [key, rule] of Object.entries(KEY_RULES)) {
      const reason = isGiven(key) && rule(this.scenario, outline);
      if (reason) this.add(key, `: ${reason}`);
    }
  }

  /** The fleet's keys are its types' defaults. */
  vehicles(): void {
    const { reading, rows, scenario } = this;
    const fleet: TypeRow = reading.outline.fleet ?? {};
    const types = typeRowsOf(reading, rows);
    const hasOwn = (key: keyof TypeRow, k: number): boolean =>
      rows.types[k]?.row[key] !== undefined && types[k].row[key] === rows.types[k].row[key];
    for (const key of VEHICLE_KEYS) {
      const idle = types.map(({ row }) => TYPE_RULES[key]?.(row, scenario));
      types.forEach(({ row, place }, k) => {
        const path = `${TYPE_PREFIX}${row.name}.${key}`;
        const reason =
          hasOwn(key, k) &&
          (idle[k] ||
            (row.vehicles === 0 && key !== "vehicles" && isSet(this.overrides, path) && "the type has 0 vehicles"));
        if (reason && isSet(this.overrides, path)) this.add(path, `: ${reason}`);
        else if (reason) this.found.push({ note: `${place}: ${key} has no effect: ${reason}.`, isOverride: false });
      });
      if (fleet[key] === undefined) continue;
      const own = types.filter((_, k) => hasOwn(key, k)).map(({ row }) => row.name);
      const remedy = `Set a type's as ${TYPE_PREFIX}${own[0]}.${key}`;
      if (key === "speed" && scenario.durations) {
        if (own.length === 0) this.add("fleet.speed", ": travel times come from durations");
      } else if (types.every((_, k) => hasOwn(key, k) || idle[k]))
        this.add(
          `fleet.${key}`,
          `: ${idle.find((reason, k) => reason && !hasOwn(key, k)) || `every type has its own. ${remedy}`}`,
        );
      else if (own.length > 0 && isSet(this.overrides, `fleet.${key}`))
        this.add(`fleet.${key}`, ` on ${own.join(", ")}, which have their own. ${remedy}`);
    }
    for (const k of idleTypes(scenario))
      this.note(types[k].place, `the type ${types[k].row.name} is not used: it may serve no site, or reaches none`);
    for (const { row, place } of rows.products) {
      const isTaken =
        scenario.products.includes(String(row.name)) || (rows.products.length === 1 && scenario.products.join() === "");
      const sizes = idleSizes(row, scenario);
      if (!isTaken) this.note(place, `the product ${row.name} is not used: no site takes it`);
      else if (sizes.length > 0) this.note(place, `${sizes.join(", ")} has no effect: no vehicle's capacity limits it`);
    }
  }

  private note(place: string, what: string): void {
    this.found.push({ note: `${place}: ${what}.`, isOverride: place.startsWith("The setting") });
  }

  /** Of depots and suppliers. */
  places(): void {
    const { depots, suppliers } = this.rows;
    const { products, geographic, items } = this.scenario;
    for (const { row, place } of [...depots, ...suppliers]) {
      const stray = (geographic ? (["x", "y"] as const) : (["lat", "lon"] as const)).filter((field) => field in row);
      if (stray.length > 0)
        this.note(
          place,
          `positions are taken from ${geographic ? "lat and lon" : "x and y"}, not ${stray.join(" and ")}`,
        );
    }
    for (const { row, place } of depots) {
      const unknown = row.products?.filter((name) => !products.includes(String(name))) ?? [];
      if (unknown.length > 0) this.note(place, `its products name ${unknown.join(", ")}, which no site takes`);
    }
    const taken = new Set(items.map(({ product }) => products[product]));
    for (const { row, place } of suppliers) {
      if (!taken.has(String(row.product ?? ""))) this.note(place, `no site takes its product "${row.product ?? ""}"`);
    }
    const moved = Object.keys(this.overrides).filter((key) => /^depots?\b.*\.(x|y|lat|lon)$/.test(key));
    if (Array.isArray(this.reading.outline.distances))
      for (const key of moved) this.add(key, ": the distances come from a table");
  }
}

/** The settings of a built scenario that have no effect. */
export function unusedSettings(
  reading: Reading,
  rows: Rows,
  scenario: Scenario,
  overrides: Overrides,
  layers: Layers,
): Unused[] {
  const audit = new Audit(reading, rows, scenario, overrides);
  audit.siteFields(layers);
  audit.keys();
  audit.vehicles();
  audit.places();
  return audit.found;
}
