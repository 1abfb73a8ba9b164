import { cirJointCharacteristic } from "@heston/charfn";
import { price } from "@heston/inversion";
import { describe, expect, test } from "vitest";
import { monteCarloPrice, SCHEME_NAMES } from "../src/index";
import { Stream } from "../src/random/stream";
import { broadieKaya } from "../src/schemes/broadie-kaya";
import { choiKwok } from "../src/schemes/choi-kwok";
import { BIASES, expectBias, ON_A, ON_I } from "./bias-table";
import { ANDERSEN_I, CALL, expectError, expectWithinError, FLAT, MARKET, model, SET_A, sampleMean } from "./cases";

describe.each(BIASES)("%s has its known bias with quarterly steps", (scheme, onA, _, onI) => {
  test("on set A", () => expectBias(ON_A, { scheme, steps: 4, paths: 2 ** 15 }, onA));
  test("on Andersen I", () => expectBias(ON_I, { scheme, steps: 40, paths: 2 ** 13 }, onI));
});

test("the log-variance scheme has its known bias at a low vol-of-vol", () => {
  const calm = model(0.06, 2, 0.04, 0.1, -0.7);
  const target = { model: calm, maturity: 1, price: price(calm, FLAT, CALL), tableError: 0.014 };
  expectBias(target, { scheme: "log-variance", steps: 4, paths: 2 ** 15 }, 0.13);
  expectBias(target, { scheme: "log-variance", steps: 16, paths: 2 ** 15 }, 0.04);
});

test.each(["euler-levels", "euler-reflection-levels"])("%s converges away from the money", (scheme) => {
  const option = { ...CALL, strike: 120 };
  expectWithinError(
    monteCarloPrice(SET_A, MARKET, option, { scheme, steps: 64, paths: 40_000 }),
    price(SET_A, MARKET, option),
  );
});

test.each([
  ["set A", SET_A, 1, 6000],
  ["a short step", SET_A, 0.01, 3000],
  ["no mean reversion", model(0.09, 0, 0.04, 0.5, 0), 1, 2000],
  ["Andersen I", ANDERSEN_I, 2, 1000],
])("Broadie–Kaya draws the joint law of the variance and its integral: %s", (_, { parameters }, h, count) => {
  const step = broadieKaya.step(parameters, h);
  const random = new Stream(0);
  random.restart({ seed: 1, batch: 0 });
  const draws = Array.from({ length: count }, () => {
    const state = { variance: parameters.v0 };
    step(state, {
      z: random.normal(),
      u: random.uniform(),
      uniform: () => random.uniform(),
      normal: () => random.normal(),
    });
    return state;
  });
  for (const [a, b] of [
    [0, 20 / h],
    [0, 100 / h],
    [-20, 40 / h],
  ]) {
    const phi = cirJointCharacteristic(parameters, { re: a, im: 0 }, { re: b, im: 0 }, h);
    const angles = draws.map(({ variance, integratedVariance }) => a * variance + b * integratedVariance);
    expectWithinError(sampleMean(angles.map(Math.cos)), phi.re);
    expectWithinError(sampleMean(angles.map(Math.sin)), phi.im);
  }
});

test("Broadie–Kaya needs one step", () => {
  const result = monteCarloPrice(SET_A, FLAT, CALL, { scheme: "broadie-kaya", paths: 2 ** 13, controlVariates: true });
  expect(result.steps).toBe(1);
  expectWithinError(result, ON_A.price);
});

test.each([
  [0, 0.131],
  [2, 0.074],
  [8, 0.006],
])("Choi–Kwok with %i terms has its known bias in one step of ten years", (terms, bias) => {
  expectBias({ ...ON_I, tableError: 0.004 }, { scheme: choiKwok(terms), steps: 1, paths: 2 ** 17 }, bias);
});

test("the schemes that fail without the Feller condition say so, and only the two weakest warn where it holds", () => {
  const warning = (on, scheme) =>
    monteCarloPrice(on, FLAT, CALL, { scheme, paths: 256 }).warnings.some((text) => /qe|steps/i.test(text));
  const trusted = ["qe", "qe-uncorrected", "broadie-kaya", "choi-kwok"];
  expect(SCHEME_NAMES.filter((scheme) => !warning(ANDERSEN_I, scheme))).toEqual(trusted);
  expect(SCHEME_NAMES.filter((scheme) => warning(SET_A, scheme))).toEqual(["log-variance", "balanced-implicit"]);
});

test("QE says when its correction does not exist, or is missed", () => {
  const put = { type: "put", strike: 100, maturity: 5 };
  expect(monteCarloPrice(model(0.04, 2, 0.04, 2, 0.9), FLAT, put, { steps: 1, paths: 1000 }).warnings[0]).toMatch(
    /no martingale correction/,
  );
  expect(
    monteCarloPrice(model(0.09, 2, 0.04, 1e-4, -0.7), FLAT, put, { scheme: "qe-uncorrected", paths: 1000 }).warnings[0],
  ).toMatch(/miss the forward/);
});

test("a user's scheme runs like a built-in one", () => {
  const euler = {
    step:
      ({ kappa, theta, sigma, rho }, h) =>
      (state, { z }) => {
        const v = Math.max(state.variance, 0);
        state.variance += kappa * (theta - v) * h + sigma * Math.sqrt(v * h) * z;
        state.logReturn = rho * Math.sqrt(v * h) * z - (v * h) / 2;
        state.independentVariance = (1 - rho * rho) * v * h;
      },
    warning: () => "Mine.",
  };
  const mine = monteCarloPrice(SET_A, MARKET, CALL, { scheme: euler, paths: 2000 });
  expect(mine).toMatchObject({ scheme: "custom", warnings: ["Mine."] });
  expect(mine.price).toBeCloseTo(monteCarloPrice(SET_A, MARKET, CALL, { scheme: "euler", paths: 2000 }).price, 10);
  for (const field of ["logReturn", "independentVariance"]) {
    const broken = { step: () => (state) => Object.assign(state, { [field]: NaN }) };
    expectError(
      () => monteCarloPrice(SET_A, MARKET, { ...CALL, kind: "digital" }, { scheme: broken, paths: 10 }),
      "not-converged",
      /not numbers/,
    );
  }
});
