import { blackPrice, normalCdf, normalPdf, normalQuantile } from "@heston/black";
import { bisect } from "../bisect";
import type { Entry } from "../layouts/run";
import type { ChainSettings } from "../settings";

// The conventions of Reiswich and Wystup, "A Guide to FX Options Quoting Conventions" (2010).

/** One expiry's market, and the conventions that its deltas follow. */
export interface DeltaMarket {
  spot: number;
  forward: number;
  maturity: number;
  /** The foreign currency's discount factor, which turns a forward delta into a spot delta. */
  foreignDiscount: number;
  convention: NonNullable<ChainSettings["deltaConvention"]>;
}

/** Gives a strike to each entry of one expiry that is quoted by delta. A delta that no strike has gives NaN. */
export function placePillars(entries: Entry[], market: DeltaMarket, settings: ChainSettings): void {
  const place = (entry: Entry): void => {
    const delta = entry.pillar?.delta ?? NaN;
    entry.strike =
      delta === 0 ? atmStrike(entry.vol, market, settings.atmConvention) : strikeOfDelta(delta, entry.vol, market);
  };
  const quoted = entries.filter(({ pillar, vol }) => pillar && vol > 0);
  quoted.forEach(place);
  const atm = quoted.find(({ pillar }) => pillar?.delta === 0);
  if (settings.butterflyConvention !== "market" || !atm) return;
  for (const call of quoted) {
    const put = quoted.find(
      ({ pillar }) => pillar?.strangle && pillar.delta < 0 && -pillar.delta === call.pillar?.delta,
    );
    if (put) matchStrangle([put, atm, call], market, place);
  }
}

function atmStrike(
  vol: number,
  { spot, forward, maturity, convention }: DeltaMarket,
  atm: ChainSettings["atmConvention"],
): number {
  if (atm === "spot" || atm === "forward") return atm === "spot" ? spot : forward;
  return forward * Math.exp(((convention.endsWith("adjusted") ? -1 : 1) * vol * vol * maturity) / 2);
}

/** The strike at which a call (`delta` > 0) or a put has that delta. */
export function strikeOfDelta(delta: number, vol: number, market: DeltaMarket): number {
  const { forward: F, maturity, convention } = market;
  const [phi, s] = [Math.sign(delta), vol * Math.sqrt(maturity)];
  const size = Math.abs(delta) / (convention.startsWith("spot") ? market.foreignDiscount : 1);
  if (!(size < 1 && s > 0)) return NaN;
  const plain = s * (s / 2 - phi * normalQuantile(size));
  if (!convention.endsWith("adjusted")) return F * Math.exp(plain);
  // With the premium, |Δ| = (K/F)·N(φd₂). A call's rises and then falls with the strike; the falling branch is meant.
  const adjusted = (k: number): number => Math.exp(k) * normalCdf(phi * (-k / s - s / 2));
  const peak = -s * (s / 2 + bisect((d2) => s * normalCdf(d2) - normalPdf(d2), -s, 8));
  if (phi > 0 && adjusted(peak) < size) return NaN;
  return F * Math.exp(bisect((k) => phi * (size - adjusted(k)), phi > 0 ? peak : plain - 10 * s - 1, plain));
}

/** Shifts both wings until the smile through the three points prices the broker's strangle as its single vol does. */
function matchStrangle(points: [Entry, Entry, Entry], market: DeltaMarket, place: (entry: Entry) => void): void {
  const [put, atm, call] = points;
  const { delta = NaN, strangle } = call.pillar ?? {};
  const single = (strangle?.atm ?? NaN) + (strangle?.butterfly ?? NaN);
  const legs = (["put", "call"] as const).map((type) => {
    return { type, maturity: market.maturity, strike: strikeOfDelta(type === "call" ? delta : -delta, single, market) };
  });
  if (!legs.every(({ strike }) => strike > 0)) return;
  const value = (volAt: (strike: number) => number): number =>
    legs.reduce((sum, leg) => sum + blackPrice(Math.max(volAt(leg.strike), 0) || 0, { spot: market.forward }, leg), 0);
  const [target, putVol, callVol] = [value(() => single), put.vol, call.vol];
  const excess = (shift: number): number => {
    [put.vol, call.vol] = [putVol + shift, callVol + shift];
    place(put);
    place(call);
    return value((strike) => parabola(points, strike)) - target;
  };
  const reach = Math.min(atm.vol, putVol, callVol) / 3;
  excess(bisect(excess, -reach, reach));
}

/** The vol at `strike` on the parabola in log-strike through three points. */
function parabola(points: Entry[], strike: number): number {
  const weight = (point: Entry): number =>
    points.reduce(
      (w, other) =>
        other === point ? w : (w * Math.log(strike / other.strike)) / Math.log(point.strike / other.strike),
      1,
    );
  return points.reduce((vol, point) => vol + point.vol * weight(point), 0);
}
