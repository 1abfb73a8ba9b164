import { discountFactor, forwardRate, type Market, type Rate } from "@heston/core";
import { type Claim, carry, hasCashDividends, type PdeContract } from "./problem";

/** What no arbitrage allows a price to be, given the exact price of the `vanilla` option where that is known. */
export function priceBounds(market: Market, contract: PdeContract, vanilla?: number): { lower: number; upper: number } {
  const { type, strike, maturity } = contract;
  const discount = discountFactor(market, maturity);
  const share = market.spot * discount * Math.exp(carry(market, maturity));
  switch (contract.kind) {
    case "digital":
      return { lower: 0, upper: contract.payout === "asset" ? share : discount };
    case "american":
    case "bermudan": {
      const mayExerciseNow = contract.kind === "american" || contract.exerciseTimes[0] === 0;
      const intrinsic = type === "call" ? market.spot - strike : strike - market.spot;
      return { lower: Math.max(vanilla ?? 0, mayExerciseNow ? intrinsic : 0), upper: Infinity };
    }
    case "barrier":
    case "double-barrier":
      return { lower: 0, upper: contract.rebate ? Infinity : (vanilla ?? Infinity) };
    default: {
      const forward = hasCashDividends(market, maturity) ? 0 : share - strike * discount;
      if (type === "call") return { lower: Math.max(forward, 0), upper: share };
      return { lower: Math.max(-forward, 0), upper: strike * discount };
    }
  }
}

/**
 * Exercise swaps the strike and the stock. Doing so early can pay only if what is received ever earns something, or
 * what is given up ever costs something to hold (Merton, 1973).
 */
export function earlyExerciseMayPay(market: Market, { sign, maturity }: Claim): boolean {
  const [received, given] = sign > 0 ? [market.dividendYield, market.rate] : [market.rate, market.dividendYield];
  return (
    forwardRates(received, maturity).some((rate) => rate > 0) ||
    forwardRates(given, maturity).some((rate) => rate < 0) ||
    (sign > 0 && hasCashDividends(market, maturity))
  );
}

function forwardRates(rate: Rate | undefined, maturity: number): number[] {
  const nodes = typeof rate === "object" ? Array.from(rate.maturities).filter((time) => time < maturity) : [];
  return [...nodes, maturity].map((time) => forwardRate(rate, time));
}
