/** Entries per spot in `Workspace.spotTable`. */
export const SPOT_ROW = 6;
/** Entries per variance in `Workspace.varianceFactors`. */
export const FACTOR_ROW = 5;

const FIELDS = ["values", "rhs", "change", "multipliers", "pivots", "uppers"] as const;
/** Lines of zeros around each field, so that no sweep needs a special case at an edge. */
const MARGIN_LINES = 4;

/**
 * The arrays of one solve, all views of one buffer. A field holds the value at spot i and variance j at
 * i·line + j. Stencils are stored as weights on each neighbour's difference from the centre.
 */
export interface Workspace extends Record<(typeof FIELDS)[number], Float64Array> {
  spotCount: number;
  /** The number of variances, rounded up to an even one. */
  line: number;
  /** The sign of ρ: the step in variance that the mixed derivative pairs with a step up in spot. */
  lean: number;
  /** For each spot, the lower and upper weights of: diffusion per unit of variance, drift, and ∂/∂x. */
  spotTable: Float64Array;
  /** Seven lines: v; the variance operator's weights at −2, −1, +1, +2; those of ρσv·∂/∂v at −lean and +lean, doubled. */
  varianceTable: Float64Array;
  /** For each variance, the elimination's weights at −2, −1, 0, then the back substitution's at +1, +2. */
  varianceFactors: Float64Array;
  /** The exercise value at each spot. */
  obstacle: Float64Array;
  /** The jump operator, with rows of `jumpRowLength(spotCount)`; empty without jumps. */
  jumpMatrix: Float64Array;
  transposed: Float64Array;
}

export function jumpRowLength(spotCount: number): number {
  return 4 * Math.ceil(spotCount / 4);
}

/** Lays a zeroed workspace out in the memory that `reserve` gives. */
export function createWorkspace(
  spotCount: number,
  varianceCount: number,
  hasJumps: boolean,
  reserve: (length: number) => Float64Array,
): Workspace {
  const line = even(varianceCount);
  const margin = MARGIN_LINES * line;
  const lengths = {
    ...(Object.fromEntries(FIELDS.map((name) => [name, spotCount * line])) as Record<(typeof FIELDS)[number], number>),
    spotTable: SPOT_ROW * spotCount,
    varianceTable: 7 * line,
    varianceFactors: FACTOR_ROW * line,
    obstacle: even(spotCount),
    jumpMatrix: hasJumps ? spotCount * jumpRowLength(spotCount) : 0,
    transposed: (line + 4) * even(spotCount),
  };
  const total = Object.values(lengths).reduce((sum, length) => sum + length + margin, margin);
  const memory = reserve(total).fill(0, 0, total);
  let end = 0;
  const views = Object.entries(lengths).map(([name, length]) => {
    end += margin + length;
    return [name, memory.subarray(end - length, end)];
  });
  return { spotCount, line, lean: 1, ...(Object.fromEntries(views) as Record<keyof typeof lengths, Float64Array>) };
}

function even(count: number): number {
  return count + (count % 2);
}
