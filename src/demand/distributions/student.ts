import { rootOf } from "./distribution.ts";
import { polynomial } from "./special.ts";

/** The 97.5% point of the normal distribution. */
const Z = 1.959963984540054;

/** Fisher's expansion of the quantile in powers of 1 / degrees (Abramowitz and Stegun, 26.7.5). */
const EXPANSION = [
  1,
  polynomial(Z * Z, [1, 1]) / 4,
  polynomial(Z * Z, [3, 16, 5]) / 96,
  polynomial(Z * Z, [-15, 17, 19, 3]) / 384,
  polynomial(Z * Z, [-945, -1920, 1482, 776, 79]) / 92160,
];

/** The chance that Student's t lies within ±t (Abramowitz and Stegun, 26.7.3 and 26.7.4). */
function within(t: number, degrees: number): number {
  const angle = Math.atan(t / Math.sqrt(degrees));
  const sine = Math.sin(angle);
  let sum = 0;
  for (let k = degrees - 1; k > 0; k -= 2) sum = 1 + ((sum - sum * sine * sine) * k) / (k + 1);
  return degrees % 2 === 0 ? sine * sum : (2 / Math.PI) * (angle + sine * Math.cos(angle) * sum);
}

/** The 97.5% point of Student's t, for a whole number of degrees of freedom: the factor of a 95% interval. */
export function criticalT(degrees: number): number {
  return degrees >= 500 ? Z * polynomial(1 / degrees, EXPANSION) : rootOf((t) => within(t, degrees) - 0.95, Z, 13);
}

/** Beyond so many degrees the point hardly moves, and that of fewer is the safer. */
const MOST_DEGREES = 500;

/** The point that Student's t exceeds with this chance, which is under a half. That of one degree is at most its inverse. */
export function upperT(degrees: number, tail: number): number {
  return rootOf((t) => within(t, Math.min(degrees, MOST_DEGREES)) - (1 - 2 * tail), 0, 1 / tail);
}
