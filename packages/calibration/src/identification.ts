import { type BoundedParameter, shortName } from "./bounds";
import { countQuotes, type Slice } from "./surface/slices";

/**
 * Whether the quotes are too few for the parameters that are not fixed. One smile has a level, a slope and a
 * curvature; v0, κ and θ are told apart only by how those change with maturity, which takes three expiries.
 */
export function isUnderdetermined(parameters: BoundedParameter[], slices: Slice[]): boolean {
  const unknowns = parameters.filter(({ fixed }) => !fixed).map(({ name }) => shortName(name));
  const ofTermStructure = unknowns.filter((name) => ["v0", "kappa", "theta"].includes(name));
  return countQuotes(slices) < unknowns.length || slices.length < Math.min(3, ofTermStructure.length);
}
