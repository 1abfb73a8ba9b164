import { isNumeric, isPercent } from "../cells/numbers";
import { textOf } from "../file/sheet";
import { exerciseOf } from "../layouts/contract-cells";
import { type Fact, labelledValues, leadingNumber } from "../layouts/remarks";
import { type Run, type Source, strikeRange } from "../layouts/run";
import { groupBy } from "../statistics";
import { assetKind, underlyingName } from "./underlyings";

const TICKER = /^[\^$]?[A-Z][A-Z\d./]{0,9}$/;
/** A rate without a percent sign that is larger than this is in percent all the same. */
const LARGEST_FRACTION_RATE = 0.3;

/** Gives one source's runs the spot, rates, underlying and exercise style that its titles state. */
export function applyTitleFacts(source: Source, runs: Run[]): void {
  const { remarks } = source;
  const rateOf = (fact: Fact): number | undefined => {
    const rates = labelledValues(remarks, fact).map((value) => {
      const rate = leadingNumber(value, source);
      return Math.abs(rate) > LARGEST_FRACTION_RATE && !isPercent(value) ? rate / 100 : rate;
    });
    return rates.find((rate) => Math.abs(rate) < 1);
  };
  const [rate, dividendYield] = [rateOf("rate"), rateOf("dividendYield")];
  const exercise = labelledValues(remarks, "exercise").map(exerciseOf).find(Boolean);
  const underlying = runs.some((run) => run.underlying ?? run.root) ? undefined : findUnderlying(source);
  const spot = runs.some((run) => run.spot) ? undefined : findLevel(source, runs, "spot");
  const oneExpiry = runs.every((run) => run.expiry?.day === runs[0].expiry?.day && run.years === runs[0].years);
  const forward = oneExpiry ? findLevel(source, runs, "forward") : undefined;
  applyCaptionCarry(source, runs);
  for (const run of runs) {
    run.spot ??= spot;
    run.forward ??= forward;
    run.rate ??= rate;
    run.dividendYield ??= dividendYield;
    run.exercise ??= exercise;
    run.underlying ??= underlying;
  }
}

/** An expiry's caption may state its rate in percent and its forward: "26-Apr-24 (44d); R 4.26; IFwd 358.17". */
function applyCaptionCarry({ formats }: Source, runs: Run[]): void {
  for (const [caption, table] of groupBy(runs, (run) => run.caption)) {
    const [rate, forward] = [/; R (-?\d*[.,]?\d+)/, /; I?Fwd (\d*[.,]?\d+)/i].map((label) =>
      formats.number(label.exec(caption?.join(" ") ?? "")?.[1]),
    );
    for (const run of table) {
      if (Number.isFinite(rate)) run.rate ??= rate / 100;
      if (forward > 0) run.forward ??= forward;
    }
  }
}

/** A labelled level, or for the spot a bare number after the underlying's name. It must be near the strikes. */
function findLevel(source: Source, runs: Run[], fact: "spot" | "forward"): number | undefined {
  const { remarks, strikeUnit } = source;
  const named = remarks.filter(
    ([name, level]) => fact === "spot" && /^[\^$]?[A-Z]+ \(/.test(textOf(name)) && isNumeric(level),
  );
  const candidates = [...labelledValues(remarks, fact), ...named.map((row) => row[1])];
  if (candidates.length === 0) return undefined;
  const [lowest, highest] = strikeRange(runs);
  const absolute = (strikeUnit === undefined || strikeUnit === "price") && lowest <= highest;
  return candidates
    .map((value) => leadingNumber(value, source))
    .find((level) => level > 0 && (!absolute || (level > lowest / 2 && level < 2 * highest)));
}

function findUnderlying({ remarks, sheetName = "" }: Source): string | undefined {
  const labelled = labelledValues(remarks, "underlying").map(textOf);
  const stated = labelled.find((name) => TICKER.test(name) && !/^(LAST|PRICE|BID)$/.test(name));
  // A bare word counts only if it is a well-known name: "DATA" and "JAN" look like tickers too.
  const words = [sheetName, ...remarks.slice(0, 3).map((row) => textOf(row[0]))].flatMap((text) =>
    text.split(/[\s_(),:]+/, 12),
  );
  const known = words.find((word) => TICKER.test(word) && (assetKind(underlyingName(word)) ?? "stock") !== "stock");
  return stated ?? known;
}
