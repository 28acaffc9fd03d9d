// Formula numbers are those of the NIST Digital Library of Mathematical Functions (DLMF).

/** The step of the trapezoidal rule in `erfc`. Its error, exp(-π² / step²), is below that of rounding. */
const STEP = 0.5;
const SQUARES = Float64Array.from({ length: 13 }, (_, n) => ((n + 1) * STEP) ** 2);
const WEIGHTS = SQUARES.map((square) => Math.exp(-square));

/** The complementary error function. */
export function erfc(x: number): number {
  if (x > 28) return 0;
  if (x <= -0.5) return 2 - erfc(-x);
  const square = x * x;
  let sum = 0;
  if (x < 0.5) {
    // The Maclaurin series, DLMF 7.6.1.
    for (let n = 13; n >= 0; n--) sum = 1 / (2 * n + 1) - (sum * square) / (n + 1);
    return 1 - (2 / Math.sqrt(Math.PI)) * x * sum;
  }
  // The trapezoidal rule on DLMF 7.7.1, less the residue of the integrand's pole.
  for (let n = SQUARES.length - 1; n >= 0; n--) sum += WEIGHTS[n] / (SQUARES[n] + square);
  const pole = x < Math.PI / STEP ? 2 / Math.expm1((2 * Math.PI * x) / STEP) : 0;
  // The square of a single-precision number is exact, so the exponential has no rounding error to magnify.
  const head = Math.fround(x);
  const bell = Math.exp(-head * head) * Math.exp((head - x) * (head + x));
  return (STEP / Math.PI) * (1 / x + 2 * x * sum) * bell - pole;
}

/** The polynomial with these coefficients, the constant first. */
export function polynomial(x: number, coefficients: readonly number[]): number {
  return coefficients.reduceRight((sum, coefficient) => sum * x + coefficient, 0);
}

/** Stirling's series for the logarithm of the gamma function (DLMF 5.11.1), exact to rounding from 15 up. */
const STIRLING = [1 / 12, -1 / 360, 1 / 1260, -1 / 1680, 1 / 1188, -691 / 360360];

/** λ - 1 - ln λ for λ = x / a, by a series near 1, where the terms cancel. */
function deviance(a: number, x: number): number {
  const v = (x - a) / (x + a);
  if (Math.abs(v) > 0.2) return x / a - 1 - Math.log(x / a);
  let sum = 0;
  for (let n = 25; n >= 3; n -= 2) sum = (sum + 1 / n) * v * v;
  return v * ((x - a) / a - 2 * sum);
}

/** xᵃ e⁻ˣ / Γ(a), in a form that does not overflow. */
function gammaKernel(a: number, x: number): number {
  let [b, product] = [a, 1];
  while (b < 15) product *= b++;
  const scale = Math.sqrt(b / (2 * Math.PI)) * Math.exp(-polynomial(1 / (b * b), STIRLING) / b);
  if (b === a) return scale * Math.exp(-a * deviance(a, x));
  return scale * product * (Math.E / b) ** b * Math.exp(a * Math.log(x) - x);
}

/** The first three coefficients of Temme's expansion, each as a series in η (DLMF 8.12.12 to 8.12.14). */
const TEMME = [
  [-1 / 3, 1 / 12, -2 / 135, 1 / 864, 1 / 2835, -139 / 777600, 1 / 25515],
  [-1 / 540, -1 / 288, 1 / 378],
  [25 / 6048],
];

/** The regularised upper incomplete gamma function Q(a, x): the chance that a gamma variable of shape a exceeds x. */
export function upperGamma(a: number, x: number): number {
  const kernel = x > 0 && x < Infinity ? gammaKernel(a, x) : 0;
  if (kernel === 0) return x < a ? 1 : 0;
  // The series and the fraction take some √a steps, so a large shape goes by Temme's expansion (DLMF 8.12.4).
  if (a > 1e5) {
    const eta = Math.sign(x - a) * Math.sqrt(2 * deviance(a, x));
    const sum = TEMME.reduceRight((later, series) => later / a + polynomial(eta, series), 0);
    return erfc(eta * Math.sqrt(a / 2)) / 2 + (Math.exp((-a * eta * eta) / 2) / Math.sqrt(2 * Math.PI * a)) * sum;
  }
  if (x < a + 1) {
    // The series of the lower function, DLMF 8.7.1.
    let sum = 0;
    for (let n = 1, term = 1 / a; sum + term > sum; term *= x / (a + n++)) sum += term;
    return Math.max(0, 1 - kernel * sum);
  }
  // Legendre's continued fraction (DLMF 8.9.2), by Steed's method.
  let ratio = 1 / (x - a + 1);
  let sum = ratio;
  for (let n = 1, term = ratio; Math.abs(term) > 1e-17 * sum; n++) {
    const [numerator, previous] = [n * (a - n), ratio];
    ratio = 1 / (x - a + 2 * n + 1 + numerator * previous);
    term *= -numerator * previous * ratio;
    sum += term;
  }
  return kernel * sum;
}
