import { InputError, suggest } from "../../model/errors.ts";
import { type Columns, headerMatcher, IGNORE, isSameHeader } from "./headers.ts";
import type { TableSettings } from "./settings.ts";

/** A table that was read, and the columns that it may have. */
export interface ReadHeaders {
  source: string;
  headers: string[];
  columns: Columns;
}

/** Refuses a mapping that has reached none of the tables, since a slip in it would otherwise pass unseen. */
export function refuseIdleMappings({ columns = {} }: TableSettings, tables: ReadHeaders[]): void {
  const faults = Object.entries(columns).flatMap(([header, meant]) => {
    const flag = `--column "${header}=${meant}"`;
    const having = tables.filter(({ headers }) => headers.some((each) => isSameHeader(each, header)));
    if (having.length === 0) {
      const all = tables.flatMap(({ headers }) => headers.filter(Boolean).slice(0, 30));
      return `${flag}: there is no such header in ${tables.map(({ source }) => source).join(" or ")}. ${suggest(header, all)}`;
    }
    if (meant.toLowerCase() === IGNORE || having.some((table) => headerMatcher(table.columns)(meant))) return [];
    const names = having
      .flatMap((table) => Object.keys(table.columns))
      .filter((name) => !/^arriving_([2-9]|\d\d)/.test(name));
    return `${flag}: ${having[0].source} can have no column "${meant}". ${suggest(meant, [...names, IGNORE])}`;
  });
  if (faults.length > 0) throw new InputError(faults);
}
