import { checkKeys, checkNumber, HestonError } from "@heston/core";
import { adaptiveIntegrator } from "./adaptive";
import { integrateOn, laguerreNodes, legendreNodes, lobattoNodes } from "./nodes";

/** A way to integrate a function of u from zero to infinity, or to the point at which the rule cuts it off. */
export interface Quadrature {
  integrate(f: (u: number) => number): number;
}

/** A rule with a fixed number of `points` on [0, `upper`]. */
export interface FixedRuleSettings {
  points: number;
  upper: number;
}

const MAX_EVEN_POINTS = 2 ** 22;
const MAX_LEGENDRE_POINTS = 2048;
const MAX_LAGUERRE_POINTS = 256;
const LOBATTO_POINTS = 12;
const LOBATTO_FIRST_PANELS = 8;

/** The midpoint rule. */
export function midpointRule(settings: FixedRuleSettings): Quadrature {
  const { points, upper } = checkFixed(settings, 1, MAX_EVEN_POINTS);
  return evenlySpaced(points, upper / points, 0.5, () => 1);
}

/** The trapezoid rule, with a point at each end. On these even, analytic integrands it beats Simpson's. */
export function trapezoidRule(settings: FixedRuleSettings): Quadrature {
  const { points, upper } = checkFixed(settings, 2, MAX_EVEN_POINTS);
  return evenlySpaced(points, upper / (points - 1), 0, (j) => (j === 0 || j === points - 1 ? 0.5 : 1));
}

/** Simpson's rule, with a point at each end and an odd number in all. */
export function simpsonRule(settings: FixedRuleSettings): Quadrature {
  const { points, upper } = checkFixed(settings, 3, MAX_EVEN_POINTS);
  if (points % 2 === 0) throw new HestonError("invalid-argument", `points is ${points}, but must be odd.`);
  return evenlySpaced(points, upper / (points - 1), 0, (j) => (j === 0 || j === points - 1 ? 1 : 2 + 2 * (j % 2)) / 3);
}

/** The Gauss–Legendre rule, with up to 2,048 points. */
export function gaussLegendreRule(settings: FixedRuleSettings): Quadrature {
  const { points, upper } = checkFixed(settings, 1, MAX_LEGENDRE_POINTS);
  const nodes = legendreNodes(points);
  return { integrate: (f) => integrateOn(nodes, f, 0, upper) };
}

/** The Gauss–Laguerre rule on the whole half line, with up to 256 points. Its last point is near u = 4·`points`. */
export function gaussLaguerreRule(settings: { points: number }): Quadrature {
  checkKeys("settings", settings, ["points"]);
  const count = checkNumber("points", settings.points, { min: 1, max: MAX_LAGUERRE_POINTS, integer: true });
  const { points, weights } = laguerreNodes(count);
  return { integrate: (f) => points.reduce((sum, u, j) => sum + weights[j] * f(u), 0) };
}

/** Adaptive Gauss–Lobatto on [0, `upper`]. It meets the absolute `tolerance` (1e-12 by default) on each panel, or throws. */
export function gaussLobattoRule(settings: { upper: number; tolerance?: number }): Quadrature {
  checkKeys("settings", settings, ["upper", "tolerance"]);
  const width = checkNumber("upper", settings.upper, { above: 0 }) / LOBATTO_FIRST_PANELS;
  const tolerance = checkNumber("tolerance", settings.tolerance ?? 1e-12, { above: 0 });
  const nodes = lobattoNodes(LOBATTO_POINTS);
  return {
    integrate(f) {
      const over = adaptiveIntegrator(nodes, f, tolerance);
      let sum = 0;
      for (let j = 0; j < LOBATTO_FIRST_PANELS; j++) sum += over(j * width, (j + 1) * width);
      return sum;
    },
  };
}

function evenlySpaced(points: number, step: number, offset: number, weight: (j: number) => number): Quadrature {
  return {
    integrate(f) {
      let sum = 0;
      for (let j = 0; j < points; j++) sum += weight(j) * f((j + offset) * step);
      return step * sum;
    },
  };
}

function checkFixed(settings: FixedRuleSettings, min: number, max: number): FixedRuleSettings {
  checkKeys("settings", settings, ["points", "upper"]);
  return {
    points: checkNumber("points", settings.points, { min, max, integer: true }),
    upper: checkNumber("upper", settings.upper, { above: 0 }),
  };
}
