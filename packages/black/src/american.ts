import { type AmericanOption, checkMarket, type Market, type OptionTerms, zeroRate } from "@heston/core";
import { boundaryPremium } from "./american-boundary";
import { latticePremium } from "./american-lattice";
import { blackPrice } from "./price";

/** Past this |r − q|·√T/vol the drift swamps the diffusion, and the boundary's integrals turn into steps. */
const MAX_DRIFT = 12;

/**
 * The Black–Scholes price of an American option at `vol` (a fraction), for any sign of rate and yield. It is good to
 * about 1e-5 of the strike. Curves count in the early-exercise premium as their zero rates to maturity.
 */
export function americanApproximation(vol: number, market: Market, option: OptionTerms | AmericanOption): number {
  checkMarket(market);
  const european = blackPrice(
    vol,
    market,
    (option as AmericanOption)?.kind === "american" ? { ...option, kind: "european" } : option,
  );
  const { type, strike, maturity: T } = option;
  const { spot } = market;
  const rate = zeroRate(market.rate, T);
  const dividendYield = zeroRate(market.dividendYield, T);
  // A call is a put with the two assets swapped (McDonald and Schroder, 1998).
  const [S, K, r, q] = type === "put" ? [spot, strike, rate, dividendYield] : [strike, spot, dividendYield, rate];
  if (T === 0 || (r <= 0 && q >= r)) return Math.max(european, K - S);
  // With q < r < 0 the put is exercised between two boundaries, which may meet.
  const oneBoundary = r >= 0 && vol > 0 && Math.abs(r - q) * Math.sqrt(T) < MAX_DRIFT * vol;
  const premium = (oneBoundary ? boundaryPremium : latticePremium)({ S: S / K, r, q, vol, T });
  return Math.max(european + K * Math.max(premium, 0), K - S);
}
