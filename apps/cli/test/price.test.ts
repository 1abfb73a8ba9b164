import { blackPrice } from "@heston/black";
import { priceContract } from "@heston/book";
import { bates, doubleHeston, heston, kou, piecewiseHeston, roughHeston } from "@heston/charfn";
import { greeks, price } from "@heston/inversion";
import { simulatePaths } from "@heston/mc";
import { describe, expect, test } from "vitest";
import { MARKET, MODEL, MODEL_FILE, PARAMETERS, records, run, runJson, scratch } from "./harness";

const { write } = scratch();
const file = [write("model.json", MODEL_FILE)];
const FLAGS = "--v0 0.04 --kappa 1.5 --theta 0.05 --sigma 0.5 --rho -0.7 --spot 100 --rate 3% --dividend-yield 0.01";
const call = { type: "call", strike: 110, maturity: 0.5 };
const CALL = "--strike 110 --maturity 6M";

test("a model file and the same model by flags give the library's price and Greeks", async () => {
  const { price: _, ...expected } = greeks(MODEL, MARKET, call);
  for (const model of [file, FLAGS]) {
    const json = await runJson("price", model, CALL, "--greeks");
    expect(json).toMatchObject({ ...expected, price: price(MODEL, MARKET, call), method: "inversion", maturity: 0.5 });
  }
});

test("a date counts its leap days, and the year fraction is printed", async () => {
  const model = "--v0 0.16 --kappa 1 --theta 0.16 --sigma 2 --rho -0.8 --spot 1 --strike 2 --date 2020-01-01";
  expect((await run("price", model, "--maturity 2030-01-01")).stdout).toMatch(
    /10\.00821918 years \(3653 days.*price +0\.04962683636/s,
  );
  expect((await run("price", model, "--maturity 10Y")).stdout).toMatch(/ 10 years.*price +0\.0495211472/s);
});

const { v0, ...piece } = PARAMETERS;
test.each([
  ["--sigma 0.3", heston({ ...PARAMETERS, sigma: 0.3 })],
  [
    "--jump-intensity 0.2 --jump-log-mean -0.1 --jump-log-std-dev 0.15",
    bates({ ...PARAMETERS, jumpIntensity: 0.2, jumpLogMean: -0.1, jumpLogStdDev: 0.15 }),
  ],
  ["--hurst 0.2", roughHeston({ ...PARAMETERS, hurst: 0.2 })],
  [
    "--v0 0.01,0.02 --rho -0.9,0",
    doubleHeston({
      factors: [
        { ...piece, v0: 0.01, rho: -0.9 },
        { ...piece, v0: 0.02, rho: 0 },
      ],
    }),
  ],
  [
    "--until 3M,1Y --kappa 1,2",
    piecewiseHeston({
      v0,
      pieces: [
        { ...piece, until: 0.25, kappa: 1 },
        { ...piece, until: 1, kappa: 2 },
      ],
    }),
  ],
  [
    "--model kou --vol 0.2 --jump-intensity 1 --up-probability 0.3 --up-decay 20 --down-decay 10",
    kou({ vol: 0.2, jumpIntensity: 1, upProbability: 0.3, upDecay: 20, downDecay: 10 }),
  ],
])("%s changes the file's model", async (flags, model) => {
  const json = await runJson("price", file, CALL, flags);
  expect(json.model.kind).toBe(model.kind);
  expect(json.price).toBe(price(model, MARKET, call));
  // The model's own JSON is a model file too, without a market.
  const bare = [write("bare.json", JSON.stringify(json.model))];
  expect((await runJson("price", bare, CALL, "--spot 100 --rate 0.03 --dividend-yield 1%")).price).toBe(json.price);
});

test.each([
  ["--put --american", { ...call, kind: "american", type: "put" }],
  ["--payout asset", { ...call, kind: "digital", payout: "asset" }],
  ["--put --exercise-times 2", { ...call, kind: "bermudan", type: "put", exerciseTimes: [0.25, 0.5] }],
  [
    "--barrier 130 --direction up --knock out --rebate 1",
    { ...call, kind: "barrier", barrier: 130, direction: "up", knock: "out", rebate: 1 },
  ],
  ["--average geometric --fixings quarterly", { ...call, kind: "asian", average: "geometric", fixings: [0.25, 0.5] }],
  [
    "--average geometric --fixings 1M,2024-03-15,0.5",
    { ...call, kind: "asian", average: "geometric", fixings: [1 / 12, 73 / 365, 0.5] },
  ],
  ["--kind vix-option --strike 20", { ...call, kind: "vix-option", strike: 20 }],
  [
    "--kind variance-swap --strike 0.04 --accrued-time 3M --accrued-variance 0.09",
    { kind: "variance-swap", strike: 0.04, maturity: 0.5, accrued: { time: 0.25, variance: 0.09 } },
  ],
])("%s gives the same contract as its JSON", async (flags, contract) => {
  const expected = priceContract(MODEL, MARKET, contract, { tolerance: 1e-3 });
  for (const source of [`${CALL} ${flags}`, [write("contract.json", JSON.stringify(contract))]]) {
    const json = await runJson("price", file, source, "--tolerance 1e-3");
    expect(json.contract).toEqual(contract);
    expect(json).toMatchObject({ price: expected.price, method: expected.method });
  }
});

test("a variance swap's fair strike is the mean of the expected variance", async () => {
  const { fairStrike } = await runJson("price", file, "--kind variance-swap --maturity 2");
  expect(fairStrike).toBeCloseTo(0.05 + ((0.04 - 0.05) * (1 - Math.exp(-3))) / 3, 12);
});

test("--method forces a method, and a flag that it does not use is pointed out", async () => {
  const json = await runJson("price", file, CALL, "--method frft --paths 10");
  expect(json.method).toBe("frft");
  expect(json.price).toBeCloseTo(price(MODEL, MARKET, call), 6);
  expect(json.warnings).toEqual([expect.stringMatching(/--paths had no effect.*--method mc/)]);
});

test("a grid of scenarios holds every combination", async () => {
  const { scenarios } = await runJson("price --vol 0.2 --spot 100", CALL, ["--scenarios", "spot=-10%,10%; vol=0,5%"]);
  expect(scenarios.map(({ name }) => name)).toEqual([
    "spot -10%",
    "spot -10% vol +5%",
    "spot +10%",
    "spot +10% vol +5%",
  ]);
  expect(scenarios[1].price).toBeCloseTo(blackPrice(0.25, { spot: 90 }, call), 10);
});

test("scenarios come from a table, with tenors and percentages", async () => {
  const table = [write("shifts.csv", "Scenario;Spot shift;Time\ncrash;-20,5%;\nwait;0;3M\n")];
  const { scenarios } = await runJson("price --vol 0.2 --spot 100", CALL, "--scenarios", table);
  expect(scenarios).toMatchObject([
    { name: "crash", spot: -0.205, time: 0 },
    { name: "wait", spot: 0, time: 0.25 },
  ]);
});

test("simulate writes the library's paths", async () => {
  const { stdout } = await run("simulate", file, "--maturity 6M --steps 4 --paths 300 --seed 5 --drift 7%");
  const { spots, variances } = simulatePaths(MODEL, MARKET, {
    maturity: 0.5,
    steps: 4,
    paths: 300,
    seed: 5,
    drift: 0.07,
  });
  const rows = records(stdout);
  expect(rows.map(({ spot }) => Number(spot))).toEqual([...spots]);
  expect(rows.at(-1)).toMatchObject({ path: "299", time: "0.5", variance: String(variances.at(-1)) });
});

describe("a mistake gets one line and its exit code", () => {
  test.each([
    [2, "--maturity 1", /needs --strike/],
    [2, `${CALL} --barrier 120`, /needs --direction, --knock/],
    [2, `${CALL} --rebate 1`, /takes no --rebate/],
    [2, `${CALL} --strike abc`, /must be a number/],
    [2, `${CALL} --strike 3,900`, /must be a number/],
    [2, `${CALL} --kappa 1,5`, /point for its decimals/],
    [2, `${CALL} --put --call`, /cannot be used with/],
    [2, `${CALL} --jump-intensity 1`, /Missing --jump-log-mean, --jump-log-std-dev/],
    [2, `${CALL} --model heston --hurst 0.1`, /takes no --hurst/],
    [2, `${CALL} --method magic`, /Allowed choices are/],
    [1, `${CALL} --rho 3`, /rho is 3/],
    [1, `${CALL} --rate 5`, /--rate is 5.*5%/],
    [1, `${CALL} --maturity 180`, /180D/],
    [1, `${CALL} --maturity 2023-01-01`, /before 2024-01-02/],
    [1, `${CALL} --date 2024-02-30`, /day of the calendar/],
    [1, `${CALL} --scenarios spot=10`, /-10%/],
    [1, `${CALL} --american --method inversion`, /use --method pde/],
  ])("%i: %s", async (expected, flags, message) => {
    const { code, stdout, stderr } = await run("price", file, flags);
    expect({ code, stdout }).toEqual({ code: expected, stdout: "" });
    expect(stderr).toMatch(/^error: [^\n]+\n$/);
    expect(stderr).toMatch(message);
  });

  test("with no model at all, every missing flag is named", async () => {
    expect(await run("price", CALL, "--v0 0.04")).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/--kappa, --theta, --sigma, --rho, --spot/),
    });
  });

  test.each([
    ["", /not JSON/],
    [MODEL_FILE.slice(0, 60), /cut short/],
    ["[1]", /not a model file/],
    [MODEL_FILE.replace('"version":1', '"version":2'), /upgrade/],
  ])("a damaged model file: %s", async (text, message) => {
    expect(await run("price", [write("bad.json", text)], CALL)).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(message),
    });
  });

  test("a misspelt term in a JSON contract is not ignored", async () => {
    const { stderr } = await run("price", file, [write("typo.json", JSON.stringify({ ...call, barier: 120 }))]);
    expect(stderr).toMatch(/no field "barier"/);
  });
});
