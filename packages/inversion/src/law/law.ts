import type { MomentStrip, Tail } from "@heston/charfn";
import type { Complex, ComplexArray } from "@heston/complex";

/** A real random variable X, known by ψ(u) = ln E[exp(iuX)]. */
export interface Law {
  logCharacteristic(u: Complex): Complex;
  /** ln E[exp(pX)], or Infinity where that is not finite. */
  logMoment(p: number): number;
  /** The directions of the rays from u = −ip along which ψ is analytic. Without them the contour stays straight. */
  angles?(p: number): Pick<Tail, "minAngle" | "maxAngle">;
  /** ψ at the first `count` points, into `out`, where that is faster than one at a time. */
  logCharacteristicBatch?(points: ComplexArray, count: number, out: ComplexArray): void;
  /**
   * If the law is a mixture over a Poisson count, such as of jumps: the part with a count of n, its probability
   * included in its ψ. A law with many peaks is hard to invert whole, and is then inverted part by part.
   */
  part?(n: number): Law;
  /** The relative error of exp ψ, if it is worse than rounding. */
  readonly accuracy?: number;
}

/** A payoff g(x), known by its transform ĝ(z) = ∫ exp(izx)·g(x) dx. */
export interface PayoffTransform {
  transform(z: Complex): Complex;
  /** The open interval of Im z in which that integral exists. */
  readonly strip: MomentStrip;
  /**
   * True if ĝ is singular on the imaginary axis only and grows no faster than a power of z, as when g has its only
   * kink or jump at x = 0. The contour may then bend, which short maturities and far strikes need.
   */
  readonly canBend?: boolean;
}
