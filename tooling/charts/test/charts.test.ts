import { parseHTML } from "linkedom";
import { expect, test } from "vitest";
import { curveChart, drawChart, formatCount, formatFixed, formatNumber, formatTenor, moveCurves } from "../src";
import { atTheMoney } from "../src/fit/expiries";
import { residualsOf } from "../src/fit/residuals";

const { document } = parseHTML("<html></html>");
const chartOf = (y, stroke = "line") =>
  curveChart({
    title: "T",
    x: { label: "x" },
    y: { label: "y" },
    series: [{ x: [1, 2, 3, 4, 5], y, color: "red", stroke }],
  });
const pathOf = (drawing) => drawing.querySelector(".series-0 path").getAttribute("d");
const startsOf = (path) => [...path.matchAll(/M([\d.]+),([\d.]+)/g)].flatMap(([, x, y]) => [Number(x), Number(y)]);

test.each(["line", "dots"])("moving %s puts them where drawing afresh does", (stroke) => {
  const [before, after] = [chartOf([0, 3, 5, 7, 10], stroke), chartOf([10, 1, NaN, 4, 0], stroke)];
  expect(after.curves.frame).toBe(before.curves.frame);
  const moved = drawChart(before, 400, document);
  expect(moveCurves(moved, after.curves)).toBe(true);
  const expected = startsOf(pathOf(drawChart(after, 400, document)));
  expect(expected).toHaveLength(stroke === "line" ? 4 : 8);
  expect(startsOf(pathOf(moved))).toEqual(expected.map((position) => expect.closeTo(position, 1.9)));
});

test("a curve that outgrows its axis needs a new frame", () => {
  expect(chartOf([0, 1, 2, 3, 40]).curves.frame).not.toBe(chartOf([0, 1, 2, 3, 4]).curves.frame);
});

test("a dot has a length, without which it would not print", () => {
  const [, from, to] = /M([\d.]+),[\d.]+L([\d.]+)/.exec(
    pathOf(drawChart(chartOf([1, 2, 3, 4, 5], "dots"), 400, document)),
  );
  expect(Number(to)).toBeGreaterThan(Number(from));
});

test("the at-the-money vol and skew of a smile that is straight in ln K are its level and slope", () => {
  const quotes = [80, 93, 99, 104, 125].map((strike) => ({ strike, vol: 0.2 - 0.3 * Math.log(strike / 101) }));
  const measured = atTheMoney({ quotes, forward: 101, maturity: 0.5 }, "vol");
  expect(measured).toEqual({ vol: expect.closeTo(0.2, 12), skew: expect.closeTo(-0.3, 12) });
  expect(atTheMoney({ quotes, forward: 130, maturity: 0.5 }, "vol")).toEqual({ vol: NaN, skew: NaN });
});

test("residuals are averaged in vol points under the nearest delta", () => {
  // With a total vol of 0.2, the strike at d₁ is F·exp(0.02 − 0.2·d₁); N(−0.6745) = 25% and N(−1.2816) = 10%.
  const quote = (d1, error) => ({ strike: 100 * Math.exp(0.02 - 0.2 * d1), vol: 0.2, error });
  const quotes = [quote(0.68, 0.01), quote(0.67, 0.03), quote(0, -0.005), quote(-1.28, 0.04)];
  expect(residualsOf([{ quotes, forward: 100, maturity: 1 }])).toEqual([
    { row: 0, column: "25P", error: 2 },
    { row: 0, column: "ATM", error: -0.5 },
    { row: 0, column: "10C", error: 4 },
  ]);
});

test("numbers read as people write them", () => {
  const numbers = [-0.73225, 9999.7, 123456, 1.5e-7, 0, Infinity, NaN].map((value) => formatNumber(value));
  expect(numbers).toEqual(["−0.7322", "10000", "123456", "1.500e−7", "0", "∞", "–"]);
  expect([formatFixed(-0.001), formatCount(19670)]).toEqual(["0.00", "19,670"]);
  expect([6 / 24 / 365, 7 / 365, 0.5, 1.5].map(formatTenor)).toEqual(["6h", "7d", "6m", "1.5y"]);
});
