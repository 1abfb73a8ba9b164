import { add, type Complex, complex, div, exp, mul, scale, sqrt } from "@heston/complex";
import type { PayoffTransform } from "@heston/inversion";

const STEP = 0.5;
const NODES = 13;

/** (√(y + x) − √y)⁺ as a payoff in x. With s = −iz its transform is (√π/2)·erfcx(√(sy))/s^(3/2) (Sepp, 2008). */
export function callOnRoot(y: number): PayoffTransform {
  const transform = (z: Complex): Complex => {
    const s = complex(z.im, -z.re);
    const root = sqrt(s);
    return div(scale(erfcx(scale(root, Math.sqrt(y))), Math.sqrt(Math.PI) / 2), mul(s, root));
  };
  return { transform, strip: { lower: 0, upper: Infinity }, canBend: true };
}

/** exp(z²)·erfc(z) for |arg z| up to about 3π/8: the midpoint rule and its pole's residue (Matta and Reichel, 1971). */
export function erfcx(z: Complex): Complex {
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
