// The transforms of Lewis (2001), table 3.1, for a strike of 1 and x = ln S. Across each pole the same function is
// the transform of the next payoff.
import { type Complex, complex, div, mul } from "@heston/complex";
import type { PayoffTransform } from "./law";

/** The payoffs that come with their transforms. A covered call pays min(S, strike). */
export type PayoffName = "call" | "put" | "covered-call" | "cash-call" | "cash-put" | "asset-call" | "asset-put";

/** sign/(z² − iz). */
function kink(sign: number, lower: number, upper: number): PayoffTransform {
  const transform = (z: Complex): Complex => div(complex(sign), mul(z, complex(z.re, z.im - 1)));
  return { transform, strip: { lower, upper }, canBend: true };
}

/** sign/(power + iz), for S to that power on one side of the strike. */
function step(sign: number, power: number): PayoffTransform {
  const transform = (z: Complex): Complex => div(complex(sign), complex(power - z.im, z.re));
  return {
    transform,
    strip: sign < 0 ? { lower: power, upper: Infinity } : { lower: -Infinity, upper: power },
    canBend: true,
  };
}

export const PAYOFFS: Record<PayoffName, PayoffTransform> = {
  call: /* @__PURE__ */ kink(-1, 1, Infinity),
  put: /* @__PURE__ */ kink(-1, -Infinity, 0),
  "covered-call": /* @__PURE__ */ kink(1, 0, 1),
  "cash-call": /* @__PURE__ */ step(-1, 0),
  "cash-put": /* @__PURE__ */ step(1, 0),
  "asset-call": /* @__PURE__ */ step(-1, 1),
  "asset-put": /* @__PURE__ */ step(1, 1),
};

/** Dirac's delta, whose expectation is a density. */
export const POINT_MASS: PayoffTransform = {
  transform: () => complex(1),
  strip: { lower: -Infinity, upper: Infinity },
  canBend: true,
};
