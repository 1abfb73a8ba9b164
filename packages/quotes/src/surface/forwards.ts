import { HestonError } from "@heston/core";
import { statedForward, statedRate } from "../carry";
import type { Chain, ChainExpiry } from "../chain";
import { type Findings, MissingInputError, rounded } from "../findings";
import { coinForward, fitForward, type Pair, pairsOf } from "../parity";
import { extent } from "../statistics";
import { americanForward } from "./early-exercise";
import { findRates } from "./rates";

/** Where a forward comes from: put-call parity, the file, the spot and the rates, or the expiries around it. */
export type ForwardSource = "parity" | "file" | "carry" | "interpolated";

/** One expiry's forward and zero rate. */
export interface ExpiryMarket {
  forward: number;
  rate: number;
  forwardSource: ForwardSource;
}

/** One or two pairs may both be stale, so they give a forward only where nothing better does. */
const ENOUGH_PAIRS = 3;
/** The first forward may be this far from the spot before the spot is called stale, beyond a generous carry. */
const [STALE_SPOT, GENEROUS_CARRY] = [0.006, 0.12];
/** Past this ratio between neighbouring levels, beyond a generous carry, they are not of one underlying. */
const MAX_JUMP = 1.5;

/** The spot, and each of `expiries`' forward and rate. */
export function findForwards(
  chain: Chain,
  expiries: ChainExpiry[],
  findings: Findings,
): { spot: number; markets: ExpiryMarket[] } {
  const pairs = expiries.map(({ quotes }) => (chain.quotedIn === "vol" ? [] : pairsOf(quotes)));
  const roughSpot =
    chain.spot ?? expiries.map(({ forward }, i) => forward ?? fitForward(pairs[i], 1)).find((F) => F > 0) ?? NaN;
  const rates = findRates(chain, expiries, pairs, roughSpot, findings);
  const fewest = Math.min(ENOUGH_PAIRS, extent(pairs.map(({ length }) => length))[1]) || 1;
  const found = expiries.map((expiry, i): ExpiryMarket => {
    const preferFile =
      expiry.forward !== undefined && (chain.quotedIn === "underlying" || pairs[i].length < ENOUGH_PAIRS);
    const forward =
      preferFile || pairs[i].length < fewest
        ? NaN
        : parityForward(chain, pairs[i], roughSpot, rates[i], expiry.maturity);
    if (forward > 0) return { forward, rate: rates[i], forwardSource: "parity" };
    return { forward: expiry.forward ?? NaN, rate: rates[i], forwardSource: "file" };
  });
  const known = found.flatMap(({ forward, rate }, i) =>
    forward > 0 ? [{ T: expiries[i].maturity, forward, rate }] : [],
  );
  if (known.length === 0 && chain.spot === undefined) {
    throw new MissingInputError([
      { setting: "spot", reason: "there is no spot, and no forward follows from the quotes" },
    ]);
  }
  const spot = chain.spot ?? spotOfForward(chain, known[0], findings);
  const markets = found.map((market, i): ExpiryMarket => {
    if (market.forward > 0) return market;
    if (known.length === 0) return { ...market, forward: statedForward(chain, expiries[i]), forwardSource: "carry" };
    return { ...market, forward: interpolate(known, spot, expiries[i].maturity), forwardSource: "interpolated" };
  });
  if (known.length === 0) describeCarry(chain, expiries, findings);
  else checkLevels([{ T: 0, forward: spot }, ...known], chain, findings);
  if (markets.some(({ forwardSource }) => forwardSource === "parity")) {
    findings.notes.push(
      `Forwards come from put-call parity${chain.dividendYield === undefined ? "" : ", not from the given yield"}.`,
    );
  }
  return { spot, markets };
}

function parityForward(chain: Chain, pairs: Pair[], spot: number, rate: number, maturity: number): number {
  if (chain.quotedIn === "underlying") return coinForward(pairs);
  if (chain.exercise === "american" && spot > 0) return americanForward(pairs, spot, rate, maturity).forward;
  return fitForward(pairs, Math.exp(-rate * maturity));
}

function spotOfForward(
  chain: Chain,
  { T, forward, rate }: { T: number; forward: number; rate: number },
  findings: Findings,
): number {
  const growth = statedForward({ spot: 1, dividendYield: chain.dividendYield }, { maturity: T, rate });
  findings.notes.push(
    `There is no spot, so it is taken as ${rounded(forward / growth)}, from the first forward (--spot sets it).`,
  );
  return forward / growth;
}

/** The log of the forward is linear between the known ones, and beyond the last it keeps its mean growth. */
function interpolate(known: { T: number; forward: number }[], spot: number, T: number): number {
  const origin = { T: 0, forward: spot };
  const next = known.findIndex((point) => point.T > T);
  const [a, b] = next < 0 ? [origin, known[known.length - 1]] : [known[next - 1] ?? origin, known[next]];
  // A short expiry's growth is mostly noise, and must not be carried far.
  const reach = next < 0 && b.T < 0.25 ? 1 : (T - a.T) / (b.T - a.T);
  return a.forward * (b.forward / a.forward) ** reach;
}

function describeCarry(chain: Chain, expiries: ChainExpiry[], { notes, warnings }: Findings): void {
  const hasRate = expiries.some((expiry) => statedRate(chain, expiry) !== undefined);
  const hasYield =
    chain.dividendYield !== undefined || expiries.some(({ dividendYield }) => dividendYield !== undefined);
  if (hasRate)
    notes.push(
      `Forwards are the spot carried at the rate${hasYield ? " less the yield" : ", with no dividend yield (--dividend-yield sets it)"}.`,
    );
  else {
    const forwards = hasYield ? "allow for no interest" : "are taken to equal the spot";
    warnings.push(
      `The quotes give no forwards, so they ${forwards}, which tilts the long expiries; give --rate${hasYield ? "" : " and --dividend-yield"}.`,
    );
  }
}

function checkLevels(levels: { T: number; forward: number }[], chain: Chain, { warnings }: Findings): void {
  const excess = (i: number): number =>
    Math.abs(Math.log(levels[i].forward / levels[i - 1].forward)) - GENEROUS_CARRY * (levels[i].T - levels[i - 1].T);
  const jump = levels.findIndex((_, i) => i > 0 && excess(i) > Math.log(MAX_JUMP));
  if (jump > 0) {
    const [from, to] = [levels[jump - 1], levels[jump]].map(({ forward }) => rounded(forward));
    const message =
      jump === 1
        ? `The spot is ${from}, but the first forward is ${to}; give the right --spot.`
        : `The forward jumps from ${from} to ${to} between two expiries; read one underlying at a time.`;
    throw new HestonError("invalid-argument", message);
  }
  if (chain.spot !== undefined && excess(1) > STALE_SPOT) {
    const gap = (100 * Math.abs(levels[1].forward / chain.spot - 1)).toFixed(1);
    warnings.push(
      `The first forward, ${rounded(levels[1].forward)}, is ${gap}% from the spot, ${rounded(chain.spot)}: the spot is stale, or a dividend is due. Vols use the forwards; --spot sets the spot.`,
    );
  }
}
