import { checkChoice, checkNumber, checkObject, checkPositive, checkTimes, invalid } from "./check";
import type { BarrierTerms, Cliquet, Contract, ContractKind, RealisedVarianceTerms } from "./contracts";
import { HestonError } from "./error";
import { checkNoStrayTerms } from "./stray-terms";

const MC = "monteCarloPrice from @heston/mc";
const PDE = "pdePrice from @heston/pde";
const VARIANCE = "variancePrice from @heston/variance";

/** The engine to suggest for each kind. */
const ENGINES: Record<ContractKind, string> = {
  european: "price from @heston/inversion",
  digital: "digitalPrice from @heston/inversion",
  american: PDE,
  bermudan: PDE,
  barrier: PDE,
  "double-barrier": PDE,
  asian: MC,
  lookback: MC,
  "forward-start": "forwardStartPrice from @heston/inversion",
  cliquet: MC,
  autocallable: MC,
  "variance-swap": VARIANCE,
  "volatility-swap": VARIANCE,
  "variance-option": VARIANCE,
  "vix-future": VARIANCE,
  "vix-option": VARIANCE,
};

const TYPES = ["call", "put"] as const;
const NOT_NEGATIVE = { min: 0 };

/** Throws unless `contract` is valid and of one of `kinds`; for another kind, the error names an engine for it. */
export function checkContractKind<Kind extends ContractKind>(
  contract: Contract,
  kinds: readonly Kind[],
): asserts contract is Extract<Contract, { kind?: Kind }> {
  // An engine for one kind leaves no doubt about which was meant.
  if (kinds.length === 1 && contract?.kind === undefined) checkTerms(contract);
  else checkContract(contract);
  const kind = contract.kind ?? "european";
  if (kinds.includes(kind as Kind)) return;
  const isGeometric = contract.kind === "asian" && contract.average === "geometric";
  throw unsupported(kind, isGeometric ? "geometricAsianPrice from @heston/inversion" : ENGINES[kind]);
}

function unsupported(kind: string, engine: string): HestonError {
  return new HestonError("unsupported", `This engine cannot price a contract of kind "${kind}"; use ${engine}.`);
}

/** Throws unless `contract` is a valid contract of a known kind. Fields of your own are welcome, unless they look like terms. */
export function checkContract(contract: Contract): void {
  checkTerms(contract);
  checkNoStrayTerms(contract);
}

function checkTerms(contract: Contract): void {
  checkObject("contract", contract);
  if (contract.maturity !== 0) checkPositiveMaturity(contract.maturity);
  if (contract.kind === undefined || contract.kind === "european") checkOption(contract);
  else checkExotic(contract);
}

function checkPositiveMaturity(maturity: number): void {
  if (!(Number.isFinite(maturity) && maturity > 0)) checkNumber("maturity", maturity, NOT_NEGATIVE);
}

function checkOption({ type, strike }: { type: unknown; strike: unknown }): void {
  if (type !== "call" && type !== "put") checkChoice("type", type, TYPES);
  checkPositive("strike", strike);
}

function checkExotic(contract: Contract): void {
  const { maturity } = contract;
  switch (contract.kind) {
    case "digital":
      checkOption(contract);
      checkChoice("payout", contract.payout ?? "cash", ["cash", "asset"]);
      break;
    case "american":
      checkOption(contract);
      break;
    case "bermudan":
      checkOption(contract);
      checkTimes("exerciseTimes", contract.exerciseTimes, maturity);
      break;
    case "barrier":
      checkBarrierTerms(contract);
      checkPositive("barrier", contract.barrier);
      checkChoice("direction", contract.direction, ["up", "down"]);
      break;
    case "double-barrier":
      checkBarrierTerms(contract);
      checkNumber("upperBarrier", contract.upperBarrier, {
        above: checkPositive("lowerBarrier", contract.lowerBarrier),
      });
      break;
    case "asian":
      checkOption(contract);
      checkChoice("average", contract.average, ["arithmetic", "geometric"]);
      if (contract.fixings !== "continuous") checkTimes("fixings", contract.fixings, maturity);
      break;
    case "lookback":
      checkOption({ type: contract.type, strike: contract.strike ?? 1 });
      if (contract.fixings !== undefined) checkTimes("fixings", contract.fixings, maturity);
      break;
    case "forward-start":
      checkChoice("type", contract.type, TYPES);
      checkPositive("moneyness", contract.moneyness);
      checkNumber("start", contract.start, { min: 0, max: maturity });
      checkChoice("underlying", contract.underlying ?? "price", ["price", "return"]);
      break;
    case "cliquet":
      checkCliquet(contract);
      break;
    case "autocallable":
      checkTimes("fixings", contract.fixings, maturity);
      checkPositive("strike", contract.strike);
      checkPositive("autocallBarrier", contract.autocallBarrier);
      checkNumber("protectionBarrier", contract.protectionBarrier, NOT_NEGATIVE);
      checkNumber("coupon", contract.coupon, NOT_NEGATIVE);
      checkNumber("couponBarrier", contract.couponBarrier ?? 0, NOT_NEGATIVE);
      if (typeof (contract.memory ?? false) !== "boolean") throw invalid("memory", contract.memory, "true or false");
      break;
    case "variance-option":
      checkChoice("type", contract.type, TYPES);
      checkRealisedVariance(contract);
      break;
    case "variance-swap":
    case "volatility-swap":
      checkRealisedVariance(contract);
      break;
    case "vix-option":
    case "vix-future":
      if (contract.kind === "vix-option") checkOption(contract);
      checkPositive("window", contract.window ?? 1);
      break;
    default:
      if ((contract as { kind?: string }).kind === "custom") throw unsupported("custom", MC);
      checkChoice("kind", contract.kind, Object.keys(ENGINES));
  }
}

function checkBarrierTerms(terms: BarrierTerms): void {
  checkOption(terms);
  const knock = checkChoice("knock", terms.knock, ["in", "out"]);
  checkNumber("rebate", terms.rebate ?? 0, NOT_NEGATIVE);
  const times = knock === "out" ? ["at-hit", "at-maturity"] : ["at-maturity"];
  checkChoice(`rebatePaid of a knock-${knock}`, terms.rebatePaid ?? "at-maturity", times);
  if (terms.fixings !== undefined) checkTimes("fixings", terms.fixings, terms.maturity);
}

function checkCliquet(cliquet: Cliquet): void {
  checkTimes("fixings", cliquet.fixings, cliquet.maturity);
  for (const scope of ["local", "global"] as const) {
    const floor = cliquet[`${scope}Floor`];
    const cap = cliquet[`${scope}Cap`];
    if (floor !== undefined) checkNumber(`${scope}Floor`, floor);
    if (cap !== undefined) checkNumber(`${scope}Cap`, cap, { min: floor });
  }
}

function checkRealisedVariance(terms: RealisedVarianceTerms & { strike: number }): void {
  const { accrued, maturity } = terms;
  checkNumber("strike", terms.strike, NOT_NEGATIVE);
  checkChoice("returns", terms.returns ?? "log", ["log", "simple"]);
  if (terms.fixings !== undefined) checkTimes("fixings", terms.fixings, maturity);
  if (accrued !== undefined) {
    checkObject("accrued", accrued);
    checkNumber("accrued.time", accrued.time, NOT_NEGATIVE);
    checkNumber("accrued.variance", accrued.variance, NOT_NEGATIVE);
  }
  if (!accrued?.time) checkPositive("maturity", maturity);
}
