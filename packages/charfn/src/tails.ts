// Tails of models that are sums of independent parts. One part can hold the damping far from where another would
// have it, so a part's steep asymptote, which it reaches only far out, is no guide to where the sum may bend.
import { type Complex, complex } from "@heston/complex";
import type { Tail } from "./model";

const QUARTER_TURN = Math.PI / 4;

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
  if (size === Infinity) return { ...asymptote, decay: near.decay, drift: near.drift };
  if (!(near.decay < size)) return asymptote;
  const share = near.decay / size;
  return { ...asymptote, decay: share * asymptote.decay, drift: near.drift + share * (asymptote.drift - near.drift) };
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
