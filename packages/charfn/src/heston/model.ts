import type { Complex, ComplexArray } from "@heston/complex";
import { BaseModel } from "../base-model";
import type { FreeParameter, GreekTerms, Model, Tail } from "../model";
import { fromValues, listParameters } from "../parameters";
import { hestonBatch, hestonDerivativesBatch } from "./batch";
import { hestonLogCharacteristic } from "./coefficients";
import { hestonCriticalMoment } from "./explosion";
import { checkHestonParameters, HESTON_RANGES, type HestonParameters } from "./parameters";

/** A Heston model. */
export type HestonModel = Model<"heston", HestonParameters>;

class Heston extends BaseModel<"heston", HestonParameters> {
  logCharacteristic(u: Complex, maturity: number): Complex {
    return hestonLogCharacteristic(this.parameters, u, maturity);
  }

  override logCharacteristicBatch(points: ComplexArray, count: number, maturity: number, out: ComplexArray): void {
    hestonBatch(this.parameters, points, count, maturity, out);
  }

  override gradientBatch(points: ComplexArray, count: number, maturity: number, out: readonly ComplexArray[]): void {
    hestonDerivativesBatch(this.parameters, points, count, maturity, out.length > 5 ? out.slice(0, 5) : out);
  }

  override greekTermsBatch(points: ComplexArray, count: number, maturity: number, out: GreekTerms): void {
    const { volatility, volatility2 } = out;
    const wanted = [volatility, undefined, undefined, undefined, undefined, out.maturity];
    hestonDerivativesBatch(this.parameters, points, count, maturity, wanted);
    // ψ is linear in v0 = s².
    const s = Math.sqrt(this.parameters.v0);
    for (let j = 0; j < count; j++) {
      volatility2.re[j] = 2 * volatility.re[j];
      volatility2.im[j] = 2 * volatility.im[j];
      volatility.re[j] *= 2 * s;
      volatility.im[j] *= 2 * s;
    }
  }

  criticalMoment(side: 1 | -1, maturity: number, precision?: number): number {
    return hestonCriticalMoment(this.parameters, side, maturity, precision);
  }

  /** The asymptote of Kahl and Jäckel (2005). Nearer the origin φ is Gaussian, which limits the angles. */
  tail(_p: number, maturity: number): Tail {
    const { v0, kappa, theta, sigma, rho } = this.parameters;
    const size = (v0 + kappa * theta * maturity) / sigma;
    const gaussian = !(size < Infinity);
    // The bell falls by about e^depth before the asymptote takes over, so at ε beyond π/4 it rises by e^(2ε²·depth).
    const depth = (size * (1 + kappa * maturity)) / (sigma * maturity);
    const angle = Math.PI / 4 + (depth > 0 ? Math.min(Math.sqrt(0.4 / depth), 0.75) : 0);
    return {
      decay: gaussian ? Infinity : size * Math.sqrt((1 - rho) * (1 + rho)),
      drift: gaussian ? 0 : -rho * size,
      minAngle: -angle,
      maxAngle: angle,
      proven: true,
    };
  }

  freeParameters(): FreeParameter[] {
    return listParameters(HESTON_RANGES, this.parameters);
  }

  withFreeParameters(values: ArrayLike<number>): HestonModel {
    return heston(fromValues(HESTON_RANGES, values));
  }
}

/** The Heston (1993) model. Any of σ, κ, θ and v0 may be zero, ρ may be ±1, and Feller's condition need not hold. */
export function heston(parameters: HestonParameters): HestonModel {
  return Object.freeze(new Heston("heston", checkHestonParameters(parameters)));
}
