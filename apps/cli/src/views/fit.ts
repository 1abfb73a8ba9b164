import type { CalibrationResult, ParameterFit } from "@heston/calibration";
import { fellerRatio, type HestonParameters } from "@heston/charfn";
import type { SurfaceResult } from "@heston/quotes";
import { count, figure, percent } from "./numbers";
import { expiryName } from "./surface";
import { table } from "./table";

const MEANINGS: Record<string, (value: number) => string> = {
  v0: (value) => `initial variance, a vol of ${percent(Math.sqrt(value), 1)}`,
  kappa: () => "speed of mean reversion, per year",
  theta: (value) => `long-run variance, a vol of ${percent(Math.sqrt(value), 1)}`,
  sigma: () => "volatility of the variance",
  rho: () => "correlation of spot and variance",
  jumpIntensity: () => "jumps per year",
  jumpLogMean: () => "mean of a jump in the log price",
  jumpLogStdDev: () => "standard deviation of a jump",
  hurst: () => "Hurst exponent",
  drift: () => "expected return, per year",
  riskPremium: () => "variance risk premium, lambda",
};

const STATUSES = { fixed: "fixed", "lower-bound": "on lower bound", "upper-bound": "on upper bound" };
/** Without --details, a longer table of expiries would push the parameters off the screen. */
const MAX_PLAIN_EXPIRIES = 12;

/** A fit's parameters and errors. `details` adds the worst quotes and the correlations. */
export function fitSummary(surface: SurfaceResult, result: CalibrationResult, details: boolean): string[] {
  const { model, rmse, insideSpread, converged, expiries } = result;
  const inside = insideSpread === undefined ? "" : `, ${percent(insideSpread, 0)} of quotes inside bid and ask`;
  const worst = expiries.reduce((a, b) => (b.rmse > a.rmse ? b : a));
  const pieces = (model.parameters as { pieces?: { until: number }[] }).pieces;
  const byExpiry = details || expiries.length <= MAX_PLAIN_EXPIRIES;
  return [
    ...(byExpiry ? [...errorTable(surface, result), ""] : []),
    ...(details ? [...worstQuotes(surface, result), "", ...correlationTable(result), ""] : []),
    `Model: ${model.kind}${pieces ? `, with pieces until ${pieces.map(({ until }) => figure(until, 4)).join(", ")} years` : ""}`,
    ...parameterTable(result.parameters),
    "",
    `RMSE ${(100 * rmse).toFixed(3)} vol points${inside}; ${converged ? "converged" : "did not converge"}.`,
    ...(byExpiry
      ? []
      : [
          `The worst expiry is ${expiryName(surface, worst.maturity)}, at ${(100 * worst.rmse).toFixed(2)}; --details lists them all.`,
        ]),
    ...("v0" in model.parameters && "kappa" in model.parameters
      ? [`Feller ratio 2·kappa·theta/sigma² = ${figure(fellerRatio(model.parameters as HestonParameters), 3)}.`]
      : []),
  ];
}

export function parameterTable(parameters: readonly ParameterFit[]): string[] {
  return table(
    ["parameter", "value", "std error", ""],
    parameters.map(({ name, value, standardError, status }) => {
      const meaning = MEANINGS[name.slice(name.lastIndexOf(".") + 1)]?.(value) ?? "";
      const doubt = status !== "free" ? STATUSES[status] : standardError === Infinity ? "not determined" : "";
      return [
        name,
        value.toFixed(6),
        doubt ? "-" : figure(standardError, 2),
        doubt ? `${meaning} (${doubt})` : meaning,
      ];
    }),
  );
}

export function correlationTable(fit: Pick<CalibrationResult, "parameters" | "correlations">): string[] {
  const names = fit.parameters.map(({ name }) => name);
  return table(
    ["correlation", ...names],
    fit.correlations.map((row, i) => [names[i], ...row.map((value) => value.toFixed(2))]),
  );
}

function errorTable(surface: SurfaceResult, { expiries }: CalibrationResult): string[] {
  return table(
    ["expiry", "quotes", "RMSE", "mean error", "max error", "in spread"],
    expiries.map((expiry) => [
      expiryName(surface, expiry.maturity),
      count(expiry.quotes),
      ...[expiry.rmse, expiry.meanError, expiry.maxError].map((error) => percent(error)),
      percent(expiry.insideSpread, 0),
    ]),
  );
}

function worstQuotes(surface: SurfaceResult, result: CalibrationResult): string[] {
  return table(
    ["worst quotes", "strike", "bid vol", "vol", "ask vol", "model vol", "error"],
    result.worstQuotes.map((quote) => [
      expiryName(surface, quote.maturity),
      figure(quote.strike),
      ...[quote.bidVol, quote.vol, quote.askVol, quote.modelVol, quote.error].map((vol) => percent(vol)),
    ]),
  );
}
