/** Every field of a JSON document, as "results[].cost.total.mean: number". */
export function fieldsOf(value, path = "") {
  if (value === null) return [path];
  if (Array.isArray(value)) return [path, ...new Set(value.flatMap((each) => fieldsOf(each, `${path}[]`)))];
  if (typeof value !== "object") return [path, `${path}: ${typeof value}`];
  return Object.entries(value).flatMap(([key, each]) => fieldsOf(each, path ? `${path}.${key}` : key));
}

/** The arguments and flags in a command's help, as "--days string". One that must be given is marked. */
export function flagsOf(help) {
  const entries = help
    .split(/^Examples:/m)[0]
    .matchAll(/^ +((?:-[\w-]+, )*[\w-]+) {2}[\s\S]*?\[(string|boolean|array|number)\]( \[required\])?/gm);
  return [...entries].flatMap(([, names, type, required]) =>
    names.split(", ").map((name) => `${name} ${type}${required ? " required" : ""}`),
  );
}
