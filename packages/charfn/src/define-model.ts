import type { Complex } from "@heston/complex";
import { HestonError } from "@heston/core";
import { BaseModel } from "./base-model";
import type { FreeParameter, Model, MomentStrip, Tail } from "./model";
import { checkParameters, fromValues, listParameters, type ParameterRange } from "./parameters";

/** What `defineModel` needs to know. Maturities are in years. */
export interface ModelDefinition<Kind extends string, Name extends string> {
  /** The model's name in its JSON. */
  kind: Kind;
  /** Each parameter and its allowed range. */
  parameters: Record<Name, ParameterRange>;
  /** ψ(u) = ln E[exp(iu·ln(S/F))], on any branch. It must vanish at u = 0 and at u = −i. */
  logCharacteristic(parameters: Record<Name, number>, u: Complex, maturity: number): Complex;
  /** Powers p for which E[Sᵖ] is finite. Without it only [0, 1] is used, and tiny prices lose their digits. */
  momentStrip?(parameters: Record<Name, number>, maturity: number): MomentStrip;
  /** Where a contour from u = −ip may bend. Without it the contour is straight, which is safe but slower. */
  tail?(parameters: Record<Name, number>, p: number, maturity: number): Tail;
  /** The parameter that vega is measured in: a volatility, or a variance whose root is one. Without it vega is 0. */
  vega?: { volatility: NoInfer<Name> } | { variance: NoInfer<Name> };
  /** Throws if parameters that are each in range do not fit together. */
  validate?(parameters: Record<Name, number>): void;
  /** The absolute error of exp ψ, where it comes from a numerical method. */
  accuracy?: number;
}

/** Makes models of one kind from their parameters, which it validates. */
export interface ModelFactory<Kind extends string = string, Parameters extends object = object> {
  (parameters: Parameters): Model<Kind, Parameters>;
  readonly kind: Kind;
}

const STRAIGHT: Tail = { decay: 0, drift: 0, minAngle: 0, maxAngle: 0 };

class DefinedModel<Kind extends string, Name extends string> extends BaseModel<Kind, Record<Name, number>> {
  readonly #definition: ModelDefinition<Kind, Name>;

  constructor(definition: ModelDefinition<Kind, Name>, parameters: Record<Name, number>) {
    super(definition.kind, checkParameters(definition.parameters, parameters));
    this.#definition = definition;
    definition.validate?.(this.parameters);
    Object.freeze(this);
  }

  override get accuracy(): number {
    return this.#definition.accuracy ?? Number.EPSILON;
  }

  logCharacteristic(u: Complex, maturity: number): Complex {
    return this.#definition.logCharacteristic(this.parameters, u, maturity);
  }

  criticalMoment(side: 1 | -1, maturity: number): number {
    const { lower, upper } = this.#definition.momentStrip?.(this.parameters, maturity) ?? { lower: 0, upper: 1 };
    return side > 0 ? upper : lower;
  }

  tail(p: number, maturity: number): Tail {
    return this.#definition.tail?.(this.parameters, p, maturity) ?? STRAIGHT;
  }

  freeParameters(): FreeParameter[] {
    return listParameters(this.#definition.parameters, this.parameters);
  }

  withFreeParameters(values: ArrayLike<number>): DefinedModel<Kind, Name> {
    return new DefinedModel(this.#definition, fromValues(this.#definition.parameters, values));
  }

  protected override initialVolatility(): { value: number; replace(volatility: number): Model } | undefined {
    const { vega } = this.#definition;
    if (!vega) return undefined;
    const [name, power] = "variance" in vega ? [vega.variance, 2] : [vega.volatility, 1];
    return {
      value: this.parameters[name] ** (1 / power),
      replace: (s) => new DefinedModel(this.#definition, { ...this.parameters, [name]: s ** power }),
    };
  }
}

/**
 * A new kind of model, from its characteristic function. Its models work with every transform method and with
 * calibration; their derivatives are taken numerically.
 */
export function defineModel<const Kind extends string, Name extends string>(
  definition: ModelDefinition<Kind, Name>,
): ModelFactory<Kind, Record<Name, number>> {
  const { kind, parameters, logCharacteristic } = definition ?? {};
  if (typeof kind !== "string" || typeof parameters !== "object" || typeof logCharacteristic !== "function") {
    throw new HestonError(
      "invalid-argument",
      "defineModel needs a kind (text), parameters (a range for each name) and a logCharacteristic function.",
    );
  }
  const create = (values: Record<Name, number>): Model<Kind, Record<Name, number>> =>
    new DefinedModel(definition, values);
  return Object.assign(create, { kind });
}
