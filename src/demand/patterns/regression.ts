const ROUNDS = 7;
/** The longest step of a coefficient in a round, which keeps Newton's method from overshooting. */
const LONGEST_STEP = 1;

export function dot(a: readonly number[], b: readonly number[]): number {
  let total = 0;
  for (let k = 0; k < a.length; k++) total += a[k] * b[k];
  return total;
}

/** Gauss–Jordan elimination of a positive definite system, whose rows end with their right-hand sides. */
function solved(rows: number[][]): number[] {
  rows.forEach((pivot, k) => {
    for (const row of rows) {
      if (row === pivot) continue;
      const factor = row[k] / pivot[k];
      for (let j = k; j < row.length; j++) row[j] -= factor * pivot[j];
    }
  });
  return rows.map((row, k) => row[rows.length] / row[k]);
}

/**
 * The coefficients at which `exposure × exp(terms · coefficients)` fits the totals best: Poisson regression by Newton's
 * method, which needs no whole numbers and takes zeros. A slight ridge holds them at `start` where the data say nothing.
 */
export function poissonRegression(
  totals: readonly number[],
  exposure: readonly number[],
  terms: readonly (readonly number[])[],
  start: readonly number[],
): number[] {
  const coefficients = [...start];
  const ridge = 1e-4 * exposure.reduce((total, each) => total + each, 0) + 1e-12;
  for (let round = 0; round < ROUNDS; round++) {
    const rows = start.map((own, j) => [
      ...start.map((_, k) => (j === k ? ridge : 0)),
      ridge * (own - coefficients[j]),
    ]);
    terms.forEach((term, week) => {
      const mean = exposure[week] * Math.exp(dot(term, coefficients));
      for (let j = 0; j < term.length; j++) {
        for (let k = 0; k < term.length; k++) rows[j][k] += mean * term[j] * term[k];
        rows[j][term.length] += (totals[week] - mean) * term[j];
      }
    });
    const step = solved(rows);
    const longest = Math.max(...step.map(Math.abs));
    for (let k = 0; k < step.length; k++) coefficients[k] += step[k] * Math.min(1, LONGEST_STEP / longest);
    if (longest < 1e-3) break;
  }
  return coefficients;
}
