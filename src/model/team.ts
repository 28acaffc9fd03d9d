/** Threads that run the same code on the same input, and share out its work. */
export interface Team {
  readonly size: number;
  /** This thread's number. The one whose answer counts is 0. */
  readonly rank: number;
  /** Gives plain data to all members, and waits for theirs. By rank; undefined for a member that has left. */
  allGather<Value>(own: Value): (Value | undefined)[];
}

export const ALONE: Team = { size: 1, rank: 0, allGather: (own) => [own] };

/** Whether the k-th of several pieces of work falls to this member. */
export function isOwn({ size, rank }: Team, k: number): boolean {
  return k % size === rank;
}

/** A seed for this member's own random numbers. Member 0 keeps the one given. */
export function seedIn({ size, rank }: Team, seed = 1): number {
  return seed + rank / size;
}

/** The value of member 0, for all to go on from. */
export function broadcast<Value>(team: Team, own: Value): Value {
  return team.allGather(team.rank === 0 ? own : undefined)[0] ?? own;
}

/**
 * `items.map(work)`, with each member doing a share. Every member must call it with the same items, and `work` must
 * return plain data that depends on its item alone.
 */
export function mapInTeam<Item, Result>(
  team: Team | undefined,
  items: readonly Item[],
  work: (item: Item) => Result,
): Result[] {
  if (!team || team.size === 1 || items.length < 2) return items.map((item) => work(item));
  const shares = team.allGather(items.map((item, k) => (isOwn(team, k) ? work(item) : undefined)));
  return items.map((item, k) => (shares[k % team.size] ? (shares[k % team.size]?.[k] as Result) : work(item)));
}
