// The sinh contour of Boyarchenko and Levendorskii (2019): z(t) = −ip + b·(sinh(t + iω) − i·sin ω). If the integrand
// stays analytic and small as ω moves by ±δ, the trapezoid rule in t errs by about exp(−2πδ/h).
import type { Model } from "@heston/charfn";
import type { Corridor, Window } from "./damping";

/** A contour, and what is known about the integrand along it. */
export interface Contour {
  readonly p: number;
  readonly b: number;
  readonly cosOmega: number;
  readonly sinOmega: number;
  readonly delta: number;
  /** Whether the model vouches for δ. If not, δ is a guess. */
  readonly vouched: boolean;
  /** Whether δ is so sure that halving the step can be trusted to square the error. */
  readonly proven: boolean;
  /** Whether the end strikes need to bend opposite ways, so that each side would do better alone. */
  readonly isTorn: boolean;
  /** How far the integrand's logarithm rises at the edges of the strip. */
  readonly rise: number;
  /** Along the contour the logarithm falls as variance·|z|²/2 at first, and at least as decay·|z| far out. */
  readonly variance: number;
  readonly decay: number;
}

/** The integrand stops decaying at the edge of its cone, so δ keeps clear of it. */
const CONE_SHARE = 0.83;
/** A band's contour misses its strikes' saddles, so their terms grow more near that edge. */
const BAND_CONE_SHARE = 0.72;
const GUESSED_DELTA = 0.4;
const NARROWEST_CONE = 0.02;
const LEAST_EVEN_FALL = 0.04;

/** The contour through the window on which log strikes from `kFirst` to `kLast` all decay. */
export function shapeContour(
  model: Model,
  T: number,
  { kind, origin, direction }: Corridor,
  { low, high, rise, variance }: Window,
  kFirst: number,
  kLast: number,
  widestAngle: number = Infinity,
): Contour {
  const { decay, drift, minAngle, maxAngle, proven = false } = model.tail(origin + (direction * (low + high)) / 2, T);
  // Far out the integrand is exp(−(decay + i·w)z) with w = k − drift, which falls within π/2 of −atan2(w, decay).
  let from = Math.max(minAngle, -widestAngle);
  let to = Math.min(maxAngle, widestAngle);
  if (kFirst < drift) from = Math.max(from, -Math.atan(decay / (drift - kFirst)));
  if (kLast > drift) to = Math.min(to, Math.atan(decay / (kLast - drift)));
  // The control's e^(−izk) falls on one side of the real axis only.
  if (kind === "controlled" && direction > 0) to = Math.min(to, 0);
  if (kind === "controlled" && direction < 0) from = Math.max(from, 0);

  // In a narrower cone the nodes are almost evenly spaced, which is sound if the integrand dies before they run out.
  const vouched = to - from > NARROWEST_CONE || (to - from > 1e-9 && decay * (high - low) > LEAST_EVEN_FALL);
  const omega = to > from ? (from + to) / 2 : 0;
  const share = kFirst === kLast ? CONE_SHARE : BAND_CONE_SHARE;
  const delta = vouched ? (share * (to - from)) / 2 : GUESSED_DELTA;
  const sinOmega = Math.sin(omega);
  const cosOmega = Math.sqrt(1 - sinOmega * sinOmega);
  const sinDelta = Math.sin(delta);
  // The contours for ω ± δ cross the imaginary axis at the window's ends.
  const b = (high - low) / (2 * cosOmega * sinDelta);
  const p = origin + (direction * (low + high)) / 2 - b * sinOmega * (1 - Math.sqrt(1 - sinDelta * sinDelta));
  const slowest = decay * cosOmega - sinOmega * ((omega > 0 ? kLast : kFirst) - drift);
  const isTorn = to - from <= NARROWEST_CONE && kFirst < drift && kLast > drift;
  return {
    p,
    b,
    cosOmega,
    sinOmega,
    delta,
    vouched,
    proven: proven && vouched,
    isTorn,
    rise,
    variance,
    decay: slowest,
  };
}
