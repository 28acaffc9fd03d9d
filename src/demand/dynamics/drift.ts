import { rootOf } from "../distributions/distribution.ts";

/** The share of its distance from its start that a path loses in a step, at the least and the most. */
const RATES = { least: 1e-3, most: 0.5 };

/**
 * Smoothing implies a random walk, which over a year strays further than most real sites do. This is the pull towards
 * its start at which it strays as far as these paths did in half their length, given steps as large as theirs: the
 * variance ratio of an Ornstein–Uhlenbeck process. NaN is a step at which a path is unknown.
 */
export function reversionOf(paths: readonly (readonly number[])[]): number {
  const span = Math.floor((paths[0]?.length ?? 0) / 2);
  const meanSquare = (path: readonly number[], lag: number): number => {
    let [total, count] = [0, 0];
    for (let k = lag; k < path.length; k++) {
      const change = (path[k] - path[k - lag]) / (path[k] + path[k - lag]);
      if (Number.isNaN(change)) continue;
      total += change * change;
      count++;
    }
    return total / count;
  };
  const ratios = paths.map((path) => meanSquare(path, span) / meanSquare(path, 1)).filter(Number.isFinite);
  if (span < 2 || ratios.length === 0) return RATES.most;
  const ratio = ratios.reduce((total, each) => total + Math.min(each, 2 * span), 0) / ratios.length;
  return rootOf((rate) => ratio + Math.expm1(-rate * span) / rate, RATES.least, RATES.most);
}
