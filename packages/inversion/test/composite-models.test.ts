import { bates, heston, piecewiseHeston } from "@heston/charfn";
import { relativeError } from "@heston/reference";
import { expect, test } from "vitest";
import { lewisPayoffPrice, lewisPrice, price } from "../src/index";

const pieces = (...rows) => rows.map(([until, kappa, theta, sigma, rho]) => ({ until, kappa, theta, sigma, rho }));
const early = [
  [0.01, 1.22, 0.106, 0.0658, -0.422],
  [0.5, 0.493, 0.0124, 0.411, -1],
];

test.each([
  [
    0.275,
    pieces([0.01, 7.02, 0.0185, 0.0259, -1], [0.5, 0.101, 0.354, 2.46, -0.433], [2, 1.22, 0.0214, 1.37, 0.206]),
    "call",
    51.6,
    26.8,
  ],
  [0.323, pieces(...early, [2, 1.77, 0.00526, 0.0842, 0.87]), "put", 0.443, 1.93],
  [0.323, pieces(...early, [2, 1.77, 0.00526, 1.3, -1]), "put", 0.784, 21.2],
])(
  "pieces that pull different ways agree with Lewis's real-line integral: %#",
  (v0, pieces, type, strike, maturity) => {
    const args = [piecewiseHeston({ v0, pieces }), { spot: 1 }, { type, strike, maturity }];
    expect(relativeError(price(...args), lewisPrice(...args))).toBeLessThan(1e-10);
  },
);

test.each([4.85, 12])("%f jumps a year of one size agree with Merton's series of Heston prices", (jumpIntensity) => {
  const diffusion = { v0: 0.0233, kappa: 0.239, theta: 0.00669, sigma: 0.783, rho: 0.37 };
  const [jump, strike, maturity] = [-0.108, 1.318, 15.6];
  const option = { type: "call", strike, maturity };
  const count = jumpIntensity * maturity;
  let expected = 0;
  for (let n = 0, weight = Math.exp(-count); n < 400; weight *= count / ++n) {
    expected += weight * price(heston(diffusion), { spot: Math.exp(n * jump - count * Math.expm1(jump)) }, option);
  }
  const model = bates({ ...diffusion, jumpIntensity, jumpLogMean: jump, jumpLogStdDev: 0 });
  expect(relativeError(price(model, { spot: 1 }, option), expected)).toBeLessThan(1e-10);
  expect(
    relativeError(lewisPayoffPrice(model, { spot: 1 }, { payoff: "call", strike, maturity }), expected),
  ).toBeLessThan(1e-10);
});
