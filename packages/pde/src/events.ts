// What happens to the values at a date. `spots` holds the spot at each node on that date.
import { lagrangeAround, weigh } from "./lagrange";
import type { Claim, KnockOut } from "./problem";
import type { Workspace } from "./workspace";

/** Sets the values to the payoff, averaged over the cell that holds the strike so that its place does not matter. */
export function setPayoff({ values, line }: Workspace, spots: Float64Array, claim: Claim): void {
  const { sign, strike, payout, deduction } = claim;
  spots.forEach((spot, i) => {
    const depth = sign * (spot - strike);
    const width = crossingWidth(spots, i, 1, strike);
    const vanilla = averagedRamp(depth, width);
    const cash = averagedStep(depth, width);
    const payoff = payout === "vanilla" ? vanilla : payout === "cash" ? cash : strike * cash + sign * vanilla;
    values.fill(payoff - deduction, i * line, (i + 1) * line);
  });
}

/** Replaces the values beyond the barriers by `rebate`. */
export function knockOut({ values, line }: Workspace, spots: Float64Array, corridor: KnockOut, rebate: number): void {
  spots.forEach((spot, i) => {
    const above = (barrier: number): number => averagedStep(spot - barrier, crossingWidth(spots, i, 1, barrier));
    const alive = above(corridor.lower) - above(corridor.upper);
    if (alive === 1) return;
    for (let n = i * line; n < (i + 1) * line; n++) values[n] = alive * values[n] + (1 - alive) * rebate;
  });
}

/** Takes the greater of the values and `obstacle`, averaged over the cells in which they cross. */
export function exerciseOnce({ values, obstacle, change: gain, line }: Workspace): void {
  for (let n = 0; n < values.length; n++) gain[n] = obstacle[Math.floor(n / line)] - values[n];
  for (let n = 0; n < values.length; n++) values[n] += averagedRamp(gain[n], crossingWidth(gain, n, line, 0));
}

/**
 * Turns the values just after a cash dividend into those just before it. Below the axis they are extended in a
 * straight line, or are the rebate if its end is a barrier.
 */
export function payDividend(space: Workspace, spots: Float64Array, amount: number, lowerIsBarrier: boolean): void {
  const { values, change: after, line } = space;
  after.set(values);
  spots.forEach((spot, i) => {
    const dropped = Math.max(spot - amount, lowerIsBarrier ? spots[0] : 0);
    const { first, value } = lagrangeAround(spots, dropped < spots[1] ? 2 : 4, dropped);
    for (let j = 0; j < line; j++) values[i * line + j] = weigh(value, after, first * line + j, line);
  });
}

/** How much `values` changes across the cell around entry n if its neighbours straddle `level`, and otherwise 0. */
function crossingWidth(values: Float64Array, n: number, stride: number, level: number): number {
  if (n < stride || n + stride >= values.length) return 0;
  const before = values[n - stride];
  const after = values[n + stride];
  return before < level === after < level ? 0 : Math.abs(after - before) / 2;
}

/** The mean of z⁺ over an interval of `width` around `centre`. */
function averagedRamp(centre: number, width: number): number {
  return Math.abs(centre) < width / 2 ? (width / 2) * averagedStep(centre, width) ** 2 : Math.max(centre, 0);
}

/** The part of an interval of `width` around `centre` that is positive. */
function averagedStep(centre: number, width: number): number {
  return Math.abs(centre) < width / 2 ? centre / width + 1 / 2 : Number(centre > 0);
}
