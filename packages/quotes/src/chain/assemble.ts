import { isoDate } from "../cells/calendar";
import { type Chain, type ChainExpiry, type ChainQuote, countDropped } from "../chain";
import { checkComplete, type Findings, mergeFindings, printable } from "../findings";
import type { Entry, Run } from "../layouts/run";
import type { ChainSettings } from "../settings";
import { median } from "../statistics";
import { settleExercise } from "./exercise";
import { settleMaturities } from "./maturities";
import { chooseQuotes, settlePriceUnits } from "./quote-units";
import { type Slice, sliceByExpiry } from "./slices";
import type { Snapshot } from "./snapshots";
import { findImpliedSpot, settleSpot } from "./spot";
import { settleStrikes } from "./strikes";

/** Makes a chain of one snapshot. Throws, naming everything at once, if it or `earlier` findings lack anything. */
export function assembleChain(snapshot: Snapshot, settings: ChainSettings, earlier: Findings): Chain {
  const sources = [...new Set(snapshot.runs.map(({ source }) => source))];
  const sliced = sliceByExpiry(snapshot, settings);
  const byVols = chooseQuotes(sliced, snapshot) === "vols";
  const quotedIn = byVols ? "vol" : settlePriceUnits(sliced, snapshot, settings);
  const slices = settleMaturities(sliced, snapshot, settings, quotedIn);
  const spot = settleSpot(slices, snapshot, settings, byVols);
  const impliedSpot = spot && !settings.spot && !byVols ? findImpliedSpot(slices, spot, snapshot) : undefined;
  const carry = present({ spot, impliedSpot, rate: settings.rate, dividendYield: settings.dividendYield });
  const terms = slices.map(termsOf);
  settleStrikes(slices, terms, carry, snapshot, settings, byVols);
  const exercise = settleExercise(slices, snapshot, settings, { quotedIn, spot });

  const { underlying, now, dropped } = snapshot;
  const findings = mergeFindings(
    ...sources.flatMap((it) => [it.fileFindings, it.findings]),
    earlier,
    snapshot.findings,
  );
  checkComplete(findings);
  for (const source of sources) countDropped(dropped, "unreadable", source.unreadable);
  return {
    ...present({ underlying: underlying && printable(underlying), quoteDate: now && isoDate(now.day) }),
    ...structuredClone(carry),
    exercise,
    quotedIn,
    expiries: slices.map(({ entries }, i) => ({ ...terms[i], quotes: entries.map(byVols ? volQuote : priceQuote) })),
    dropped,
    notes: findings.notes,
    warnings: findings.warnings,
  };
}

function termsOf({ runs, day, maturity }: Slice): Omit<ChainExpiry, "quotes"> {
  const typical = (value: (run: Run) => number | undefined): number => median(runs.map((run) => value(run) ?? NaN));
  const byDiscount = maturity > 0 ? -Math.log(typical((run) => run.discount)) / maturity : NaN;
  const root = runs[0].root;
  return {
    maturity,
    ...present({
      date: day === undefined ? undefined : isoDate(day),
      root: root && printable(root),
      forward: typical((run) => run.forward),
      // Adding zero turns −0, which JSON cannot hold, into 0.
      rate: (Number.isFinite(byDiscount) ? byDiscount : typical((run) => run.rate)) + 0,
      dividendYield: typical((run) => run.dividendYield),
    }),
  };
}

function priceQuote({ type, strike, bid, ask, price }: Entry): ChainQuote {
  return type && bid >= 0 && ask >= 0 ? { type, strike, bid, ask } : { ...present({ type, bid, ask, price }), strike };
}

function volQuote({ type, strike, vol, bidVol, askVol }: Entry): ChainQuote {
  return { strike, ...present({ type, vol, bidVol, askVol }) };
}

/** The fields that have a value. JSON holds neither undefined nor NaN. */
function present<Fields extends object>(fields: Fields): Partial<Fields> {
  const kept: Partial<Fields> = {};
  for (const key in fields) if (fields[key] !== undefined && !Number.isNaN(fields[key])) kept[key] = fields[key];
  return kept;
}
