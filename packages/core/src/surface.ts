import type { Market } from "./market";

/** One European option's Black volatility. Vols are fractions (0.2 is 20%) and the maturity is in years. */
export interface SurfaceQuote {
  maturity: number;
  strike: number;
  vol: number;
  /** The vol of the bid, where the market gave one. */
  bidVol?: number;
  /** The vol of the ask, where the market gave one. */
  askVol?: number;
  /** The weight of this quote's squared error in a fit; 1 by default. */
  weight?: number;
}

/** Implied volatilities, with the market that they were implied in. */
export interface Surface {
  market: Market;
  quotes: SurfaceQuote[];
}
