// Lays enough nodes on a contour for both ends of a band of strikes, and measures the error at each.
import { type Model, revivalBound } from "@heston/charfn";
import { add, complex, expm1, log, neg } from "@heston/complex";
import type { Contour } from "./contour";
import type { Corridor } from "./damping";
import { CAPACITY, PSI, ROW, TERM, TOTALS, Z } from "./layout";
import { evaluate, workspace } from "./workspace";

/** What stays the same for all the strikes of a call. */
export interface Integrand {
  readonly model: Model;
  readonly T: number;
  /** The relative error to accept. */
  readonly tolerance: number;
  /** Whether sensitivities, whose terms grow as z² against the price's, are wanted too. */
  readonly sensitive: boolean;
}

/** The rule that now lies in the workspace. Errors are relative to the price, at the worse end of the band. */
export interface Quadrature {
  readonly integrand: Integrand;
  readonly contour: Contour;
  readonly corridor: Corridor;
  readonly count: number;
  readonly error: number;
  /** The sum of the terms' moduli. Above 1, digits have cancelled. */
  readonly cancellation: number;
  /** The relative size of what the rule leaves out. */
  readonly aim: number;
}

/** The rule aims this far below the tolerance, so that mild cancellation needs no second try. */
const MARGIN = 0.01;
/** A coarser rule than this cannot judge its own error. */
const GREATEST_AIM = 1e-5;
const LEAST_AIM = 1e-17;
const MAX_HALVINGS = 12;
const MAX_FIRST_REACH = 1e4;
/** Beyond this logarithm of |z|, |z|⁴ overflows. */
const LOG_FARTHEST = 160;

/** The logarithm of the integrand's exponential at the first node, by which all terms are scaled. */
export function logScale(memory: Float64Array, contour: Contour, k: number): number {
  return memory[PSI] + (1 - contour.p) * k;
}

/** What the integral lacks of the out-of-the-money price: the residue at one pole, when it passes between them. */
export function residue(corridor: Corridor, k: number): number {
  return corridor.kind !== "between" ? 0 : k >= 0 ? 1 : Math.exp(k);
}

/** Refines the rule until both ends converge or the nodes run out. TERM is left holding the terms of `kFirst`. */
export function integrate(
  integrand: Integrand,
  corridor: Corridor,
  contour: Contour,
  kFirst: number,
  kLast: number,
): Quadrature {
  const { model, T, tolerance, sensitive } = integrand;
  const { sums, memory } = workspace();
  const { p, b, cosOmega, sinOmega, delta, vouched, rise, variance, decay } = contour;
  let aim = Math.min(Math.max(tolerance, model.accuracy) * MARGIN, GREATEST_AIM);
  const L = -Math.log(aim);
  let h = (2 * Math.PI * delta) / (L + rise + (sensitive ? 3 : 0));
  // A first guess at where the terms die out: by the Gaussian bell, or by the exponential tail if that is longer.
  // Jumps of one size can bring φ back after it has died away, so the first guess must not fall short of this.
  const tailReach = decay > 0 ? (0.8 * L) / decay : 0;
  const reach = Math.sqrt(tailReach * tailReach + (2 * L) / Math.abs(variance)) / b;
  let wanted = Math.log(reach < MAX_FIRST_REACH ? 2 + 2 * reach : MAX_FIRST_REACH) / h + (sensitive ? 3 : 0.6);
  const farthest = LOG_FARTHEST - Math.log(b);

  for (let halvings = 0; ; halvings++) {
    const most = Math.min(CAPACITY, farthest / h) & ~1;
    let count = 0;
    let error = 0;
    let cancellation = 0;
    let converged = true;
    for (let end = kFirst === kLast ? 1 : 0; end < 2; ) {
      const next = Math.min(most, (wanted + 1) & ~1);
      if (next > count) {
        sums.layNodes(count, next, p, b * cosOmega, b * sinOmega, h);
        evaluate(model, T, count, next);
        if (corridor.kind === "controlled") subtractControl(memory, count, next);
        count = next;
      }
      const k = end === 0 ? kLast : kFirst;
      const shift = logScale(memory, contour, k);
      sums.sumTerms(count, k, shift);
      const size = memory[TOTALS + 2];
      // With no decay to go by, a dip between two revivals of φ would pass for the end.
      const revival = vouched ? 0 : revivalBound(model, complex(memory[Z + count - 1], memory[Z + ROW + count - 1]), T);
      const tail =
        (revival > 0 ? Math.exp(Math.min(revival, 700)) : 1) *
        tailSize(memory, count, h) *
        (sensitive ? 1 + (memory[Z + count - 1] / (b + Math.abs(p))) ** 2 : 1);
      if (tail > aim * size && count < most) {
        wanted = count + 2 + count / 8;
        continue;
      }
      const value = Math.abs(
        memory[TOTALS] +
          memory[TOTALS + 1] +
          (corridor.kind === "between" ? residue(corridor, k) * Math.exp(-shift) : 0),
      );
      // Every second node makes a rule of step 2h. Where δ is right, halving the step squares the error.
      const coarse = Math.abs(memory[TOTALS] - memory[TOTALS + 1]);
      const discretisation = vouched ? (coarse * coarse) / size / (1 + rise * rise) + aim * size : coarse;
      const noise = size * (2 * model.accuracy + Number.EPSILON * (Math.abs(memory[PSI]) + Math.abs(p * k)));
      converged &&= !(discretisation > Math.max(tolerance * value, noise));
      error = Math.max(error, (discretisation + tail + noise) / value);
      cancellation = Math.max(cancellation, size / value);
      end++;
    }
    if (converged || halvings === MAX_HALVINGS || 2 * count > CAPACITY)
      return { integrand, contour, corridor, count, error, cancellation, aim };
    h /= 2;
    wanted = 2 * count;
    aim = Math.max(LEAST_AIM, Math.min(aim, model.accuracy * MARGIN));
  }
}

/** The terms after the last one, if they keep falling as the last two did. */
function tailSize(memory: Float64Array, count: number, h: number): number {
  const at = TERM + count - 1;
  const last = memory[at] ** 2 + memory[at + ROW] ** 2;
  if (last === 0) return 0;
  const ratio = Math.min(Math.sqrt(last / (memory[at - 1] ** 2 + memory[at - 1 + ROW] ** 2)), 1 - h / 2);
  // One sharp drop may be a dip between two bumps, so it is not taken at its word.
  return (Math.sqrt(last) * Math.max(ratio, 0.1)) / (1 - ratio);
}

/** Replaces ψ by ln(e^ψ − 1). */
function subtractControl(memory: Float64Array, from: number, to: number): void {
  for (let j = from; j < to; j++) {
    const psi = complex(memory[PSI + j], memory[PSI + ROW + j]);
    const { re, im } = psi.re > 1 ? add(psi, log(neg(expm1(neg(psi))))) : log(expm1(psi));
    memory[PSI + j] = re;
    memory[PSI + ROW + j] = im;
  }
}
