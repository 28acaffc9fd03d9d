import { sum } from "../../model/amounts.ts";

/** An item is tried in the groups of so many of its nearest neighbours. */
const NEIGHBOURS = 8;

/**
 * Cuts the items into groups of near neighbours, each as large as `fits` allows. The most remote item that is left starts
 * a group and takes in its nearest. Two items then swap groups for as long as that brings the members closer.
 */
export function partition(
  items: readonly number[],
  apart: (a: number, b: number) => number,
  fits: (group: number[]) => boolean,
): number[][] {
  const from = (item: number, group: readonly number[]): number => sum(group.map((other) => apart(item, other)));
  const nearest = new Map(
    items.map((a) => [a, items.toSorted((x, y) => apart(a, x) - apart(a, y)).slice(0, NEIGHBOURS + 1)]),
  );
  const remoteness = new Map(items.map((item) => [item, from(item, items)]));
  const groupOf = new Map<number, number[]>();
  for (const seed of items.toSorted((a, b) => (remoteness.get(b) ?? 0) - (remoteness.get(a) ?? 0))) {
    if (groupOf.has(seed)) continue;
    const group = [seed];
    groupOf.set(seed, group);
    for (const other of nearest.get(seed) ?? []) {
      if (groupOf.has(other) || !fits([...group, other])) continue;
      group.push(other);
      groupOf.set(other, group);
    }
  }
  const swap = (a: number, b: number): boolean => {
    const [first = [], second = []] = [groupOf.get(a), groupOf.get(b)];
    if (first === second) return false;
    const [withoutA, withoutB] = [first.filter((item) => item !== a), second.filter((item) => item !== b)];
    const closer = from(b, withoutA) + from(a, withoutB) < 0.999 * (from(a, withoutA) + from(b, withoutB));
    const swapped = [
      [...withoutA, b],
      [...withoutB, a],
    ];
    if (!closer || !swapped.every(fits)) return false;
    for (const group of swapped) for (const item of group) groupOf.set(item, group);
    return true;
  };
  for (let swapping = true; swapping; ) {
    swapping = false;
    for (const [a, near] of nearest) for (const b of near) swapping = swap(a, b) || swapping;
  }
  return [...new Set(groupOf.values())].map((group) => group.toSorted((a, b) => a - b));
}
