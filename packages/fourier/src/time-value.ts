// Carr and Madan (1999), section 3.2: the out-of-the-money value z(k), damped by sinh(αk). Its transform is
// γ(u) = [ζ(u − iα) − ζ(u + iα)]/2, where ζ(u − iα) = Ψ(u) − 1/((α + iu)(α + 1 + iu)). The rational term decays only
// as a power, so its whole series is summed in closed form, and the FFT takes the rest.
import type { Model } from "@heston/charfn";
import { checkNumber, HestonError, type Market } from "@heston/core";
import { PLAIN_FFT } from "./carr-madan";
import { type FourierChain, type FourierResult, type Problem, priceByMethod, type Solution } from "./chain";
import { bestDamping, type Damping, dampedSeries, type Nodes } from "./damped";
import { checkFftSettings, type FftSettings, solveOnGrid } from "./on-grid";
import { sumAt } from "./series";

/** Where α|k| is less than this, dividing by sinh(αk) would lose too much, so ζ(u − iα) is inverted alone. */
const NEAR_THE_MONEY = 0.01;

/**
 * Calls or puts by Carr and Madan's FFT of the time value, damped by sinh(α·ln(K/F)). The `damping` α is positive
 * and not 1, and the moments of order 1 ± α must be finite.
 */
export function carrMadanTimeValueFft(
  model: Model,
  market: Market,
  chain: FourierChain,
  settings: FftSettings = {},
): FourierResult {
  checkFftSettings(settings);
  const method = (problem: Problem): Solution =>
    solveOnGrid(problem, chooseDamping(problem, settings.damping), PLAIN_FFT, settings);
  return priceByMethod(method, model, market, chain, settings);
}

function chooseDamping(problem: Problem, alpha: number | undefined): Damping | undefined {
  const { model, T, moments } = problem;
  if (alpha === undefined) {
    // The aliasing is least at α = 0, but then no strike is far enough from the money.
    const room = Math.min(Math.max(...moments.map(({ q }) => q)) - 1, 1 - Math.min(...moments.map(({ q }) => q)));
    const choice = room / 8 > 0.8 && room / 8 < 1.2 ? 0.8 : room / 8;
    return room > 0
      ? bestDamping(
          problem,
          [choice, Math.min(choice, 0.5)].map((a) => sinhDamping(problem, a)),
        )
      : undefined;
  }
  checkNumber("damping", alpha, {
    above: 0,
    below: Math.min(model.criticalMoment(1, T) - 1, 1 - model.criticalMoment(-1, T)),
  });
  if (alpha === 1)
    throw new HestonError("invalid-argument", "damping is 1, where the transform is 0/0; move it off 1.");
  return sinhDamping(problem, alpha);
}

function sinhDamping(problem: Problem, alpha: number): Damping {
  const gain = 1 / NEAR_THE_MONEY;
  return {
    powers: [1 + alpha, 1 - alpha],
    images: [
      { p: 1 + alpha, moments: problem.moments.filter(({ q }) => q > 1 + alpha) },
      { p: 1 - alpha, moments: problem.moments.filter(({ q }) => q < 1 - alpha && q <= 0) },
    ],
    imageGain: gain,
    gain: () => gain,
    sample(nodes) {
      const [plus, minus] = [alpha, -alpha].map((a) => dampedSeries(problem, a, nodes));
      const halfDifference = (part: "re" | "im"): Float64Array =>
        plus[part].map((value, j) => (value - minus[part][j]) / 2);
      const isNear = (k: number): boolean => alpha * Math.abs(k) < NEAR_THE_MONEY;
      const timeValues = (ks: Float64Array, sums: Float64Array): Float64Array => {
        const nearSums = sumAt(plus, ks.filter(isNear));
        let near = 0;
        return ks.map((k, m) =>
          isNear(k)
            ? Math.exp(-alpha * k) * (nearSums[near++] - rationalSum(alpha, nodes, k))
            : (sums[m] - (rationalSum(alpha, nodes, k) - rationalSum(-alpha, nodes, k)) / 2) / Math.sinh(alpha * k),
        );
      };
      return { series: { re: halfDifference("re"), im: halfDifference("im"), step: nodes.step }, timeValues };
    },
  };
}

/** The rule's sum for 1/((α + iu)(α + 1 + iu)) over infinitely many nodes, by Poisson's formula. */
function rationalSum(alpha: number, { step, weights }: Nodes, k: number): number {
  const trapezoid = (period: number): number => {
    const turns = Math.floor(k / period);
    const [behind, ahead] = [k - period * turns, period * (turns + 1) - k];
    const images = (c: number): number =>
      c > 0 ? Math.exp(-c * ahead) / -Math.expm1(-c * period) : Math.exp(c * behind) / Math.expm1(c * period);
    return images(alpha) - images(alpha + 1);
  };
  const period = (2 * Math.PI) / step;
  return weights === "trapezoid" ? trapezoid(period) : (4 * trapezoid(period) - trapezoid(period / 2)) / 3;
}
