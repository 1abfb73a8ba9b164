import { existsSync, readdirSync, symlinkSync, truncateSync } from "node:fs";
import { simulatePaths } from "@heston/mc";
import { FILE_LIMITS } from "@heston/quotes";
import { marketFile } from "@heston/reference";
import { expect, test } from "vitest";
import { MODEL, PARAMETERS, run, runJson, scratch, surfaces } from "./harness";

const { folder, path, read, write } = scratch();
const TEXT = surfaces([["ABC", "2024-01-02", 0.04]]);
const file = [write("abc.csv", TEXT)];

test("the model file holds the true model, is what --json prints, and prices", async () => {
  const { stdout, code } = await run("calibrate", file, "--json --out", [path("model.json")]);
  expect(code).toBe(0);
  expect(stdout).toBe(read("model.json"));
  const json = JSON.parse(stdout);
  expect(json).toMatchObject({
    format: "heston-model",
    version: 1,
    quoteDate: "2024-01-02",
    fit: { quotes: 28, expiries: 4, converged: true },
  });
  for (const [name, value] of Object.entries(PARAMETERS)) expect(json.model.parameters[name]).toBeCloseTo(value, 6);
  const quoted = Number(TEXT.match(/,365,110,(.*)/)[1]);
  expect((await runJson("price", [path("model.json")], "--strike 110 --maturity 2025-01-01")).impliedVol).toBeCloseTo(
    quoted,
    8,
  );
});

test("the summary says what was assumed, and --details adds the worst quotes", async () => {
  const { stdout } = await run("calibrate", file, "--details --exercise european");
  expect(stdout).toMatch(
    /ABC on 2024-01-02: spot 100, European exercise.*worst quotes.*correlation.*rho +-0\.700000.*RMSE 0\.000/s,
  );
});

test("the flags reach the reader, the filters and the fit", async () => {
  const renamed = [write("renamed.csv", TEXT.replace("strike", "Zahl"))];
  const flags =
    "--columns strike=Zahl --max-maturity 1Y --fixed kappa=2 --bounds rho=-0.5: --loss huber --weights vega";
  const { model, fit } = await runJson("calibrate", renamed, flags);
  expect(model.parameters).toMatchObject({ kappa: 2, rho: -0.5 });
  expect(fit.expiries).toBe(3);
});

test("several files are merged, and the surface that quotes writes fits alike", async () => {
  const [header, ...rows] = TEXT.trim().split("\n");
  const halves = [rows.slice(0, 14), rows.slice(14)].map((half, i) =>
    write(`half-${i}.csv`, [header, ...half].join("\n")),
  );
  expect((await run("quotes", halves, "--out", [path("clean.csv")])).stdout).toMatch(
    /Kept 28 of 28 quotes.*forward.*100\.000/s,
  );
  expect((await runJson("calibrate", [path("clean.csv")])).model.parameters.sigma).toBeCloseTo(0.5, 6);
});

test("estimate finds the parameters of a simulated history, within four standard errors", async () => {
  const { spots, variances } = simulatePaths(MODEL, { spot: 100 }, { maturity: 6, steps: 1512, paths: 1, seed: 3 });
  const day = (i) => new Date(Date.UTC(2015, 0, 5 + i + 2 * Math.floor(i / 5))).toISOString().slice(0, 10);
  const rows = Array.from(spots, (close, i) => `${day(i)},${close},${Math.sqrt(variances[i])}`);
  const history = [write("history.csv", `date,close,vol\n${rows.join("\n")}`)];
  const { parameters } = await runJson("estimate", history, "--vol-window 0 --vol-unit fraction --out", [
    path("real.json"),
  ]);
  for (const name of ["sigma", "rho"]) {
    const { value, standardError } = parameters.find((parameter) => parameter.name === name);
    expect(Math.abs(value - PARAMETERS[name])).toBeLessThan(4 * standardError);
  }
  const { market, drift } = JSON.parse(read("real.json"));
  expect(market.spot).toBe(spots.at(-1));

  const paths = (...flags) => run("simulate", [path("real.json")], "--maturity 1 --steps 2 --paths 3", ...flags);
  expect((await paths()).stdout).toBe((await paths(`--drift ${drift}`)).stdout);
  expect((await paths()).stdout).not.toBe((await paths("--drift 0")).stdout);
  expect((await run("price", [path("real.json")], "--strike 100 --maturity 1")).stderr).toContain("real-world");
});

test("an output never replaces an input, by any name", async () => {
  symlinkSync(file[0], path("link.csv"));
  for (const command of ["calibrate", "quotes", "estimate", "batch"]) {
    expect(await run(command, file, "--out", [path("link.csv")])).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/is an input/),
    });
  }
  expect(read("abc.csv")).toBe(TEXT);
});

test("a failure leaves the old output as it was, and no other file", async () => {
  const out = [write("old.json", "old")];
  expect((await run("calibrate", [write("junk.csv", "no table here")], "--out", out)).code).toBe(1);
  expect(read("old.json")).toBe("old");
  expect(readdirSync(folder).filter((name) => name.startsWith("."))).toEqual([]);
  expect((await run("calibrate", file, "--out", [path("nowhere/model.json")])).stderr).toMatch(
    /^error: Cannot write .*no such file or folder\.\n$/,
  );
  expect(existsSync(path("nowhere"))).toBe(false);
});

test("what cannot be read gets one sentence", async () => {
  truncateSync(write("huge.csv", ""), 64 * FILE_LIMITS.bytes);
  for (const [name, reason] of [
    ["absent.csv", /no such file/],
    [".", /is a folder/],
    ["huge.csv", /limit of 128 MiB/],
  ]) {
    const { code, stderr } = await run("calibrate", [path(name)]);
    expect(code).toBe(1);
    expect(stderr).toMatch(/^error: [^\n]+\.\n$/);
    expect(stderr).toMatch(reason);
  }
});

test("control characters in a file, its name or a flag never reach the terminal", async () => {
  const noisy = [write("noisy.csv", TEXT.replaceAll("ABC", "A\x1b[2J\x9b\u202eB"))];
  const runs = [
    ["calibrate", noisy],
    ["calibrate --json", noisy],
    ["quotes --json", noisy],
    ["quotes --out -", noisy],
    ["calibrate", ["a\x1b[31m.csv"]],
    ["calibrate", noisy, ["--\x1b[31m"]],
  ];
  for (const words of runs) {
    const { stdout, stderr } = await run(...words);
    expect(stdout + stderr).toMatch(/\[(2J|31m)/i);
    expect(stdout + stderr).not.toMatch(/(?!\n)[\p{Cc}\u202e]/u);
  }
});

const cboe = marketFile("cboe-spx-2022-06-10.csv");
test.skipIf(!cboe)("a Saturday's Cboe download gives Friday's model", async () => {
  const { quoteDate, market, fit } = await runJson("calibrate", [cboe]);
  expect(quoteDate).toBe("2022-06-10");
  expect(market.spot).toBeCloseTo(3900.86, 2);
  expect(fit.rmse).toBeLessThan(0.012);
});
