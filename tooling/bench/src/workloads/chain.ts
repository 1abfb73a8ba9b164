import { heston } from "@heston/charfn";
import { priceChain } from "@heston/inversion";
import { bestTime, compare, report, worstError } from "../measure";
import { oraclePrices } from "../oracle";
import { quantLib } from "../quantlib";
import { SPX_PARAMETERS, spxExpiries } from "../spx";

/** The oracle takes milliseconds a price, so errors are measured on a sample. */
const SAMPLE_STEP = 10;

const expiries = spxExpiries();
let chains: Float64Array[] = [];
const seconds = bestTime(() => {
  const model = heston(SPX_PARAMETERS);
  chains = expiries.map(({ days, forward, strikes }) =>
    priceChain(model, { spot: forward }, { type: "otm", strikes, maturity: days / 365 }),
  );
}, 2);

const { v0, kappa, theta, sigma, rho } = SPX_PARAMETERS;
const rows = expiries.flatMap(({ days, forward, strikes }) =>
  strikes.map((strike) => [forward, strike, days / 365, v0, kappa, theta, sigma, rho]),
);
const peer = quantLib<{ prices: number[] }>(["price", "fitting", 10], rows);

const sample = <Item>(items: Item[]): Item[] => items.filter((_, i) => i % SAMPLE_STEP === 0);
const expected = oraclePrices(sample(rows));
const ours = sample(chains.flatMap((chain) => [...chain]));

report({
  workload: `The ${rows.length.toLocaleString("en-US")} SPX strikes, by expiry, per price`,
  ...compare(seconds / rows.length, peer && peer.seconds / rows.length),
  target: "100×, goal 300×",
  notes: expected
    ? `Worst relative error: ours ${worstError(ours, expected)}${peer ? `, QuantLib's ${worstError(sample(peer.prices), expected)}` : ""}`
    : "No errors: the oracle needs g++ with libquadmath",
});
