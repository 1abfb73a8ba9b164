// The law of continuously sampled realised variance: ∫v dt plus the squared jumps (Sepp, 2008).
import { type AffineParts, type MertonParameters, type Model, pathLogCharacteristic } from "@heston/charfn";
import { add, type Complex, complex, div, expm1, log1p, scale, sub } from "@heston/complex";
import { HestonError, type RealisedVarianceTerms } from "@heston/core";
import type { Law } from "@heston/inversion";
import { expectedVariation, partsOf } from "./parts";
import { LEAST_MEAN, type Positive, scaledLaw } from "./positive-law";

const NOTHING: MertonParameters = { vol: 0, jumpIntensity: 0, jumpLogMean: 0, jumpLogStdDev: 0 };

/** The annualised variance over the contract's whole life, given the sum of the squared returns still to come. */
export function annualise({ maturity, accrued }: RealisedVarianceTerms, toCome: number): number {
  const { time = 0, variance = 0 } = accrued ?? {};
  return (time * variance + toCome) / (time + maturity);
}

/** The mean of the realised variance, and the realised variance over that mean unless it is all but 0. */
export function realisedLaw(model: Model, terms: RealisedVarianceTerms): { mean: number; Y?: Positive } {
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
  const count = jumps.jumpIntensity * T;
  // The law in which the jumps add `ofJumps` to the exponent, given the exponent of one squared jump.
  const lawWith = (ofJumps?: (ofOne: Complex) => Complex): Law => {
    const exponent = (u: Complex): Complex => {
      const w = scale(u, 1 / years);
      const diffusion = pathLogCharacteristic({ factors: parts.factors }, [{ until: T, integratedVariance: w }]);
      return ofJumps ? add(diffusion, ofJumps(squaredJumpExponent(jumps, w))) : diffusion;
    };
    return scaledLaw(exponent, mean);
  };
  const floor = annualise(terms, jumps.vol ** 2 * T) / mean;
  if (count === 0) return { mean, Y: { floor, law: lawWith() } };
  const part = (n: number): Law => {
    let logWeight = -count;
    for (let j = 1; j <= n; j++) logWeight += Math.log(count / j);
    return lawWith((ofOne) => (n === 0 ? complex(logWeight) : complex(logWeight + n * ofOne.re, n * ofOne.im)));
  };
  return { mean, Y: { floor, law: { ...lawWith((ofOne) => scale(expm1(ofOne), count)), part } } };
}

/** ln E[exp(sJ²)] = sμ²/(1 − 2sδ²) − ½·ln(1 − 2sδ²), at s = iu. */
function squaredJumpExponent({ jumpLogMean, jumpLogStdDev }: MertonParameters, u: Complex): Complex {
  const s = complex(-u.im, u.re);
  const spread = scale(s, -2 * jumpLogStdDev ** 2);
  if (u.re === 0 && spread.re <= -1) return complex(Infinity);
  return sub(div(scale(s, jumpLogMean ** 2), complex(1 + spread.re, spread.im)), scale(log1p(spread), 0.5));
}

function jumpDiffusionOf({ levy, jumpDiffusion }: AffineParts): MertonParameters {
  if (jumpDiffusion || !levy) return jumpDiffusion ?? NOTHING;
  throw new HestonError(
    "unsupported",
    `The squared jumps of a model of kind "${levy.kind}" have no closed form; use Bates or Merton, whose jumps are normal.`,
  );
}
