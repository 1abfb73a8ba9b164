import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { marketFile } from "@heston/reference";
import { afterAll, expect, test } from "vitest";
import { button, download, drop, EXAMPLE, heston, startExplorer, stat } from "./browser";

const { open } = await startExplorer();
const cboe = marketFile("cboe-spx-2022-06-10.csv");
const scratch = mkdtempSync(join(tmpdir(), "heston-explorer-"));
afterAll(() => rmSync(scratch, { recursive: true }));

const MARKUP = "<img src=x id=injected>";
const rows = [
  "2027-03-19,90,0.245",
  "2027-03-19,100,0.2",
  "2027-03-19,110,0.175",
  "2027-12-17,85,0.24",
  "2027-12-17,100,0.205",
  "2027-12-17,120,0.18",
];
const UNDATED = ["expiry,strike,implied vol", ...rows].join("\n");

/** Chromium and Node may round a logarithm differently, and a fit ends within its tolerance of the optimum. */
function expectSameFit(page, command) {
  const close = Object.entries(command.model.parameters).map(([name, value]) => [name, expect.closeTo(value, 6)]);
  expect(page.model).toEqual({ kind: "heston", parameters: Object.fromEntries(close) });
  expect(page.fit).toMatchObject({ quotes: command.fit.quotes, warnings: command.fit.warnings });
  expect(page.quoteDate).toBe(command.quoteDate);
}

test.skipIf(!cboe)("a dropped Cboe file gives the command's parameters", async () => {
  const page = await open();
  await drop(page, "cboe.csv", readFileSync(cboe));
  const command = JSON.parse(heston("calibrate", cboe, "--json"));
  expectSameFit(JSON.parse(await download(page, "Download model")), command);
  await page
    .locator(".multiples svg")
    .nth(command.fit.expiries - 1)
    .waitFor();
});

test("the example is fitted, compared with Bates, and becomes the model that prices", async () => {
  const page = await open();
  await button(page, "Try the example").click();
  const modelFile = await download(page, "Download model");
  expectSameFit(JSON.parse(modelFile), JSON.parse(heston("calibrate", EXAMPLE, "--json")));

  await button(page, "Bates").click();
  await page.getByRole("table", { name: "Models compared" }).getByText("Bates").waitFor();
  await button(page, "Price").click();
  writeFileSync(join(scratch, "model.json"), modelFile);
  const { price } = JSON.parse(
    heston("price", join(scratch, "model.json"), "--strike", "5000", "--maturity", "1", "--json"),
  );
  expect(await stat(page, "Price")).toBeCloseTo(price, 2);
});

test("a fit can be cancelled, which keeps the fits before it", async () => {
  const page = await open();
  await button(page, "Try the example").click();
  const rmse = await stat(page, "RMSE");
  await button(page, "Rough Heston").click();
  await button(page, "Cancel").click();
  await button(page, "Fit again").waitFor();
  await expect.poll(() => page.workers().length, { timeout: 30_000 }).toBe(0);
  expect(await stat(page, "RMSE")).toBe(rmse);
});

test("pasted text with no date or spot gets a field for each", async () => {
  const page = await open();
  await button(page, "Choose files").waitFor();
  await page.evaluate((text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    document.body.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
  }, UNDATED);
  const questions = page.locator(".questions");
  await questions.getByLabel("Quote date").fill("2026-12-18");
  await questions.getByLabel("Spot").fill("101.5");
  await page.keyboard.press("Enter");
  expect(await stat(page, "Spot")).toBe(101.5);
  expect(await page.locator("h1").textContent()).toContain("2026-12-18");
});

test("a broken file gets a message, and the next file works", async () => {
  const page = await open();
  await drop(page, "broken.xlsx", Buffer.from("PK\u0003\u0004 cut short"));
  expect(await page.getByRole("alert").textContent()).toMatch(/could not be read.+workbook|could not be read.+xlsx/is);
  await drop(page, "chain.csv", readFileSync(EXAMPLE));
  expect(await stat(page, "Spot")).toBe(5000);
  expect(await page.getByRole("alert").count()).toBe(0);
});

test("HTML in a file's name, headers and cells stays text, on the page and in its report", async () => {
  const page = await open();
  await drop(page, `${MARKUP}.csv`, `${MARKUP},other\n1,2\n3,4\n`);
  await page.locator(".notice", { hasText: MARKUP }).waitFor();
  expect(await page.locator("#injected").count()).toBe(0);

  const table = [
    `underlying,quote date,spot,${MARKUP},expiry,strike,implied vol`,
    ...rows.map((row) => `${MARKUP},2026-12-18,100,x,${row}`),
  ];
  await drop(page, `${MARKUP}.csv`, table.join("\n"));
  writeFileSync(join(scratch, "page.html"), await download(page, "Download report"));
  const report = await open(pathToFileURL(join(scratch, "page.html")).href);
  for (const shown of [page, report]) {
    expect((await shown.locator("h1").textContent()).toLowerCase()).toContain(MARKUP);
    expect(await shown.locator("main").textContent()).toContain(`${MARKUP}.csv`);
    expect(await shown.locator("#injected").count()).toBe(0);
  }
});

test("the command's report opens offline, and fits a phone", async () => {
  const path = join(scratch, "report.html");
  const { fit } = JSON.parse(heston("calibrate", EXAMPLE, "--report", path, "--json"));
  const page = await open(pathToFileURL(path).href, { offline: true, viewport: { width: 375, height: 700 } });
  expect(await page.locator(".multiples svg").count()).toBe(fit.expiries);
  expect(await stat(page, "Quotes")).toBe(fit.quotes);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(375);
});
