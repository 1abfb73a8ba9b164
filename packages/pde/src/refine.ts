import { HestonError } from "@heston/core";
import { type Method, THETAS } from "./adi";
import { type Mesh, meshFamily, work } from "./mesh";
import type { Problem } from "./problem";
import { combine } from "./result";
import { DEFAULT_TOLERANCE, type PdeGridSize, type Settings } from "./settings";
import { type Solution, solve } from "./solve";
import { hasTermStructure, nudgedTheta } from "./theta";

/** Each mesh cuts every cell and step of this one into as many parts as its refinement. */
const BASE_SIZE = { spot: 22, variance: 7 };
const REFINEMENTS = [2, 3, 4, 6, 8, 12, 16, 24, 32];
/** No mesh after the third takes more nodes times steps than this; a tight tolerance is allowed the second figure. */
const WORK_LIMIT = 5e7;
const PATIENT_WORK_LIMIT = 4e8;
const GIVEN_WORK_LIMIT = 4e9;

type Refined = Solution & { errorEstimate: number };

/** A mesh's solution, and Richardson's extrapolation from it and the mesh before. */
interface Level {
  refinement: number;
  mesh: Mesh;
  solution: Solution;
  extrapolated: Solution;
}

/** Solves on finer and finer meshes, and extrapolates, until the error estimate is within `allowed`. */
export function refine(problem: Problem, settings: Settings, allowed: number): Refined {
  if (settings.gridSize) return solveOnGivenGrid(problem, settings, settings.gridSize);
  const method = { scheme: settings.scheme, theta: THETAS[settings.scheme] };
  // Douglas's scheme and the splitting of early exercise are of first order in time. With steps that shrink as the
  // square of the cells, the whole error is still of second order in the refinement.
  const firstOrder = method.scheme === "douglas" || problem.claim.american;
  const meshAt = meshFamily(problem, { ...BASE_SIZE, time: baseSteps(problem, firstOrder) });
  const workLimit = settings.tolerance < DEFAULT_TOLERANCE ? PATIENT_WORK_LIMIT : WORK_LIMIT;
  const levels: Level[] = [];
  for (const refinement of REFINEMENTS) {
    const mesh = meshAt(refinement, firstOrder ? refinement ** 2 : refinement);
    if (levels.length >= 3 && work(problem, mesh) > workLimit) break;
    const solution = solve(problem, mesh, method, settings);
    levels.push({ refinement, mesh, solution, extrapolated: extrapolate(solution, refinement, levels.at(-1)) });
    if (estimateError(levels, problem) <= allowed) break;
  }
  const best = levels[levels.length - 1].extrapolated;
  const theta = hasTermStructure(problem) ? extrapolatedTheta(problem, method, levels[1], levels[2]) : best.theta;
  return { ...best, theta, errorEstimate: estimateError(levels, problem) };
}

/** Splitting the operator costs more accuracy where a barrier meets v = 0, so barriers get more steps. */
function baseSteps({ claim: { knockOut } }: Problem, firstOrder: boolean): number {
  if (firstOrder) return 3;
  return knockOut && !knockOut.fixings ? 12 : 8;
}

function extrapolate(solution: Solution, refinement: number, coarser: Level | undefined): Solution {
  if (!coarser) return solution;
  const excess = richardsonWeight(coarser.refinement, refinement);
  return { ...solution, ...combine(1 + excess, solution, -excess, coarser.solution) };
}

function extrapolatedTheta(problem: Problem, method: Method, coarse: Level, fine: Level): number {
  const [first, second] = [coarse, fine].map(({ mesh, solution }) =>
    nudgedTheta(problem, mesh, method, solution.price),
  );
  return second + richardsonWeight(coarse.refinement, fine.refinement) * (second - first);
}

/** The error left at the `fine` refinement, over the change from the `coarse` one, for a method of second order. */
function richardsonWeight(coarse: number, fine: number): number {
  return 1 / ((fine / coarse) ** 2 - 1);
}

/**
 * Any one measure of the error can vanish by chance, so this takes the greatest of three: how far the extrapolated
 * price last moved, how far it moved the time before, and the size of the extrapolation itself. That is trusted less
 * with an exercise boundary, whose place between nodes adds an error that is not smooth in the refinement.
 */
function estimateError(levels: Level[], { claim }: Problem): number {
  const last = levels.length - 1;
  if (last < 2) return Infinity;
  const move = (k: number): number => Math.abs(levels[k].extrapolated.price - levels[k - 1].extrapolated.price);
  const correction = Math.abs(levels[last].extrapolated.price - levels[last].solution.price);
  return Math.max(2 * move(last), last > 2 ? move(last - 1) / 3 : 0, (claim.american ? 0.5 : 0.25) * correction);
}

function solveOnGivenGrid(problem: Problem, settings: Settings, size: PdeGridSize): Refined {
  const method = { scheme: settings.scheme, theta: THETAS[settings.scheme] };
  const [spot, variance, time] = [size.spot, size.variance, size.time].map((count) => Math.ceil(count / 2));
  const meshAt = meshFamily(problem, { spot, variance, time });
  const meshes = [1, 2].map((refinement) => meshAt(refinement, refinement));
  if (work(problem, meshes[1]) > GIVEN_WORK_LIMIT) {
    throw new HestonError(
      "limit-exceeded",
      `settings.gridSize comes to ${work(problem, meshes[1]).toPrecision(2)} nodes times steps for this contract, ` +
        `but the most allowed is ${GIVEN_WORK_LIMIT.toPrecision(1)}; choose a smaller one.`,
    );
  }
  const [coarse, fine] = meshes.map((mesh) => solve(problem, mesh, method, settings));
  const theta = hasTermStructure(problem) ? nudgedTheta(problem, meshes[1], method, fine.price) : fine.theta;
  return { ...fine, theta, errorEstimate: Math.abs(fine.price - coarse.price) };
}
