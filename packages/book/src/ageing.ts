// What a contract becomes as time passes while the spot stands still.
import type { Contract, Market, VarianceOption, VarianceSwap, VolatilitySwap } from "@heston/core";

type VarianceContract = VarianceSwap | VolatilitySwap | VarianceOption;

/**
 * A fixing or an exercise date that has passed saw today's spot, less the dividends paid by then. Squeezing all such
 * dates into the next few milliseconds says just that, for every kind of contract, and keeps them in order.
 */
const INSTANT = 1e-10;
/** A continuous average has no seasoned form, so it ages as one over this many midpoints. */
const AVERAGE_POINTS = 128;

/** A date `elapsed` years on. */
export function agedTime(time: number, elapsed: number): number {
  if (time > elapsed) return Math.max(time - elapsed, elapsed > 0 ? 2 * INSTANT : 0);
  return time > 0 ? (INSTANT * time) / elapsed : 0;
}

/** The contract `elapsed` years on. With 0 it is the like of its aged versions, which differences need. */
export function aged({ market, contract }: { market: Market; contract: Contract }, elapsed: number): Contract {
  const move = (time: number): number => agedTime(time, elapsed);
  const later = { ...withDiscreteAverage(contract) };
  if (isOnRealisedVariance(later)) return agedVariance(later, Math.min(elapsed, later.maturity));
  const paysCash = market.dividends?.some(({ time }) => time <= later.maturity);
  // With nothing to happen before its end, a contract that has expired is simply its payoff.
  const isPayoff = later.maturity <= elapsed && !paysCash;
  if (later.kind === "bermudan") later.exerciseTimes = isPayoff ? [0] : later.exerciseTimes.map(move);
  if (later.kind === "forward-start") later.start = move(later.start);
  const hasFixings = "fixings" in later && Array.isArray(later.fixings);
  if (hasFixings) later.fixings = (later.fixings as number[]).map(move);
  later.maturity = isPayoff && !hasFixings && later.kind !== "forward-start" ? 0 : move(later.maturity);
  return later;
}

/** The first time after today at which anything happens to the contract. Its price is smooth in time until then. */
export function nextEvent(contract: Contract): number {
  const discrete = withDiscreteAverage(contract);
  const times = [
    ...("fixings" in discrete && Array.isArray(discrete.fixings) ? discrete.fixings : []),
    ...(discrete.kind === "bermudan" ? discrete.exerciseTimes : []),
    ...(discrete.kind === "forward-start" ? [discrete.start] : []),
  ];
  return times.find((time) => time > 0) ?? contract.maturity;
}

/** Whether a contract keeps its form as it ages. */
export function agesAsItIs(contract: Contract): boolean {
  return withDiscreteAverage(contract) === contract;
}

function withDiscreteAverage(contract: Contract): Contract {
  if (contract.kind !== "asian" || contract.fixings !== "continuous" || contract.maturity === 0) return contract;
  const fixings = Array.from({ length: AVERAGE_POINTS }, (_, i) => ((i + 0.5) * contract.maturity) / AVERAGE_POINTS);
  return { ...contract, fixings };
}

export function isOnRealisedVariance(contract: Contract): contract is VarianceContract {
  return (
    contract.kind === "variance-swap" || contract.kind === "volatility-swap" || contract.kind === "variance-option"
  );
}

/** A spot that stands still realises no variance, so the time joins the accrued period and adds nothing to its sum. */
function agedVariance(terms: VarianceContract, elapsed: number): VarianceContract {
  if (elapsed === 0) return terms;
  const { time = 0, variance = 0 } = terms.accrued ?? {};
  const maturity = terms.maturity - elapsed;
  const left = terms.fixings?.filter((fixing) => fixing > elapsed).map((fixing) => fixing - elapsed);
  return {
    ...terms,
    maturity,
    fixings: left?.length === 0 ? (maturity > 0 ? [0] : undefined) : left,
    accrued: { time: time + elapsed, variance: (variance * time) / (time + elapsed) },
  };
}
