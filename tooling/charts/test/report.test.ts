import { readFileSync } from "node:fs";
import { calibrate } from "@heston/calibration";
import { buildSurface, readChain } from "@heston/quotes";
import { parseHTML } from "linkedom";
import { expect, test } from "vitest";
import { renderReport } from "../src";

const example = buildSurface(
  await readChain(readFileSync(new URL("../../../examples/synthetic-chain.csv", import.meta.url))),
);
const fit = calibrate(example);

function report(surface, result, fileNames = ["/home/someone/chain.csv"]) {
  const html = renderReport({ surface, result, fileNames }, parseHTML("<html></html>").document);
  const { document } = parseHTML(html);
  const texts = (selector) => [...document.querySelectorAll(selector)].map((element) => element.textContent);
  return { html, document, texts };
}

test("the report shows every expiry and section, and accounts for every quote", () => {
  const { html, texts } = report(example, fit);
  expect(texts(".multiples h3").map((title) => title.slice(0, 10))).toEqual(example.expiries.map(({ date }) => date));
  const titles = "Parameters,At-the-money vol,At-the-money skew,Residuals,Forwards,Rates,By expiry,What was assumed";
  expect(texts("h3")).toEqual(expect.arrayContaining(titles.split(",")));
  expect(texts("li")).toEqual(expect.arrayContaining(example.notes));
  expect(Number(texts('[aria-label="What was dropped"] td').at(-1))).toBe(example.quotesRead - fit.quotes.length);
  expect(html).not.toMatch(/NaN|undefined|someone/);
});

test("the report needs nothing outside itself, and the same fit gives the same bytes", () => {
  const { html, document } = report(example, fit);
  expect(document.querySelector("script, [src], [href]:not([href^='data:'])")).toBeNull();
  expect(html).not.toMatch(/https?:|url\(|@import/);
  expect(report(example, fit).html).toBe(html);
});

test("text from a file stays text", () => {
  const markup = `"></title><img id=injected>&amp;`;
  // Two expiries on one date are told apart by their roots, which then appear inside the charts too.
  const expiries = example.expiries.map((expiry) => ({ ...expiry, date: "2027-01-15", root: markup }));
  const surface = { ...example, expiries, underlying: markup, notes: [markup], warnings: [markup] };
  const { html, texts } = report(surface, fit, ["<img id=injected>.csv"]);
  expect(html).not.toContain("<img");
  expect(texts("h1")[0]).toContain(markup);
  expect(texts("li").filter((text) => text === markup)).toHaveLength(2);
  expect(texts("svg text")).toContain(`2027-01-15 ${markup}`);
});

test("one expiry of three vols, with no dates and no spreads, still makes a whole report", async () => {
  const chain = await readChain("strike,maturity,vol\n90,0.5,0.24\n100,0.5,0.2\n110,0.5,0.18\n", {
    spot: 100,
    rate: 0,
    maturityUnit: "years",
  });
  const surface = buildSurface(chain);
  const { html, texts } = report(surface, calibrate(surface));
  expect(texts(".multiples h3")).toEqual(["6m"]);
  expect(texts(".warning li").length).toBeGreaterThan(0);
  expect(html).not.toMatch(/NaN|undefined/);
});
