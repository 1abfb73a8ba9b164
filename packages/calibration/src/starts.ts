import { type HestonModel, heston, type Model } from "@heston/charfn";
import { guessHeston } from "./guess";
import { EXTENSIONS } from "./kinds";
import { fitProblem, type Precision } from "./objective";
import { minimise } from "./optimiser/levenberg-marquardt";
import { asModel, type CalibrationSettings, demand } from "./settings";
import { parameterSpace, type Space, valuesOf } from "./space";
import type { Slice } from "./surface/slices";
import { thin } from "./surface/thin";

/** Where a search begins, and on how many expiries. */
export interface Plan {
  /** Models of the kind to fit, the most promising first. */
  starts: Model[];
  expiries: number;
}

const HESTON_EXPIRIES = 6;
/** For a model of unknown needs. */
const MANY_EXPIRIES = 40;
const SKETCH: Precision = { pricing: 1e-4, cost: 1e-2 };

/** Starts from the caller's models if there are any, and otherwise from what the surface shows. */
export function planSearch(slices: Slice[], settings: CalibrationSettings): Plan {
  const { model = "heston", previous } = settings;
  const given = [previous, model].filter((entry) => typeof entry === "object").map(asModel);
  if (given.length > 0) {
    checkAlike(given, settings.model);
    const { kind } = given[0];
    const known = Object.entries(EXTENSIONS).find(([name]) => name === kind)?.[1].expiries;
    return { starts: given, expiries: kind === "heston" ? HESTON_EXPIRIES : (known ?? MANY_EXPIRIES) };
  }
  const sparse = thin(slices, HESTON_EXPIRIES);
  if (typeof model !== "string" || model === "heston") {
    return { starts: [heston(guessHeston(sparse))], expiries: HESTON_EXPIRIES };
  }
  const { starts, expiries } = EXTENSIONS[model];
  return { starts: starts(sketchHeston(sparse).parameters, slices, settings), expiries };
}

function checkAlike([first, second = first]: Model[], asked: CalibrationSettings["model"]): void {
  const kind = typeof asked === "string" ? asked : second.kind;
  demand(first.kind === kind, `previous is a ${first.kind} model, but must be of the kind to fit, ${kind}.`);
  demand(
    first.freeParameters().length === second.freeParameters().length,
    "previous and model have different parameters; give only previous to start from it.",
  );
}

/** A quick Heston fit, which Heston's extensions start from. */
function sketchHeston(slices: Slice[]): HestonModel {
  const guess = heston(guessHeston(slices));
  const space = parameterSpace(guess, {});
  const problem = fitProblem(slices, space, {}, SKETCH);
  const start = problem.evaluate(space.locate(valuesOf(guess)));
  return start ? (minimise(problem, start, { maxIterations: 10, damping: 1e-3 }).point.model as HestonModel) : guess;
}

/** `count` starting points: the planned ones, and then seeded random neighbours of each in turn. */
export function startingPoints(planned: Model[], space: Space, count: number, seed: number): number[][] {
  const uniform = uniformSource(seed);
  return Array.from({ length: count }, (_, n) => {
    const values = valuesOf(planned[n % planned.length]);
    if (n < planned.length) return space.locate(values);
    return space.locate(
      space.parameters.map(({ min, max, scale }, i) => {
        const u = uniform();
        // A correlation may lie anywhere in its range; a size, within a factor of five.
        if (min < 0 && max - min <= 2 * scale) return min + (0.1 + 0.8 * u) * (max - min);
        return scale * Math.sinh(Math.asinh(values[i] / scale) + 1.6 * (2 * u - 1));
      }),
    );
  });
}

/** Park and Miller's minimal standard generator, which is ample for a few dozen starts. */
function uniformSource(seed: number): () => number {
  const modulus = 2 ** 31 - 1;
  let state = 1 + (seed % (modulus - 1));
  const next = (): number => {
    state = (48_271 * state) % modulus;
    return state / modulus;
  };
  // Small seeds give small first numbers.
  for (let i = 0; i < 3; i++) next();
  return next;
}
