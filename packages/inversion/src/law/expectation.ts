// Parseval's identity, as in Lewis (2001): E[g(X − x)] = (1/π)·Re ∫ exp(ψ(u) − iux)·ĝ(−u) du.
import { abs, complex } from "@heston/complex";
import { checkNumber, HestonError } from "@heston/core";
import type { Law, PayoffTransform } from "./law";
import { type Path, type PathSum, refinePath, sumPath, tracePath } from "./path";
import { findSaddle, type Saddle, UNDERFLOW } from "./saddle";

/** Halving the step about squares the error, so the result is far better than the last change. */
const LAST_CHANGE = 1e-10;
const LARGEST_STEP = 1 / 8;
const MAX_NODES = 2 ** 17;
/** A contour serves another shift only while its terms cancel by less than this. */
const MAX_CANCELLATION = 300;

/**
 * The function x ↦ E[g(X − x)], for any law of X and payoff g. Each value comes from a contour through its saddle
 * point, so small values keep their digits. Neighbouring x share a contour, so ask for many in order.
 */
export function expectation(law: Law, payoff: PayoffTransform): (x: number) => number {
  let last: Path | undefined;
  return (x) => {
    checkNumber("x", x);
    const shared = last && sumPath(last, x);
    if (shared && isSettled(shared) && isSound(shared)) return total(shared);

    const saddle = saddleOf(law, payoff, x);
    if (saddle.height <= UNDERFLOW) return 0;
    let path = tracePath(law, payoff, saddle, x);
    while (path && path.nodes.length < MAX_NODES) {
      path = refinePath(path);
      if (path.step > LARGEST_STEP) continue;
      const sum = sumPath(path, x);
      if (!Number.isFinite(sum.value)) break;
      if (isSettled(sum)) {
        last = path;
        return total(sum);
      }
    }
    throw new HestonError(
      "not-converged",
      "The transform decays too slowly to invert here, as it does when the law is close to having an atom; " +
        "give the model more diffusion, or use monteCarloPrice from @heston/mc.",
    );
  };
}

/** The damping at which the integrand for the shift x is least. */
export function saddleOf(law: Law, payoff: PayoffTransform, x: number): Saddle {
  const logSize = (p: number): number => {
    // A payoff of both signs may have a zero on the axis, so look beside the axis too.
    const size = abs(payoff.transform(complex(0, p))) + abs(payoff.transform(complex(1, p)));
    return size > 0 ? law.logMoment(p) - p * x + Math.log(size) : Infinity;
  };
  const saddle = findSaddle(logSize, payoff.strip);
  if (saddle) return saddle;
  throw new HestonError(
    "invalid-argument",
    `The model has no finite moment inside the payoff's strip (${payoff.strip.lower}, ${payoff.strip.upper}), ` +
      "so the value may be infinite; cap the payoff, or shorten the maturity.",
  );
}

function isSettled({ value, change, noise }: PathSum): boolean {
  return change <= LAST_CHANGE * Math.abs(value) + noise;
}

function isSound({ value, mass, end, noise }: PathSum): boolean {
  return mass < MAX_CANCELLATION * Math.abs(value) && end < noise;
}

function total({ value, logScale }: PathSum): number {
  return value * Math.exp(logScale);
}
