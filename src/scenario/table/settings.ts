/** What a file cannot always say of itself. */
export interface TableSettings {
  encoding?: string;
  delimiter?: string;
  decimal?: "." | ",";
  dates?: "dmy" | "mdy" | "ymd";
  sheet?: string;
}

/** Both ways to give a setting, for the end of a refusal. */
export function howToSet(name: keyof TableSettings, value: string): string {
  const quoted = JSON.stringify(value);
  const word = /^[\w-]+$/.test(value) ? value : quoted;
  return `give --${name} ${word}, or tables: { ${name}: ${quoted} } in the scenario`;
}
