import { add, type Complex, type ComplexArray } from "@heston/complex";
import { checkKeys, HestonError } from "@heston/core";
import { BaseModel } from "./base-model";
import { hestonDerivativesBatch } from "./heston/batch";
import { type HestonModel, heston } from "./heston/model";
import { HESTON_RANGES, type HestonParameters } from "./heston/parameters";
import type { FreeParameter, GreekTerms, Model, Tail } from "./model";
import { checkParameters, fromValues, listParameters } from "./parameters";
import { addInto, scratchArray } from "./scratch";
import { flattenedTail, sumOfTails } from "./tails";

/** Two independent variances, each a Heston process with its own correlation. The price's variance is their sum. */
export interface DoubleHestonParameters {
  factors: readonly HestonParameters[];
}

/** A double Heston model. */
export type DoubleHestonModel = Model<"double-heston", DoubleHestonParameters>;

const PER_FACTOR = 5;
const scratch = /* @__PURE__ */ scratchArray();
const timeScratch = /* @__PURE__ */ scratchArray();

class DoubleHeston extends BaseModel<"double-heston", DoubleHestonParameters> {
  readonly #first: HestonModel;
  readonly #second: HestonModel;

  constructor(first: HestonModel, second: HestonModel) {
    super("double-heston", { factors: Object.freeze([first.parameters, second.parameters]) });
    this.#first = first;
    this.#second = second;
  }

  logCharacteristic(u: Complex, maturity: number): Complex {
    return add(this.#first.logCharacteristic(u, maturity), this.#second.logCharacteristic(u, maturity));
  }

  override logMoment(p: number, maturity: number): number {
    return this.#first.logMoment(p, maturity) + this.#second.logMoment(p, maturity);
  }

  override logCharacteristicBatch(points: ComplexArray, count: number, maturity: number, out: ComplexArray): void {
    this.#first.logCharacteristicBatch(points, count, maturity, out);
    this.#second.logCharacteristicBatch(points, count, maturity, scratch(count));
    addInto(out, scratch(count), count);
  }

  override gradientBatch(points: ComplexArray, count: number, maturity: number, out: readonly ComplexArray[]): void {
    this.#first.gradientBatch(points, count, maturity, out);
    this.#second.gradientBatch(points, count, maturity, out.slice(PER_FACTOR));
  }

  /** The initial volatility is s = √(v0₁ + v0₂), and it moves both variances in proportion. */
  override greekTermsBatch(points: ComplexArray, count: number, maturity: number, out: GreekTerms): void {
    const { factors } = this.parameters;
    const total = factors[0].v0 + factors[1].v0;
    for (const { re, im } of [out.maturity, out.volatility, out.volatility2]) {
      re.fill(0, 0, count);
      im.fill(0, 0, count);
    }
    const [byV0, byT] = [scratch(count), timeScratch(count)];
    for (const factor of factors) {
      hestonDerivativesBatch(factor, points, count, maturity, [byV0, undefined, undefined, undefined, undefined, byT]);
      addInto(out.maturity, byT, count);
      addInto(out.volatility2, byV0, count, total > 0 ? (2 * factor.v0) / total : 1);
    }
    addInto(out.volatility, out.volatility2, count, Math.sqrt(total));
  }

  criticalMoment(side: 1 | -1, maturity: number, precision?: number): number {
    const ends = [this.#first, this.#second].map((factor) => side * factor.criticalMoment(side, maturity, precision));
    return side * Math.min(ends[0], ends[1]);
  }

  tail(p: number, maturity: number): Tail {
    const tailOf = (factor: HestonModel): Tail =>
      flattenedTail((u) => factor.logCharacteristic(u, maturity), p, factor.tail(p, maturity));
    return sumOfTails(tailOf(this.#first), tailOf(this.#second));
  }

  freeParameters(): FreeParameter[] {
    return this.parameters.factors.flatMap((factor, i) => listParameters(HESTON_RANGES, factor, `factors.${i}.`));
  }

  withFreeParameters(values: ArrayLike<number>): DoubleHestonModel {
    return doubleHeston({ factors: [0, PER_FACTOR].map((from) => fromValues(HESTON_RANGES, values, from)) });
  }
}

/** The two-factor model of Christoffersen, Heston and Jacobs (2009). */
export function doubleHeston(parameters: DoubleHestonParameters): DoubleHestonModel {
  checkKeys("parameters", parameters, ["factors"]);
  const { factors } = parameters;
  if (!Array.isArray(factors) || factors.length !== 2) {
    throw new HestonError("invalid-argument", "factors must be an array of two { v0, kappa, theta, sigma, rho }.");
  }
  const [first, second] = [0, 1].map((i) => heston(checkParameters(HESTON_RANGES, factors[i], `factors.${i}.`)));
  return Object.freeze(new DoubleHeston(first, second));
}
