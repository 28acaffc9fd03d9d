/** What a file cannot always say of itself. */
export interface TableSettings {
  encoding?: string;
  delimiter?: string;
  decimal?: "." | ",";
  dates?: "dmy" | "mdy" | "ymd";
  sheet?: string;
  /** The meaning of a header: a column's name, with a unit in brackets if need be, or "ignore". */
  columns?: Record<string, string>;
  /** How many of the scenario's unit of stock each unit holds, such as 24 for a case. */
  units?: Record<string, number>;
  /** Whether a blank in a history is a day without a sale, or a day whose sales are not known. */
  blanks?: "zero" | "unknown";
  /** Whether a figure in a history is a day's sales, the sales since the site's last figure, or a running total. */
  sales?: "daily" | "since-last" | "cumulative";
}

/** The settings, and whether the table is one that a scenario names, whose figures are taken as they stand. */
export interface ReadSettings extends TableSettings {
  inScenario?: boolean;
}

/** `own` over `general`, header by header and unit by unit. */
export function overlaid(general: TableSettings = {}, own: TableSettings = {}): TableSettings {
  return {
    ...general,
    ...own,
    columns: { ...general.columns, ...own.columns },
    units: { ...general.units, ...own.units },
  };
}

/** Text as one word of a command line. */
export function shellWord(text: string): string {
  if (/^[\w=-]+$/.test(text)) return text;
  return /[$`!]/.test(text) && !text.includes("'") ? `'${text}'` : JSON.stringify(text);
}

/** The flags that give these settings. */
export function asFlags({ columns = {}, units = {}, ...plain }: TableSettings): string {
  return [
    ...Object.entries(plain).map(([name, value]) => `--${name} ${shellWord(value)}`),
    ...Object.entries(columns).map(([header, meaning]) => `--column ${shellWord(`${header}=${meaning}`)}`),
    ...Object.entries(units).map(([unit, size]) => `--unit ${shellWord(`${unit}=${size}`)}`),
  ].join(" ");
}

/** Both ways to give a setting, for the end of a refusal. */
export function howToSet(name: Exclude<keyof TableSettings, "columns" | "units">, value: string): string {
  return `give --${name} ${shellWord(value)}, or tables: { ${name}: ${JSON.stringify(value)} } in the scenario`;
}
