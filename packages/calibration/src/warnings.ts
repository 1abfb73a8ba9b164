import { shortName } from "./bounds";
import { poorFitWarning } from "./poor-fit";
import type { CalibrationResult, ParameterFit } from "./result";
import type { Solution } from "./search";
import type { Slice } from "./surface/slices";

type Fit = Omit<CalibrationResult, "warnings">;

/** A level that few markets reach, and that FX and rates vols do when they are typed in percent. */
const SUSPECT_VOL = 3;

/** Reasons to doubt a fit, the gravest first. */
export function warningsFor(fit: Fit, solution: Solution, slices: Slice[]): string[] {
  const scarce = solution.anchored && tooFewQuotes(fit);
  const warnings = [
    !fit.converged && "The fit ran out of steps before it settled; raise maxIterations, or fix a parameter.",
    suspectUnits(fit),
    scarce,
    lostVols(fit),
    poorFitWarning(fit, solution, slices),
    ...fit.parameters.map(onBound),
    !scarce && undetermined(fit),
  ];
  return warnings.filter((warning) => typeof warning === "string");
}

function fitted({ parameters }: Fit): ParameterFit[] {
  return parameters.filter(({ status }) => status !== "fixed");
}

function tooFewQuotes(fit: Fit): string {
  const [quotes, unknowns] = [fit.quotes.length, fitted(fit).length];
  const all = `all ${unknowns === 5 ? "five" : unknowns} parameters`;
  const choice = "of the models that fit about equally well, this is the nearest to the first guess";
  if (quotes < unknowns) {
    return `${quotes === 1 ? "One quote" : `${quotes} quotes`} cannot fix ${all}: ${choice}. Add strikes and expiries, or fix parameters.`;
  }
  return fit.expiries.length === 1
    ? `One expiry cannot fix ${all}: ${choice}, and it says little about other maturities. Add expiries, or fix kappa and theta.`
    : `Two expiries are too few to tell v0, kappa and theta apart: ${choice}. Add a third expiry, or fix kappa.`;
}

function suspectUnits({ quotes }: Fit): string | undefined {
  if (!quotes.every(({ vol }) => vol > SUSPECT_VOL)) return undefined;
  return "Every vol is above 300%; if they are in percent, give them as fractions: 0.2 for 20%.";
}

function lostVols({ quotes }: Fit): string | undefined {
  const count = quotes.reduce((lost, { modelVol }) => lost + (modelVol === 0 ? 1 : 0), 0);
  if (count === 0) return undefined;
  return `The model's price does not determine a vol for ${count} of the quotes, which count as a vol of 0; leave out the far wings with minDelta.`;
}

function onBound({ name, value, status }: ParameterFit): string | undefined {
  if (status !== "lower-bound" && status !== "upper-bound") return undefined;
  return `${name} is on its ${status.replace("-", " ")} of ${value}, so the bound sets it and not the quotes; check the bound, or fix ${name} at a value that you trust.`;
}

/** A size is undetermined if it could be twice as large, and a correlation if it could be off by a half. */
function undetermined(fit: Fit): string | undefined {
  const names = fitted(fit)
    .filter(({ name, value, standardError }) => standardError > (shortName(name) === "rho" ? 0.5 : Math.abs(value)))
    .map(({ name }) => name);
  if (names.length === 0) return undefined;
  return `The quotes hardly determine ${names.join(", ")}, so other values fit about as well; fix ${names.length > 1 ? "some of them" : "it"}, or pull toward a previous model.`;
}
