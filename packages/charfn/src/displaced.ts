// Models in which a linear function Y of the forward is lognormal or Heston.
import type { Complex, ComplexArray } from "@heston/complex";
import { BaseModel } from "./base-model";
import { blackScholes } from "./black-scholes";
import { heston } from "./heston/model";
import { HESTON_RANGES } from "./heston/parameters";
import type { Displacement, FreeParameter, Model, Tail } from "./model";
import { checkParameters, fromValues, listParameters, type Ranges } from "./parameters";

/** dF = vol·(F + shift)·dW, for the forward F to the option's maturity. */
export interface ShiftedLognormalParameters {
  /** The volatility of F + shift, as a fraction a year. */
  vol: number;
  /** In the spot's currency. F + shift must be positive. */
  shift: number;
}

/** dF = vol·(skew·F + (1 − skew)·level)·√z dW and dz = κ(1 − z)dt + σ√z dZ, from z = 1, with correlation ρ. */
export interface DisplacedHestonParameters {
  /** Piterbarg's λ, as a fraction a year. */
  vol: number;
  /** Piterbarg's b: 1 is lognormal, 0 is normal, and it may be negative. */
  skew: number;
  /** Piterbarg's L, in the spot's currency; usually today's forward. */
  level: number;
  /** The speed at which z reverts to 1, per year. */
  kappa: number;
  /** Piterbarg's η, the volatility of z. */
  sigma: number;
  /** The correlation of F and z. */
  rho: number;
}

type Values<Name extends string> = Record<Name | "vol", number>;

/** How one kind of displaced model maps to the model of Y. */
interface Mapping<Kind extends string, Name extends string> {
  kind: Kind;
  ranges: Ranges<Name | "vol">;
  map(parameters: Values<Name>): { model: Model; displacement: Displacement };
}

/** A skew nearer zero is priced as this one, which differs from the normal limit in the last digits only. */
const LEAST_SKEW = 1e-14;

class Displaced<Kind extends string, Name extends string> extends BaseModel<Kind, Values<Name>> {
  readonly #displacement: Displacement;
  readonly #mapping: Mapping<Kind, Name>;
  readonly #ofY: Model;

  constructor(mapping: Mapping<Kind, Name>, parameters: Values<Name>) {
    super(mapping.kind, checkParameters(mapping.ranges, parameters));
    const { model, displacement } = mapping.map(this.parameters);
    this.#displacement = Object.freeze(displacement);
    this.#mapping = mapping;
    this.#ofY = model;
    Object.freeze(this);
  }

  get displacement(): Displacement {
    return this.#displacement;
  }

  logCharacteristic(u: Complex, maturity: number): Complex {
    return this.#ofY.logCharacteristic(u, maturity);
  }

  override logCharacteristicBatch(points: ComplexArray, count: number, maturity: number, out: ComplexArray): void {
    this.#ofY.logCharacteristicBatch(points, count, maturity, out);
  }

  override logMoment(p: number, maturity: number): number {
    return this.#ofY.logMoment(p, maturity);
  }

  criticalMoment(side: 1 | -1, maturity: number, precision?: number): number {
    return this.#ofY.criticalMoment(side, maturity, precision);
  }

  tail(p: number, maturity: number): Tail {
    return this.#ofY.tail(p, maturity);
  }

  freeParameters(): FreeParameter[] {
    return listParameters(this.#mapping.ranges, this.parameters);
  }

  withFreeParameters(values: ArrayLike<number>): Displaced<Kind, Name> {
    return new Displaced(this.#mapping, fromValues(this.#mapping.ranges, values));
  }

  protected override initialVolatility(): { value: number; replace(volatility: number): Model } {
    return { value: this.parameters.vol, replace: (vol) => new Displaced(this.#mapping, { ...this.parameters, vol }) };
  }
}

/** The shifted lognormal model (Rubinstein, 1983): Black's, for F + shift. */
export function shiftedLognormal(
  parameters: ShiftedLognormalParameters,
): Model<"shifted-lognormal", ShiftedLognormalParameters> {
  const mapping: Mapping<"shifted-lognormal", "shift"> = {
    kind: "shifted-lognormal",
    ranges: { vol: { min: 0 }, shift: {} },
    map: ({ vol, shift }) => ({ model: blackScholes({ vol }), displacement: { scale: 1, shift } }),
  };
  return new Displaced(mapping, parameters);
}

/** Piterbarg's (2005) displaced Heston model, in which Y = skew·F + (1 − skew)·level is Heston and must be positive. */
export function displacedHeston(
  parameters: DisplacedHestonParameters,
): Model<"displaced-heston", DisplacedHestonParameters> {
  const mapping: Mapping<"displaced-heston", "kappa" | "sigma" | "rho" | "skew" | "level"> = {
    kind: "displaced-heston",
    ranges: {
      vol: { min: 0 },
      skew: {},
      level: { above: 0 },
      kappa: HESTON_RANGES.kappa,
      sigma: HESTON_RANGES.sigma,
      rho: HESTON_RANGES.rho,
    },
    map({ vol, skew, level, kappa, sigma, rho }) {
      const b = Math.abs(skew) < LEAST_SKEW ? LEAST_SKEW : skew;
      const variance = (vol * b) ** 2;
      return {
        model: heston({
          v0: variance,
          kappa,
          theta: variance,
          sigma: sigma * vol * Math.abs(b),
          rho: rho * Math.sign(b),
        }),
        displacement: { scale: b, shift: (1 - b) * level },
      };
    },
  };
  return new Displaced(mapping, parameters);
}
