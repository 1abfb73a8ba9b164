// The Mills ratio R(z) = Φ(−z)/φ(z), written as 1/(z + g(z)) with g rational. A divided difference of g needs no
// subtraction of near neighbours, so R(a) − R(b), which is the heart of Black's formula, keeps all its digits.

/** The least argument that the functions here take. */
export const MILLS_START = -0.75;
/** Beyond this g(z) ≈ 1/z is lost against z, and its polynomials would soon overflow. */
const FAR = 1e10;

// g = HEIGHT/(y + POLE) + N/M in y = z − MILLS_START, highest power first, from scripts/mills.py. The first term
// matches g near z = 0, so that the rounding of N/M, which is small there, does not show.
const HEIGHT = 1.75;
const POLE = 1.4375;
const N = [
  0, -0.75, -17.73790707229839, -218.0639348292208, -1749.2961951977757, -9891.572448978402, -40189.215571348184,
  -114487.35210263387, -206582.0174400193, -148326.67555074903, 222972.88319531592, 453130.76561505295,
  -357683.8007147061,
];
const M = [
  1.0, 28.00470942943167, 405.9508042275747, 3912.7623434345055, 27526.79109322911, 147590.4023297503,
  615005.7562498413, 2000334.5088602158, 5032857.247933974, 9550252.861410549, 12970151.978764687, 11268132.034864994,
  4585146.141829308,
];

/** R(z), for z ≥ MILLS_START. */
export function mills(z: number): number {
  const y = Math.min(z, FAR) - MILLS_START;
  let n = 0;
  let m = 1;
  for (let i = 1; i < M.length; i++) {
    n = n * y + N[i];
    m = m * y + M[i];
  }
  return 1 / (z + n / m + HEIGHT / (y + POLE));
}

/** R(a) − R(a + width), for a ≥ MILLS_START and any width ≥ 0, however small. */
export function millsDifference(a: number, width: number): number {
  const b = a + width;
  const ya = Math.min(a, FAR) - MILLS_START;
  const yb = Math.min(b, FAR) - MILLS_START;
  // Horner's rule at a, run a second time at b, gives the divided difference P[a, b].
  let na = 0;
  let ma = 1;
  let nSlope = 0;
  let mSlope = 0;
  for (let i = 1; i < M.length; i++) {
    nSlope = nSlope * yb + na;
    mSlope = mSlope * yb + ma;
    na = na * ya + N[i];
    ma = ma * ya + M[i];
  }
  const leading = HEIGHT / (ya + POLE);
  const rest = na / ma;
  const slope = 1 - leading / (yb + POLE) + (nSlope - rest * mSlope) / (ma + (yb - ya) * mSlope);
  const inverse = a + rest + leading;
  return 1 / (inverse * (1 + inverse / (width * slope)));
}
