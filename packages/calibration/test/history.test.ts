import { cirMean } from "@heston/charfn";
import { describe, expect, test } from "vitest";
import { estimate } from "../src/index";
import { expectFailure, simulateHistory } from "./support";

const TRUTH = { kappa: 4, theta: 0.04, sigma: 0.45, rho: -0.7, drift: 0.08, riskPremium: -2 };
const simulated = simulateHistory(TRUTH, 2500, 1);

/** The root of the risk-neutral mean variance over 30 days, by Simpson's rule. */
function vixOf({ kappa, theta, sigma, riskPremium }, variances) {
  const priced = { kappa: kappa + riskPremium, theta: (kappa * theta) / (kappa + riskPremium), sigma };
  const at = (v0, days) => cirMean({ ...priced, v0 }, days / 365);
  return variances.map((v) => Math.sqrt((v + 4 * at(v, 15) + at(v, 30)) / 6));
}

/** Each estimate is within 3.5 standard errors, and the errors in `precise` are small enough for that to mean something. */
function expectRecovery(result, truth, precise) {
  expect(result.converged).toBe(true);
  for (const { name, value, standardError } of result.parameters) {
    expect(Math.abs(value - truth[name]), name).toBeLessThan(3.5 * standardError);
    if (name in precise) expect(standardError, name).toBeLessThan(precise[name]);
  }
}

describe("simulated histories give back their parameters", () => {
  test("from closes and a 30-day implied vol", () => {
    const result = estimate({ closes: simulated.closes, vols: vixOf(TRUTH, simulated.variances) });
    expectRecovery(result, TRUTH, { kappa: 1, sigma: 0.015, rho: 0.015, riskPremium: 1.2 });
    const { v0, ...priced } = result.riskNeutral.parameters;
    const lastVix = vixOf(TRUTH, simulated.variances).at(-1);
    expect(vixOf({ ...priced, riskPremium: 0 }, [v0])[0]).toBeCloseTo(lastVix, 5);
    expect([result.method, result.observations, result.warnings]).toEqual(["proxy", 2500, []]);
  });

  test("from the same, where Feller's condition fails and the variance touches zero", () => {
    const truth = { ...TRUTH, kappa: 2, sigma: 0.6, riskPremium: -1 };
    const { closes, variances } = simulateHistory(truth, 1500, 3);
    expectRecovery(estimate({ closes, vols: vixOf(truth, variances) }), truth, { sigma: 0.02, rho: 0.02 });
  });

  test("from closes alone, with a variance that tracks the hidden one", () => {
    const { closes, variances } = simulateHistory(TRUTH, 6000, 2);
    const result = estimate({ closes });
    expectRecovery(result, TRUTH, { kappa: 1, theta: 0.006, sigma: 0.05, rho: 0.06 });
    const squares = (guess) => variances.reduce((sum, v, t) => sum + (v - guess(t)) ** 2, 0);
    expect(squares((t) => result.variances[t])).toBeLessThan(0.25 * squares(() => TRUTH.theta));
    expect(result).not.toHaveProperty("riskNeutral");
  });

  test("from weekly closes", () => {
    const weekly = (values) => values.filter((_, t) => t % 5 === 0);
    const history = { closes: weekly(simulated.closes), vols: weekly(vixOf(TRUTH, simulated.variances)) };
    expectRecovery(estimate(history, { periodsPerYear: 252 / 5 }), TRUTH, { sigma: 0.03 });
  });
});

test("short, stale and split histories end with finite numbers and warnings", () => {
  const closes = simulated.closes.slice(0, 120);
  const stale = closes.map((_, t) => closes[t - (t % 3)]);
  for (const each of [closes.slice(0, 30), stale, closes.map((close, t) => (t < 60 ? close : close / 4))]) {
    const { parameters, warnings, logLikelihood } = estimate({ closes: each });
    expect([logLikelihood, ...parameters.flatMap((p) => [p.value, p.standardError])].some(Number.isNaN)).toBe(false);
    expect(warnings).not.toEqual([]);
  }
});

const { closes } = simulated;
test.each([
  [undefined, /closes must be an array/],
  [{ closes: closes.slice(0, 10) }, /at least 30/],
  [{ closes: closes.with(4, 0) }, /closes\[4\] is 0/],
  [{ closes: closes.map(() => 100) }, /hardly move/],
  [{ closes, vols: [0.2] }, /one for each/],
  [{ closes, vols: closes.map(() => 0.2) }, /never change/],
  [{ closes, vols: simulated.variances.map((v) => 100 * Math.sqrt(v)) }, /fractions/],
])("bad history %# names its cause", (history, message) => {
  expectFailure(() => estimate(history), "invalid-argument", message);
});
