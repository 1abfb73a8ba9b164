// The qualitative results of Heston (1993), section 3, and of Albrecher, Mayer, Schoutens and Tistaert (2007).
import { blackPrice } from "@heston/black";
import { cumulants, heston, hestonFunction } from "@heston/charfn";
import { expect, test } from "vitest";
import { hestonProbabilitiesPrice, midpointRule, price, smile } from "../src/index";

const example = (rho, sigma) => heston({ v0: 0.01, kappa: 2, theta: 0.01, sigma, rho });

test.each([
  [-0.5, 0.100464, 0.071],
  [0.5, 0.099544, 0.0704],
])("at ρ = %d the matched Black–Scholes vol is %d", (rho, vol, deviation) => {
  const variance = cumulants(example(rho, 0.1), 0.5)[1];
  expect(Math.sqrt(variance / 0.5)).toBeCloseTo(vol, 6);
  expect(Math.sqrt(variance)).toBeCloseTo(deviation, 4);
});

test.each([
  [0.5, 0.1, 0.099561, [0.0956, -0.0112, -0.0861], [99.6], 0.38, 0.4],
  [-0.5, 0.1, 0.100409, [-0.077, -0.0478, 0.0971], [101.8], -0.4, 0.41],
  [0, 0.2, 0.1, [0.0373, -0.1101, 0.0349], [93.3, 107.2], -0.04, 1.01],
  [0, 0.3, 0.1, [0.0674, -0.2227, 0.0634], [93.3, 107.2], -0.08, 2.27],
])(
  "Heston less Black–Scholes at ρ = %d and σ = %d",
  (rho, sigma, vol, differences, crossings, skewness, excessKurtosis) => {
    const model = example(rho, sigma);
    const call = { type: "call", strike: 100, maturity: 0.5 };
    const difference = (spot) => price(model, { spot }, call) - blackPrice(vol, { spot }, call);
    for (const [j, spot] of [90, 100, 110].entries()) expect(difference(spot)).toBeCloseTo(differences[j], 4);
    const spots = Array.from({ length: 401 }, (_, j) => (800 + j) / 10);
    expect(spots.filter((spot) => difference(spot - 0.05) * difference(spot + 0.05) < 0)).toEqual(crossings);
    const [, c2, c3, c4] = cumulants(model, 0.5);
    expect(c3 / c2 ** 1.5).toBeCloseTo(skewness, 2);
    expect(c4 / c2 ** 2).toBeCloseTo(excessKurtosis, 2);
  },
);

test.each([
  [-0.5, [0.115871, 0.097708, 0.084876]],
  [0, [0.103407, 0.094463, 0.097695]],
  [0.5, [0.085277, 0.090209, 0.107079]],
])("the smile at ρ = %d, whose middle a larger σ lowers without turning it", (rho, expected) => {
  const vols = (sigma) =>
    smile(example(rho, sigma), { spot: 100, rate: 0.05 }, { strikes: [95, 100, 105], maturity: 0.25 });
  const [calm, wild] = [vols(0.3), vols(0.5)];
  for (const [j, vol] of expected.entries()) expect(calm[j]).toBeCloseTo(vol, 6);
  expect(wild[1]).toBeLessThan(calm[1]);
  expect(Math.sign(wild[2] - wild[0])).toBe(Math.sign(calm[2] - calm[0]));
});

test("at ρ = 0 the smile is even in ln(K/F)", () => {
  const [below, above] = smile(example(0, 0.3), { spot: 1 }, { strikes: [1 / 1.2, 1.2], maturity: 0.25 });
  expect(below).toBeCloseTo(above, 12);
});

test.each([
  [1, 7.9050899, 7.9],
  [2, 12.95628655, 14.2],
  [3, 17.24165203, 26.9],
  [5, 24.49448076, 19.4],
  [10, 38.51661232, 17.3],
])("Albrecher's call at %d years is %d, and the original form makes it %d", (maturity, right, original) => {
  const parameters = { v0: 0.0175, kappa: 1.5768, theta: 0.0398, sigma: 0.5751, rho: -0.5711 };
  const [rate, quadrature] = [0.035, midpointRule({ points: 10_000, upper: 200 / Math.sqrt(maturity) })];
  const byForm = (form) => {
    const P = (j) =>
      0.5 +
      quadrature.integrate((u) => {
        const { f } = hestonFunction(parameters, j, u, maturity, form);
        return (f.im * Math.cos(u * rate * maturity) + f.re * Math.sin(u * rate * maturity)) / (Math.PI * u);
      });
    return 100 * (P(1) - Math.exp(-rate * maturity) * P(2));
  };
  const call = { type: "call", strike: 100, maturity };
  expect(hestonProbabilitiesPrice(heston(parameters), { spot: 100, rate }, call)).toBeCloseTo(right, 8);
  expect(byForm("kahl-jaeckel")).toBeCloseTo(right, 7);
  expect(Math.abs(byForm("original") - original)).toBeLessThan(0.1);
});
