import { type Model, revivalBound } from "@heston/charfn";
import { abs, type Complex, complex, mul, sub } from "@heston/complex";
import { checkKeys, checkNumber, HestonError } from "@heston/core";
import { adaptiveIntegrator, notConverged } from "./adaptive";
import { legendreNodes, type Nodes } from "./nodes";
import type { Quadrature } from "./rules";

/** How a classic method takes its integral along the real line. */
export interface QuadratureSettings {
  /** A rule to apply as it is: its error is then the caller's to judge. By default the method converges or throws. */
  quadrature?: Quadrature;
  /** Without a rule, the error to allow, as a fraction of the forward or the strike, whichever is larger: 1e-12 by default. */
  tolerance?: number;
}

/** Checked settings. */
export interface Integration {
  readonly quadrature?: Quadrature;
  readonly tolerance: number;
  /** Whether a characteristic function that is small at u may matter again further out. */
  mayRevive?(u: number): boolean;
}

/** (1/π)·∫ Re[exp(−iuk)·phi(u)·weight(u)] du over u > 0, where |phi| is at most about 1. */
export interface FourierIntegrand {
  readonly k: number;
  phi(u: number): Complex;
  weight(u: number): Complex;
  /** If phi mixes characteristic functions, the least of their shares. */
  readonly share?: number;
}

const PANEL_POINTS = 16;
const MAX_HALVINGS = 300;
const MAX_DOUBLINGS = 360;
const QUIET_PANELS = 3;
/** Stands in for u = 0, where Gil-Pelaez's integrand has only a limit. Being even, it is flat there. */
const NEARLY_ZERO = 1e-8;

let panelNodes: Nodes | undefined;

/** Checks the settings, and fits them to the model's characteristic function along u − ip for each of `powers`. */
export function checkQuadrature(
  settings: QuadratureSettings,
  otherKeys: string[],
  source?: { model: Model; maturity: number; powers: number[] },
): Integration {
  checkKeys("settings", settings, ["quadrature", "tolerance", ...otherKeys]);
  const { quadrature } = settings;
  if (quadrature !== undefined && typeof quadrature?.integrate !== "function") {
    throw new HestonError("invalid-argument", "quadrature must be a rule, such as gaussLaguerreRule({ points: 32 }).");
  }
  const tolerance = checkNumber("tolerance", settings.tolerance ?? 1e-12, { min: 1e-15, max: 1e-2 });
  if (!source) return { quadrature, tolerance };
  const { model, maturity, powers } = source;
  const mayRevive = (u: number): boolean =>
    powers.some((p) => {
      const rise = revivalBound(model, complex(u, -p), maturity);
      return rise > 1 && model.logCharacteristic(complex(u, -p), maturity).re + rise > Math.log(tolerance);
    });
  return { quadrature, tolerance: Math.max(tolerance, model.accuracy), mayRevive };
}

/** The integral, by the caller's rule or else adaptively over panels that double in width until it has died out. */
export function fourierIntegral({ k, phi, weight, share = 1 }: FourierIntegrand, settings: Integration): number {
  const f = (u: number): number => {
    const { re, im } = mul(phi(u), weight(u));
    return (re * Math.cos(u * k) + im * Math.sin(u * k)) / Math.PI;
  };
  const { quadrature, tolerance, mayRevive } = settings;
  if (quadrature) {
    const value = quadrature.integrate((u) => f(u === 0 ? NEARLY_ZERO : u));
    if (Number.isFinite(value)) return value;
    throw new HestonError(
      "not-converged",
      `The quadrature rule gave ${value}; lower its upper limit, or leave it out.`,
    );
  }

  // At long maturities phi can die out within a tiny distance of zero, where a wide first panel would not look.
  const atZero = phi(0);
  let end = 1;
  for (let j = 0; j < MAX_HALVINGS && abs(sub(phi(end), atZero)) > Math.max(share / 4, tolerance); j++) end /= 2;

  panelNodes ??= legendreNodes(PANEL_POINTS);
  const over = adaptiveIntegrator(panelNodes, f, tolerance / 10);
  let sum = over(0, end);
  for (let j = 0, quiet = 0; j < MAX_DOUBLINGS; j++, end *= 2) {
    const isSmall = end >= 1 && abs(phi(end)) * abs(weight(end)) * end < tolerance / 10;
    quiet = isSmall && !mayRevive?.(end) ? quiet + 1 : 0;
    if (quiet === QUIET_PANELS) return sum;
    sum += over(end, 2 * end);
  }
  throw notConverged(end);
}
