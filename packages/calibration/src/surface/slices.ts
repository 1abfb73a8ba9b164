import { discountFactor, forwardPrice, HestonError, type Surface, type SurfaceQuote } from "@heston/core";

/** The quotes of one expiry, by increasing strike. */
export interface Slice {
  maturity: number;
  forward: number;
  /** Turns an undiscounted price into today's price as a fraction of the spot. */
  priceUnit: number;
  /** Each quote's place in the surface. */
  indices: number[];
  strikes: number[];
  vols: number[];
  /** The weight of each squared error. */
  weights: number[];
}

const MAX_EXPIRIES = 5000;

/** Groups the `selected` quotes by expiry, the shortest first, with their own weights. */
export function sliceSurface({ market, quotes }: Surface, selected: readonly number[]): Slice[] {
  const byMaturity = new Map<number, number[]>();
  let group: number[] = [];
  let last = Number.NaN;
  for (const index of selected) {
    const { maturity } = quotes[index];
    if (maturity !== last) {
      group = byMaturity.get(maturity) ?? [];
      byMaturity.set(maturity, group);
      last = maturity;
    }
    group.push(index);
  }
  if (byMaturity.size > MAX_EXPIRIES) {
    throw new HestonError(
      "limit-exceeded",
      `The quotes have ${byMaturity.size} maturities and the limit is ${MAX_EXPIRIES}; give each expiry one maturity.`,
    );
  }
  const slices = [...byMaturity].map(([maturity, indices]) => {
    sortByStrike(indices, quotes);
    return {
      maturity,
      forward: forwardPrice(market, maturity),
      priceUnit: discountFactor(market, maturity) / market.spot,
      indices,
      strikes: indices.map((i) => quotes[i].strike),
      vols: indices.map((i) => quotes[i].vol),
      weights: indices.map((i) => quotes[i].weight ?? 1),
    };
  });
  return slices.sort((a, b) => a.maturity - b.maturity);
}

function sortByStrike(indices: number[], quotes: readonly SurfaceQuote[]): void {
  const sorted = indices.every((index, i) => i === 0 || quotes[indices[i - 1]].strike <= quotes[index].strike);
  if (!sorted) indices.sort((a, b) => quotes[a].strike - quotes[b].strike);
}

export function countQuotes(slices: readonly Slice[]): number {
  return slices.reduce((count, slice) => count + slice.vols.length, 0);
}
