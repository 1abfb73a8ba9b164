import { readFileSync } from "node:fs";
import { marketFile } from "@heston/reference";

/** One expiry of a surface. The maturity is `days / 365`, and prices are undiscounted. */
export interface Expiry {
  days: number;
  forward: number;
  strikes: number[];
  vols: number[];
}

/** Close to the Heston fit of the SPX surface. */
export const SPX_PARAMETERS = { v0: 0.0775, kappa: 3.4, theta: 0.068, sigma: 1.35, rho: -0.7 };

const QUOTES = 5511;
const EXPIRIES = 39;

/** The real SPX surface of 10 June 2022 where the market data is at hand, and otherwise a synthetic one as large. */
export function spxExpiries(): Expiry[] {
  const path = marketFile("spx-surface.csv");
  if (!path) return Array.from({ length: EXPIRIES }, (_, i) => syntheticExpiry(i));
  const expiries = new Map<number, Expiry>();
  for (const line of readFileSync(path, "utf8").trim().split("\n").slice(1)) {
    const [forward, strike, days, vol] = line.split(",").map(Number);
    const expiry = expiries.get(days) ?? { days, forward, strikes: [], vols: [] };
    expiry.strikes.push(strike);
    expiry.vols.push(vol);
    expiries.set(days, expiry);
  }
  return [...expiries.values()];
}

/** A slice of Gatheral and Jacquier's (2014) SSVI surface, which Heston fits about as well as it does real quotes. */
function syntheticExpiry(index: number): Expiry {
  const days = index + Math.round(7 * 230 ** (index / (EXPIRIES - 1)));
  const T = days / 365;
  const forward = 3900 * Math.exp(0.02 * T);
  const theta = (0.048 + 0.025 * Math.exp(-T)) * T;
  const [phi, rho] = [0.9 / Math.sqrt(theta * (1 + theta)), -0.65];
  const count = Math.floor((QUOTES + index) / EXPIRIES);
  const ks = Array.from({ length: count }, (_, j) => Math.sqrt(theta) * (-3.2 + (4.9 * j) / (count - 1)));
  const variance = (k: number): number =>
    (theta / 2) * (1 + rho * phi * k + Math.hypot(phi * k + rho, Math.sqrt(1 - rho * rho)));
  return {
    days,
    forward,
    strikes: ks.map((k) => forward * Math.exp(k)),
    vols: ks.map((k) => Math.sqrt(variance(k) / T)),
  };
}
