import { type Complex, type ComplexArray, complex, complexArray } from "@heston/complex";
import { HestonError } from "@heston/core";
import { differentiate } from "./differences";
import type { FreeParameter, GreekTerms, Model, Tail } from "./model";

/** What every model shares. Batches and derivatives follow from ψ alone, until a subclass knows a faster way. */
export abstract class BaseModel<Kind extends string, Parameters extends object> implements Model<Kind, Parameters> {
  declare readonly kind: Kind;
  declare readonly parameters: Readonly<Parameters>;

  /** `parameters` must be validated, and the model's own copy. */
  constructor(kind: Kind, parameters: Parameters) {
    this.kind = kind;
    this.parameters = Object.freeze(parameters);
  }

  abstract logCharacteristic(u: Complex, maturity: number): Complex;
  abstract criticalMoment(side: 1 | -1, maturity: number, precision?: number): number;
  abstract tail(p: number, maturity: number): Tail;
  abstract freeParameters(): FreeParameter[];
  abstract withFreeParameters(values: ArrayLike<number>): Model<Kind, Parameters>;

  /** The volatility that vega is measured in, and the model with another in its place; undefined if there is none. */
  protected initialVolatility(): { value: number; replace(volatility: number): Model } | undefined {
    return undefined;
  }

  get accuracy(): number {
    return Number.EPSILON;
  }

  logMoment(p: number, maturity: number): number {
    if (p === 0 || p === 1) return 0;
    const outside = p > 1 ? p >= this.criticalMoment(1, maturity) : p < 0 && p <= this.criticalMoment(-1, maturity);
    return outside ? Infinity : this.logCharacteristic(complex(0, -p), maturity).re;
  }

  logCharacteristicBatch(points: ComplexArray, count: number, maturity: number, out: ComplexArray): void {
    for (let j = 0; j < count; j++) {
      const { re, im } = this.logCharacteristic(complex(points.re[j], points.im[j]), maturity);
      out.re[j] = re;
      out.im[j] = im;
    }
  }

  gradientBatch(points: ComplexArray, count: number, maturity: number, out: readonly ComplexArray[]): void {
    const base = complexArray(count);
    this.logCharacteristicBatch(points, count, maturity, base);
    const parameters = this.freeParameters();
    parameters.forEach((parameter, index) => {
      const evaluate = (bumped: number, psi: ComplexArray): void => {
        const values = parameters.map(({ value }, i) => (i === index ? bumped : value));
        this.withFreeParameters(values).logCharacteristicBatch(points, count, maturity, psi);
      };
      differentiate({ ...parameter, leastScale: 0.01 }, evaluate, base, count, { first: out[index] });
    });
  }

  greekTermsBatch(points: ComplexArray, count: number, maturity: number, out: GreekTerms): void {
    const base = complexArray(count);
    this.logCharacteristicBatch(points, count, maturity, base);
    const time = { value: maturity, min: 0, max: Infinity, leastScale: 1e-12 };
    const atMaturity = (T: number, psi: ComplexArray): void => this.logCharacteristicBatch(points, count, T, psi);
    differentiate(time, atMaturity, base, count, { first: out.maturity });

    // With no volatility to move, the range is empty and the derivatives are zero.
    const initial = this.initialVolatility();
    const volatility = { value: initial?.value ?? 0, min: 0, max: initial ? Infinity : 0, leastScale: 0.01 };
    const atVolatility = (s: number, psi: ComplexArray): void =>
      initial?.replace(s).logCharacteristicBatch(points, count, maturity, psi);
    differentiate(volatility, atVolatility, base, count, { first: out.volatility, second: out.volatility2 });
  }

  toJSON(): { kind: Kind; parameters: Readonly<Parameters> } {
    return { kind: this.kind, parameters: this.parameters };
  }
}

/** Throws unless `model` is a model, and not just its parameters or its JSON. */
export function checkModel(model: Model): void {
  if (typeof model?.logCharacteristicBatch === "function") return;
  throw new HestonError(
    "invalid-argument",
    "The first argument is not a model; make one with heston({ v0, kappa, theta, sigma, rho }), or with modelFromJSON.",
  );
}
