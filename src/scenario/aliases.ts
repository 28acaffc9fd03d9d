import { isAlias, isCollection, isNode, isPair, isScalar } from "yaml";

/** Text counts as one value for so many characters. */
const CHARACTERS = 20;

/** How many values a YAML node gains once its aliases are written out. The work follows its text, not that number. */
export function aliasedValues(root: unknown): number {
  const sizes = new Map<string, number>();
  let gained = 0;
  const sizeOf = (node: unknown): number => {
    if (isAlias(node)) {
      const size = sizes.get(node.source) ?? 1;
      gained += size;
      return size;
    }
    const parts = isPair(node) ? [node.key, node.value] : isCollection(node) ? node.items : [];
    const own = isScalar(node) ? 1 + Math.floor(String(node.value).length / CHARACTERS) : 1;
    const size = parts.reduce<number>((total, part) => total + sizeOf(part), own);
    if (isNode(node) && !isAlias(node) && node.anchor) sizes.set(node.anchor, size);
    return size;
  };
  sizeOf(root);
  return gained;
}
