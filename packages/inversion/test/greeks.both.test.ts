import { blackGreeks } from "@heston/black";
import { blackScholes, heston } from "@heston/charfn";
import { publishedCases, referenceRows, relativeError } from "@heston/reference";
import { expect, test } from "vitest";
import { greeks, greeksChain, price, smile, smileGradient } from "../src/index";

const A = { v0: 0.06, kappa: 2, theta: 0.04, sigma: 0.3, rho: -0.7 };

function fromChain(model, market, { type, strike, maturity }) {
  const strikes = Array.from({ length: 30 }, (_, i) => strike * (1 + 0.02 * Math.sqrt(maturity) * (12 - i) * 0.5));
  const { parameters, ...rest } = greeksChain(model, market, { type, strikes, maturity });
  const pick = (rows) => Object.fromEntries(Object.entries(rows).map(([name, row]) => [name, row[12]]));
  return { ...pick(rest), parameters: pick(parameters) };
}

test.each([
  ["greeks", greeks],
  ["greeksChain", fromChain],
])("%s is within 1e-8 of the oracle", (_, compute) => {
  for (const { parameters, market, option, price, derivatives: d } of referenceRows("greeks")) {
    const g = compute(heston(parameters), market, option);
    const s = Math.sqrt(parameters.v0);
    const pairs = [
      [g.price, price],
      [g.delta, d.dForward],
      [g.gamma, d.dForward2],
      [g.theta, -d.dMaturity],
      [g.rho, option.maturity * (market.spot * d.dForward - price)],
      [g.vega, 2 * s * d.dV0],
      [g.vanna, 2 * s * d.dForwardV0],
      [g.volga, 2 * d.dV0 + 4 * s * s * d.dV02],
      [g.parameters.v0, d.dV0],
      [g.parameters.kappa, d.dKappa],
      [g.parameters.theta, d.dTheta],
      [g.parameters.sigma, d.dSigma],
      [g.parameters.rho, d.dRho],
    ];
    for (const [actual, expected] of pairs) expect(relativeError(actual, expected)).toBeLessThan(1e-8);
  }
});

test.each(publishedCases("european-delta"))(
  "gives the delta of $id",
  ({ model, market, contract, value, tolerance }) => {
    expect(Math.abs(greeks(heston(model.parameters), market, contract).delta - value)).toBeLessThanOrEqual(tolerance);
  },
);

test.each(["call", "put"])("a %s under Black–Scholes has Black's Greeks, on both sides of the forward", (type) => {
  const market = { spot: 100, rate: 0.05, dividendYield: 0.02 };
  for (const strike of [40, 95, 110, 300]) {
    const option = { type, strike, maturity: 1.5 };
    const [found, expected] = [greeks(blackScholes({ vol: 0.25 }), market, option), blackGreeks(0.25, market, option)];
    for (const name of ["price", "delta", "gamma", "theta", "rho", "vega"]) {
      expect(relativeError(found[name], expected[name])).toBeLessThan(1e-9);
    }
  }
});

test.each([
  ["rate curves", A, 1.3],
  ["no room beyond the pole", { ...A, kappa: 0.1, sigma: 2, rho: 0.9 }, 8],
  ["a law close to a point mass", { v0: 1e-7, kappa: 0.5, theta: 1e-7, sigma: 1, rho: -0.3 }, 1.3],
  ["σ = 0", { ...A, sigma: 0 }, 1.3],
])("the Greeks agree with bumps given %s", (_, parameters, maturity) => {
  const curve = (shift) => ({ maturities: [0.5, 1, 2], rates: [0.01, 0.03, 0.04].map((rate) => rate + shift) });
  const slope = (f, h) => (8 * (f(h) - f(-h)) - f(2 * h) + f(-2 * h)) / (12 * h);
  for (const [type, strike] of [
    ["put", 80],
    ["call", 150],
  ]) {
    const value = ({ dS = 0, dr = 0, dT = 0, dTheta = 0 }, compute = price) =>
      compute(
        heston({ ...parameters, theta: parameters.theta + dTheta }),
        { spot: 100 + dS, rate: curve(dr), dividendYield: 0.02 },
        { type, strike, maturity: maturity + dT },
      );
    const g = value({}, greeks);
    expect(
      relativeError(
        g.delta,
        slope((dS) => value({ dS }), 0.1),
      ),
    ).toBeLessThan(1e-7);
    expect(
      relativeError(
        g.gamma,
        slope((dS) => value({ dS }, greeks).delta, 0.1),
      ),
    ).toBeLessThan(1e-7);
    expect(
      relativeError(
        g.rho,
        slope((dr) => value({ dr }), 1e-4),
      ),
    ).toBeLessThan(1e-7);
    expect(relativeError(g.theta, -slope((dT) => value({ dT }), 1e-3))).toBeLessThan(1e-7);
    expect(
      relativeError(
        g.parameters.theta,
        slope((dTheta) => value({ dTheta }), parameters.theta / 500),
      ),
    ).toBeLessThan(1e-7);
  }
});

test("at maturity the Greeks are those of the payoff", () => {
  const g = greeks(heston(A), { spot: 100 }, { type: "put", strike: 120, maturity: 0 });
  expect([g.price, g.delta, g.gamma, g.vega, g.rho]).toEqual([20, -1, 0, 0, 0]);
});

test("gamma is right at the money when the law is close to a point mass", () => {
  const model = heston({ v0: 5.532e-5, kappa: 0.07151, theta: 2.487e-4, sigma: 2.624, rho: 0.847 });
  const at = (spot) => greeks(model, { spot }, { type: "call", strike: 100, maturity: 0.4173 });
  expect(relativeError(at(100).gamma, (at(100 + 1e-7).delta - at(100 - 1e-7).delta) / 2e-7)).toBeLessThan(1e-6);
});

test("the smile's gradient agrees with bumps of the smile", () => {
  const market = { spot: 100, rate: 0.02 };
  const chain = { strikes: Array.from({ length: 60 }, (_, i) => 170 - 2 * i), maturity: 0.25 };
  const { gradient } = smileGradient(heston(A), market, chain);
  Object.keys(A).forEach((name, n) => {
    const [up, down] = [1e-6, -1e-6].map((h) => smile(heston({ ...A, [name]: A[name] + h }), market, chain));
    for (const [i, slope] of gradient[n].entries()) expect(slope).toBeCloseTo((up[i] - down[i]) / 2e-6, 7);
  });
});
