import { blackGreeks } from "@heston/black";
import type { CalibrationSettings } from "../settings";
import type { Slice } from "./slices";

export type ErrorKind = NonNullable<CalibrationSettings["errors"]>;

/** A slice's errors, and their derivatives in the model's vols. */
export interface Errors {
  values: number[];
  slopes: number[];
}

/** Below this share of the forward a price is noise, and a relative error is taken against the share. */
const SMALLEST_PRICE = 1e-8;

/** The function from the model's vols to a slice's errors. Each call overwrites the last one's result. */
export function errorMeasure(slice: Slice, kind: ErrorKind): (modelVols: ArrayLike<number>) => Errors {
  const { vols, forward, priceUnit } = slice;
  const errors = { values: vols.slice(), slopes: vols.slice().fill(1) };
  if (kind === "vol") {
    return (modelVols) => {
      for (let i = 0; i < vols.length; i++) errors.values[i] = modelVols[i] - vols[i];
      return errors;
    };
  }
  const prices = vols.map((vol, i) => black(slice, i, vol).price);
  return (modelVols) => {
    for (let i = 0; i < vols.length; i++) {
      const { price, vega } = black(slice, i, modelVols[i]);
      const unit = kind === "price" ? priceUnit : 1 / Math.max(prices[i], SMALLEST_PRICE * forward);
      errors.values[i] = unit * (price - prices[i]);
      errors.slopes[i] = unit * vega;
    }
    return errors;
  };
}

/** The undiscounted price and vega of the out-of-the-money option at a slice's strike `i`. */
function black({ forward, strikes, maturity }: Slice, i: number, vol: number): { price: number; vega: number } {
  const strike = strikes[i];
  return blackGreeks(vol, { spot: forward }, { type: strike < forward ? "put" : "call", strike, maturity });
}
