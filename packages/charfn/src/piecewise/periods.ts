// Piecewise-constant Heston (Mikhailov and Nögel, 2003): walk back from expiry, starting each period's Riccati
// equation from where the later one ended. This is the twin of batch.ts.
import { add, type Complex, complex, mul, scale } from "@heston/complex";
import type { HestonParameters } from "../heston/parameters";
import { type RiccatiCoefficients, riccatiExplosionTime, solveRiccati } from "../riccati";

/** Heston's parameters from the end of the piece before, or today, up to `until` years from today. */
export interface HestonPiece extends Omit<HestonParameters, "v0"> {
  until: number;
}

/** The part of a piece that lies before a maturity. */
export interface Period extends HestonPiece {
  length: number;
}

/** The periods up to `maturity`, in order. The last piece carries on past its end. */
export function periodsTo(pieces: readonly HestonPiece[], maturity: number): Period[] {
  const periods: Period[] = [];
  let start = 0;
  for (const { until, kappa, theta, sigma, rho } of pieces) {
    const last = until >= maturity || periods.length === pieces.length - 1;
    periods.push({ until, kappa, theta, sigma, rho, length: (last ? maturity : until) - start });
    if (last) break;
    start = until;
  }
  return periods;
}

export function coefficientsAt(
  { kappa, sigma, rho }: Omit<HestonParameters, "v0" | "theta">,
  u: Complex,
): RiccatiCoefficients {
  return {
    P: scale(mul(u, complex(u.re, u.im + 1)), -0.5),
    beta: complex(kappa + rho * sigma * u.im, -rho * sigma * u.re),
    R: (sigma * sigma) / 2,
  };
}

/** ψ(u). */
export function piecewiseLogCharacteristic(v0: number, periods: readonly Period[], u: Complex): Complex {
  let A = complex(0);
  let B = complex(0);
  for (let i = periods.length - 1; i >= 0; i--) {
    const period = periods[i];
    const { value, integral } = solveRiccati(coefficientsAt(period, u), period.length, B);
    A = add(A, scale(integral, period.kappa * period.theta));
    B = value;
  }
  return add(A, scale(B, v0));
}

/** ln E[(S/F)ᵖ], or Infinity where it explodes. */
export function piecewiseLogMoment(v0: number, periods: readonly Period[], p: number): number {
  const u = complex(0, -p);
  // Until something feeds it, a variance of zero stays there and cannot explode.
  const firstLive = v0 > 0 ? 0 : periods.findIndex(({ kappa, theta }) => kappa * theta > 0);
  if (firstLive < 0) return 0;
  let A = 0;
  let B = 0;
  for (let i = periods.length - 1; i >= firstLive; i--) {
    const period = periods[i];
    const coefficients = coefficientsAt(period, u);
    if ((p < 0 || p > 1) && !(riccatiExplosionTime(coefficients, B) > period.length)) return Infinity;
    const { value, integral } = solveRiccati(coefficients, period.length, complex(B));
    A += period.kappa * period.theta * integral.re;
    B = value.re;
  }
  return A + v0 * B;
}
