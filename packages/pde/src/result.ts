/** A price and its sensitivities. */
export interface Valuation {
  price: number;
  /** ∂price/∂spot. */
  delta: number;
  /** ∂²price/∂spot². */
  gamma: number;
  /** The change per year as contract and dividend dates draw nearer, with the curves and the model as they are. */
  theta: number;
  /** ∂price/∂√v0. */
  vega: number;
}

/** Today's values on the finest grid that was solved, without extrapolation. */
export interface PdeGrid {
  /** Increasing. */
  spots: Float64Array;
  /** Increasing. */
  variances: Float64Array;
  /** `values[j][i]` is the value at `variances[j]` and `spots[i]`. */
  values: Float64Array[];
}

/**
 * The spot at or below which a put is exercised, or at or above which a call is. Where no spot on the grid is, it is
 * 0 for a put and Infinity for a call.
 */
export interface ExerciseBoundary {
  /** Years from today, increasing, and before maturity: every time step if American, the exercise times if Bermudan. */
  times: Float64Array;
  /** The boundary at each time, were the variance then v0. */
  spots: Float64Array;
  /** Increasing. */
  variances: Float64Array;
  /** `spotsByVariance[j][k]` is the boundary at `variances[j]` and `times[k]`. */
  spotsByVariance: Float64Array[];
}

/** What `pdePrice` finds. */
export interface PdeResult extends Valuation {
  /** An estimate of |price − true price|, in the price's currency, meant to err on the high side. */
  errorEstimate: number;
  /** Says so if the tolerance was not reached. */
  warnings: string[];
  /** Present with `keepGrid`, unless the contract expires or is knocked out today. */
  grid?: PdeGrid;
  /** Present with `keepExerciseBoundary`, for an American or Bermudan option that has not expired. */
  exerciseBoundary?: ExerciseBoundary;
}

export type Estimate = Omit<PdeResult, "warnings">;

export const WORTHLESS: Valuation = { price: 0, delta: 0, gamma: 0, theta: 0, vega: 0 };

/** The value of exercising now, which is negative out of the money. */
export function exerciseValue({ sign, strike }: { sign: number; strike: number }, spot: number): Valuation {
  return { ...WORTHLESS, price: sign * (spot - strike), delta: sign };
}

/** a·first + b·second, in the price and each sensitivity. */
export function combine(a: number, first: Valuation, b: number, second: Valuation): Valuation {
  const mix = (key: keyof Valuation): number => a * first[key] + b * second[key];
  return { price: mix("price"), delta: mix("delta"), gamma: mix("gamma"), theta: mix("theta"), vega: mix("vega") };
}
