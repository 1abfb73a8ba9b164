import { complex, mul, scale } from "@heston/complex";
import { defineModel, type ModelFactory } from "./define-model";

/** The Black–Scholes model, with a constant `vol` as a fraction a year. */
export const blackScholes: ModelFactory<"black-scholes", { vol: number }> = /* @__PURE__ */ defineModel({
  kind: "black-scholes",
  parameters: { vol: { min: 0 } },
  logCharacteristic: ({ vol }, u, T) => scale(mul(u, complex(u.re, u.im + 1)), (-vol * vol * T) / 2),
  momentStrip: () => ({ lower: -Infinity, upper: Infinity }),
  tail: () => ({ decay: Infinity, drift: 0, minAngle: -Math.PI / 4, maxAngle: Math.PI / 4 }),
  vega: { volatility: "vol" },
});
