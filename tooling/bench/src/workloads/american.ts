// The Ikonen–Toivanen American put at default settings, against QuantLib's 100 × 200 × 50 grid.
import { type HestonParameters, heston } from "@heston/charfn";
import { pdePrice } from "@heston/pde";
import { publishedCases } from "@heston/reference";
import { bestTime, compare, report } from "../measure";
import { quantLib } from "../quantlib";

const QUANTLIB_RUNS = 5;

const published = publishedCases("american").filter(({ id }) => id === "ikonen-toivanen-low-10")[0];
const { market, value } = published;
const parameters = published.model.parameters as unknown as HestonParameters;
const { strike, maturity } = published.contract as { strike: number; maturity: number };

const ourPrice = (): number =>
  pdePrice(heston(parameters), market, { kind: "american", type: "put", strike, maturity }).price;
const seconds = bestTime(ourPrice, 3);

const { v0, kappa, theta, sigma, rho } = parameters;
const row = [market.spot, strike, maturity, v0, kappa, theta, sigma, rho];
const [peer] = Array.from({ length: QUANTLIB_RUNS }, () =>
  quantLib<{ price: number }>(["american", 100, 200, 50, market.rate], [row]),
).sort((a, b) => (a?.seconds ?? 0) - (b?.seconds ?? 0));

const error = (price: number): string => Math.abs(price - value).toExponential(1);
report({
  workload: "American put, with Greeks and an error estimate",
  ...compare(seconds, peer?.seconds),
  target: "10×, goal 40×, at half the error",
  notes: `Off the published ${value} by ${error(ourPrice())}${peer ? `; QuantLib by ${error(peer.price)}` : ""}`,
});
