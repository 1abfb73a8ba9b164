// A fit, regrouped by expiry as the charts and tables need it.
import type { CalibrationResult, ExpiryFit, FittedQuote } from "@heston/calibration";
import { forwardPrice } from "@heston/core";
import type { SurfaceResult } from "@heston/quotes";
import { bisectLeft, group } from "d3-array";
import { formatTenor } from "../format";

/** One fitted expiry. */
export interface Expiry {
  /** Years. */
  maturity: number;
  /** Its date, or else its tenor. */
  name: string;
  forward: number;
  errors: ExpiryFit;
  /** By increasing strike. */
  quotes: FittedQuote[];
}

/** The fitted expiries, the nearest first. */
export function expiriesOf(surface: SurfaceResult, fit: CalibrationResult): Expiry[] {
  const byMaturity = group(fit.quotes, (quote) => quote.maturity);
  return fit.expiries.map((errors) => ({
    maturity: errors.maturity,
    name: expiryName(surface, errors.maturity),
    forward: forwardPrice(fit.market, errors.maturity),
    errors,
    quotes: (byMaturity.get(errors.maturity) ?? []).toSorted((a, b) => a.strike - b.strike),
  }));
}

/** An expiry's date, with its root if two expiries share the date; or its tenor if it has no date. */
export function expiryName({ expiries }: SurfaceResult, maturity: number): string {
  const { date, root } = expiries.find((expiry) => expiry.maturity === maturity) ?? {};
  if (!date) return formatTenor(maturity);
  return root && expiries.some((other) => other.date === date && other.maturity !== maturity)
    ? `${date} ${root}`
    : date;
}

/**
 * The vol at the forward, and the skew ∂vol/∂ln K as the slope between half a standard deviation either side. Market
 * and model are measured alike, between the quoted strikes, so that they compare. Past the last strike it is NaN.
 */
export function atTheMoney(
  { quotes, forward, maturity }: Expiry,
  key: "vol" | "modelVol",
): { vol: number; skew: number } {
  const ks = quotes.map(({ strike }) => Math.log(strike / forward));
  const volAt = (k: number, of: typeof key): number => {
    const i = bisectLeft(ks, k);
    if (ks[i] === k) return quotes[i][of];
    if (i === 0 || i === ks.length) return NaN;
    const share = (k - ks[i - 1]) / (ks[i] - ks[i - 1]);
    return (1 - share) * quotes[i - 1][of] + share * quotes[i][of];
  };
  const reach = (volAt(0, "vol") * Math.sqrt(maturity)) / 2;
  if (Number.isNaN(reach)) return { vol: NaN, skew: NaN };
  const [left, right] = [Math.max(-reach, ks[0]), Math.min(reach, ks[ks.length - 1])];
  return { vol: volAt(0, key), skew: (volAt(right, key) - volAt(left, key)) / (right - left) };
}
