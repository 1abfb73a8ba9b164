// The law of (1/T)·∫ ln(S/F) dt. An increment τ years before the end has the weight τ/T, so the Riccati equation's
// coefficients move with time. Kim and Wee's (2014) power series for it diverges far out, so it is stepped here.
import type { AffineParts, HestonPiece, Model, VarianceFactor } from "@heston/charfn";
import { abs, add, type Complex, complex, scale, sub } from "@heston/complex";
import { HestonError } from "@heston/core";
import type { Law } from "../law/law";
import { lawOfLegs } from "../law/model-law";
import { adaptiveIntegrator } from "../quadrature/adaptive";
import { legendreNodes, type Nodes } from "../quadrature/nodes";

/** y and ∫y, or the changes in them. */
interface State {
  readonly y: Complex;
  readonly integral: Complex;
}

const ORDER = 8;
const TOLERANCE = 1e-11;
const MAX_STEPS = 5000;
const ENVELOPE_LEGS = 48;

/** The law of the average of ln(S/F) from today to `T`. */
export function continuousAverageLaw(parts: AffineParts, T: number): Law {
  const nodes = legendreNodes(ORDER);
  const logCharacteristic = (u: Complex): Complex =>
    parts.factors.reduce(
      (psi, factor) => add(psi, factorExponent(factor, u, T)),
      parts.levy ? levyExponent(parts.levy, nodes, u, T) : complex(0),
    );
  // Steps that give each increment at least its true weight have moments that explode a little sooner.
  const envelope = lawOfLegs(
    parts,
    (u) =>
      Array.from({ length: ENVELOPE_LEGS }, (_, j) => ({
        until: (T * (j + 1)) / ENVELOPE_LEGS,
        logReturn: scale(u, 1 - j / ENVELOPE_LEGS),
      })),
    T,
  );
  return {
    logCharacteristic,
    logMoment: (p) => (envelope.logMoment(p) < Infinity ? logCharacteristic(complex(0, -p)).re : Infinity),
    angles: envelope.angles,
    accuracy: TOLERANCE,
  };
}

/** ∫ψ(u·τ/T) dτ, for the exponent ψ of one year. */
function levyExponent(levy: Model, nodes: Nodes, u: Complex, T: number): Complex {
  const psi = (weight: number): Complex => levy.logCharacteristic(scale(u, weight), T);
  const tolerance = (TOLERANCE / 100) * (1 + abs(psi(1)));
  // Far out, the jumps' transform has died away within a sliver of the weights, so start with panels that close in on it.
  const panels = Math.max(0, Math.ceil(Math.log(abs(u)) / Math.log(8)));
  const integrate = (part: "re" | "im"): number => {
    const over = adaptiveIntegrator(nodes, (weight) => psi(weight)[part], tolerance);
    let sum = over(0, 8 ** -panels);
    for (let j = panels; j > 0; j--) sum += over(8 ** -j, 8 ** (1 - j));
    return sum;
  };
  return complex(integrate("re"), u.re === 0 ? 0 : integrate("im"));
}

function factorExponent({ v0, pieces }: VarianceFactor, u: Complex, T: number): Complex {
  let A = complex(0);
  let B = complex(0);
  for (let j = pieces.length - 1; j >= 0; j--) {
    const [from, to] = [Math.max(T - pieces[j].until, 0), T - (j > 0 ? pieces[j - 1].until : 0)];
    if (from >= to) continue;
    const { y, integral } = solveAcross(pieces[j], scale(u, 1 / T), B, from, to);
    A = add(A, scale(integral, pieces[j].kappa * pieces[j].theta));
    B = y;
  }
  return add(A, scale(B, v0));
}

/** Steps of adaptive length, each extrapolated from implicit Euler (Deuflhard, 1985), which stiffness cannot upset. */
function solveAcross(piece: HestonPiece, slope: Complex, start: Complex, from: number, to: number): State {
  let state: State = { y: start, integral: complex(0) };
  let tau = from;
  let h = Math.min(to - from, 1 / (piece.kappa + piece.sigma * abs(start) + Math.sqrt(piece.sigma * abs(slope))) / 4);
  for (let step = 0; step < MAX_STEPS; step++) {
    const isLast = h >= to - tau;
    if (isLast) h = to - tau;
    const [best, second] = extrapolate((n) => eulerSteps(piece, slope, state.y, tau, h, n));
    const size = abs(state.y) + abs(best.y) + Number.MIN_VALUE;
    const error =
      (abs(sub(best.y, second.y)) + abs(sub(best.integral, second.integral)) / (tau + h)) / size / TOLERANCE;
    if (error <= 1) {
      state = { y: add(state.y, best.y), integral: add(state.integral, best.integral) };
      if (isLast) return state;
      tau += h;
    }
    h *= error < Infinity ? Math.min(Math.max(0.8 * error ** (-1 / ORDER), 0.1), 4) : 0.1;
  }
  throw new HestonError(
    "not-converged",
    "The continuous average's transform did not converge; give a list of fixings.",
  );
}

/** The two highest entries of Neville's table for step length zero. */
function extrapolate(inSteps: (n: number) => State): [State, State] {
  const table: State[] = [];
  for (let n = 1; n <= ORDER; n++) {
    table.push(inSteps(n));
    for (let j = n - 2; j >= 0; j--) {
      const [fine, coarse, gain] = [table[j + 1], table[j], (j + 1) / (n - j - 1)];
      table[j] = {
        y: add(fine.y, scale(sub(fine.y, coarse.y), gain)),
        integral: add(fine.integral, scale(sub(fine.integral, coarse.integral), gain)),
      };
    }
  }
  return [table[0], table[1]];
}

/** The changes over `n` linearly implicit steps of y′ = P − βy + Ry² at the frequency slope·τ, in real arithmetic. */
function eulerSteps(piece: HestonPiece, slope: Complex, start: Complex, tau: number, span: number, n: number): State {
  const [h, R, rhoSigma] = [span / n, piece.sigma ** 2 / 2, piece.rho * piece.sigma];
  let [dRe, dIm, sumRe, sumIm] = [0, 0, 0, 0];
  for (let j = 1; j <= n; j++) {
    const [uRe, uIm] = [slope.re * (tau + j * h), slope.im * (tau + j * h)];
    const [yRe, yIm] = [start.re + dRe, start.im + dIm];
    // pull = β − Ry, so y′ = P − pull·y and ∂y′/∂y = Ry − pull.
    const [pullRe, pullIm] = [piece.kappa + rhoSigma * uIm - R * yRe, -rhoSigma * uRe - R * yIm];
    const fRe = (uIm * (uIm + 1) - uRe * uRe) / 2 - (pullRe * yRe - pullIm * yIm);
    const fIm = -uRe * (uIm + 0.5) - (pullRe * yIm + pullIm * yRe);
    const [gRe, gIm] = [1 + h * (pullRe - R * yRe), h * (pullIm - R * yIm)];
    const factor = h / (gRe * gRe + gIm * gIm);
    dRe += factor * (fRe * gRe + fIm * gIm);
    dIm += factor * (fIm * gRe - fRe * gIm);
    sumRe += dRe;
    sumIm += dIm;
  }
  return { y: complex(dRe, dIm), integral: complex(span * start.re + h * sumRe, span * start.im + h * sumIm) };
}
