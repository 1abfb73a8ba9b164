// The law of continuously sampled realised variance: ∫v dt plus the squared jumps (Sepp, 2008).
import { type AffineParts, type MertonParameters, type Model, merton, pathLogCharacteristic } from "@heston/charfn";
import { add, type Complex, complex, div, expm1, log1p, scale, sub } from "@heston/complex";
import { HestonError, type RealisedVarianceTerms } from "@heston/core";
import type { Law } from "@heston/inversion";
import { expectedVariation, partsOf } from "./parts";
import { LEAST_MEAN, positiveLaw } from "./positive-law";

const NOTHING: MertonParameters = { vol: 0, jumpIntensity: 0, jumpLogMean: 0, jumpLogStdDev: 0 };

/** The annualised variance over the contract's whole life, given the sum of the squared returns still to come. */
export function annualise({ maturity, accrued }: RealisedVarianceTerms, toCome: number): number {
  const { time = 0, variance = 0 } = accrued ?? {};
  return (time * variance + toCome) / (time + maturity);
}

/** The mean of the realised variance, and the law of the realised variance over that mean unless it is all but 0. */
export function realisedLaw(model: Model, terms: RealisedVarianceTerms): { mean: number; law?: Law } {
  const parts = partsOf(model);
  if (terms.fixings !== undefined) {
    throw new HestonError(
      "unsupported",
      "With fixings only a variance swap has a formula; leave them out, or use monteCarloPrice from @heston/mc.",
    );
  }
  const jumps = jumpDiffusionOf(parts);
  const T = terms.maturity;
  const years = T + (terms.accrued?.time ?? 0);
  const mean = annualise(terms, expectedVariation(parts, T));
  if (mean < LEAST_MEAN) return { mean };
  const exponent = (u: Complex): Complex => {
    const w = scale(u, 1 / years);
    const diffusion = pathLogCharacteristic({ factors: parts.factors }, [{ until: T, integratedVariance: w }]);
    return jumps.jumpIntensity * T > 0 ? add(diffusion, scale(squaredJumpExponent(jumps, w), T)) : diffusion;
  };
  return { mean, law: positiveLaw(exponent, annualise(terms, jumps.vol ** 2 * T), mean) };
}

/** λ·(E[exp(sJ²)] − 1) at s = iu, where E[exp(sJ²)] = exp(sμ²/(1 − 2sδ²))/√(1 − 2sδ²). */
function squaredJumpExponent({ jumpIntensity, jumpLogMean, jumpLogStdDev }: MertonParameters, u: Complex): Complex {
  const s = complex(-u.im, u.re);
  const spread = scale(s, -2 * jumpLogStdDev ** 2);
  if (u.re === 0 && spread.re <= -1) return complex(Infinity);
  const exponent = sub(div(scale(s, jumpLogMean ** 2), complex(1 + spread.re, spread.im)), scale(log1p(spread), 0.5));
  return scale(expm1(exponent), jumpIntensity);
}

function jumpDiffusionOf({ levy }: AffineParts): MertonParameters {
  if (!levy || levy.kind === "black-scholes" || levy.kind === "merton")
    return merton({ ...NOTHING, ...levy?.parameters }).parameters;
  throw new HestonError(
    "unsupported",
    `The squared jumps of a model of kind "${levy.kind}" have no closed form; use Bates or Merton, whose jumps are normal.`,
  );
}
