import type { Complex, ComplexArray } from "@heston/complex";
import { checkKeys, checkNumber, HestonError } from "@heston/core";
import { BaseModel } from "../base-model";
import { bisectMoment } from "../critical-moment";
import { HESTON_RANGES } from "../heston/parameters";
import type { FreeParameter, GreekTerms, Model, Tail } from "../model";
import { checkParameters, fromValues, listParameters } from "../parameters";
import { flattenedTail, wideTail } from "../tails";
import { piecewiseBatch, piecewiseDerivatives } from "./batch";
import { type HestonPiece, periodsTo, piecewiseLogCharacteristic, piecewiseLogMoment } from "./periods";

/** Today's variance, and Heston's other parameters in each of several periods. The last carries on for ever. */
export interface PiecewiseHestonParameters {
  v0: number;
  pieces: readonly HestonPiece[];
}

/** A Heston model whose parameters change at fixed times. */
export type PiecewiseHestonModel = Model<"piecewise-heston", PiecewiseHestonParameters>;

const MAX_PIECES = 1000;

function pieceRanges(): Omit<typeof HESTON_RANGES, "v0"> {
  const { v0: _, ...ranges } = HESTON_RANGES;
  return ranges;
}

class PiecewiseHeston extends BaseModel<"piecewise-heston", PiecewiseHestonParameters> {
  logCharacteristic(u: Complex, maturity: number): Complex {
    return piecewiseLogCharacteristic(this.parameters.v0, periodsTo(this.parameters.pieces, maturity), u);
  }

  override logMoment(p: number, maturity: number): number {
    return piecewiseLogMoment(this.parameters.v0, periodsTo(this.parameters.pieces, maturity), p);
  }

  override logCharacteristicBatch(points: ComplexArray, count: number, maturity: number, out: ComplexArray): void {
    piecewiseBatch(this.parameters.v0, periodsTo(this.parameters.pieces, maturity), points, count, out);
  }

  override gradientBatch(points: ComplexArray, count: number, maturity: number, out: readonly ComplexArray[]): void {
    const { v0, pieces } = this.parameters;
    const byPiece = out.slice(1, 1 + 4 * pieces.length);
    for (const { re, im } of byPiece) {
      re.fill(0, 0, count);
      im.fill(0, 0, count);
    }
    piecewiseDerivatives(v0, periodsTo(pieces, maturity), points, count, { v0: out[0], byPiece });
  }

  override greekTermsBatch(points: ComplexArray, count: number, maturity: number, out: GreekTerms): void {
    const { v0, pieces } = this.parameters;
    const { volatility, volatility2 } = out;
    piecewiseDerivatives(v0, periodsTo(pieces, maturity), points, count, { v0: volatility, maturity: out.maturity });
    for (const part of ["re", "im"] as const) {
      for (let j = 0; j < count; j++) {
        volatility2[part][j] = 2 * volatility[part][j];
        volatility[part][j] *= 2 * Math.sqrt(v0);
      }
    }
  }

  criticalMoment(side: 1 | -1, maturity: number, precision?: number): number {
    const periods = periodsTo(this.parameters.pieces, maturity);
    return bisectMoment(side, (p) => piecewiseLogMoment(this.parameters.v0, periods, p) < Infinity, precision);
  }

  /** Far out, each period's y sits at its own root, so the periods' asymptotes add. */
  tail(p: number, maturity: number): Tail {
    const { v0, pieces } = this.parameters;
    let [decay, drift] = [0, 0];
    periodsTo(pieces, maturity).forEach(({ kappa, theta, sigma, rho, length }, i) => {
      const size = ((i === 0 ? v0 : 0) + kappa * theta * length) / sigma;
      if (size === Infinity) decay = Infinity;
      else if (size > 0) {
        decay += size * Math.sqrt((1 - rho) * (1 + rho));
        drift -= size * rho;
      }
    });
    return flattenedTail((u) => this.logCharacteristic(u, maturity), p, wideTail(decay, drift));
  }

  freeParameters(): FreeParameter[] {
    return [
      ...listParameters<"v0">({ v0: HESTON_RANGES.v0 }, this.parameters),
      ...this.parameters.pieces.flatMap(({ until: _, ...piece }, i) =>
        listParameters(pieceRanges(), piece, `pieces.${i}.`),
      ),
    ];
  }

  withFreeParameters(values: ArrayLike<number>): PiecewiseHestonModel {
    const pieces = this.parameters.pieces.map(({ until }, i) => ({
      until,
      ...fromValues(pieceRanges(), values, 1 + 4 * i),
    }));
    return piecewiseHeston({ v0: values[0], pieces });
  }
}

/** Heston with piecewise-constant parameters. Each piece lasts `until` a time in years from today. */
export function piecewiseHeston(parameters: PiecewiseHestonParameters): PiecewiseHestonModel {
  checkKeys("parameters", parameters, ["v0", "pieces"]);
  const v0 = checkNumber("v0", parameters.v0, HESTON_RANGES.v0) + 0;
  if (!Array.isArray(parameters.pieces) || parameters.pieces.length === 0) {
    throw new HestonError(
      "invalid-argument",
      "pieces must be an array of at least one { until, kappa, theta, sigma, rho }.",
    );
  }
  if (parameters.pieces.length > MAX_PIECES) {
    throw new HestonError("limit-exceeded", `There are ${parameters.pieces.length} pieces; use ${MAX_PIECES} at most.`);
  }
  const pieces: HestonPiece[] = [];
  for (const [i, piece] of parameters.pieces.entries()) {
    const ranges = { until: { above: pieces[i - 1]?.until ?? 0 }, ...pieceRanges() };
    pieces.push(Object.freeze(checkParameters(ranges, piece, `pieces.${i}.`)));
  }
  return Object.freeze(new PiecewiseHeston("piecewise-heston", { v0, pieces: Object.freeze(pieces) }));
}
