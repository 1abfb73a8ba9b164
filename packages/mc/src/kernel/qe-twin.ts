import { tabulatedQuantile } from "../random/quantile-table";
import { type Accumulators, BATCH } from "./batch";

/**
 * Andersen's (2008) QE step with the martingale correction: x′ = x + A·v′ − ln M − V/2 + √V·Z⊥, where
 * M = E exp(A·v′) and V = K₃v + K₄v′.
 *
 * The quadratic branch is written in r = ab² = √(m² − s²/2) and a = m − r, so that v′ = r + g with
 * g = 2√(ra)·Z + aZ². That needs no ψ or b, and A·v′ − ln M keeps its digits as σ → 0 and A grows like 1/σ.
 */
export function qeTwin(
  constants: Float64Array,
  variance: Float64Array,
  u: Float64Array,
  { x, correction, independent, integrated }: Accumulators,
): void {
  const [meanSlope, meanBase, spreadSlope, spreadBase, A, independentWeight, integralWeight, integralBase] = constants;
  for (let i = 0; i < BATCH; i++) {
    const v = variance[i];
    const m = v * meanSlope + meanBase;
    const halfS2 = v * spreadSlope + spreadBase;
    if (halfS2 <= 0.75 * (m * m)) {
      const r = Math.sqrt(m * m - halfS2);
      const a = halfS2 / (m + r);
      const z = tabulatedQuantile(u[i]);
      const g = z * (a * z + 2 * Math.sqrt(r * a));
      const w = 2 * A * a;
      variance[i] = Math.abs(r + g);
      x[i] += A * (g - (r * w) / (1 - w));
      correction[i] *= 1 - w;
    } else {
      const inverseBeta = halfS2 / m + m / 2;
      const M = 1 + (A * m) / (1 - A * inverseBeta);
      variance[i] = inverseBeta * Math.log(Math.max(m / (inverseBeta * (1 - u[i])), 1));
      x[i] += A * variance[i];
      correction[i] /= M * M;
    }
    const ends = v + variance[i];
    x[i] -= (ends * independentWeight) / 2;
    independent[i] += ends * independentWeight;
    integrated[i] += ends * integralWeight + integralBase;
  }
}
