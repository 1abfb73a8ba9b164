import type { Model } from "@heston/charfn";
import { complex, div, exp, expm1, scale } from "@heston/complex";
import { checkKeys, type Market } from "@heston/core";
import type { Law } from "../law/law";
import { plusNormal } from "../law/model-law";
import { type MeasureSettings, terminalLaw } from "./distribution";

/** Moments of the price at maturity. One that does not exist is infinite, as are those after it. */
export interface TerminalMoments {
  mean: number;
  variance: number;
  skewness: number;
  /** The fourth standardised moment, which is 3 for a normal law. */
  kurtosis: number;
}

const LEAST_RADIUS = 16;
/** On the upper half of the circle; the lower half mirrors it. */
const CIRCLE_POINTS = 32;

/** The mean, variance, skewness and kurtosis of the price at `maturity` years. For those of ln S, see `cumulants`. */
export function terminalMoments(
  model: Model,
  market: Market,
  horizon: { maturity: number },
  settings: MeasureSettings = {},
): TerminalMoments {
  checkKeys("settings", settings, ["measure"]);
  const { law, underlying } = terminalLaw(model, market, horizon?.maturity, settings);
  const { forward, size } = underlying;
  const drift = law.logMoment(1);
  const mean = forward + size * Math.expm1(drift);
  const [m2, m3, m4] = drift < Infinity ? centralMoments(plusNormal(law, -drift)) : [Infinity, Infinity, Infinity];
  if (m2 === 0) return { mean, variance: 0, skewness: 0, kurtosis: 3 };
  return {
    mean,
    variance: (size * Math.exp(drift)) ** 2 * m2,
    skewness: Math.sign(size) * (m3 < Infinity ? m3 / m2 ** 1.5 : Infinity),
    kurtosis: m4 < Infinity ? m4 / m2 ** 2 : Infinity,
  };
}

/** E[(eˣ − 1)ⁿ] for n = 2, 3 and 4, where E[eˣ] = 1: the n-th differences of M(p) = E[exp(pX)] at p = 0. */
function centralMoments(law: Law): number[] {
  const [e2, e3, e4] = [2, 3, 4].map((n) => Math.expm1(law.logMoment(n)));
  let radius = e2 > 0 ? 1 / Math.sqrt(e2) : 0;
  while (radius >= LEAST_RADIUS && !(law.logMoment(2 * radius) + law.logMoment(-2 * radius) < 8)) radius /= 2;
  if (radius < LEAST_RADIUS)
    return [e2, e3 - 3 * e2, e4 - 4 * e3 + 6 * e2].map((m) => (Number.isNaN(m) ? Infinity : m));

  // In a narrow law the differences cancel, but Nørlund's form of them, n!/(2πi)·∮ M(z)/(z(z − 1)…(z − n)) dz, does not.
  const moments = [0, 0, 0];
  for (let j = 0; j < CIRCLE_POINTS; j++) {
    const z = scale(exp(complex(0, (Math.PI * (j + 0.5)) / CIRCLE_POINTS)), radius);
    let term = div(expm1(law.logCharacteristic(complex(z.im, -z.re))), complex(z.re - 1, z.im));
    for (let n = 2; n <= 4; n++) {
      term = scale(div(term, complex(z.re - n, z.im)), n);
      moments[n - 2] += term.re / CIRCLE_POINTS;
    }
  }
  return moments;
}
