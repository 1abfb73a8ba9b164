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
  /** The step in t. */
  h: number;
  count: number;
  error: number;
  /** The sum of the terms' moduli. Above 1, digits have cancelled. */
  cancellation: number;
  /** The relative size of what the rule leaves out. */
  aim: number;
}

/** The rule aims this far below the tolerance, so that mild cancellation needs no second try. */
const MARGIN = 0.01;
/** A coarser rule than this cannot judge its own error. */
const GREATEST_AIM = 1e-5;
const LEAST_AIM = 1e-17;
const MAX_HALVINGS = 12;
const MAX_FIRST_REACH = 1e4;
/** On a sound contour the first term is about the largest. */
const MAX_GROWTH = 1e9;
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
  const { model, tolerance, sensitive } = integrand;
  const { b, delta, rise, variance, decay, proven } = contour;
  const aim = Math.min(Math.max(tolerance, model.accuracy) * MARGIN, GREATEST_AIM);
  const L = -Math.log(aim);
  // Without proof, the rule of twice the step has to meet the tolerance too.
  const h = (2 * Math.PI * delta) / ((proven ? L + rise : 2 * (L + rise - 3)) + (sensitive ? 3 : 0));
  // The terms die out by the Gaussian bell, or by the exponential tail if that is longer. Jumps of one size can bring
  // φ back after it has died away, so the first guess must not fall short of this.
  const tailReach = decay > 0 ? (0.9 * L) / decay : 0;
  const reach = Math.sqrt(tailReach * tailReach + (2 * L) / Math.abs(variance)) / b;
  let wanted = Math.log(reach < MAX_FIRST_REACH ? 2 + 2 * reach : MAX_FIRST_REACH) / h + (sensitive ? 3 : 0.6);

  const rule: Quadrature = { integrand, contour, corridor, h, count: 0, aim, error: 0, cancellation: 0 };
  for (let halvings = 0; ; halvings++) {
    addNodes(rule, wanted);
    const lastConverged = kLast === kFirst || measure(rule, kLast);
    if ((measure(rule, kFirst) && lastConverged) || halvings === MAX_HALVINGS || 2 * rule.count > CAPACITY) return rule;
    wanted = 2 * rule.count;
    const finest = Math.max(LEAST_AIM, Math.min(aim, model.accuracy * MARGIN));
    Object.assign(rule, { h: rule.h / 2, count: 0, aim: finest, error: 0, cancellation: 0 });
  }
}

/** Lengthens the rule to about `wanted` nodes, and says whether there was room for any. */
function addNodes(rule: Quadrature, wanted: number): boolean {
  const { integrand, contour, count, h } = rule;
  const { p, b, cosOmega, sinOmega } = contour;
  const isShort = wanted * h < 10 && b < 1e60;
  const next = Math.min(wanted + 1, CAPACITY, isShort ? CAPACITY : (LOG_FARTHEST - Math.log(b)) / h) & ~1;
  if (next <= count) return false;
  const { sums, memory } = workspace();
  sums.layNodes(count, next, p, b * cosOmega, b * sinOmega, h);
  evaluate(integrand.model, integrand.T, count, next);
  if (rule.corridor.kind === "controlled") subtractControl(memory, count, next);
  rule.count = next;
  return true;
}

/** Sums the rule at k, with more nodes if the terms have not died out. Notes the error; true if the step is fine enough. */
function measure(rule: Quadrature, k: number): boolean {
  const { sums, memory } = workspace();
  const { integrand, corridor, contour, aim } = rule;
  const shift = logScale(memory, contour, k);
  let tail: number;
  do {
    sums.sumTerms(rule.count, k, shift);
    tail = tailSize(memory, rule);
  } while (tail > aim * memory[TOTALS + 2] && addNodes(rule, rule.count + 2 + rule.count / 8));

  const size = memory[TOTALS + 2];
  const sum = memory[TOTALS] + memory[TOTALS + 1];
  const value = Math.abs(corridor.kind === "between" ? sum + residue(corridor, k) * Math.exp(-shift) : sum);
  // Every second node makes a rule of step 2h.
  const coarse = Math.abs(memory[TOTALS] - memory[TOTALS + 1]);
  const discretisation = aim * size + (contour.proven ? (coarse * coarse) / size / (1 + contour.rise ** 2) : coarse);
  const noise =
    size * (2 * integrand.model.accuracy + Number.EPSILON * (Math.abs(memory[PSI]) + Math.abs(contour.p * k)));
  // No step cures an integrand that grows where its model said it would not.
  const hasGrown = !(size < MAX_GROWTH * rule.count * Math.abs(memory[TERM]));
  rule.error = Math.max(rule.error, hasGrown ? Infinity : (discretisation + tail + noise) / value);
  rule.cancellation = Math.max(rule.cancellation, size / value);
  return hasGrown || discretisation <= Math.max(integrand.tolerance * value, noise);
}

/** The terms after the last one, if they keep falling as the last two did. */
function tailSize(memory: Float64Array, { integrand, contour, count, h }: Quadrature): number {
  const at = TERM + count - 1;
  const last = memory[at] ** 2 + memory[at + ROW] ** 2;
  if (last === 0) return 0;
  const ratio = Math.min(Math.sqrt(last / (memory[at - 1] ** 2 + memory[at - 1 + ROW] ** 2)), 1 - h / 2);
  // One sharp drop may be a dip between two bumps, so it is not taken at its word.
  let tail = (Math.sqrt(last) * Math.max(ratio, 0.1)) / (1 - ratio);
  const x = memory[Z + count - 1];
  if (integrand.sensitive) tail *= 1 + (x / (contour.b + Math.abs(contour.p))) ** 2;
  if (contour.vouched) return tail;
  // With no decay to go by, a dip between two revivals of φ would pass for the end.
  const revival = revivalBound(integrand.model, complex(x, memory[Z + ROW + count - 1]), integrand.T);
  return revival > 0 ? tail * Math.exp(Math.min(revival, 700)) : tail;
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
