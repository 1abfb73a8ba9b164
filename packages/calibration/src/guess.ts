import type { HestonParameters } from "@heston/charfn";
import { clamp, mean, median } from "./statistics";
import type { Slice } from "./surface/slices";

/** A smile at the money: its variance, and the slope of its vol in ln(K/F). */
interface AtTheMoney {
  maturity: number;
  variance: number;
  skew: number;
}

/**
 * Heston's parameters as the surface shows them, to first order in σ (Gatheral, The Volatility Surface, chapter 3):
 * the at-the-money variance runs from v0 toward θ, and the skew is ρσ/(4·vol), damped by mean reversion.
 * κ is `reversion` over a maturity in the middle of the surface.
 */
export function guessHeston(slices: Slice[], reversion: number = 1): HestonParameters {
  const smiles = slices.map(atTheMoney);
  const [first, last] = [smiles[0], smiles[smiles.length - 1]];
  const kappa = clamp(reversion / Math.sqrt(first.maturity * last.maturity), 0.1, 100);
  const rhoSigma = median(
    smiles.map(({ maturity, variance, skew }) => (4 * Math.sqrt(variance) * skew) / damping(kappa * maturity)),
  );
  // A skew needs σ of at least |ρσ|. A flat smile says little, so σ then starts at Feller's limit.
  const sigma = Math.max(Math.abs(rhoSigma) / 0.6, Math.sqrt(2 * kappa * mean([first.variance, last.variance])));
  return { v0: first.variance, kappa, theta: last.variance, sigma, rho: rhoSigma / sigma };
}

function damping(z: number): number {
  return z < 1e-4 ? 1 : (2 * (z + Math.expm1(-z))) / (z * z);
}

/** A line through the quotes, weighted toward the money. */
function atTheMoney({ maturity, forward, strikes, vols }: Slice): AtTheMoney {
  const level = median(vols);
  const ks = strikes.map((strike) => Math.log(strike) - Math.log(forward));
  const weights = ks.map((k) => 1 / (1 + (k * k) / (level * level * maturity)) ** 2 + 1e-30);
  const average = (values: number[]): number => mean(values.map((value, i) => weights[i] * value)) / mean(weights);
  const [centre, centreVol] = [average(ks), average(vols)];
  const spread = average(ks.map((k) => (k - centre) ** 2));
  const skew = spread > 1e-12 ? average(ks.map((k, i) => (k - centre) * (vols[i] - centreVol))) / spread : 0;
  const vol = clamp(centreVol - skew * centre, centreVol / 2, 2 * centreVol);
  return { maturity, variance: Math.max(vol * vol, 1e-12), skew };
}
