// The numbers behind the charts, against the papers and against other methods.
import { heston, modelFromJSON } from "@heston/charfn";
import { price, terminalDensity } from "@heston/inversion";
import { expect, test } from "vitest";
import { settingsFrom } from "../src/calibrate/file-settings";
import { callByForm } from "../src/methods/trap";
import { convertModel, PRESETS } from "../src/model/presets";
import { profileOf } from "../src/model/profile";
import { INITIAL_STATE, MODEL_KINDS } from "../src/state/state";

const preset = (name) => PRESETS.find((one) => one.name.startsWith(name));
const profile = (name) => profileOf(heston(preset(name).parameters), preset(name).market, preset(name).maturity);

// Heston's (1993) example. The last figures are the signs of Heston minus Black–Scholes at strikes 90, 100 and 110.
test.each([
  ["Left skew", -0.4, 0.41, [1, -1, -1]],
  ["Right skew", 0.38, 0.4, [-1, -1, 1]],
  ["Fat tails", -0.04, 1.01, [1, -1, 1]],
  ["Fatter tails", -0.08, 2.27, [1, -1, 1]],
])("the preset %s shows its textbook effect", (name, skewness, excessKurtosis, signs) => {
  const { strikes, model, black, ...moments } = profile(name);
  expect(moments.skewness).toBeCloseTo(skewness, 2);
  expect(moments.excessKurtosis).toBeCloseTo(excessKurtosis, 2);
  const indices = [90, 100, 110].map((level) => strikes.findIndex((strike) => strike >= level));
  expect(indices.map((i) => Math.sign(model.price[i] - black.price[i]))).toEqual(signs);
});

test("the matched vol is the larger for negative correlation", () => {
  expect(profile("Left skew").matchedVol).toBeCloseTo(0.100464, 6);
  expect(profile("Right skew").matchedVol).toBeCloseTo(0.099544, 6);
});

test("the density that comes from gamma is the one that inversion gives", () => {
  const [model, market, maturity] = [
    modelFromJSON(INITIAL_STATE.model),
    { spot: 80, rate: 0.05, dividendYield: 0.02 },
    2,
  ];
  const { strikes, model: calls } = profileOf(model, market, maturity);
  const direct = terminalDensity(model, market, { prices: strikes, maturity });
  for (const [i, density] of direct.entries()) expect(calls.density[i]).toBeCloseTo(density, 6);
});

test.each([
  [1, 7.9050899, 7.9050899],
  [3, 17.24165203, 26.9],
  [10, 38.51661232, 17.3],
])("the little trap at %d years: %d is right, and the original form gives %d", (maturity, right, wrong) => {
  const trap = {
    model: heston(preset("The little trap").parameters),
    market: preset("The little trap").market,
    maturity,
  };
  expect(callByForm(trap, "little-trap")).toBeCloseTo(right, 5);
  // A fixed rule places each jump only to within a node, so the wrong price has about two digits.
  expect(Math.abs(callByForm(trap, "original") / wrong - 1)).toBeLessThan(0.03);
});

test.each(MODEL_KINDS)("Heston turns into %s and back", (kind) => {
  const converted = convertModel(INITIAL_STATE.model, kind);
  expect(price(modelFromJSON(converted), { spot: 100 }, { type: "put", strike: 100, maturity: 1 })).toBeGreaterThan(5);
  expect(convertModel(converted, "heston")).toEqual(INITIAL_STATE.model);
});

test("the form's answers become the settings that the command's flags give", () => {
  const answers = { spot: " 3900.5", rate: "1.1", root: "", columns: "strike=Basis, bid=Geld, EUR", minDelta: "5" };
  expect(settingsFrom(answers)).toEqual({
    chain: { spot: 3900.5, rate: 0.011, columns: { strike: "Basis", bid: "Geld, EUR" } },
    filters: { minDelta: 0.05 },
  });
});
