// Joint characteristic functions, each a chain of Riccati solutions (Duffie, Pan and Singleton, 2000).
import { add, type Complex, complex, exp, scale } from "@heston/complex";
import { checkNumber, HestonError } from "@heston/core";
import type { CirParameters } from "./cir";
import { checkHestonParameters, type HestonParameters } from "./heston/parameters";
import type { MertonParameters } from "./jumps/levy-models";
import type { Model } from "./model";
import { coefficientsAt, type HestonPiece } from "./piecewise/periods";
import { type RiccatiCoefficients, riccatiExplosionTime, solveRiccati } from "./riccati";

/** One square-root variance and the part of ln S that it drives. Its last piece runs until Infinity. */
export interface VarianceFactor {
  readonly v0: number;
  readonly pieces: readonly HestonPiece[];
}

/** ln(S/F) as a sum of independent parts, which fixes its law along the whole path and not just at one date. */
export interface AffineParts {
  readonly factors: readonly VarianceFactor[];
  /** The part with independent, stationary increments: jumps, or a constant volatility. */
  readonly levy?: Model;
  /** The parameters of `levy`, if it is a constant volatility with normal jumps; either may be zero. */
  readonly jumpDiffusion?: MertonParameters;
}

/** The frequencies that apply up to the time `until`, in years, from the end of the leg before. Both default to 0. */
export interface PathLeg {
  readonly until: number;
  /** Multiplies the change in ln(S/F) over the leg. */
  readonly logReturn?: Complex;
  /** Multiplies ∫v dt over the leg, summed over the variance factors. */
  readonly integratedVariance?: Complex;
}

const ZERO: Complex = { re: 0, im: 0 };
const INFINITE: Complex = { re: Infinity, im: 0 };

/**
 * ln E[exp(i·Z)], where Z sums each leg's terms and `finalVariances[j]` times factor j's variance at the end. The
 * legs must be in order of time. If every frequency is imaginary this is a log-moment, and Infinity once it explodes.
 */
export function pathLogCharacteristic(
  parts: AffineParts,
  legs: readonly PathLeg[],
  finalVariances: readonly Complex[] = [],
): Complex {
  checkPath(parts, legs);
  const { factors, levy } = parts;
  let psi = ZERO;
  factors.forEach((factor, j) => {
    psi = add(psi, factorExponent(factor, legs, finalVariances[j] ?? ZERO));
  });
  if (!levy) return psi;
  legs.forEach(({ until, logReturn: u }, j) => {
    const tau = until - (j > 0 ? legs[j - 1].until : 0);
    if (!u || tau === 0) return;
    psi = add(psi, u.re === 0 ? complex(levy.logMoment(-u.im, tau)) : levy.logCharacteristic(u, tau));
  });
  return psi;
}

/** Heston's E[exp(i·u1·ln(S/F) + i·u2·v)] at `maturity` years. */
export function hestonJointCharacteristic(
  parameters: HestonParameters,
  u1: Complex,
  u2: Complex,
  maturity: number,
): Complex {
  checkArguments(u1, u2, maturity);
  const factor = constantFactor(parameters);
  return whereFinite((a, b) => factorExponent(factor, [{ until: maturity, logReturn: a }], b), u1, u2);
}

/** The square-root process's E[exp(i·u1·v + i·u2·∫v dt)] at `maturity` years. */
export function cirJointCharacteristic(parameters: CirParameters, u1: Complex, u2: Complex, maturity: number): Complex {
  checkArguments(u1, u2, maturity);
  const factor = constantFactor({ ...parameters, rho: 0 });
  return whereFinite((a, b) => factorExponent(factor, [{ until: maturity, integratedVariance: b }], a), u1, u2);
}

/** The factor whose parameters never change. */
export function constantFactor(parameters: HestonParameters): VarianceFactor {
  const { v0, kappa, theta, sigma, rho } = checkHestonParameters(parameters);
  return { v0, pieces: [{ until: Infinity, kappa, theta, sigma, rho }] };
}

/** Checks the arguments that the joint functions share. */
export function checkArguments(u1: Complex, u2: Complex, maturity: number): void {
  checkNumber("u1.re", u1?.re);
  checkNumber("u1.im", u1.im);
  checkNumber("u2.re", u2?.re);
  checkNumber("u2.im", u2.im);
  checkNumber("maturity", maturity, { min: 0 });
}

function checkPath(parts: AffineParts, legs: readonly PathLeg[]): void {
  if (!Array.isArray(parts?.factors) || !Array.isArray(legs)) {
    throw new HestonError(
      "invalid-argument",
      "pathLogCharacteristic needs a model's affineParts and an array of legs.",
    );
  }
  for (let j = 0, min = 0; j < legs.length; min = legs[j++].until) {
    if (!(legs[j]?.until >= min && legs[j].until < Infinity)) checkNumber(`legs[${j}].until`, legs[j]?.until, { min });
  }
}

/** exp ψ(u1, u2). Past the last finite moment the formula still gives a number, but it is no expectation. */
function whereFinite(psi: (u1: Complex, u2: Complex) => Complex, u1: Complex, u2: Complex): Complex {
  if (psi(complex(0, u1.im), complex(0, u2.im)).re < Infinity) return exp(psi(u1, u2));
  throw new HestonError(
    "invalid-argument",
    `The expectation is infinite at Im u1 = ${u1.im} and Im u2 = ${u2.im}; bring them nearer 0, or shorten the maturity.`,
  );
}

/** A + B·v0, walking backwards through the legs and the pieces together. */
function factorExponent({ v0, pieces }: VarianceFactor, legs: readonly PathLeg[], final: Complex): Complex {
  let A = ZERO;
  let B = complex(-final.im, final.re);
  let [leg, piece] = [legs.length - 1, pieces.length - 1];
  let time = leg < 0 ? 0 : legs[leg].until;
  while (time > 0) {
    const legStart = leg > 0 ? legs[leg - 1].until : 0;
    const pieceStart = piece > 0 ? pieces[piece - 1].until : 0;
    const start = Math.max(legStart, pieceStart);
    if (start < time) {
      const coefficients = coefficientsOf(pieces[piece], legs[leg]);
      const isReal = B.im === 0 && coefficients.P.im === 0 && coefficients.beta.im === 0;
      if (isReal && riccatiExplosionTime(coefficients, B.re) <= time - start) return INFINITE;
      const { value, integral } = solveRiccati(coefficients, time - start, B);
      A = add(A, scale(integral, pieces[piece].kappa * pieces[piece].theta));
      B = isReal ? complex(value.re) : value;
      time = start;
    }
    if (legStart >= time) leg--;
    else piece--;
  }
  return add(A, scale(B, v0));
}

/** Heston's coefficients, with iw added to P for the frequency w on ∫v dt. */
function coefficientsOf(piece: HestonPiece, { logReturn = ZERO, integratedVariance: w }: PathLeg): RiccatiCoefficients {
  const coefficients = coefficientsAt(piece, logReturn);
  return w ? { ...coefficients, P: add(coefficients.P, complex(-w.im, w.re)) } : coefficients;
}
