// Every time is in years from today, and every payoff is paid at `maturity` unless its contract says otherwise.
// A last fixing or exercise time that passes the maturity by rounding alone, as 3 × 0.1 passes 0.3, is the maturity.

/** A call pays (underlying − strike)⁺ and a put (strike − underlying)⁺. */
export type OptionType = "call" | "put";

/** What most options have in common. */
export interface OptionTerms {
  type: OptionType;
  strike: number;
  /** Years from today. */
  maturity: number;
}

/** An option that can be exercised only at maturity. */
export interface EuropeanOption extends OptionTerms {
  kind?: "european";
}

/** Pays one unit of currency (`cash`, the default) or one share (`asset`) if it ends in the money. */
export interface DigitalOption extends OptionTerms {
  kind: "digital";
  payout?: "cash" | "asset";
}

/** An option that can be exercised at any time up to maturity. */
export interface AmericanOption extends OptionTerms {
  kind: "american";
}

/** An option that can be exercised at maturity and at each of `exerciseTimes` (years, increasing). */
export interface BermudanOption extends OptionTerms {
  kind: "bermudan";
  exerciseTimes: number[];
}

/** What single and double barrier options have in common. A spot at or beyond a barrier touches it. */
export interface BarrierTerms extends OptionTerms {
  knock: "in" | "out";
  /** Cash paid when the option knocks out, or at maturity if it never knocks in. */
  rebate?: number;
  /** When a knock-out's rebate is paid: `at-hit` by default. A knock-in's is always paid at maturity. */
  rebatePaid?: "at-hit" | "at-maturity";
  /** The only times (years, increasing) at which the barrier is watched. Without them it is watched continuously. */
  fixings?: number[];
}

/** A European option that comes alive or dies when the spot touches `barrier`. */
export interface BarrierOption extends BarrierTerms {
  kind: "barrier";
  barrier: number;
  direction: "up" | "down";
}

/** A European option that comes alive or dies when the spot touches either barrier. */
export interface DoubleBarrierOption extends BarrierTerms {
  kind: "double-barrier";
  lowerBarrier: number;
  upperBarrier: number;
}

/** An option on the average of the spot, at `fixings` (years, increasing) or continuously up to maturity. */
export interface AsianOption extends OptionTerms {
  kind: "asian";
  average: "arithmetic" | "geometric";
  fixings: number[] | "continuous";
}

/**
 * An option on the spot's extremes, today's spot included. With a strike, a call pays (max − strike)⁺ and a put
 * (strike − min)⁺. Without one, a call pays (final − min)⁺ and a put (max − final)⁺.
 */
export interface LookbackOption {
  kind: "lookback";
  type: OptionType;
  strike?: number;
  maturity: number;
  /** The only times (years, increasing) after today at which the spot is watched; continuously without them. */
  fixings?: number[];
}

/**
 * An option whose strike is set at `start` to `moneyness` times the spot then. A call on the `price` (the default)
 * pays (S(maturity) − moneyness·S(start))⁺, and one on the `return` (S(maturity)/S(start) − moneyness)⁺.
 */
export interface ForwardStartOption {
  kind: "forward-start";
  type: OptionType;
  moneyness: number;
  start: number;
  maturity: number;
  underlying?: "price" | "return";
}

/**
 * Pays, per unit of notional, the sum of the simple returns from today to the first fixing and from each to the
 * next. Each return is held between the local floor and cap, and the sum between the global ones, all as fractions.
 */
export interface Cliquet {
  kind: "cliquet";
  fixings: number[];
  maturity: number;
  localFloor?: number;
  localCap?: number;
  globalFloor?: number;
  globalCap?: number;
}

/**
 * A note of notional 1. At each fixing it pays `coupon` if the spot is at or above `couponBarrier`, and repays 1 and
 * ends if the spot is at or above `autocallBarrier`. If it reaches maturity it repays 1, or final spot / `strike` if
 * the final spot is below `protectionBarrier`. Barriers and the strike are prices, not fractions of the spot.
 */
export interface Autocallable {
  kind: "autocallable";
  fixings: number[];
  maturity: number;
  /** The spot at issue. */
  strike: number;
  autocallBarrier: number;
  protectionBarrier: number;
  /** Per fixing, as a fraction of notional. */
  coupon: number;
  /** `autocallBarrier` by default. */
  couponBarrier?: number;
  /** Whether a coupon also pays those missed before it; false by default. */
  memory?: boolean;
}

/** How realised variance is measured: the sum of squared returns, divided by the years from its start to maturity. */
export interface RealisedVarianceTerms {
  maturity: number;
  /** The end of each return (years, increasing); the first starts today. Without them, sampling is continuous. */
  fixings?: number[];
  /** Which returns are squared at `fixings`: `log` by default. */
  returns?: "log" | "simple";
  /** For a seasoned contract: the years already observed, and the annualised variance realised over them. */
  accrued?: { time: number; variance: number };
}

/** Pays realised variance − `strike`, both annualised variances (0.04 is a vol of 20%). */
export interface VarianceSwap extends RealisedVarianceTerms {
  kind: "variance-swap";
  strike: number;
}

/** Pays √(realised variance) − `strike`, both vols as fractions. */
export interface VolatilitySwap extends RealisedVarianceTerms {
  kind: "volatility-swap";
  strike: number;
}

/** An option on realised variance, with `strike` an annualised variance. */
export interface VarianceOption extends RealisedVarianceTerms {
  kind: "variance-option";
  type: OptionType;
  strike: number;
}

/** A future on the VIX, in index points (20 is a vol of 20%). Its price is the futures price, not discounted. */
export interface VixFuture {
  kind: "vix-future";
  maturity: number;
  /** The years that the index looks ahead: 30/365 by default. */
  window?: number;
}

/** A European option on the VIX, with the strike and the price in index points. */
export interface VixOption extends OptionTerms {
  kind: "vix-option";
  /** The years that the index looks ahead: 30/365 by default. */
  window?: number;
}

/** Any contract that some engine can price. */
export type Contract =
  | EuropeanOption
  | DigitalOption
  | AmericanOption
  | BermudanOption
  | BarrierOption
  | DoubleBarrierOption
  | AsianOption
  | LookbackOption
  | ForwardStartOption
  | Cliquet
  | Autocallable
  | VarianceSwap
  | VolatilitySwap
  | VarianceOption
  | VixFuture
  | VixOption;

/** The `kind` of a contract. A contract with none is European. */
export type ContractKind = NonNullable<Contract["kind"]>;

/** European options of one maturity. `otm` means a put below the forward, and a call at or above it. */
export interface OptionChain {
  type: OptionType | "otm";
  strikes: ArrayLike<number>;
  /** Years from today. */
  maturity: number;
}
