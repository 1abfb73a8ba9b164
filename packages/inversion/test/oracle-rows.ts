import { heston } from "@heston/charfn";
import { relativeError } from "@heston/reference";
import { price, priceChain } from "../src/index";

export const worst = (errors) => errors.reduce((a, b) => Math.max(a, b), 0);
export const errorsOf = (rows, value) =>
  rows.map((row) => relativeError(value(heston(row.parameters), row), row.price));

/** The row's price from the middle of a dense chain, so that it comes from a shared contour and a series. */
function fromChain(model, { market, option, blackVol }) {
  const step = (blackVol * Math.sqrt(option.maturity)) / 10;
  const strikes = Array.from({ length: 41 }, (_, i) => option.strike * Math.exp((i - 17) * step));
  return priceChain(model, market, { type: option.type, strikes, maturity: option.maturity })[17];
}

export const PRICERS = [
  ["price", (model, row) => price(model, row.market, row.option)],
  ["priceChain", fromChain],
];
