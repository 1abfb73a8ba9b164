// The trapezoid rule along u(t) = −ip + b·(sinh t·cos ω + i(cosh t − 1)·sin ω), after Boyarchenko and Levendorskii
// (2019). Unlike the default engine's contour, it assumes nothing about the tail of ψ: it tries each direction.
import { abs, arg, complex, complexArray, mul } from "@heston/complex";
import type { Law, PayoffTransform } from "./law";
import type { Saddle } from "./saddle";

/** At u, the integrand exp(ψ(u))·ĝ(−u)·u′(t) is exp(logSize + i·phase), before the shift's factor exp(−iux). */
interface PathNode {
  readonly uRe: number;
  readonly uIm: number;
  readonly logSize: number;
  readonly phase: number;
}

/** A contour with its nodes, at t = 0, `step`, 2·`step`… */
export interface Path {
  readonly law: Law;
  readonly payoff: PayoffTransform;
  readonly saddle: Saddle;
  readonly angle: number;
  readonly step: number;
  readonly nodes: readonly PathNode[];
}

/** The integral along a path for one shift, and what is needed to judge it, each divided by exp(`logScale`). */
export interface PathSum {
  readonly logScale: number;
  readonly value: number;
  /** The change since the rule with twice the step. */
  readonly change: number;
  /** The integral of the modulus. */
  readonly mass: number;
  /** The error that rounding and the law's own accuracy leave. */
  readonly noise: number;
  /** Whether the modulus falls and then rises again, while it still matters. */
  readonly revives: boolean;
  /** The modulus at the far end. */
  readonly end: number;
}

const FIRST_STEP = 0.5;
const MAX_LENGTH = 75;
const REVIVAL = 20;
/** |φ| must stay negligible for this long in t, and for twice that with jumps, which can bring it back. */
const QUIET_LENGTH = 1.5;
/** A revival can hide between nodes that are further apart than this. */
const SHARP_STEP = 1 / 8;

/** Of the directions that are allowed, the path that dies out soonest and rises least. */
export function tracePath(law: Law, payoff: PayoffTransform, saddle: Saddle, shift: number): Path | undefined {
  const { minAngle = 0, maxAngle = 0 } = (payoff.canBend && law.angles?.(saddle.p)) || {};
  const [low, high] = [Math.max(minAngle, -Math.PI / 4), Math.min(maxAngle, Math.PI / 4)];
  const middle = Math.min(Math.max(0, low), high);
  const trials = [...new Set([middle, (low + middle) / 2, (middle + high) / 2])].map((angle) =>
    judge({ law, payoff, saddle, angle, step: FIRST_STEP, nodes: [] }, shift),
  );
  for (let round = 0; round < MAX_LENGTH * trials.length; round++) {
    const best = trials.reduce((a, b) => (b.cost < a.cost ? b : a));
    if (best.cost === Infinity) break;
    const { path, done } = best;
    if (done && path.step <= SHARP_STEP) return { ...path, nodes: path.nodes.slice(0, best.length) };
    trials[trials.indexOf(best)] = judge(done ? refinePath(path) : extend(path, QUIET_LENGTH / path.step), shift);
  }
  return undefined;
}

/** The same path with half the step. */
export function refinePath(path: Path): Path {
  const { nodes, step } = path;
  const between = sample(path, step / 2, nodes.length - 1);
  const merged = [nodes[0]];
  for (let j = 1; j < nodes.length; j++) merged.push(between[j - 1], nodes[j]);
  return { ...path, step: step / 2, nodes: merged };
}

/** (1/π)·Re ∫ exp(ψ(u) − iu·shift)·ĝ(−u) du. */
export function sumPath({ nodes, step, law }: Path, shift: number): PathSum {
  const first = nodes[0].logSize + nodes[0].uIm * shift;
  let [value, change, mass, rounding, size] = [0, 0, 0, 0, 0];
  let [least, revives] = [Infinity, false];
  for (let j = 0; j < nodes.length; j++) {
    const { uRe, uIm, logSize, phase } = nodes[j];
    size = Math.exp(logSize + uIm * shift - first) * (j === 0 ? 0.5 : 1);
    if (size < least) least = size;
    if (size < 1e-30) continue;
    revives ||= size > 1e-15 && size > REVIVAL * least && least < 0.01;
    const term = size * Math.cos(phase - uRe * shift);
    value += term;
    change += j % 2 === 1 ? term : -term;
    mass += size;
    rounding += size * (8 + Math.abs(logSize) + Math.abs(phase) + (uRe + Math.abs(uIm)) * Math.abs(shift));
  }
  const noise = Number.EPSILON * rounding + (law.accuracy ?? 0) * mass;
  return {
    logScale: first + Math.log(step / Math.PI),
    value,
    change: Math.abs(change),
    mass,
    noise,
    revives,
    end: size,
  };
}

/** How many of a trial's nodes matter, and its cost: their length in t, plus the logarithm of their rise. */
function judge(path: Path, shift: number): { path: Path; length: number; cost: number; done: boolean } {
  const { nodes, step, law } = path;
  if (nodes.length === 0) return { path, length: 0, cost: 0, done: false };
  const sizes = nodes.map(({ logSize, uIm }) => logSize + uIm * shift);
  const peak = Math.max(...sizes);
  const negligible = peak + Math.log(Math.max(1e-18, (law.accuracy ?? 0) / 100));
  const last = sizes.findLastIndex((size) => size >= negligible);
  const cost = Math.floor((last * step) / FIRST_STEP) * FIRST_STEP + peak - sizes[0];
  const done = (nodes.length - 1 - last) * step >= (law.part ? 2 : 1) * QUIET_LENGTH;
  return { path, length: last + 2, cost: cost < MAX_LENGTH ? cost : Infinity, done };
}

function extend(path: Path, count: number): Path {
  return { ...path, nodes: [...path.nodes, ...sample(path, path.nodes.length * path.step, count)] };
}

/** `count` nodes a step apart, from t = `from`. */
function sample({ law, payoff, saddle, angle, step }: Path, from: number, count: number): PathNode[] {
  const [across, up] = [saddle.width * Math.cos(angle), saddle.width * Math.sin(angle)];
  const points = complexArray(count);
  for (let j = 0; j < count; j++) {
    const sinh = Math.sinh(from + j * step);
    points.re[j] = across * sinh;
    points.im[j] = up * (Math.sqrt(1 + sinh * sinh) - 1) - saddle.p;
  }
  const psi = complexArray(count);
  law.logCharacteristicBatch?.(points, count, psi);
  const nodes: PathNode[] = [];
  for (let j = 0; j < count; j++) {
    const [uRe, uIm] = [points.re[j], points.im[j]];
    const { re, im } = law.logCharacteristicBatch
      ? complex(psi.re[j], psi.im[j])
      : law.logCharacteristic(complex(uRe, uIm));
    const sinh = uRe / across;
    const weight = mul(payoff.transform(complex(-uRe, -uIm)), complex(across * Math.sqrt(1 + sinh * sinh), up * sinh));
    nodes.push({ uRe, uIm, logSize: re + Math.log(abs(weight)), phase: im + arg(weight) });
  }
  return nodes;
}
