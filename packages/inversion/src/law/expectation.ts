// Parseval's identity, as in Lewis (2001): E[g(X − x)] = (1/π)·Re ∫ exp(ψ(u) − iux)·ĝ(−u) du.
import { abs, complex } from "@heston/complex";
import { checkKeys, checkNumber, HestonError } from "@heston/core";
import type { Law, PayoffTransform } from "./law";
import { type Path, type PathSum, refinePath, sumPath, tracePath } from "./path";
import { findSaddle, type Saddle, UNDERFLOW } from "./saddle";

/** Halving the step about squares the error, so the result is far better than the last change. */
const LAST_CHANGE = 1e-10;
const MAX_NODES = 2 ** 17;
const MAX_NODES_OF_MIXTURE = 2 ** 12;
/** Beyond this p·x, rounding swamps ψ − px. Only a law that is certain to the last digits has its saddle there. */
const LARGEST_EXPONENT = 1e15;
const MAX_PARTS = 5000;
/** The logarithm of the share of a moment below which a part is left out. */
const LEAST_SHARE = -150;
/** A contour serves another shift only while its terms cancel by less than this. */
const MAX_CANCELLATION = 300;
const SHARED_NOISE = 1e-12;

/**
 * The function x ↦ E[g(X − x)], for any law of X and payoff g. Each value comes from a contour through its saddle
 * point, so small values keep their digits. Neighbouring x share a contour, so ask for many in order.
 */
export function expectation(law: Law, payoff: PayoffTransform): (x: number) => number {
  if (typeof law?.logCharacteristic !== "function" || typeof law.logMoment !== "function") {
    throw new HestonError("invalid-argument", "law must have the functions logCharacteristic and logMoment.");
  }
  checkPayoffTransform(payoff);
  let last: Path | undefined;
  const byParts = sumOfParts(law, payoff);
  return (x) => {
    checkNumber("x", x);
    const shared = last && sumPath(last, x);
    if (shared && isSettled(shared) && isSound(shared, law)) return total(shared);

    const saddle = saddleOf(law, payoff, x);
    if (saddle.height <= UNDERFLOW) return 0;
    const settled = settle(tracePath(law, payoff, saddle, x), x, law.part ? MAX_NODES_OF_MIXTURE : MAX_NODES);
    if (settled && !(law.part && isDoubtful(settled.sum))) {
      last = settled.path;
      return total(settled.sum);
    }
    if (law.part) return byParts(x, saddle);
    throw notConverged();
  };
}

/** Throws unless `payoff` has a transform and a strip. */
export function checkPayoffTransform(payoff: PayoffTransform): void {
  checkKeys("payoff", payoff, ["transform", "strip", "canBend"]);
  const { transform, strip } = payoff;
  if (typeof transform === "function" && strip?.lower < strip?.upper) {
    if (typeof transform(complex(1, Math.min(Math.max(0, strip.lower), strip.upper)))?.im === "number") return;
  }
  throw new HestonError(
    "invalid-argument",
    "payoff must have a transform that returns { re, im }, and a strip with lower < upper.",
  );
}

/** The damping at which the integrand for the shift x is least. */
export function saddleOf(law: Law, payoff: PayoffTransform, x: number): Saddle {
  const logSize = (p: number): number => {
    // A payoff of both signs may have a zero on the axis, so look beside the axis too.
    const size = abs(payoff.transform(complex(0, p))) + abs(payoff.transform(complex(1, p)));
    return size > 0 ? law.logMoment(p) - p * x + Math.log(size) : Infinity;
  };
  const reach = LARGEST_EXPONENT / Math.abs(x);
  const saddle = findSaddle(logSize, {
    lower: Math.max(payoff.strip.lower, -reach),
    upper: Math.min(payoff.strip.upper, reach),
  });
  if (saddle) return saddle;
  throw new HestonError(
    "invalid-argument",
    `The model has no finite moment inside the payoff's strip (${payoff.strip.lower}, ${payoff.strip.upper}), ` +
      "so the value may be infinite; cap the payoff, or shorten the maturity.",
  );
}

/** Halves the step until the sum stops changing; undefined if it does not. */
function settle(first: Path | undefined, x: number, maxNodes: number): { path: Path; sum: PathSum } | undefined {
  for (let path = first; path && path.nodes.length < maxNodes; path = refinePath(path)) {
    const sum = sumPath(path, x);
    if (!Number.isFinite(sum.value)) break;
    if (isSettled(sum)) return { path, sum };
  }
  return undefined;
}

/** The expectation as a sum over the law's parts. Each one's share of the moment at the saddle bounds its term. */
function sumOfParts(law: Law, payoff: PayoffTransform): (x: number, saddle: Saddle) => number {
  const terms: ((x: number) => number)[] = [];
  return (x, { p, width, height }) => {
    const whole = law.logMoment(p);
    let [sum, previous] = [0, -Infinity];
    for (let n = 0; law.part && n < MAX_PARTS; n++) {
      const part = law.part(n);
      const share = part.logMoment(p) - whole;
      if (share < previous && Math.exp(height + share) * (Math.abs(p) + width) <= 1e-17 * Math.abs(sum)) return sum;
      previous = share;
      if (share < LEAST_SHARE) continue;
      terms[n] ??= expectation(part, payoff);
      sum += terms[n](x);
    }
    throw notConverged();
  };
}

function notConverged(): HestonError {
  return new HestonError(
    "not-converged",
    "The transform decays too slowly to invert here, as it does when the law is close to having an atom; " +
      "give the model more diffusion, or use monteCarloPrice from @heston/mc.",
  );
}

function isSettled({ value, change, noise }: PathSum): boolean {
  return change <= LAST_CHANGE * Math.abs(value) + noise;
}

/** Faint revivals can be missed by both of two rules, and cancellation costs digits that the parts would keep. */
function isDoubtful({ value, noise, revives }: PathSum): boolean {
  return revives || noise > LAST_CHANGE * Math.abs(value);
}

/** Whether a contour that was laid for another x has served this one as well as its own would. */
function isSound({ value, mass, end, noise, revives }: PathSum, { accuracy = 0 }: Law): boolean {
  const isQuiet = noise < (SHARED_NOISE + accuracy) * mass && end < noise && !revives;
  return isQuiet && mass < MAX_CANCELLATION * Math.abs(value);
}

function total({ value, logScale }: PathSum): number {
  return value * Math.exp(logScale);
}
