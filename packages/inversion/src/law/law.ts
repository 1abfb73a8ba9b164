import type { Model, MomentStrip, Tail } from "@heston/charfn";
import { type Complex, type ComplexArray, complex } from "@heston/complex";

/** A real random variable X, known by ψ(u) = ln E[exp(iuX)]. */
export interface Law {
  logCharacteristic(u: Complex): Complex;
  /** ln E[exp(pX)], or Infinity where that is not finite. */
  logMoment(p: number): number;
  /** The directions of the rays from u = −ip along which ψ is analytic. Without them the contour stays straight. */
  angles?(p: number): Pick<Tail, "minAngle" | "maxAngle">;
  /** ψ at the first `count` points, into `out`, where that is faster than one at a time. */
  logCharacteristicBatch?(points: ComplexArray, count: number, out: ComplexArray): void;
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

/** The law of X = ln(S/F) at `maturity`. */
export function modelLaw(model: Model, maturity: number): Law {
  return {
    logCharacteristic: (u) => model.logCharacteristic(u, maturity),
    logCharacteristicBatch: (points, count, out) => model.logCharacteristicBatch(points, count, maturity, out),
    logMoment: (p) => model.logMoment(p, maturity),
    angles: (p) => model.tail(p, maturity),
    accuracy: model.accuracy,
  };
}

/** The same X under the stock measure, whose density is exp(X) times that of the money-market measure. */
export function stockLaw(model: Model, maturity: number): Law {
  return {
    logCharacteristic: (u) => model.logCharacteristic(complex(u.re, u.im - 1), maturity),
    logCharacteristicBatch: ({ re, im }, count, out) =>
      model.logCharacteristicBatch({ re, im: im.map((part) => part - 1) }, count, maturity, out),
    logMoment: (p) => model.logMoment(p + 1, maturity),
    angles: (p) => model.tail(p + 1, maturity),
    accuracy: model.accuracy,
  };
}

/** Whether X is zero for certain, as at maturity or with no volatility. It holds for either measure. */
export function isCertain(model: Model, maturity: number): boolean {
  return maturity === 0 || model.logMoment(0.5, maturity) === 0;
}
