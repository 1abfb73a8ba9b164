// Merton's (1976) jumps: at the rate λ the log price moves by a normal Y of mean μ and standard deviation δ.
import { type Complex, type ComplexArray, complex, exp } from "@heston/complex";
import { address, lazyKernel } from "@heston/simd";
import { wasm } from "../generated/jumps";
import type { Tail } from "../model";
import type { Ranges } from "../parameters";

/** Lognormal jumps in the price. */
export interface JumpParameters {
  /** The expected number of jumps a year. */
  jumpIntensity: number;
  /** The mean of the logarithm of the factor by which the price jumps. */
  jumpLogMean: number;
  /** The standard deviation of that logarithm. */
  jumpLogStdDev: number;
}

export const JUMP_RANGES: Ranges<keyof JumpParameters> = {
  jumpIntensity: { min: 0, dormantAt: [0] },
  jumpLogMean: { min: -100, max: 100 },
  jumpLogStdDev: { min: 0, max: 10 },
};

/** How far the jumps may lift Re ψ along a ray. */
const ALLOWED_RISE = 2;

const kernel = /* @__PURE__ */ lazyKernel<{
  jumpTransform(base: number, strideBytes: number, mean: number, stdDev: number): void;
}>(wasm);

/** E[exp(iuY)]. */
export function jumpTransform({ jumpLogMean: mu, jumpLogStdDev: delta }: JumpParameters, { re, im }: Complex): Complex {
  const variance = delta * delta;
  return exp(complex(0.5 * variance * (im * im - re * re) - mu * im, re * (mu - variance * im)));
}

/** `jumpTransform` at the first `count` points, into `out`. */
export function jumpTransformBatch(
  jumps: JumpParameters,
  points: ComplexArray,
  count: number,
  out: ComplexArray,
): void {
  const simd = kernel();
  if (!simd) {
    for (let j = 0; j < count; j++) {
      ({ re: out.re[j], im: out.im[j] } = jumpTransform(jumps, complex(points.re[j], points.im[j])));
    }
    return;
  }
  const stride = count + (count & 1);
  const memory = simd.reserve(2 * stride);
  for (let j = 0; j < count; j++) {
    memory[j] = points.re[j];
    memory[stride + j] = points.im[j];
  }
  simd.exports.jumpTransform(address(0), 8 * stride, jumps.jumpLogMean, jumps.jumpLogStdDev);
  for (let j = 0; j < count; j++) {
    out.re[j] = memory[j];
    out.im[j] = memory[stride + j];
  }
}

/** E[exp Y] − 1, the mean relative jump. */
export function meanJump({ jumpLogMean, jumpLogStdDev }: JumpParameters): number {
  return Math.expm1(jumpLogMean + 0.5 * jumpLogStdDev * jumpLogStdDev);
}

/**
 * The tail of λT·E[exp(iuY)], before compensation. Under the damping, jumps have mean m = μ + δ²p. On a ray at an
 * angle ω of the other sign, the term's size first grows by exp(m²·sin²ω / (2δ²·cos 2ω)), and that bounds ω.
 */
export function jumpTail(jumps: JumpParameters, p: number, maturity: number): Tail {
  const { jumpIntensity, jumpLogMean, jumpLogStdDev } = jumps;
  const variance = jumpLogStdDev * jumpLogStdDev;
  const m = jumpLogMean + variance * p;
  let limit = Math.PI / 4;
  if (jumpIntensity > 0 && m !== 0) {
    const logCount = Math.log(jumpIntensity * maturity) + p * (jumpLogMean + 0.5 * variance * p);
    const logGrowth =
      logCount < -30 ? Math.log(ALLOWED_RISE) - logCount : Math.log1p(ALLOWED_RISE * Math.exp(-logCount));
    const spread = variance > 0 ? 2 * logGrowth * variance : 0;
    limit = Math.asin(Math.sqrt(1 / (2 + (m * m) / spread)));
  }
  return { decay: 0, drift: 0, minAngle: m > 0 ? -limit : -Math.PI / 4, maxAngle: m < 0 ? limit : Math.PI / 4 };
}
