import { adiStep, DAMPING, type Method } from "./adi";
import type { Piece } from "./dynamics";
import { exerciseOnce, knockOut, payDividend, setPayoff } from "./events";
import { assembleBoundary, type BoundarySlice, locateBoundary } from "./exercise-boundary";
import { setJumpMatrix } from "./jumps";
import type { Mesh } from "./mesh";
import { setSpotDrift, setSpotStencils, setVarianceStencils } from "./operator";
import { accrual, carry, drift, interest, isExercisable, type Problem, rebateValue, shift } from "./problem";
import { createReadout } from "./readout";
import type { PdeResult, Valuation } from "./result";
import type { Period } from "./schedule";
import { createSweeps, type Sweeps } from "./sweeps";
import type { Workspace } from "./workspace";

/** What to keep of a solve, beside the price and its sensitivities. */
export interface Keep {
  keepGrid: boolean;
  keepExerciseBoundary: boolean;
}

export type Solution = Valuation & Pick<PdeResult, "grid" | "exerciseBoundary"> & { exercised: boolean };

interface Solver {
  problem: Problem;
  mesh: Mesh;
  space: Workspace;
  sweeps: Sweeps;
  /** The spot at each node today. */
  spots: Float64Array;
  slices?: BoundarySlice[];
}

/** Time since a period's end grows as this power of the number of steps. */
const GRADING = 1.5;

/** Solves the PDE from maturity back to today on one mesh. */
export function solve(problem: Problem, mesh: Mesh, method: Method, keep: Keep): Solution {
  const { dynamics, market, claim } = problem;
  const { x, variances, periods } = mesh;
  const { space, sweeps } = createSweeps(x.length, variances.length, dynamics.jumps !== undefined);
  const spots = x.map((node) => market.spot * Math.exp(node));
  const slices = keep.keepExerciseBoundary && isExercisable(claim) ? [] : undefined;
  const solver: Solver = { problem, mesh, space, sweeps, spots, slices };
  const readout = createReadout(problem, space, spots, variances);
  setSpotStencils(space, x);
  setVarianceStencils(space, variances, periods[0].piece);
  if (dynamics.jumps) setJumpMatrix(space, x, mesh.axis, dynamics.jumps);
  setPayoff(space, spotsAt(solver, claim.maturity), claim);

  periods.forEach((period, k) => {
    if (k > 0 && period.piece !== periods[k - 1].piece) changePiece(solver, period.piece);
    applyEvents(solver, period);
    crossPeriod(solver, period, method, period.start === 0 ? readout.record : undefined);
  });
  const solution: Solution = { ...readout.valuation(), exercised: readout.isExercised() };
  if (claim.exerciseTimes[0] === 0) {
    setObstacle(solver, 0);
    noteBoundary(solver, 0);
    exerciseOnce(space);
  }
  if (keep.keepGrid) solution.grid = readout.grid();
  if (slices) solution.exerciseBoundary = assembleBoundary(slices, variances, dynamics.v0);
  return solution;
}

/** To first order, putting the change off by ε adds ε·(A − A′)U, for the operators before and after it. */
function changePiece({ problem: { pieceDelay = 0 }, mesh, space, sweeps }: Solver, piece: Piece): void {
  const { rhs, values } = space;
  sweeps.applyOperator(rhs, rhs, 0, values, -1, -1);
  setVarianceStencils(space, mesh.variances, piece);
  sweeps.applyOperator(rhs, rhs, 1, values, 1, 1);
  sweeps.addScaled(values, rhs, pieceDelay);
}

/** Going backwards: fixings and Bermudan exercise see the spot after a dividend, and an American holder before it. */
function applyEvents(solver: Solver, { end, dividend, isFixing, isExercise }: Period): void {
  const { problem, mesh, space } = solver;
  const { claim } = problem;
  const spots = spotsAt(solver, end);
  if (claim.knockOut && isFixing) knockOut(space, spots, claim.knockOut, rebateValue(problem, end));
  if (mesh.axis.lowerIsBarrier) space.values.fill(rebateValue(problem, end), 0, space.line);
  if (mesh.axis.upperIsBarrier) space.values.fill(rebateValue(problem, end), -space.line);
  if (isExercise && end < claim.maturity) {
    setObstacle(solver, end);
    noteBoundary(solver, end);
    exerciseOnce(space);
  }
  if (dividend === 0) return;
  payDividend(space, spots, dividend, mesh.axis.lowerIsBarrier);
  if (mesh.axis.upperIsBarrier) space.values.fill(rebateValue(problem, end), -space.line);
  if (claim.american) {
    setObstacle(solver, end);
    noteBoundary(solver, end, false);
    exerciseOnce(space);
    space.multipliers.fill(0);
  }
}

/**
 * Steps from the end of a period to its start. Kinks spread and exercise boundaries move fastest at first, so the
 * steps start short. The first is damped, in two halves.
 */
function crossPeriod(solver: Solver, period: Period, method: Method, afterStep?: (time: number) => void): void {
  const { problem, mesh, space, sweeps } = solver;
  const { start, end, steps } = period;
  const edgeChanges = edgeRule(solver, end);
  const typicalVariance = problem.scales.integrated / problem.claim.maturity;
  let [time, lastDrift] = [end, NaN];
  for (let k = 0; k <= steps; k++) {
    const part = k === 0 ? 1 / (2 * steps ** GRADING) : (k / steps) ** GRADING;
    const next = k === steps ? start : Math.max(start, end - (end - start) * part);
    const dt = time - next;
    if (dt === 0) continue;
    const meanDrift = problem.drifting ? 0 : (drift(problem, time) - drift(problem, next)) / dt;
    if (!(Math.abs(meanDrift - lastDrift) < 1e-10)) setSpotDrift(space, mesh.axis, meanDrift, typicalVariance);
    const rate = problem.discounted ? (interest(problem.market, time) - interest(problem.market, next)) / dt : 0;
    adiStep(space, sweeps, k < 2 ? DAMPING : method, { dt, rate, edgeChanges: edgeChanges(time, next) });
    if (problem.claim.american) {
      setObstacle(solver, next);
      sweeps.exercise(dt);
      noteBoundary(solver, next);
    }
    [time, lastDrift] = [next, meanDrift];
    afterStep?.(time);
  }
}

/**
 * How the values at the ends of the spot axis change over a step. At a barrier they are the rebate. Far away they
 * are a + b·S, with b as it stands at `end`, and the second term grows like the forward.
 */
function edgeRule(solver: Solver, end: number): (from: number, to: number) => [number, number] {
  const { problem, mesh, space, spots } = solver;
  const last = spots.length - 1;
  const stockPart = (i: number, inner: number): number =>
    (space.values[i * space.line] - space.values[inner * space.line]) / (1 - spots[inner] / spots[i]);
  const [lower, upper] = [stockPart(0, 1), stockPart(last, last - 1)];
  const lag = (time: number): number => shift(problem, time) - carry(problem.market, time);
  return (from, to) => {
    const decay = problem.discounted ? interest(problem.market, (from + to) / 2) - interest(problem.market, end) : 0;
    const growth = Math.exp(lag(to) - lag(end) + decay) - Math.exp(lag(from) - lag(end) + decay);
    const rebate = rebateValue(problem, to) - rebateValue(problem, from);
    return [mesh.axis.lowerIsBarrier ? rebate : lower * growth, mesh.axis.upperIsBarrier ? rebate : upper * growth];
  };
}

function spotsAt({ problem, spots }: Solver, time: number): Float64Array {
  const growth = Math.exp(shift(problem, time));
  return spots.map((spot) => spot * growth);
}

function setObstacle({ problem, space, spots }: Solver, time: number): void {
  const { sign, strike } = problem.claim;
  const growth = Math.exp(shift(problem, time));
  const factor = sign * accrual(problem, time);
  for (let i = 0; i < spots.length; i++) space.obstacle[i] = factor * (spots[i] * growth - strike);
}

function noteBoundary(solver: Solver, time: number, smooth: boolean = solver.problem.claim.american): void {
  const { slices, space, mesh, problem } = solver;
  if (!slices || time >= problem.claim.maturity) return;
  const spots = locateBoundary(space, spotsAt(solver, time), mesh.variances.length, problem.claim.sign, smooth);
  // On a dividend's date the boundary just before the drop replaces the one just after it.
  if (slices.at(-1)?.time === time) slices.pop();
  slices.push({ time, spots });
}
