import { add, type Complex, complex, div, exp, mul, scale, sqrt } from "@heston/complex";
import { HestonError } from "@heston/core";
import { expectation, type PayoffTransform } from "@heston/inversion";
import type { Positive } from "./positive-law";

const STEP = 0.5;
const NODES = 13;
const TANH_SINH_REACH = 3.25;
const FINEST_STEP = 1 / 512;

/** (√(y + x) − √y)⁺ as a payoff in x. With s = −iz its transform is (√π/2)·erfcx(√(sy))/s^(3/2) (Sepp, 2008). */
export function callOnRoot(y: number): PayoffTransform {
  const transform = (z: Complex): Complex => {
    const s = complex(z.im, -z.re);
    const root = sqrt(s);
    return div(scale(erfcx(scale(root, Math.sqrt(y))), Math.sqrt(Math.PI) / 2), mul(s, root));
  };
  return { transform, strip: { lower: 0, upper: Infinity }, canBend: true };
}

/**
 * E[(strike − √Y)⁺] = ∫ P(Y < x²) dx from the least value of √Y to the strike, by the tanh–sinh rule. It is slower
 * than parity, but keeps its digits however small the put is.
 */
export function putOnRoot(Y: Positive, strike: number): number {
  const transform = (z: Complex): Complex => div(complex(1), complex(-z.im, z.re));
  const below = expectation(Y.law, { transform, strip: { lower: -Infinity, upper: 0 }, canBend: true });
  const floor = Math.sqrt(Y.floor);
  const width = strike - floor;
  const rounding = 16 * Number.EPSILON * strike * below(width * (strike + floor));
  // Walks down from the strike, and stops once the probability that is left cannot matter.
  const sweep = (from: number, step: number): number => {
    let sum = 0;
    for (let t = from; t <= TANH_SINH_REACH; t += step) {
      const e = Math.exp(Math.PI * Math.sinh(t));
      const left = width / (1 + e);
      const probability = below(left * (2 * floor + left));
      sum += (step * probability * width * Math.PI * Math.cosh(t)) / (2 + e + 1 / e);
      if (probability * left <= 1e-13 * sum) break;
    }
    return sum;
  };
  let put = sweep(-TANH_SINH_REACH, 1 / 4);
  for (let step = 1 / 4; step > FINEST_STEP; step /= 2) {
    const between = sweep(step / 2 - TANH_SINH_REACH, step);
    // Halving the step about squares the error.
    if (Math.abs(between - put) <= 1e-7 * put + rounding) return Math.max((put + between) / 2, 0);
    put = (put + between) / 2;
  }
  throw new HestonError("not-converged", "The VIX put did not converge; try a strike nearer the future.");
}

/** exp(z²)·erfc(z) for |arg z| up to about 3π/8: the midpoint rule and its pole's residue (Matta and Reichel, 1971). */
function erfcx(z: Complex): Complex {
  const squared = mul(z, z);
  let sum = complex(0);
  for (let j = 0; j < NODES; j++) {
    const t2 = ((j + 0.5) * STEP) ** 2;
    sum = add(sum, div(complex(Math.exp(-t2)), complex(squared.re + t2, squared.im)));
  }
  const rule = scale(mul(z, sum), (2 * STEP) / Math.PI);
  if (z.re >= Math.PI / STEP) return rule;
  return add(rule, div(scale(exp(squared), 2), add(complex(1), exp(scale(z, (2 * Math.PI) / STEP)))));
}
