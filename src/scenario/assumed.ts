// The values that `init` had to assume. It marks them in comments, where the user sees them and can remove the mark.

const MARKED_KEY = /^( *)(\w+): +([^#]*?) +# ASSUMED\b.*?(?:\(init chose (.*)\))?$/;
const MARKED_COLUMN = /^# ASSUMED in sites\.csv: (\w+) /;

/** The comment of an assumed value. It states the value, so that the mark lapses when the user replaces that. */
export function assumedComment(comment: string, value: string): string {
  return `ASSUMED. ${comment} (init chose ${value})`;
}

/** The paths of the keys that a scenario's text still marks as assumed. A column of the sites is "sites.COLUMN". */
export function markedAsAssumed(text: string): string[] {
  let section = "";
  return text.split(/\r?\n/).flatMap((line) => {
    section = /^(\w+):/.exec(line)?.[1] ?? section;
    if (!line.includes("# ASSUMED")) return [];
    const column = MARKED_COLUMN.exec(line)?.[1];
    if (column) return `sites.${column}`;
    const [, indent, key, value, chosen = value] = MARKED_KEY.exec(line.trimEnd()) ?? [];
    return key && value === chosen ? (indent ? `${section}.${key}` : key) : [];
  });
}

/**
 * Those of the assumed keys that are in force: not overridden, and no default that every site does without. A default
 * is given as "sites.COLUMN", since the sites then hold it.
 */
export function stillAssumed(
  keys: readonly string[],
  overridden: readonly string[],
  sites: readonly object[],
): string[] {
  return keys.flatMap((key) => {
    const field = /^(?:sites|site_defaults)\.(.*)/.exec(key)?.[1];
    const replaces = (path: string): boolean =>
      [key, key.split(".")[0], `sites.${field}`].includes(path) || path.startsWith(`${key}.`);
    if (overridden.some(replaces)) return [];
    if (!field || key.startsWith("sites.")) return key;
    return sites.some((row) => !Object.hasOwn(row, field)) ? `sites.${field}` : [];
  });
}

/** The rest of a line, once the user has given or confirmed its value. */
export function withoutMark(line: string): string {
  return line.replace(/(# )ASSUMED\. ?(.*?)(?: \(init chose .*\))?$/, "$1$2");
}
