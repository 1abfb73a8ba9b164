import { readFileSync } from "node:fs";
import { defineModel } from "@heston/charfn";
import { HestonError } from "@heston/core";
import { price } from "@heston/inversion";
import fc from "fast-check";
import { expect, test } from "vitest";
import { calibrate, parseModelFile, stringifyModelFile, toModelFile } from "../src/index";
import { expectFailure, noisySurface } from "./support";

const text = readFileSync(new URL("fixtures/model-v1.json", import.meta.url), "utf8");
const json = JSON.parse(text);

test("a version 1 file is read, prices as the oracle does, and is written back unchanged", () => {
  const file = parseModelFile(`\uFEFF${text}`);
  const call = price(file.model, file.market, { type: "call", strike: 100, maturity: 1 });
  expect(call).toBeCloseTo(8.4225071666 * Math.exp(-0.03), 9);
  expect(stringifyModelFile(file)).toBe(`${JSON.stringify(json, null, 2)}\n`);
});

test.each(["heston", "bates", "piecewise-heston"])(
  "a %s fit gives the same bytes each time, and reads back",
  (model) => {
    const fit = calibrate(noisySurface(1), { model });
    const write = (result) => stringifyModelFile(toModelFile(result, { quoteDate: "2024-02-29" }));
    calibrate(noisySurface(2, 0.01, { strikes: 50 }), { model });
    expect(write(calibrate(noisySurface(1), { model }))).toBe(write(fit));
    const file = parseModelFile(write(fit));
    expect(file.model.parameters).toEqual(fit.model.parameters);
    expect(file).toMatchObject({
      market: fit.market,
      fit: { quotes: 35, expiries: 5, rmse: fit.rmse, converged: true },
    });
  },
);

test("a file by hand needs only a model and a spot, and may have fields of its own", () => {
  const file = parseModelFile({
    format: "heston-model",
    version: 1,
    model: json.model,
    market: { spot: 5 },
    desk: "A",
  });
  expect(Object.keys(file)).toEqual(["format", "version", "model", "market"]);
  expect(file.market).toEqual({ spot: 5, rate: 0, dividendYield: 0 });
});

test("a kind of the caller's is read with its factory", () => {
  const still = defineModel({ kind: "still", parameters: { a: {} }, logCharacteristic: () => ({ re: 0, im: 0 }) });
  const own = { ...json, model: { kind: "still", parameters: { a: 1 } } };
  expect(parseModelFile(own, { factories: [still] }).model.parameters).toEqual({ a: 1 });
  expectFailure(() => parseModelFile(own), "unreadable-file", /kind is "still"/);
});

test.each(
  [
    [text.slice(0, 200), "unreadable-file", /cut short/],
    ["[]", "unreadable-file", /not a model file/],
    [{ ...json, version: 2 }, "unsupported", /upgrade/],
    [{ ...json, quoteDate: "2026-02-30" }, "unreadable-file", /quoteDate/],
    [text.replace("-0.7", "3"), "unreadable-file", /rho is 3/],
    [text.replace('"dividendYield"', '"dividendyield"'), "unreadable-file", /no field "dividendyield"/],
    [{ ...json, market: undefined }, "unreadable-file", /market is missing/],
    [" ".repeat(2 ** 24 + 1), "limit-exceeded", /at most/],
  ].map(([source, code, message]) => ({ source, code, message })),
)("bad file: $message", ({ source, code, message }) => {
  expectFailure(() => parseModelFile(source), code, message);
});

test("any JSON in any field gives a file that round-trips, or a HestonError", () => {
  const paths = (value, path) =>
    typeof value === "object" && value
      ? Object.keys(value).flatMap((key) => [[...path, key], ...paths(value[key], [...path, key])])
      : [];
  fc.assert(
    fc.property(fc.constantFrom(...paths(json, [])), fc.jsonValue(), (path, value) => {
      const damaged = structuredClone(json);
      path.slice(0, -1).reduce((object, key) => object[key], damaged)[path.at(-1)] = value;
      let written = "";
      try {
        written = stringifyModelFile(parseModelFile(JSON.stringify(damaged)));
      } catch (error) {
        return void expect(error).toBeInstanceOf(HestonError);
      }
      expect(stringifyModelFile(parseModelFile(written))).toBe(written);
    }),
    { numRuns: 1000 },
  );
});
