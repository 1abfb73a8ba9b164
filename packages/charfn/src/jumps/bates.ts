import { add, type Complex, type ComplexArray, complex, scale } from "@heston/complex";
import { BaseModel } from "../base-model";
import { type HestonModel, heston } from "../heston/model";
import { HESTON_RANGES, type HestonParameters } from "../heston/parameters";
import type { FreeParameter, GreekTerms, Model, Tail } from "../model";
import { checkParameters, fromValues, listParameters, type Ranges } from "../parameters";
import { addInto, scratchArray } from "../scratch";
import { flattenedTail, sumOfTails, wideTail } from "../tails";
import { JUMP_RANGES, type JumpParameters, jumpTail, jumpTransform, jumpTransformBatch, meanJump } from "./lognormal";

/** Heston's parameters, and those of the jumps. */
export interface BatesParameters extends HestonParameters, JumpParameters {}

/** A Bates model. */
export type BatesModel = Model<"bates", BatesParameters>;

const RANGES: Ranges<keyof BatesParameters> = /* @__PURE__ */ Object.assign({}, HESTON_RANGES, JUMP_RANGES);
const scratch = /* @__PURE__ */ scratchArray();

/** ψ is Heston's plus λT·(E − 1 − iu·k̄), where E = E[exp(iuY)] and k̄ is the mean relative jump. */
class Bates extends BaseModel<"bates", BatesParameters> {
  readonly #diffusion: HestonModel;
  readonly #meanJump: number;

  constructor(parameters: BatesParameters) {
    super("bates", checkParameters(RANGES, parameters));
    const { v0, kappa, theta, sigma, rho } = this.parameters;
    this.#diffusion = heston({ v0, kappa, theta, sigma, rho });
    this.#meanJump = meanJump(this.parameters);
  }

  logCharacteristic(u: Complex, maturity: number): Complex {
    const diffusion = this.#diffusion.logCharacteristic(u, maturity);
    const count = this.parameters.jumpIntensity * maturity;
    if (count === 0) return diffusion;
    const E = jumpTransform(this.parameters, u);
    return add(diffusion, scale(complex(E.re - 1 + u.im * this.#meanJump, E.im - u.re * this.#meanJump), count));
  }

  override logMoment(p: number, maturity: number): number {
    const diffusion = this.#diffusion.logMoment(p, maturity);
    const count = this.parameters.jumpIntensity * maturity;
    if (count === 0 || p === 1) return diffusion;
    return diffusion + count * (jumpTransform(this.parameters, complex(0, -p)).re - 1 - p * this.#meanJump);
  }

  override logCharacteristicBatch(points: ComplexArray, count: number, maturity: number, out: ComplexArray): void {
    this.#diffusion.logCharacteristicBatch(points, count, maturity, out);
    this.#addJumps(points, count, this.parameters.jumpIntensity * maturity, out);
  }

  override gradientBatch(points: ComplexArray, count: number, T: number, out: readonly ComplexArray[]): void {
    this.#diffusion.gradientBatch(points, count, T, out);
    const { jumpIntensity, jumpLogStdDev } = this.parameters;
    const [byIntensity, byMean, byStdDev] = out.slice(5);
    const E = scratch(count);
    jumpTransformBatch(this.parameters, points, count, E);
    const k = this.#meanJump;
    const jumps = jumpIntensity * T;
    for (let j = 0; j < count; j++) {
      const x = points.re[j];
      const y = points.im[j];
      // With no jumps nothing keeps the contour from where E overflows.
      const re = Math.abs(E.re[j]) < 1e250 ? E.re[j] : 0;
      const im = Math.abs(E.im[j]) < 1e250 ? E.im[j] : 0;
      byIntensity.re[j] = T * (re - 1 + y * k);
      byIntensity.im[j] = T * (im - x * k);
      // ∂ψ/∂μ = λT·iu·(E − 1 − k̄) and ∂ψ/∂δ = λTδ·iu·(iu·E − 1 − k̄).
      byMean.re[j] = -jumps * (y * (re - 1 - k) + x * im);
      byMean.im[j] = jumps * (x * (re - 1 - k) - y * im);
      const innerRe = -y * re - x * im - 1 - k;
      const innerIm = x * re - y * im;
      byStdDev.re[j] = -jumps * jumpLogStdDev * (y * innerRe + x * innerIm);
      byStdDev.im[j] = jumps * jumpLogStdDev * (x * innerRe - y * innerIm);
    }
  }

  override greekTermsBatch(points: ComplexArray, count: number, maturity: number, out: GreekTerms): void {
    this.#diffusion.greekTermsBatch(points, count, maturity, out);
    this.#addJumps(points, count, this.parameters.jumpIntensity, out.maturity);
  }

  #addJumps(points: ComplexArray, count: number, expectedJumps: number, out: ComplexArray): void {
    if (expectedJumps === 0) return;
    const term = scratch(count);
    jumpTransformBatch(this.parameters, points, count, term);
    for (let j = 0; j < count; j++) {
      term.re[j] += points.im[j] * this.#meanJump - 1;
      term.im[j] -= points.re[j] * this.#meanJump;
    }
    addInto(out, term, count, expectedJumps);
  }

  criticalMoment(side: 1 | -1, maturity: number, precision?: number): number {
    return this.#diffusion.criticalMoment(side, maturity, precision);
  }

  tail(p: number, maturity: number): Tail {
    const asymptote = this.#diffusion.tail(p, maturity);
    const count = this.parameters.jumpIntensity * maturity;
    if (count === 0) return asymptote;
    const diffusion = flattenedTail((u) => this.#diffusion.logCharacteristic(u, maturity), p, asymptote);
    return sumOfTails(
      sumOfTails(diffusion, wideTail(0, -count * this.#meanJump)),
      jumpTail(this.parameters, p, maturity),
    );
  }

  freeParameters(): FreeParameter[] {
    return listParameters(RANGES, this.parameters);
  }

  withFreeParameters(values: ArrayLike<number>): BatesModel {
    return bates(fromValues(RANGES, values));
  }
}

/** The Bates (1996) model: Heston with independent lognormal jumps in the price. */
export function bates(parameters: BatesParameters): BatesModel {
  return Object.freeze(new Bates(parameters));
}
