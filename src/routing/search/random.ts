import { stream } from "../../model/random.ts";

/** Marsaglia's xorshift. Unlike a stream's closure it is inlined, and so allocates nothing. */
const xorshift = { bits: 1 };
export const generator = xorshift;

export function seedRandom(seed: number): void {
  xorshift.bits = (stream("search", seed)() * 2 ** 32) | 1;
}

/** Uniform on (0, 1). */
export function uniform(): number {
  let { bits } = xorshift;
  bits ^= bits << 13;
  bits ^= bits >>> 17;
  bits ^= bits << 5;
  xorshift.bits = bits;
  return bits / 4294967296 + 0.5;
}

/** A whole number from 0 up to, and not including, `limit`. */
export function randomInt(limit: number): number {
  return (uniform() * limit) | 0;
}

export function chance(probability: number): boolean {
  return uniform() < probability;
}
