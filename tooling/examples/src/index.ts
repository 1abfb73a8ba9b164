import { type HestonParameters, heston } from "@heston/charfn";
import { forwardPrice, type Market } from "@heston/core";
import { priceChain } from "@heston/inversion";

/** The model behind the synthetic chain. */
export const TRUE_PARAMETERS: HestonParameters = { v0: 0.03, kappa: 2, theta: 0.05, sigma: 0.7, rho: -0.7 };

/** The market behind the synthetic chain. The file states only its spot. */
export const TRUE_MARKET: Market = {
  spot: 5000,
  rate: { maturities: [0.25, 1, 2], rates: [0.043, 0.04, 0.037] },
  dividendYield: 0.014,
};

/** The size of a chain. */
export interface ChainSize {
  /** Calendar days from the quote date, a Friday, to each expiry. */
  days: number[];
  /** Strikes for each expiry. By default they are round, and about sixty. */
  strikes?: number;
}

const QUOTE_DATE = "2026-06-12";
const EXAMPLE: ChainSize = { days: [0, 3, 14, 35, 70, 98, 189, 280, 371, 553, 735] };
/** The shares of quotes that are crossed, stale and bidless. */
const [CROSSED, STALE, BIDLESS] = [0.005, 0.015, 0.015];
const TICK = 0.05;

/** A chain as CSV, in an exchange's style: Heston prices inside noisy spreads, with a few bad quotes. Seeded. */
export function syntheticChain({ days, strikes: size }: ChainSize = EXAMPLE): string {
  const model = heston(TRUE_PARAMETERS);
  const random = parkMiller(20_260_612);
  const parameters = Object.entries(TRUE_PARAMETERS).map((entry) => entry.join(" "));
  const lines = [
    `"Synthetic option chain: not market data. Made from a Heston model (${parameters.join(", ")}) with noise and some bad quotes."`,
    `Underlying: SYNTH,Date: ${QUOTE_DATE},Spot: ${TRUE_MARKET.spot},Exercise: European`,
    "Expiry,Call Symbol,Call Bid,Call Ask,Call Volume,Strike,Put Symbol,Put Bid,Put Ask,Put Volume",
  ];
  for (const day of days) {
    const maturity = day / 365;
    const expiry = new Date(Date.parse(QUOTE_DATE) + day * 86_400_000).toISOString().slice(0, 10);
    const strikes = strikesFor(maturity, size);
    const [calls, puts] = (["call", "put"] as const).map((type) =>
      priceChain(model, TRUE_MARKET, { type, strikes, maturity }),
    );
    strikes.forEach((strike, i) => {
      const symbol = (type: string): string =>
        `SYNTH${expiry.replaceAll("-", "").slice(2)}${type}${String(Math.round(1000 * strike)).padStart(8, "0")}`;
      lines.push(
        [expiry, symbol("C"), ...quote(calls[i], random), strike, symbol("P"), ...quote(puts[i], random)].join(","),
      );
    });
  }
  return `${lines.join("\n")}\n`;
}

function strikesFor(maturity: number, size: number | undefined): number[] {
  const width = 0.2 * Math.sqrt(maturity + 0.01);
  const forward = forwardPrice(TRUE_MARKET, maturity);
  const [lowest, highest] = [forward * Math.exp(-3.5 * width), forward * Math.exp(2 * width)];
  const step = size
    ? (highest - lowest) / size
    : ([10, 25, 50, 100].find((round) => (highest - lowest) / round < 90) ?? 100);
  const first = Math.ceil(lowest / step);
  return Array.from({ length: size ?? Math.floor(highest / step) - first }, (_, i) =>
    Number((step * (first + i)).toFixed(2)),
  );
}

/** The bid, the ask and the volume. */
function quote(price: number, random: () => number): string[] {
  const halfSpread = (0.05 + 0.06 * Math.sqrt(price)) * (0.8 + 0.4 * random());
  const fault = random();
  const stale = fault >= CROSSED && fault < CROSSED + STALE;
  const mid = (stale ? 1.3 : 1) * price + 0.8 * halfSpread * (random() - 0.5);
  const bid = fault > 1 - BIDLESS ? 0 : Math.max(TICK * Math.floor((mid - halfSpread) / TICK), 0);
  const ask = TICK * Math.ceil((mid + halfSpread) / TICK);
  const sides = fault < CROSSED ? [ask, bid] : [bid, ask];
  return [...sides.map((side) => side.toFixed(2)), String(Math.floor(2000 * random() ** 4))];
}

/** Park and Miller's (1988) generator, which is plenty for noise in a sample file. */
function parkMiller(seed: number): () => number {
  let state = seed;
  return () => {
    state = (48_271 * state) % 2_147_483_647;
    return state / 2_147_483_647;
  };
}
