// Kruse and Nögel (2005), in the characteristic-function form of Hong (2004).
import type { Model, PathLeg } from "@heston/charfn";
import { type Complex, complex } from "@heston/complex";
import { checkContractKind, type ForwardStartOption, forwardPrice, type Market } from "@heston/core";
import { byJumpCount, lawOfLegs } from "../law/model-law";
import { underlyingOf } from "../law/underlying";
import { optionOnExponential, partsFor } from "./path-option";

/** The price of a forward-start option in a Heston, Bates, piecewise, double Heston, Black–Scholes or Lévy model. */
export function forwardStartPrice(model: Model, market: Market, option: ForwardStartOption): number {
  checkContractKind(option, ["forward-start"]);
  const { type, moneyness, start, maturity, underlying = "price" } = option;
  const { forward, discount } = underlyingOf(model, market, maturity);
  const startForward = forwardPrice(market, start);
  // An option on the price is S(start) options on the return, and that factor changes the measure up to the start.
  const before = { until: start, logReturn: complex(0, underlying === "price" ? -1 : 0) };
  const parts = partsFor(model, "forward starts");
  const legsAt = (u: Complex): PathLeg[] => [before, { until: maturity, logReturn: u }];
  const law = { ...lawOfLegs(parts, legsAt, maturity - start), part: byJumpCount(parts, legsAt, maturity - start) };
  const onReturn = optionOnExponential(law, Math.log(forward / startForward), type, moneyness);
  return discount * (underlying === "price" ? startForward : 1) * onReturn;
}
