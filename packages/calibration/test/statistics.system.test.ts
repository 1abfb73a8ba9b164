import { marketFile } from "@heston/reference";
import { expect, test } from "vitest";
import { calibrate, estimate } from "../src/index";
import { mean } from "../src/statistics";
import { noisySurface, numericRows, simulateHistory, TRUTH } from "./support";

const DYNAMICS = { kappa: 4, theta: 0.04, sigma: 0.45, rho: -0.7, drift: 0.08 };

test("standard errors and correlations are those of fits to fresh noise", () => {
  const count = 300;
  const fits = Array.from({ length: count }, (_, seed) => calibrate(noisySurface(seed, 0.001)));
  const misses = Object.values(TRUTH).map((truth, j) => fits.map((fit) => fit.parameters[j].value - truth));
  const moment = (j, k) => mean(misses[j].map((miss, n) => miss * misses[k][n]));
  misses.forEach((_, j) => {
    const claimed = mean(fits.map((fit) => fit.parameters[j].standardError ** 2));
    expect(Math.abs(moment(j, j) / claimed - 1)).toBeLessThan(4 * Math.sqrt(2 / count));
    for (let k = 0; k < j; k++) {
      const seen = Math.atanh(moment(j, k) / Math.sqrt(moment(j, j) * moment(k, k)));
      expect(Math.abs(seen - Math.atanh(mean(fits.map((fit) => fit.correlations[j][k]))))).toBeLessThan(
        4 / Math.sqrt(count),
      );
    }
  });
});

test("standard errors from histories with instantaneous vols are of the right size", () => {
  const count = 24;
  const scores = Array.from({ length: count }, (_, seed) => {
    const { closes, variances } = simulateHistory(DYNAMICS, 500, seed);
    const { parameters } = estimate({ closes, vols: variances.map(Math.sqrt) }, { volWindow: 0 });
    return parameters.slice(2, 4).map(({ name, value, standardError }) => (value - DYNAMICS[name]) / standardError);
  }).flat();
  const meanSquare = scores.reduce((sum, z) => sum + z * z, 0) / scores.length;
  expect(Math.abs(Math.log(meanSquare))).toBeLessThan(3 * Math.sqrt(2 / count));
});

const path = marketFile("history-spx-vix-2010-2024.csv");
test.skipIf(!path)(
  "the S&P 500 with and without the VIX gives its realised variance and drift, and strong leverage",
  () => {
    const rows = numericRows(path);
    const closes = rows.map((row) => row[1]);
    const realised = (252 * closes.slice(1).reduce((sum, c, t) => sum + Math.log(c / closes[t]) ** 2, 0)) / rows.length;
    for (const history of [{ closes, vols: rows.map((row) => row[2] / 100) }, { closes }]) {
      const { converged, parameters, model } = estimate(history);
      expect(converged).toBe(true);
      expect(Math.abs(parameters[1].value - realised)).toBeLessThan(2 * parameters[1].standardError);
      expect(model.parameters.rho).toBeLessThan(-0.6);
      const growth = (252 * Math.log(closes.at(-1) / closes[0])) / rows.length + realised / 2;
      expect(Math.abs(parameters[4].value - growth)).toBeLessThan(2 * parameters[4].standardError);
    }
  },
);
