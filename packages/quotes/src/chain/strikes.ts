import { type Carry, statedForward, statedRate } from "../carry";
import { type ChainExpiry, countDropped } from "../chain";
import { need, rounded } from "../findings";
import type { ChainSettings } from "../settings";
import { extent, median } from "../statistics";
import { placePillars } from "./delta-strikes";
import type { Slice } from "./slices";
import type { Snapshot } from "./snapshots";

/** Turns strikes that are given as moneyness, thousandths or deltas into prices. `terms` are the slices' own. */
export function settleStrikes(
  slices: Slice[],
  terms: Omit<ChainExpiry, "quotes">[],
  carry: Carry,
  snapshot: Snapshot,
  settings: ChainSettings,
  byVols: boolean,
): void {
  const { findings } = snapshot;
  const level = carry.spot ?? terms[0].forward ?? NaN;
  const stated = settings.strikeUnit ?? slices[0].runs[0].source.strikeUnit ?? (byVols ? "doubtful" : undefined);
  if (slices.some(({ entries }) => entries[0]?.pillar)) describeConventions(snapshot, settings);
  else if ((stated ?? "price") === "price") return;
  const strikes = slices.flatMap(({ entries }) => entries.map(({ strike }) => strike));
  const whole = median(strikes) > 10 ? 100 : 1;

  // Prices show the unit of their strikes, but vols fit any, so strikes far from the spot are not taken on trust.
  const far = isFarFrom(strikes, level);
  const open = stated === "unstated" || (stated === "doubtful" && far);
  const unit = open ? unitOfAxis(strikes, whole, level, snapshot) : stated === "doubtful" ? undefined : stated;
  if (open && far && unit === "price") {
    const reason = `the strikes, around ${rounded(median(strikes))}, are far from the spot, ${rounded(level)}`;
    need(findings, "strikeUnit", reason, ["price", "thousandths", "spot-moneyness", "forward-moneyness"]);
  }
  if (unit?.endsWith("moneyness")) {
    findings.notes.push(
      `Strikes are ${whole === 1 ? "ratios to" : "percentages of"} the ${unit.replace("-moneyness", "")}.`,
    );
    if (Math.abs(Math.log(median(strikes) / whole)) > 1)
      need(findings, "columns", "the moneyness is not strike over spot, and there is no strike");
  }
  slices.forEach((slice, i) => {
    const forward = statedForward(carry, terms[i]);
    const scale = {
      price: 1,
      thousandths: 1e-3,
      "spot-moneyness": level / whole,
      "forward-moneyness": forward / whole,
    };
    if (unit && unit !== "price")
      for (const entry of slice.entries) entry.strike = Number((entry.strike * scale[unit]).toPrecision(15));
    if (!slice.entries[0]?.pillar || !(slice.maturity > 0 && forward > 0)) return;
    const { maturity } = slice;
    const foreignDiscount = (Math.exp(-(statedRate(carry, terms[i]) ?? 0) * maturity) * forward) / level;
    const convention = settings.deltaConvention ?? (maturity <= 1.01 ? "spot" : "forward");
    placePillars(slice.entries, { spot: level, forward, maturity, foreignDiscount, convention }, settings);
    const placed = slice.entries.filter(({ strike }) => strike > 0 && strike < Infinity);
    countDropped(snapshot.dropped, "no-vol", slice.entries.length - placed.length);
    slice.entries = placed.sort((a, b) => a.strike - b.strike);
  });
}

function isFarFrom(strikes: number[], level: number): boolean {
  const [lowest, highest] = extent(strikes);
  return lowest <= highest && (level < lowest / 1.5 || level > 1.5 * highest);
}

/** An axis without a label is moneyness if it lies around 1 or 100 and the spot does not. */
function unitOfAxis(
  strikes: number[],
  whole: number,
  spot: number,
  { findings }: Snapshot,
): ChainSettings["strikeUnit"] {
  const [lowest, highest] = extent(strikes);
  if (!(lowest < whole && whole < highest && highest < 5 * whole) || !(spot > 0)) return "price";
  if (spot < lowest || spot > highest) return "spot-moneyness";
  const offCentre = (level: number): number => Math.abs(Math.log(median(strikes) / level));
  if (spot !== whole && offCentre(whole) < offCentre(spot)) {
    const reason = `${rounded(lowest)} to ${rounded(highest)} may be strikes or moneyness`;
    need(findings, "strikeUnit", reason, ["price", "spot-moneyness", "forward-moneyness"]);
  }
  return "price";
}

function describeConventions({ findings, runs }: Snapshot, settings: ChainSettings): void {
  const { deltaConvention, atmConvention = "delta-neutral", butterflyConvention = "smile" } = settings;
  const deltas = deltaConvention
    ? `${deltaConvention} deltas`
    : "spot deltas up to a year and forward deltas beyond, without the premium";
  const butterflies = runs.some(({ entries }) => entries.some(({ pillar }) => pillar?.strangle));
  findings.notes.push(
    `Strikes follow from ${deltas} (--delta-convention).`,
    `The at-the-money strike is the ${atmConvention === "delta-neutral" ? "delta-neutral straddle's" : atmConvention} (--atm-convention).`,
    ...(butterflies ? [`Butterflies are ${butterflyConvention} strangles (--butterfly-convention).`] : []),
  );
}
