import { checkModel, type Model } from "@heston/charfn";
import { checkMarket, checkNumber, discountFactor, forwardPrice, type Market, type OptionType } from "@heston/core";

/** The price at maturity as S = forward + size·(eˣ − 1). `size` is the forward, unless the model is displaced. */
export interface Underlying {
  readonly forward: number;
  readonly discount: number;
  /** Negative if the price falls as X rises. */
  readonly size: number;
}

/** Checks the model, the market and the maturity, and says how the price depends on the model's X. */
export function underlyingOf(model: Model, market: Market, maturity: number): Underlying {
  checkModel(model);
  checkMarket(market);
  checkNumber("maturity", maturity, { min: 0 });
  const forward = forwardPrice(market, maturity);
  const { scale = 1, shift = 0 } = model.displacement ?? {};
  const size = checkNumber("The displaced forward", scale * forward + shift, { above: 0 }) / scale;
  return { forward, discount: discountFactor(market, maturity), size };
}

/** The X at which the price is `level`, or −Infinity if no X takes it that far. */
export function logLevel({ forward, size }: Underlying, level: number): number {
  const move = (level - forward) / size;
  if (move > -0.5) return Math.log1p(move);
  return Math.log(Math.max((level + (size - forward)) / size, 0));
}

/** The price at which X is `x`. */
export function levelAt({ forward, size }: Underlying, x: number): number {
  return x > -0.5 ? forward + size * Math.expm1(x) : forward - size + size * Math.exp(x);
}

/** The kind of option on eˣ that an option on the price is. */
export function typeOnX({ size }: Underlying, type: OptionType): OptionType {
  return size > 0 === (type === "call") ? "call" : "put";
}
