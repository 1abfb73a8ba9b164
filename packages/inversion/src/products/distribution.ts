// The law of the price at maturity, by Gil-Pelaez's (1951) inversion, moved onto a contour through the saddle point.
import type { Model } from "@heston/charfn";
import { type Complex, complex, exp } from "@heston/complex";
import { checkChoice, checkKeys, checkNumber, HestonError, type Market, type NumberRange } from "@heston/core";
import { gilPelaez } from "../classic/gil-pelaez";
import { expectation } from "../law/expectation";
import type { Law } from "../law/law";
import { isCertain, modelLaw, stockLaw } from "../law/model-law";
import { POINT_MASS } from "../law/payoffs";
import { quantileOf } from "../law/quantile";
import { levelAt, logLevel, typeOnX, type Underlying, underlyingOf } from "../law/underlying";
import { tailProbability } from "../law/values";
import {
  checkQuadrature,
  fourierIntegral,
  type Integration,
  type QuadratureSettings,
} from "../quadrature/fourier-integral";

/** Which measure a law is under. */
export interface MeasureSettings {
  /** `money-market` (the default) is the risk-neutral measure of P₂. `stock` has the stock as numeraire, as P₁ does. */
  measure?: "money-market" | "stock";
}

/** With a `quadrature` or a `tolerance`, the integral runs along the real line as Gil-Pelaez wrote it. */
export interface DistributionSettings extends MeasureSettings, QuadratureSettings {}

/** Values of the price at one `maturity`, in years. Many are fastest in increasing or decreasing order. */
export interface PriceLevels {
  prices: ArrayLike<number>;
  maturity: number;
}

const MAX_POINTS = 1_000_000;

/** The density of the price at maturity, per unit of price, at each of `prices`. */
export function terminalDensity(
  model: Model,
  market: Market,
  levels: PriceLevels,
  settings: DistributionSettings = {},
): Float64Array {
  checkKeys("levels", levels, ["prices", "maturity"]);
  const { law, underlying } = terminalLaw(model, market, levels.maturity, settings);
  const realLine = realLineSettings(model, levels.maturity, settings);
  if (isCertain(model, levels.maturity)) {
    throw new HestonError(
      "invalid-argument",
      "With no time or no volatility the price is certain, and has no density.",
    );
  }
  const density = realLine
    ? (x: number): number => fourierIntegral({ k: x, phi: characteristic(law), weight: () => complex(1) }, realLine)
    : expectation(law, POINT_MASS);
  return checkValues("prices", levels.prices).map((price) => {
    const x = logLevel(underlying, price);
    return x === -Infinity ? 0 : Math.max(density(x), 0) / Math.abs(underlying.size) / Math.exp(x);
  });
}

/** The probability that the price at maturity is at most each of `prices`. `digitalPrice` gives far upper tails. */
export function terminalDistribution(
  model: Model,
  market: Market,
  levels: PriceLevels,
  settings: DistributionSettings = {},
): Float64Array {
  checkKeys("levels", levels, ["prices", "maturity"]);
  const { law, underlying } = terminalLaw(model, market, levels.maturity, settings);
  const realLine = realLineSettings(model, levels.maturity, settings);
  const prices = checkValues("prices", levels.prices);
  if (isCertain(model, levels.maturity)) return prices.map((price) => (price >= underlying.forward ? 1 : 0));
  const side = typeOnX(underlying, "put");
  const tail = tailProbability(law);
  return prices.map((price) => {
    const x = logLevel(underlying, price);
    if (!realLine || x === -Infinity) return tail(side, x);
    const above = Math.min(Math.max(gilPelaez(characteristic(law), x, realLine), 0), 1);
    return side === "call" ? above : 1 - above;
  });
}

/** The prices at maturity at which the distribution function reaches each of `probabilities`, strictly inside (0, 1). */
export function terminalQuantiles(
  model: Model,
  market: Market,
  levels: { probabilities: ArrayLike<number>; maturity: number },
  settings: MeasureSettings = {},
): Float64Array {
  checkKeys("levels", levels, ["probabilities", "maturity"]);
  checkKeys("settings", settings, ["measure"]);
  const { law, underlying } = terminalLaw(model, market, levels.maturity, settings);

  const probabilities = checkValues("probabilities", levels.probabilities, { above: 0, below: 1 });
  if (isCertain(model, levels.maturity)) return probabilities.fill(underlying.forward);
  const quantile = quantileOf(law, Math.sqrt(-8 * model.logMoment(0.5, levels.maturity)));
  return probabilities.map((probability) => {
    const price = levelAt(underlying, quantile(typeOnX(underlying, "put"), probability));
    return checkNumber(`The quantile at ${probability}`, price);
  });
}

/** The law of X under the measure that the settings name, and how the price depends on X. */
export function terminalLaw(
  model: Model,
  market: Market,
  maturity: number,
  settings: MeasureSettings,
): { law: Law; underlying: Underlying } {
  const underlying = underlyingOf(model, market, maturity);
  const measure = checkChoice("measure", settings?.measure ?? "money-market", ["money-market", "stock"]);
  if (measure === "stock" && model.displacement) {
    throw new HestonError(
      "unsupported",
      "A displaced price can be negative, so it has no stock measure; leave measure out.",
    );
  }
  return { law: (measure === "stock" ? stockLaw : modelLaw)(model, maturity), underlying };
}

function realLineSettings(model: Model, maturity: number, settings: DistributionSettings): Integration | undefined {
  const checked = checkQuadrature(settings, ["measure"], { model, maturity, powers: [0, 1] });
  return settings.quadrature || settings.tolerance ? checked : undefined;
}

function characteristic(law: Law): (u: number) => Complex {
  return (u) => exp(law.logCharacteristic(complex(u)));
}

function checkValues(name: string, values: ArrayLike<number>, range?: NumberRange): Float64Array {
  const length = checkNumber(`${name}.length`, values?.length, { min: 0, max: MAX_POINTS, integer: true });
  return Float64Array.from({ length }, (_, j) => checkNumber(`${name}[${j}]`, values[j], range));
}
