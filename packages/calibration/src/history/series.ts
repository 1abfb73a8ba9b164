import { fellerRatio } from "@heston/charfn";
import { checkNumber, HestonError } from "@heston/core";
import type { ParameterFit } from "../result";
import { demand } from "../settings";
import { mean } from "../statistics";
import type { Dynamics } from "./dynamics";

/** Evenly spaced observations, the oldest first. */
export interface History {
  closes: ArrayLike<number>;
  /** A vol at each close, as a fraction: 0.2 for a VIX of 20. */
  vols?: ArrayLike<number>;
}

const MIN_CLOSES = 30;
const MAX_CLOSES = 50_000;
/** Vols that are off from the closes' own by this factor are in the wrong unit. */
const WRONG_UNIT = 8;
/** A move of this many standard deviations is no diffusion. */
const JUMP = 5;

/** The log returns and squared vols of a valid history whose closes are `step` years apart. */
export function checkHistory(history: History, step: number): { returns: number[]; squares?: number[] } {
  const closes = positives("closes", history?.closes);
  demand(
    closes.length >= MIN_CLOSES,
    `There are ${closes.length} closes, but an estimate needs at least ${MIN_CLOSES}.`,
  );
  const returns = closes.slice(1).map((close, t) => Math.log(close) - Math.log(closes[t]));
  const trend = mean(returns);
  const realised = Math.sqrt(mean(returns.map((logReturn) => (logReturn - trend) ** 2)) / step);
  demand(realised > 1e-4, "The closes hardly move, so they have no variance to estimate; check the column.");
  if (history.vols === undefined) return { returns };

  const vols = positives("vols", history.vols);
  demand(
    vols.length === closes.length,
    `There are ${closes.length} closes and ${vols.length} vols; give one for each.`,
  );
  demand(
    vols.some((vol) => vol !== vols[0]),
    "The vols never change; leave them out to estimate from closes alone.",
  );
  const level = mean(vols);
  demand(
    level < WRONG_UNIT * realised && realised < WRONG_UNIT * level,
    `The vols average ${level.toPrecision(3)}, but the closes have a vol of ${realised.toPrecision(3)}; give vols as fractions (0.2 for a VIX of 20), and check periodsPerYear.`,
  );
  return { returns, squares: vols.map((vol) => vol * vol) };
}

function positives(name: string, values: ArrayLike<number>): number[] {
  demand(Array.isArray(values) || ArrayBuffer.isView(values), `${name} must be an array of numbers, the oldest first.`);
  if (values.length > MAX_CLOSES) {
    throw new HestonError("limit-exceeded", `There are ${values.length} ${name}; give at most ${MAX_CLOSES}.`);
  }
  return Array.from(values as ArrayLike<number>, (value, t) =>
    checkNumber(`${name}[${t}]`, value, { min: 1e-100, max: 1e100 }),
  );
}

interface Estimated {
  dynamics: Dynamics;
  parameters: ParameterFit[];
  converged: boolean;
  returns: number[];
  variances: number[];
  step: number;
  filtered: boolean;
}

/** Reasons to doubt an estimate. */
export function historyWarnings({
  dynamics,
  parameters,
  converged,
  returns,
  variances,
  step,
  filtered,
}: Estimated): string[] {
  const { kappa, riskPremium } = dynamics;
  const years = returns.length * step;
  const warnings: string[] = [];
  if (!converged) warnings.push("The likelihood's maximum was not reached; check the history for wrong values.");
  for (const { name, value, status, standardError } of parameters) {
    if (status !== "free") {
      warnings.push(
        `${name} is on its ${status.replace("-", " ")} of ${Number(value.toPrecision(3))}, so this history does not determine it.`,
      );
    } else if (["kappa", "theta", "sigma"].includes(name) && standardError > value) {
      warnings.push(`The standard error of ${name} is larger than its value; use a longer history.`);
    }
  }
  // The estimate of a speed of mean reversion is biased by about 4/years.
  if (kappa * years < 16) {
    warnings.push(
      `With ${years.toPrecision(2)} years of history, kappa tends to come out too high by about ${(4 / years).toPrecision(2)}; use a longer history.`,
    );
  }
  if (filtered && fellerRatio(dynamics) < 0.8) {
    warnings.push(
      "The variance spends long spells near zero, where the filter understates sigma and the size of rho by a tenth or more; add implied vols if there are any.",
    );
  }
  if (kappa + riskPremium <= 0) {
    warnings.push(
      "The implied vols lie so far above the realised ones that variance does not revert under the risk-neutral measure (kappa + riskPremium ≤ 0), so there is no risk-neutral model; calibrate to options for prices.",
    );
  }
  const jumps = returns.filter(
    (move, t) => move ** 2 > JUMP ** 2 * step * Math.max(variances[t], variances[t + 1]),
  ).length;
  if (jumps > 0) {
    warnings.push(
      `${jumps} of the returns ${jumps > 1 ? "are" : "is"} over ${JUMP} standard deviations, which Heston cannot explain; check for splits and wrong closes.`,
    );
  }
  return warnings;
}
