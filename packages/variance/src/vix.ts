// The VIX squared is the annualised log contract, −(2/window)·E[ln(S/F)], which is linear in the variance factors.
import { impliedVols } from "@heston/black";
import { type Model, pathLogCharacteristic } from "@heston/charfn";
import { type Complex, scale } from "@heston/complex";
import { checkKeys, checkNumber, type OptionType } from "@heston/core";
import { expectation } from "@heston/inversion";
import { expectedPath, levyRates, partsOf } from "./parts";
import { FARTHEST, isHeavyAt, LEAST_MEAN, meanRoot, type Positive, scaledLaw } from "./positive-law";
import { callOnRoot, putOnRoot } from "./root-payoff";

/** VIX options of one `maturity` (years), with `strikes` in index points. */
export interface VixChain {
  strikes: ArrayLike<number>;
  maturity: number;
  /** The years that the index looks ahead: 30/365 by default. */
  window?: number;
}

/** The VIX at a future date, as `level`·√Y for a Y of mean 1. All in index points. */
export interface FutureVix {
  readonly level: number;
  readonly future: number;
  /** Missing if the index is certain. */
  readonly Y?: Positive;
}

const THIRTY_DAYS = 30 / 365;
const POINTS = 100;
const MAX_STRIKES = 100_000;
/** Parity leaves too few digits in a put below this share of its strike. */
const SMALL_PUT = 1e-5;

/** The model's VIX today, in index points (20 is a vol of 20%), looking `window` years ahead: 30/365 by default. */
export function vixIndex(model: Model, terms: { window?: number } = {}): number {
  checkKeys("terms", terms, ["window"]);
  return futureVix(model, 0, terms.window).future;
}

/**
 * The Black vols of VIX options on the VIX future. A strike that the index cannot cross has a vol of 0, and one so
 * far out that its price underflows has NaN.
 */
export function vixSmile(model: Model, chain: VixChain): Float64Array {
  checkKeys("chain", chain, ["strikes", "maturity", "window"]);
  const maturity = checkNumber("maturity", chain.maturity, { above: 0 });
  const length = checkNumber("strikes.length", chain.strikes?.length, { min: 0, max: MAX_STRIKES, integer: true });
  const strikes = Float64Array.from({ length }, (_, j) => checkNumber(`strikes[${j}]`, chain.strikes[j], { above: 0 }));
  const vix = futureVix(model, maturity, chain.window);
  if (!vix.Y || length === 0) return strikes.fill(0);
  const floor = vix.level * Math.sqrt(vix.Y.floor);
  const prices = strikes.map((strike) => (strike <= floor ? 0 : timeValue(vix, strike) || Number.NaN));
  return impliedVols(prices, { spot: vix.future }, { type: "otm", strikes, maturity });
}

/** The law of the VIX in `T` years. */
export function futureVix(model: Model, T: number, window: number = THIRTY_DAYS): FutureVix {
  const parts = partsOf(model);
  const { factors } = parts;
  checkNumber("window", window, { above: 0 });
  const average = (j: number, v: number): number => expectedPath(factors[j], v, T, T + window).integral / window;
  const slopes = factors.map((_, j) => average(j, 1) - average(j, 0));
  const floor = factors.reduce((sum, _, j) => sum + average(j, 0), Math.max(-2 * levyRates(parts).mean, 0));
  const mean = factors.reduce((sum, factor, j) => sum + slopes[j] * expectedPath(factor, factor.v0, 0, T).value, floor);
  const level = POINTS * Math.sqrt(mean);
  const isRandom =
    T > 0 && mean > Math.max(floor, LEAST_MEAN) && factors.some(({ pieces }) => pieces.some(({ sigma }) => sigma > 0));
  if (!isRandom) return { level, future: level };
  const exponent = (u: Complex): Complex =>
    pathLogCharacteristic(
      { factors },
      [{ until: T }],
      slopes.map((slope) => scale(u, slope)),
    );
  const Y = { floor: floor / mean, law: scaledLaw(exponent, mean) };
  return { level, future: level * meanRoot(Y), Y };
}

/** The undiscounted value of a VIX option. */
export function vixOptionValue(vix: FutureVix, type: OptionType, strike: number): number {
  return timeValue(vix, strike) + Math.max(type === "call" ? vix.future - strike : strike - vix.future, 0);
}

function timeValue({ level, future, Y }: FutureVix, strike: number): number {
  if (!Y || strike / level <= Math.sqrt(Y.floor) || strike > FARTHEST * level) return 0;
  const y = (strike / level) ** 2;
  const integratedPut = (): number => level * putOnRoot(Y, strike / level);
  if (isHeavyAt(Y.law, y)) return Math.min(Math.max(integratedPut() - Math.max(strike - future, 0), 0), future);
  const call = level * Math.max(expectation(Y.law, callOnRoot(y))(y - Y.floor), 0);
  if (strike >= future) return call;
  const put = call - (future - strike);
  return put > SMALL_PUT * strike ? put : integratedPut();
}
