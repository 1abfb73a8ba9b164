import type { Dynamics, Piece } from "./dynamics";

/** The sizes that the variance reaches by a maturity, from which the grids are drawn. */
export interface VarianceScales {
  /** E ∫v dt. */
  integrated: number;
  /** A high but likely value of ∫v dt. */
  highIntegrated: number;
  /** The greatest mean of v(t). */
  peak: number;
  /** The greatest scale of the exponential tail of v(t). */
  tail: number;
  /** The least of v₀ and the levels that v reverts to. */
  floor: number;
  /** (v₀ + κθT)/σ: the width of the peak of the log spot's density, which is narrow when Feller's condition fails. */
  peakWidth: number;
}

/** A variance that grows by more e-folds than this has already taken the spot off any grid. */
const MAX_GROWTH = 3;

export function varianceScales({ v0, pieces: allPieces }: Dynamics, maturity: number): VarianceScales {
  const pieces = allPieces
    .map((piece, k) => ({ ...piece, length: Math.min(piece.until, maturity) - (allPieces[k - 1]?.until ?? 0) }))
    .filter(({ length }) => length > 0);
  // A call's value comes from paths weighted by the spot, along which the variance reverts at κ − ρσ.
  const neutral = follow(v0, pieces, maturity, ({ kappa }) => kappa);
  const share = follow(v0, pieces, maturity, (p) => Math.max(p.kappa - p.rho * p.sigma, -MAX_GROWTH / maturity));
  const inflow = pieces.reduce((sum, { kappa, theta, length }) => sum + kappa * theta * length, v0);
  const sigma = Math.max(...pieces.map((piece) => piece.sigma));
  return {
    integrated: neutral.integrated,
    highIntegrated: Math.max(neutral.highIntegrated, share.highIntegrated),
    peak: Math.max(neutral.peak, share.peak),
    tail: Math.max(neutral.tail, share.tail),
    floor: Math.min(v0, ...pieces.filter(({ kappa }) => kappa > 0).map(({ theta }) => theta)),
    peakWidth: sigma > 0 ? inflow / sigma : Infinity,
  };
}

/** Follows the mean and the tail of dv = (κθ − reversion·v)dt + σ√v dW through the pieces. */
function follow(
  v0: number,
  pieces: (Piece & { length: number })[],
  maturity: number,
  reversionOf: (piece: Piece) => number,
): Pick<VarianceScales, "integrated" | "highIntegrated" | "peak" | "tail"> {
  let [mean, tail, integrated] = [v0, 0, 0];
  const greatest = { mean, tail, integratedTail: 0 };
  for (const piece of pieces) {
    const { kappa, theta, sigma, length } = piece;
    const reversion = reversionOf(piece);
    const decay = Math.exp(-reversion * length);
    const isSlow = Math.abs(reversion * length) < 1e-6;
    const memory = isSlow ? length : -Math.expm1(-reversion * length) / reversion;
    integrated += mean * memory + kappa * theta * (isSlow ? length ** 2 / 2 : (length - memory) / reversion);
    mean = mean * decay + kappa * theta * memory;
    tail = tail * decay + (sigma ** 2 * memory) / 2;
    greatest.mean = Math.max(greatest.mean, mean);
    greatest.tail = Math.max(greatest.tail, tail);
    // One over the first pole of the Laplace transform of ∫v dt, between its limits for short and long maturities.
    const integratedTail = (2 * sigma ** 2) / (Math.max(reversion, 0) ** 2 + (Math.PI / maturity) ** 2);
    greatest.integratedTail = Math.max(greatest.integratedTail, integratedTail);
  }
  const highIntegrated = integrated + 2 * greatest.integratedTail;
  return { integrated, highIntegrated, peak: greatest.mean, tail: greatest.tail };
}
