// The flags that give a model and its market, or change those of a model file.
import { type Model, modelFromJSON } from "@heston/charfn";
import { type CashDividend, checkMarket, HestonError, type Market, type Rate } from "@heston/core";
import type { Command, Option } from "commander";
import type { StoredModel } from "../inputs/model-file";
import { checkDate, yearsTo } from "../inputs/times";
import { UsageError } from "../io/failure";
import { addFlags, flag, given, kebabCase, list, number, numbers, pairs } from "./values";

/** A model, its market, and the day from which dates are counted. */
export interface Setup {
  model: Model;
  market: Market;
  quoteDate?: string;
}

type Values = Record<string, number[]>;

const HESTON = ["v0", "kappa", "theta", "sigma", "rho"];
const JUMPS = ["jumpIntensity", "jumpLogMean", "jumpLogStdDev"];

/** Each model's parameters. Without --model, the kind is the first here that takes all the flags given. */
export const MODEL_PARAMETERS: Record<string, string[]> = {
  heston: HESTON,
  bates: [...HESTON, ...JUMPS],
  "rough-heston": [...HESTON, "hurst"],
  "double-heston": HESTON,
  "piecewise-heston": [...HESTON, "until"],
  "black-scholes": ["vol"],
  "shifted-lognormal": ["vol", "shift"],
  merton: ["vol", ...JUMPS],
  kou: ["vol", "jumpIntensity", "upProbability", "upDecay", "downDecay"],
  "variance-gamma": ["vol", "nu", "theta"],
  "displaced-heston": ["vol", "skew", "level", "kappa", "sigma", "rho"],
};

const PARAMETER_HELP: Record<string, string> = {
  v0: "the initial variance; two values give double-heston",
  kappa: "the speed of mean reversion",
  theta: "the long-run variance; for variance-gamma, the drift",
  sigma: "the volatility of the variance",
  rho: "the correlation of spot and variance",
  jumpIntensity: "jumps per year (bates, merton, kou)",
  jumpLogMean: "the mean jump of the log price (bates, merton)",
  jumpLogStdDev: "its standard deviation (bates, merton)",
  hurst: "the Hurst exponent (rough-heston)",
  vol: "the volatility of a model that has no v0",
  shift: "the shift (shifted-lognormal)",
  upProbability: "the share of jumps that are up (kou)",
  upDecay: "one over the mean jump up (kou)",
  downDecay: "one over the mean jump down (kou)",
  nu: "the variance rate of the clock (variance-gamma)",
  skew: "Piterbarg's b (displaced-heston)",
  level: "Piterbarg's L (displaced-heston)",
};

const parameterFlags = (): Option[] =>
  Object.entries(PARAMETER_HELP).map(([name, help]) => flag(`--${kebabCase(name)} <value>`, help, numbers));

interface SetupFlags {
  model?: string;
  until?: string[];
  spot?: number;
  rate?: Rate;
  dividendYield?: Rate;
  dividends?: Record<string, number>;
  date?: string;
}

export function addModelFlags(command: Command): void {
  addFlags(command, "Model (without a model file, or to change it)", [
    flag("--model <kind>", "inferred from the parameters by default", Object.keys(MODEL_PARAMETERS)),
    ...parameterFlags(),
    flag("--until <times>", "the ends of the pieces of piecewise-heston; parameters then take lists", list),
  ]);
  addFlags(command, "Market (without a model file, or to change it)", [
    flag("--spot <price>", "the underlying's price", number),
    flag("--rate <rate>", "the continuous rate, 0.05 or 5%; 0 by default", number),
    flag("--dividend-yield <rate>", "the continuous dividend yield, or for FX the foreign rate", number),
    flag("--dividends <list>", "cash dividends, as time=amount: 3M=0.26,2027-02-10=0.27", pairs(number)),
    flag("--date <date>", "today, as YYYY-MM-DD, from which dates count; the model file's by default"),
  ]);
}

export function hasModelFlags(flags: object): boolean {
  return Object.keys(given<Values>(parameterFlags(), flags)).length > 0;
}

/** The model and market of a file, with the flags laid over them. */
export function setupFrom(stored: StoredModel | undefined, flags: SetupFlags): Setup {
  const quoteDate = flags.date === undefined ? stored?.quoteDate : checkDate(flags.date);
  const changes = given<Values>(parameterFlags(), flags);
  if (flags.until) changes.until = flags.until.map((end) => yearsTo(end, quoteDate));
  const earlier = stored ? parameterValues(stored.model) : {};
  const values = { ...earlier, ...changes };
  const kind = flags.model ?? kindOf(values, stored?.model.kind);
  const names = MODEL_PARAMETERS[kind];

  const strangers = Object.keys(changes).filter((name) => !names.includes(name));
  if (strangers.length > 0)
    throw new UsageError(`The ${kind} model takes no ${flagList(strangers)}; it takes ${flagList(names)}.`);
  const spot = flags.spot ?? stored?.market?.spot;
  const missing = [...names.filter((name) => !(name in values)), ...(spot === undefined ? ["spot"] : [])];
  if (missing.length > 0 || spot === undefined) {
    throw new UsageError(
      `Missing ${flagList(missing)}${stored ? "" : "; or give a model file from heston calibrate --out"}.`,
    );
  }
  return {
    model: modelFromJSON({ kind, parameters: nest(kind, values) }),
    market: marketFrom({ ...stored?.market, spot }, flags, quoteDate),
    quoteDate,
  };
}

/** A model's parameters as its flags take them: a list for each name, with a value for each factor or piece. */
export function parameterValues({ parameters }: Pick<Model, "parameters">): Values {
  const { factors = [], pieces = [], ...own } = parameters as { factors?: object[]; pieces?: object[] };
  const values: Values = {};
  for (const [name, value] of [own, ...factors, ...pieces].flatMap(Object.entries)) {
    values[name] = [...(values[name] ?? []), value];
  }
  return values;
}

function kindOf(values: Values, storedKind: string | undefined): string {
  const takesAll = (kind: string): boolean =>
    Object.keys(values).every((name) => MODEL_PARAMETERS[kind].includes(name));
  if (values.v0?.length === 2) return "double-heston";
  if (storedKind && takesAll(storedKind)) return storedKind;
  return Object.keys(MODEL_PARAMETERS).find(takesAll) ?? storedKind ?? "heston";
}

function nest(kind: string, values: Values): object {
  const groups = (names: string[], size: number): object[] => {
    const wrong = names.find((name) => values[name].length !== 1 && values[name].length !== size);
    if (wrong) {
      const allowed = size === 1 ? "one value, with a point for its decimals" : `one value or ${size}`;
      throw new UsageError(
        `${flagList([wrong])} has ${values[wrong].length} values, and the ${kind} model takes ${allowed}.`,
      );
    }
    return Array.from({ length: size }, (_, i) =>
      Object.fromEntries(names.map((name) => [name, values[name][i] ?? values[name][0]])),
    );
  };
  if (kind === "double-heston") return { factors: groups(HESTON, 2) };
  if (kind !== "piecewise-heston") return groups(MODEL_PARAMETERS[kind], 1)[0];
  return { ...groups(["v0"], 1)[0], pieces: groups(["until", ...HESTON.slice(1)], values.until.length) };
}

function marketFrom(stored: Market, flags: SetupFlags, quoteDate: string | undefined): Market {
  const market = { ...stored };
  for (const name of ["rate", "dividendYield"] as const) {
    const rate = flags[name];
    if (typeof rate === "number" && Math.abs(rate) >= 1) {
      throw new HestonError(
        "invalid-argument",
        `${flagList([name])} is ${rate}, but must be a fraction, as in 0.05, or end in %, as in 5%.`,
      );
    }
    market[name] = rate ?? stored[name] ?? 0;
  }
  if (flags.dividends) {
    market.dividends = Object.entries(flags.dividends)
      .map(([time, amount]): CashDividend => ({ time: yearsTo(time, quoteDate), amount }))
      .sort((a, b) => a.time - b.time);
  }
  checkMarket(market, { cashDividends: true });
  return market;
}

function flagList(names: string[]): string {
  return names.map((name) => `--${kebabCase(name)}`).join(", ");
}
