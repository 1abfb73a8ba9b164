import type { ReferenceRow } from "@heston/reference";
import { compile, feed } from "./native";

function peerProgram(): string | undefined {
  return compile("bench/quantlib_peer.cpp", "QuantLib");
}

/** Compiles the peer if need be, and says whether it is there. */
export function hasQuantLib(): boolean {
  return peerProgram() !== undefined;
}

/** Runs the peer on rows of numbers; the top of quantlib_peer.cpp lists its modes. Undefined without QuantLib. */
export function quantLib<Result>(
  args: (string | number)[],
  rows: number[][],
): (Result & { seconds: number }) | undefined {
  const program = peerProgram();
  return program === undefined ? undefined : JSON.parse(feed(program, args, rows));
}

/** An option and its model, as the peer and the oracle read them. */
export function peerRow({
  parameters: p,
  market,
  option,
}: Pick<ReferenceRow, "parameters" | "market" | "option">): number[] {
  return [market.spot, option.strike, option.maturity, p.v0, p.kappa, p.theta, p.sigma, p.rho];
}
