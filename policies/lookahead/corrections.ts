import { average } from "../../src/plugin.ts";
import { type Corrections, UNCORRECTED } from "./prices.ts";

/** How far each correction is varied either way, and the share of that in each pass. */
const STRIDES: Corrections = { level: 0.4, spread: 0.5, room: 0.35, caution: 0.4 };
const STRIDE_SHARES = [1, 0.7, 0.5];
/** The furthest that a pass moves a correction, in strides. */
const FURTHEST = 1.5;

type Trial = (tried: Corrections[]) => number[];

/** The corrections that cost least in simulation. Each pass asks `freshTrial` for a trial on demand of its own. */
export function tunedCorrections(passes: number, freshTrial: () => Trial): Corrections {
  return STRIDE_SHARES.slice(0, passes).reduce(
    (centre, reach, pass) => improved(centre, pass, reach, freshTrial()),
    UNCORRECTED,
  );
}

/**
 * Nine trials in an orthogonal array, in which each correction is down, level and up three times, and meets every setting of
 * every other correction once. Each correction then goes to the lowest point of the parabola through its three means.
 */
function improved(centre: Corrections, pass: number, reach: number, costsOf: Trial): Corrections {
  const names = Object.keys(STRIDES) as (keyof Corrections)[];
  const moved = (strides: number[]): Corrections => {
    const corrections = { ...centre };
    for (const [k, name] of names.entries()) corrections[name] += reach * STRIDES[name] * strides[k];
    return corrections;
  };
  // Each pass shifts the columns, so that what two of them do together is not laid to the same third one again.
  const rows = Array.from({ length: 9 }, (_, row) => {
    const [a, b] = [row % 3, Math.floor(row / 3)];
    return [a, b, a + b + pass, a + 2 * b + 2 * pass].map((setting) => (setting % 3) - 1);
  });
  const costs = costsOf(rows.map(moved));
  return moved(
    names.map((_, correction) => {
      const [down, level, up] = [-1, 0, 1].map((at) => average(costs.filter((_, row) => rows[row][correction] === at)));
      const bend = Math.max(down + up - 2 * level, Math.abs(down - up) / (2 * FURTHEST), 1e-3 * level);
      return bend > 0 ? (down - up) / (2 * bend) : 0;
    }),
  );
}
