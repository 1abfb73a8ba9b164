// What only the built command, as a process of its own, can show.
import { readdirSync } from "node:fs";
import { monteCarloPrice } from "@heston/mc";
import { expect, test } from "vitest";
import { MARKET, MODEL, MODEL_FILE, scratch, start, surfaces, until } from "./harness";

const { folder, read, write } = scratch();
write("model.json", MODEL_FILE);

test("standard input is read as a file is", async () => {
  const { child, ended } = start(folder, "calibrate - --json");
  child.stdin.end(surfaces([["ABC", "2024-01-02", 0.03]]));
  expect(JSON.parse((await ended).stdout).model.parameters.v0).toBeCloseTo(0.03, 6);
});

test("a simulation on worker threads has the library's bits", async () => {
  const flags = "--strike 100 --maturity 1 --method mc --paths 20000 --seed 4 --antithetic --workers 2 --json";
  const { stdout } = await start(folder, "price model.json", flags).ended;
  const { price, standardError } = monteCarloPrice(
    MODEL,
    MARKET,
    { type: "call", strike: 100, maturity: 1 },
    { paths: 20_000, seed: 4, antithetic: true },
  );
  expect(JSON.parse(stdout)).toMatchObject({ price, standardError, method: "mc" });
});

test("a reader that closes the pipe ends the command quietly", async () => {
  const { child, ended } = start(folder, "simulate model.json --maturity 1 --paths 1e9");
  child.stdout.once("data", () => child.stdout.destroy());
  const { code, stderr } = await ended;
  expect(code).toBe(0);
  expect(stderr).not.toMatch(/error/i);
});

test("Ctrl-C in mid-file leaves the old file, and nothing else", async () => {
  write("paths.csv", "old");
  const { child, ended } = start(folder, "simulate model.json --maturity 1 --paths 1e9 --out paths.csv");
  await until(() => readdirSync(folder).length > 2);
  child.kill("SIGINT");
  expect(await ended).toMatchObject({ code: 130, stderr: expect.stringContaining("paths.csv was not written") });
  expect(readdirSync(folder).sort()).toEqual(["model.json", "paths.csv"]);
  expect(read("paths.csv")).toBe("old");
});

test("a misspelt command is wrong usage, with a suggestion", async () => {
  expect(await start(folder, "calibrat x.csv").ended).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("calibrate?"),
  });
});
