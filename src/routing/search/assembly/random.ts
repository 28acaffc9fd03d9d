import { SEARCH, TOLERANCES } from "./memory";

const STATE = SEARCH + 248;
const QUANTILES = 1024;

export function seedRandom(seed: u32): void {
  store<u64>(STATE, <u64>seed * 0x9e3779b97f4a7c15);
  if (load<f32>(TOLERANCES) > 0) return;
  for (let k = 0; k < QUANTILES; k++) store<f32>(k << 2, -Mathf.log((<f32>k + 0.5) / <f32>QUANTILES), TOLERANCES);
}

/** The high half of a linear congruential generator of 64 bits. */
export function randomBits(): u32 {
  const state = load<u64>(STATE) * 6364136223846793005 + 1442695040888963407;
  store<u64>(STATE, state);
  return <u32>(state >> 32);
}

/** A whole number from 0 up to, and not including, `limit`. */
export function randomInt(limit: i32): i32 {
  return <i32>((<u64>randomBits() * <u64>(<u32>limit)) >> 32);
}

export function chance(probability: f32): bool {
  return <f32>(<i32>(randomBits() >> 8)) < probability * 16777216;
}

/** With a mean of 1. It is read from a table, as a logarithm would take longer than a move does. */
export function exponential(): f32 {
  return load<f32>(randomInt(QUANTILES) << 2, TOLERANCES);
}
