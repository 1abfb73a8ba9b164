// Lewis (2001), theorem 3.2: the value of a payoff g is (discount/π)·∫ Re[ĝ(z)·F^(−iz)·φ(−z)] along Im z = c.
import type { Model } from "@heston/charfn";
import { type Complex, complex, exp, scale } from "@heston/complex";
import { checkChoice, checkKeys, checkNumber, HestonError, type Market, type OptionType } from "@heston/core";
import { checkPayoffTransform, expectation, saddleOf } from "../law/expectation";
import type { PayoffTransform } from "../law/law";
import { isCertain, modelLaw } from "../law/model-law";
import { PAYOFFS, type PayoffName } from "../law/payoffs";
import { underlyingOf } from "../law/underlying";
import { optionValue } from "../law/values";
import { digitalPrice } from "../products/digital";
import { checkQuadrature, fourierIntegral, type QuadratureSettings } from "../quadrature/fourier-integral";

/** A claim that pays a function of the price at `maturity`. */
export interface PayoffContract {
  /** One of the supplied payoffs, or the transform of g(x), where x = ln(S/strike). */
  payoff: PayoffName | PayoffTransform;
  /** 1 by default, so that x = ln S. */
  strike?: number;
  /** Years from today. */
  maturity: number;
}

/** Settings of `lewisPayoffPrice`. With any of them the integral runs along a straight line, as in the paper. */
export interface LewisPayoffSettings extends QuadratureSettings {
  /** c = Im z. It must lie in the payoff's strip, and E[Sᶜ] must be finite. By default it is the saddle point. */
  damping?: number;
}

/** Today's price, in the spot's currency, of any payoff of the price at maturity, from its transform and strip. */
export function lewisPayoffPrice(
  model: Model,
  market: Market,
  contract: PayoffContract,
  settings: LewisPayoffSettings = {},
): number {
  checkKeys("contract", contract, ["payoff", "strike", "maturity"]);
  const { payoff, maturity } = contract;
  const strike = checkNumber("strike", contract.strike ?? 1, { above: 0 });
  const { forward, discount } = underlyingOf(model, market, maturity);
  checkKeys("settings", settings, ["quadrature", "tolerance", "damping"]);
  const g = checkPayoff(payoff);
  if (model.displacement) {
    throw new HestonError("unsupported", "A displaced model has no law for ln S; use price or digitalPrice.");
  }
  const law = modelLaw(model, maturity);
  const k = Math.log(strike / forward);

  if (Object.values(settings).every((setting) => setting === undefined)) {
    if (typeof payoff !== "string") return discount * expectation(law, g)(k);
    if (payoff.startsWith("cash") || payoff.startsWith("asset")) {
      const [payout, type] = payoff.split("-") as ["cash" | "asset", OptionType];
      return digitalPrice(model, market, { kind: "digital", payout, type, strike, maturity });
    }
    const value = (type: OptionType): number =>
      isCertain(model, maturity)
        ? Math.max(type === "call" ? forward - strike : strike - forward, 0)
        : forward * optionValue(law, type, k);
    if (payoff !== "covered-call") return discount * value(payoff as OptionType);
    return discount * (k > 0 ? forward - value("call") : strike - value("put"));
  }

  const c = settings.damping === undefined ? saddleOf(law, g, k).p : checkDamping(settings.damping, g, model, maturity);
  const checked = checkQuadrature(settings, ["damping"], { model, maturity, powers: [c] });
  const logMoment = law.logMoment(c);
  const size = Math.exp(logMoment - c * k);
  const phi = (u: number): Complex => {
    const { re, im } = law.logCharacteristic(complex(u, -c));
    return exp(complex(re - logMoment, im));
  };
  const unit = typeof payoff === "string" && !payoff.startsWith("cash") ? strike : 1;
  return (
    discount * unit * fourierIntegral({ k, phi, weight: (u) => scale(g.transform(complex(-u, c)), size) }, checked)
  );
}

function checkPayoff(payoff: PayoffContract["payoff"]): PayoffTransform {
  if (typeof payoff !== "object" || payoff === null) {
    return PAYOFFS[checkChoice("payoff", payoff, Object.keys(PAYOFFS) as PayoffName[])];
  }
  checkPayoffTransform(payoff);
  return payoff;
}

function checkDamping(damping: number, { strip }: PayoffTransform, model: Model, maturity: number): number {
  return checkNumber("damping", damping, {
    above: Math.max(strip.lower, model.criticalMoment(-1, maturity)),
    below: Math.min(strip.upper, model.criticalMoment(1, maturity)),
  });
}
