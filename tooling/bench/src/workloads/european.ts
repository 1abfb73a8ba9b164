import { heston } from "@heston/charfn";
import { price } from "@heston/inversion";
import { referenceRows } from "@heston/reference";
import { bestTime, compare, report, worstError } from "../measure";
import { peerRow, quantLib } from "../quantlib";

const rows = referenceRows("prices-market");
const expected = rows.map((row) => row.price);
const prices = new Float64Array(rows.length);

const seconds = bestTime(() => {
  rows.forEach(({ parameters, market, option }, i) => {
    prices[i] = price(heston(parameters), market, option);
  });
}, 2);

const peer = quantLib<{ prices: number[] }>(["price", "fitting", 30], rows.map(peerRow));

report({
  workload: "One European price, a new model each time",
  ...compare(seconds / rows.length, peer && peer.seconds / rows.length),
  target: "8×, goal 15×",
  notes: `Worst relative error: ours ${worstError(prices, expected)}${peer ? `, QuantLib's ${worstError(peer.prices, expected)}` : ""}`,
});
