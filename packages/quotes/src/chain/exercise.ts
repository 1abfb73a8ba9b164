import type { Chain, ExerciseStyle } from "../chain";
import { need, printable } from "../findings";
import { pairsOf, paritySlope } from "../parity";
import type { ChainSettings } from "../settings";
import { count, median } from "../statistics";
import type { Slice } from "./slices";
import type { Snapshot } from "./snapshots";
import { assetKind, underlyingName } from "./underlyings";

/** A stale spot may put a put this far below its payoff, relative to the spot. */
const STALE_SPOT = 0.01;
const ENOUGH_PUTS = 4;
/** The least change in the slope of P − C that is taken for early exercise. */
const SMALLEST_BEND = 0.015;
const TICKER_IN_NAME = /(?:^|[\\/])([A-Z]{1,5})[-_ ](?:[Oo]pt|[Cc]hain|[Cc]alls|[Pp]uts)[^\\/]*$/;

/** The exercise style, with a note that says how it was decided. */
export function settleExercise(
  slices: Slice[],
  snapshot: Snapshot,
  settings: ChainSettings,
  { quotedIn, spot }: Pick<Chain, "quotedIn" | "spot">,
): ExerciseStyle {
  const { underlying = "", venue, runs, findings } = snapshot;
  const decide = (style: ExerciseStyle, why: string): ExerciseStyle => {
    const name = style === "american" ? "American" : "European";
    const effect =
      style === "american" && quotedIn !== "vol" ? " The early-exercise premium is taken out of each price." : "";
    findings.notes.push(`Exercise is ${name}, ${why}.${effect}`);
    return style;
  };
  if (settings.exercise) return decide(settings.exercise, "as given");
  const stated = [...new Set(runs.flatMap((run) => run.exercise ?? []))];
  if (stated.length > 1) need(findings, "exercise", "the file has both American and European options", stated);
  if (stated.length > 0) return decide(stated[0], "as the file says");
  const assume = (style: ExerciseStyle, why: string): ExerciseStyle =>
    decide(style, `assumed ${why} (--exercise sets it)`);
  if (quotedIn === "vol") return assume("european", "as the file gives Black vols");
  const kind = venue === "us" && assetKind(underlying) === "coin" ? "stock" : assetKind(underlying);
  if (venue === "crypto" || quotedIn === "underlying") return assume("european", "as for crypto options");
  if (kind && kind !== "stock")
    return assume("european", `as ${printable(underlying)} is ${kind === "index" ? "an" : "a"} ${kind}`);
  if (hasPutsBelowPayoff(slices, spot ?? NaN)) return assume("european", "as puts are offered below their payoff");
  if (kind === "stock") return assume("american", `as ${printable(underlying)} looks like a stock or a fund`);
  if (hasBentParity(slices)) return assume("american", "as put-call parity bends as early exercise bends it");
  const named = TICKER_IN_NAME.exec(runs[0].source.fileName ?? "")?.[1];
  if (named && assetKind(underlyingName(named)) === "stock")
    return assume("american", `as ${named} in the file's name looks like a stock or a fund`);
  return assume("european", "as nothing says otherwise");
}

/** With European exercise P − C is a line in the strike. An early-exercise premium bends it. */
function hasBentParity(slices: Slice[]): boolean {
  const bends = slices.flatMap(({ entries, maturity }) => {
    const pairs = maturity > 0.2 ? pairsOf(entries) : [];
    const halves = [pairs.filter(({ call, put }) => call > put), pairs.filter(({ call, put }) => call <= put)];
    if (halves.some((half) => half.length < 3)) return [];
    const noises = halves.map(
      (half) => median(half.map(({ noise }) => noise)) / (half[half.length - 1].strike - half[0].strike),
    );
    return [Math.abs(paritySlope(halves[1]) - paritySlope(halves[0])) > Math.max(SMALLEST_BEND, Math.hypot(...noises))];
  });
  return 2 * count(bends, Boolean) > bends.length;
}

/** An American put is never worth less than its payoff. */
function hasPutsBelowPayoff(slices: Slice[], spot: number): boolean {
  const deep = slices.flatMap(({ entries, maturity }) =>
    maturity > 0.2
      ? entries.filter(
          ({ type, strike, ask, price }) => type === "put" && strike > 1.1 * spot && (ask > 0 || price > 0),
        )
      : [],
  );
  const below = count(deep, ({ strike, ask, price }) => (ask > 0 ? ask : price) < strike - spot * (1 + STALE_SPOT));
  return below >= Math.max(ENOUGH_PUTS, deep.length / 3);
}
