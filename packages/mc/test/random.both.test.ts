import { normalCdf, normalQuantile } from "@heston/black";
import fc from "fast-check";
import { expect, test } from "vitest";
import { workspace } from "../src/kernel/workspace";
import { BrownianBridge } from "../src/random/brownian-bridge";
import { tabulatedUniforms } from "../src/random/cdf-table";
import { gamma, inverseGaussian, poisson } from "../src/random/distributions";
import { philox } from "../src/random/philox";
import { scramble, sobolWords } from "../src/random/sobol";
import { Stream } from "../src/random/stream";
import { streamWords, toUniform } from "../src/random/xoshiro";
import { expectWithinError, sampleMean } from "./cases";

test("Philox4x32-10 gives Random123's known answers", () => {
  const words = (counter, key) => philox(counter, key).map((word) => word >>> 0);
  expect(words([0, 0, 0, 0], [0, 0])).toEqual([0x6627e8d5, 0xe169c58d, 0xbc57ac4c, 0x9b00dbd8]);
  expect(words([-1, -1, -1, -1], [-1, -1])).toEqual([0x408f276d, 0x41c83b0e, 0xa20bc7c6, 0x6d5451fd]);
  expect(words([0x243f6a88, 0x85a308d3, 0x13198a2e, 0x03707344], [0xa4093822, 0x299f31d0])).toEqual([
    0xd16cfe09, 0x94fdcceb, 0x5001e420, 0x24126ea1,
  ]);
});

test.each([0, 1, 2, 3])("lane %i is xoshiro128++, by its reference outputs", (lane) => {
  const { pathGenerators, u, fillUniforms } = workspace();
  pathGenerators.fill(99);
  for (let k = 0; k < 4; k++) pathGenerators[4 * k + lane] = k + 1;
  fillUniforms(pathGenerators, u);
  const known = [641, 1573767, 3222811527, 3517856514, 836907274, 4247214768, 3867114732, 1355841295];
  expect(known.map((_, k) => u[4 * k + lane] * 2 ** 32 - 0.5)).toEqual(known);
});

test("every part of a stream's name changes it", () => {
  const keys = [{}, { seed: 1 }, { seed: 2 ** 32 }, { batch: 1 }, { batch: 2 ** 32 }, { training: true }];
  const starts = keys.flatMap((key) =>
    [0, 1].flatMap((purpose) => [0, 1].map((lane) => streamWords({ seed: 0, batch: 0, ...key }, purpose, lane)[0])),
  );
  expect(new Set(starts).size).toBe(24);
});

test("normals are the quantiles of their uniforms, out to the last word", () => {
  const { u, z, toNormals } = workspace();
  for (let round = 0; round < 64; round++) {
    for (let i = 0; i < 256; i++) u[i] = toUniform(Math.floor(2 ** (i / 8 + round / 512)) - 1);
    for (const i of [1, 2, 3]) u[i] = toUniform([-1, 2 ** 31, 2 ** 31 - 1][i - 1]);
    toNormals(u, z);
    expect(Math.max(...u.map((p, i) => Math.abs(z[i] - normalQuantile(p))))).toBeLessThan(1e-8);
  }
});

test("uniforms from normals are within 1e-9, and inside the quantile table", () => {
  const z = Float64Array.from({ length: 4001 }, (_, k) => (k - 2000) / 201);
  const u = new Float64Array(z.length);
  tabulatedUniforms(z, u);
  expect(Math.max(...u.map((p, i) => Math.abs(p - normalCdf(z[i]))))).toBeLessThan(1e-9);
  expect(u.every((p) => p !== 0.5 && Math.min(p, 1 - p) >= 2 ** -33)).toBe(true);
});

test.each([
  [0, [900, 2948, 3613]],
  [1, [396, 2444, 2811]],
  [2, [2124, 76, 1101]],
  [7, [3684, 1636, 3101]],
  [50, [1444, 3492, 253]],
  [127, [2228, 180, 1763]],
])("Sobol dimension %i agrees with SciPy's", (dimension, known) => {
  const words = new Int32Array(2400);
  sobolWords(dimension, 1000, words);
  expect([0, 1, 2333].map((k) => words[k] >>> 20)).toEqual(known);
});

test("scrambled points still fall one in each cell", () => {
  const words = new Int32Array(256);
  fc.assert(
    fc.property(fc.nat(127), fc.integer(), fc.integer(), (dimension, salt, multiplier) => {
      sobolWords(dimension, 512, words);
      return new Set(words.map((word) => scramble(word, salt, multiplier) >>> 24)).size === 256;
    }),
  );
});

test("the Brownian bridge is a rotation, on uneven steps too", () => {
  const bridge = new BrownianBridge([0.1, 1e-17, 0.5, 0.2, 0.2, 3, 0.01]);
  for (let rank = 0; rank < 7; rank++) bridge.place(rank, new Float64Array(256).fill(1, rank, rank + 1));
  const rows = Array.from({ length: 7 }, () => new Float64Array(256));
  for (const [step, row] of rows.entries()) bridge.increments(step, row);
  for (const a of rows)
    for (const b of rows) expect(a.reduce((sum, x, i) => sum + x * b[i], 0)).toBeCloseTo(a === b ? 1 : 0, 8);
});

test.each([
  ...[0.04, 1, 7.5, 1e12].map((a) => [`gamma ${a}`, (random) => gamma(a, random), a, a, 2 * a]),
  ...[0.3, 11, 13, 500, 1e8, 1e14].map((m) => [`Poisson ${m}`, (random) => poisson(m, random), m, m, m]),
  ["inverse Gaussian", (random) => inverseGaussian(2, 3, random.normal(), random.uniform()), 2, 3, 13.5],
])("%s has its first three cumulants", (_, draw, mean, variance, third) => {
  const random = new Stream(0);
  random.restart({ seed: 1, batch: 0 });
  const deviations = Float64Array.from({ length: 100_000 }, () => draw(random) - mean);
  for (const [k, moment] of [0, variance, third].entries())
    expectWithinError(sampleMean(deviations.map((x) => x ** (k + 1))), moment);
});
