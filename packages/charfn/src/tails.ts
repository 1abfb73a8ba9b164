// Tails of models that are sums of independent parts. One part can hold the damping far from where another would
// have it, so a part's steep asymptote, which it reaches only far out, is no guide to where the sum may bend.
import { type Complex, complex } from "@heston/complex";
import type { Tail } from "./model";

const QUARTER_TURN = Math.PI / 4;
/** With this ratio of its slope to the asymptote's, a Gaussian falls by e⁵⁰ before the two meet. */
const GAUSSIAN_SHARE = 0.2;
/** Below this share of the asymptote's slope, its decay is not what makes φ small: ρ is near ±1, and ψ ~ −√u. */
const SLOW_SHARE = 0.05;
const DEEP = 120;
const MAX_PROBES = 16;

/** A tail of decay and drift only, which leaves the cone in which a Gaussian decays. */
export function wideTail(decay: number, drift: number): Tail {
  return { decay, drift, minAngle: -QUARTER_TURN, maxAngle: QUARTER_TURN };
}

/** A straight line that a Gaussian part's ψ stays under, or nearly, given its mean and variance under the damping. */
export function gaussianTail(mean: number, variance: number): Tail {
  return wideTail(2 * Math.sqrt(Math.max(variance, 0)), mean);
}

/** `asymptote`, flattened towards the Gaussian that `psi` is near u = −ip, until `psi` stays under it there too. */
export function flattenedTail(psi: (u: Complex) => Complex, p: number, asymptote: Tail): Tail {
  const h = 1e-3 * Math.max(1, Math.abs(p));
  const beside = psi(complex(h, -p));
  const near = gaussianTail(beside.im / h, (2 * (psi(complex(0, -p)).re - beside.re)) / (h * h));
  const size = Math.hypot(asymptote.decay, asymptote.drift - near.drift);
  if (size === Infinity) return near;
  const share = near.decay < size ? near.decay / size : 1;
  if (share < GAUSSIAN_SHARE) {
    // The Gaussian rules until φ is negligible. Only keep off the rays on which ψ turns upward after that.
    const limit = Math.min(Math.atan2(asymptote.decay, Math.abs(asymptote.drift - near.drift)), QUARTER_TURN);
    return asymptote.drift > near.drift ? { ...near, minAngle: -limit } : { ...near, maxAngle: limit };
  }
  return wideTail(
    Math.max(share * asymptote.decay, asymptote.decay < SLOW_SHARE * size ? chordDecay(psi, p, near.decay) : 0),
    near.drift + share * (asymptote.drift - near.drift),
  );
}

/** The slope of a chord from u = −ip out to where φ has long been negligible, or 0 if it never is. */
function chordDecay(psi: (u: Complex) => Complex, p: number, steepest: number): number {
  const peak = psi(complex(0, -p)).re;
  for (let n = 0, decay = steepest / 2; n < MAX_PROBES && decay > 0; n++, decay /= 2) {
    if (psi(complex(DEEP / decay, -p)).re < peak - DEEP) return decay;
  }
  return 0;
}

/** The tail of the sum of two independent parts. */
export function sumOfTails(a: Tail, b: Tail): Tail {
  return {
    decay: a.decay + b.decay,
    drift: a.drift + b.drift,
    minAngle: Math.max(a.minAngle, b.minAngle),
    maxAngle: Math.min(a.maxAngle, b.maxAngle),
  };
}
