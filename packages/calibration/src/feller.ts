import { type BoundedParameter, shortName } from "./bounds";
import { demand } from "./settings";
import { clamp } from "./statistics";

/** The places of one square-root process's parameters in a model's list. */
export interface FellerGroup {
  kappa: number;
  theta: number;
  sigma: number;
}

/** A start lies a little inside the condition where the bounds allow it. */
const STARTING_RATIO = 1.001;

/** One group for each factor or piece. Throws if there is none, or if the bounds rule the condition out. */
export function fellerGroups(parameters: BoundedParameter[]): FellerGroup[] {
  const names = parameters.map(({ name }) => name);
  const groups = names
    .filter((name) => shortName(name) === "kappa")
    .map((name) => name.slice(0, -"kappa".length))
    .map((prefix) => ["kappa", "theta", "sigma"].map((name) => names.indexOf(prefix + name)))
    .filter((places) => !places.includes(-1))
    .map(([kappa, theta, sigma]) => ({ kappa, theta, sigma }));
  demand(groups.length > 0, "feller needs a model with parameters named kappa, theta and sigma.");
  for (const { kappa, theta, sigma } of groups) {
    demand(
      2 * parameters[kappa].max * parameters[theta].max >= parameters[sigma].min ** 2,
      `Feller's condition 2κθ ≥ σ² cannot hold with the fixed values and bounds of ${names[kappa]}, ${names[theta]} and ${names[sigma]}; free one of them.`,
    );
  }
  return groups;
}

/** Changes `values` to meet the condition: lowers σ, and if its bound is in the way raises κ, and then θ. */
export function meetFeller(group: FellerGroup, parameters: BoundedParameter[], values: number[]): void {
  const { kappa, theta, sigma } = group;
  const set = (i: number, value: number): void => {
    values[i] = clamp(value, parameters[i].min, parameters[i].max);
  };
  set(kappa, Math.max(values[kappa], 1e-6));
  set(theta, Math.max(values[theta], 1e-12));
  const shortfall = (): number =>
    Math.max(1, (STARTING_RATIO * values[sigma] ** 2) / (2 * values[kappa] * values[theta]) || 1);
  set(sigma, values[sigma] / Math.sqrt(shortfall()));
  set(kappa, values[kappa] * shortfall() || 0);
  set(theta, values[theta] * shortfall() || 0);
}
