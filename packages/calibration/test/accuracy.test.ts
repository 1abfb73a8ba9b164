import { bates, doubleHeston, heston, piecewiseHeston, roughHeston } from "@heston/charfn";
import { marketFromForwards } from "@heston/core";
import { marketFile } from "@heston/reference";
import { describe, expect, test } from "vitest";
import { calibrate } from "../src/index";
import { numericRows, surfaceOf, TRUTH, uniforms } from "./support";

const spxPath = marketFile("spx-surface.csv");
const daxPath = marketFile("dax-2002-07-05.csv");

function spxSurface() {
  const rows = numericRows(spxPath);
  const forwards = new Map(rows.map(([forward, , days]) => [days / 365, forward]));
  return {
    market: marketFromForwards({ spot: 3900, maturities: [...forwards.keys()], forwards: [...forwards.values()] }),
    quotes: rows.map(([, strike, days, vol]) => ({ maturity: days / 365, strike, vol })),
  };
}

function expectRecovery(fit, truth, tolerance) {
  const errors = truth.freeParameters().map(({ name, value }, i) => {
    return Math.abs(fit.parameters[i].value - value) / (name.endsWith("rho") ? 1 : Math.abs(value));
  });
  expect(Math.max(...errors), JSON.stringify(truth)).toBeLessThan(tolerance);
  expect(fit.converged).toBe(true);
  expect(fit.rmse).toBeLessThan(1e-8);
}

describe("real surfaces", () => {
  test.skipIf(!spxPath)("SPX fits as well as QuantLib's best, and the model that the warning names does better", () => {
    const surface = spxSurface();
    const fit = calibrate(surface);
    expect(fit.rmse).toBeLessThanOrEqual(0.0107738);
    expect([fit.converged, fit.quotes.length, fit.expiries.length]).toEqual([true, 5511, 39]);
    expect(fit.warnings).toEqual([expect.stringMatching(/poor.*bates/)]);
    for (const model of ["bates", "double-heston", "piecewise-heston"]) {
      expect(calibrate(surface, { model }).rmse).toBeLessThan(0.7 * fit.rmse);
    }
  });

  test.skipIf(!daxPath)("DAX fits to Sepp's sum of squares", () => {
    const rows = numericRows(daxPath);
    const rates = new Map(rows.map(([, , days, rate]) => [days / 365, rate]));
    const { rmse } = calibrate({
      market: { spot: rows[0][0], rate: { maturities: [...rates.keys()], rates: [...rates.values()] } },
      quotes: rows.map(([, strike, days, , vol]) => ({ maturity: days / 365, strike, vol })),
    });
    expect(rows.length * (100 * rmse) ** 2).toBeLessThanOrEqual(177.24);
  });
});

describe("true models are recovered from their own surfaces, with no first guess", () => {
  const day = 1 / 365;
  const markets = [
    ["equity", 200, [0.005, 0.5], [0.1, 10], [0.05, 2.5], [1 / 12, 0.25, 0.5, 1, 2]],
    ["crypto", 50, [0.3, 9], [1, 60], [1, 25], [day, 7 * day, 1 / 12, 0.25, 1]],
    ["FX", 50, [1e-4, 0.02], [0.1, 8], [0.01, 0.7], [7 * day, 1 / 12, 0.25, 1, 5, 10]],
    ["one-week", 50, [0.01, 0.5], [5, 100], [0.5, 8], [day, 2 * day, 4 * day, 7 * day]],
  ];
  test.each(markets)("%s: %i random Heston models", (_, count, variance, kappa, sigma, maturities) => {
    const uniform = uniforms(count + maturities.length);
    const draw = ([low, high]) => low * (high / low) ** uniform();
    for (let n = 0; n < count; n++) {
      const [v0, theta] = [draw(variance), draw(variance)];
      const truth = heston({ v0, kappa: draw(kappa), theta, sigma: draw(sigma), rho: 1.9 * uniform() - 0.95 });
      expectRecovery(calibrate(surfaceOf(truth, { maturities, level: Math.sqrt((v0 + theta) / 2) })), truth, 1e-4);
    }
  });

  const { v0, ...piece } = TRUTH;
  const later = { kappa: 1, theta: 0.08, sigma: 0.4, rho: -0.3 };
  test.each([
    bates({ ...TRUTH, jumpIntensity: 0.4, jumpLogMean: -0.15, jumpLogStdDev: 0.12 }),
    bates({ ...TRUTH, sigma: 0.27, jumpIntensity: 2, jumpLogMean: -0.12, jumpLogStdDev: 0.27 }),
    doubleHeston({
      factors: [
        { ...TRUTH, v0: 0.02, kappa: 8 },
        { ...later, v0: 0.03, kappa: 0.5 },
      ],
    }),
    piecewiseHeston({
      v0,
      pieces: [
        { until: 0.25, ...piece },
        { until: 2, ...later },
      ],
    }),
    roughHeston({ ...TRUTH, kappa: 0.5, sigma: 0.35, hurst: 0.12 }),
  ])("$kind", (truth) => {
    const pieces = truth.parameters.pieces?.map(({ until }) => until);
    const fit = calibrate(surfaceOf(truth), { model: truth.kind, pieces });
    expect(fit.model.kind).toBe(truth.kind);
    expectRecovery(fit, truth, 1e-4);
  });

  test("a dense surface, which is fitted through its Gauss nodes", () => {
    expectRecovery(calibrate(surfaceOf(heston(TRUTH), { strikes: 120 })), heston(TRUTH), 1e-6);
  });
});
