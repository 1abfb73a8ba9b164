import type { Complex, ComplexArray } from "@heston/complex";

/** The open interval of powers p for which E[Sᵖ] is finite. It holds [0, 1], and an end may be infinite. */
export interface MomentStrip {
  readonly lower: number;
  readonly upper: number;
}

/** How ψ behaves far from the origin, which tells an engine where its contour may bend. */
export interface Tail {
  /** Far out, ψ(u) ≈ −(decay − i·drift)·u. `decay` is 0 if |φ| falls more slowly, and Infinity if faster. */
  readonly decay: number;
  readonly drift: number;
  /**
   * The directions, in radians from the real axis, of the rays from u = −ip along which ψ is analytic and never
   * rises much above that asymptote. With both 0 the contour stays straight, and is refined until it converges.
   */
  readonly minAngle: number;
  readonly maxAngle: number;
  /**
   * True only where tests show that nothing else shapes ψ, as in Heston. An engine may then set its step from the
   * angles alone; otherwise it compares two steps, at twice the cost.
   */
  readonly proven?: boolean;
}

/** One number that describes a model, and can be fitted or bumped. */
export interface FreeParameter {
  /** Its path in `model.parameters`: `rho`, or `factors.1.kappa`. */
  readonly name: string;
  readonly value: number;
  /** The least and greatest values that the model accepts, which may be infinite. */
  readonly min: number;
  readonly max: number;
  /** True if this value switches a term of ψ off, so that the strip and the tail do not hold for ψ's derivative in it. */
  readonly dormant?: boolean;
}

/** Where `greekTermsBatch` writes the derivatives of ψ. */
export interface GreekTerms {
  /** ∂ψ/∂T. */
  readonly maturity: ComplexArray;
  /** ∂ψ/∂s, for the initial volatility s (√v0 in Heston). */
  readonly volatility: ComplexArray;
  /** ∂²ψ/∂s². */
  readonly volatility2: ComplexArray;
}

/** Says that the characteristic function is that of Y = scale·F + shift, and not of the forward F itself. */
export interface Displacement {
  readonly scale: number;
  readonly shift: number;
}

/**
 * An immutable model of X = ln(S/F), the log of the price at a maturity (in years) over its forward, under the
 * risk-neutral measure. It is known by ψ(u) = ln E[exp(iuX)]. Make your own with `defineModel`; do not implement this
 * interface, which may gain members. Its JSON is `{ kind, parameters }`.
 */
export interface Model<Kind extends string = string, Parameters extends object = object> {
  readonly kind: Kind;
  readonly parameters: Readonly<Parameters>;
  /** The absolute error of φ = exp ψ: about 1e-16 for a closed form. Engines do not try to do better. */
  readonly accuracy: number;
  /** Present in displaced models only. */
  readonly displacement?: Displacement;

  /** ψ(u), for −Im u inside the moment strip, or on a ray that `tail` allows. */
  logCharacteristic(u: Complex, maturity: number): Complex;
  /** ψ at the first `count` points, into `out`. */
  logCharacteristicBatch(points: ComplexArray, count: number, maturity: number, out: ComplexArray): void;
  /** ∂ψ/∂(free parameter j) at the first `count` points, into `out[j]`. */
  gradientBatch(points: ComplexArray, count: number, maturity: number, out: readonly ComplexArray[]): void;
  /** The derivatives of ψ behind theta, vega and volga at the first `count` points, into `out`. */
  greekTermsBatch(points: ComplexArray, count: number, maturity: number, out: GreekTerms): void;

  /** ln E[(S/F)ᵖ] = ψ(−ip), or Infinity outside the moment strip. */
  logMoment(p: number, maturity: number): number;
  /** The end of the moment strip above 1 (`side` 1) or below 0 (`side` −1), inside it by about `precision` at most. */
  criticalMoment(side: 1 | -1, maturity: number, precision?: number): number;
  /** How ψ behaves on contours that leave the imaginary axis at u = −ip. */
  tail(p: number, maturity: number): Tail;

  /** The model's numbers in a fixed order. Dates, such as the ends of pieces, are not among them. */
  freeParameters(): FreeParameter[];
  /** The model of the same kind with these values for its free parameters, validated. */
  withFreeParameters(values: ArrayLike<number>): Model<Kind, Parameters>;
}
