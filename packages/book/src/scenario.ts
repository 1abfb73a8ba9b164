import type { Model } from "@heston/charfn";
import { type Contract, checkKeys, checkNumber, HestonError, type Market, type Rate } from "@heston/core";
import { aged, agedTime } from "./ageing";

/** A move of the market. The shifts happen at once, and the spot then stands still, but for cash dividends, while `time` passes. */
export interface Scenario {
  /** A label of your own. */
  name?: string;
  /** The spot's relative change: −0.1 is a fall of 10%. */
  spot?: number;
  /** Added to the model's initial and long-run volatilities, √v0 and √θ, which stop at 0: 0.05 is five vol points. */
  vol?: number;
  /** Added to the whole rate curve: 0.01 is 100 basis points. */
  rate?: number;
  /** The years that pass. A contract that expires by then is worth its payoff. */
  time?: number;
}

/** All that a price depends on. */
export interface Pricing {
  model: Model;
  market: Market;
  contract: Contract;
}

export function checkScenario(name: string, scenario: Scenario): void {
  checkKeys(name, scenario, ["name", "spot", "vol", "rate", "time"]);
  checkNumber(`${name}.spot`, scenario.spot ?? 0, { above: -1 });
  checkNumber(`${name}.vol`, scenario.vol ?? 0);
  checkNumber(`${name}.rate`, scenario.rate ?? 0);
  checkNumber(`${name}.time`, scenario.time ?? 0, { min: 0 });
}

/** The model, market and contract after a scenario. */
export function underScenario({ model, market, contract }: Pricing, scenario: Scenario): Pricing {
  return {
    model: shiftModel(model, scenario),
    market: shiftMarket(market, scenario),
    contract: scenario.time ? aged({ market, contract }, scenario.time) : contract,
  };
}

/** Curves keep their shape as time passes, while cash dividends come nearer, and are paid. */
export function shiftMarket(market: Market, { spot = 0, rate = 0, time = 0 }: Scenario): Market {
  const dividends = market.dividends?.map(({ time: paid, amount }) => ({ time: agedTime(paid, time), amount }));
  return { ...market, spot: market.spot * (1 + spot), rate: shiftRate(market.rate, rate), dividends };
}

function shiftRate(rate: Rate = 0, shift: number): Rate {
  return typeof rate === "number" ? rate + shift : { ...rate, rates: rate.rates.map((value) => value + shift) };
}

export function shiftModel(model: Model, { vol = 0 }: Scenario): Model {
  if (vol === 0) return model;
  if (initialVolatility(model) === undefined) {
    const message = `A vol shift needs a model with a parameter v0 or vol, and "${model.kind}" has neither.`;
    throw new HestonError("unsupported", message);
  }
  const shifted = shiftVolatility(model, vol);
  return hasParameter(model, "v0") ? shiftVariances(shifted, "theta", vol) : shifted;
}

/** What vega is measured in: the root of the factors' initial variances summed, or the parameter `vol`. */
export function initialVolatility(model: Model): number | undefined {
  if (hasParameter(model, "v0")) return Math.sqrt(sumOf(model, "v0"));
  return hasParameter(model, "vol") ? sumOf(model, "vol") : undefined;
}

/** The model with `shift` added to its initial volatility alone. */
export function shiftVolatility(model: Model, shift: number): Model {
  if (hasParameter(model, "v0")) return shiftVariances(model, "v0", shift);
  return mapParameter(model, "vol", (vol) => Math.max(vol + shift, 0));
}

/** Factors add up to one variance and move in proportion; the pieces of a term structure each stand alone. */
function shiftVariances(model: Model, name: string, shift: number): Model {
  const shifted = (variance: number): number => Math.max(Math.sqrt(variance) + shift, 0) ** 2;
  const factors = named(model, name).filter((parameter) => parameter.name.startsWith("factors."));
  if (factors.length === 0) return mapParameter(model, name, shifted);
  const total = sumOf(model, name);
  return mapParameter(model, name, (variance) => shifted(total) * (total > 0 ? variance / total : 1 / factors.length));
}

const isNamed = (path: string, name: string): boolean => path === name || path.endsWith(`.${name}`);

function named(model: Model, name: string): { name: string; value: number }[] {
  return model.freeParameters().filter((parameter) => isNamed(parameter.name, name));
}

function hasParameter(model: Model, name: string): boolean {
  return named(model, name).length > 0;
}

function sumOf(model: Model, name: string): number {
  return named(model, name).reduce((sum, { value }) => sum + value, 0);
}

function mapParameter(model: Model, name: string, change: (value: number) => number): Model {
  return model.withFreeParameters(
    model.freeParameters().map(({ name: path, value }) => (isNamed(path, name) ? change(value) : value)),
  );
}
