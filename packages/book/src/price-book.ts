import { checkModel, type Model } from "@heston/charfn";
import { type Contract, checkContract, checkMarket, checkNumber, HestonError, type Market } from "@heston/core";
import { priceContracts } from "./chains";
import { type ContractGreeks, type ContractResult, GREEK_NAMES } from "./result";
import { revaluer } from "./revalue";
import { checkScenario, type Scenario, shiftModel } from "./scenario";
import { type ContractSettings, checkSettings } from "./settings";

/** A holding of a contract. */
export interface Position {
  contract: Contract;
  /** Negative if short; 1 by default. */
  quantity?: number;
}

/** How to price a book. */
export interface BookSettings extends ContractSettings {
  /** Moves of the market under which to price it again. */
  scenarios?: readonly Scenario[];
}

/** A position that was priced. Its `price` and `greeks` are for one contract. */
export interface PricedPosition extends ContractResult {
  /** The quantity times the price. */
  value: number;
  /** The change of `value` under each scenario. */
  scenarios: number[];
  error?: undefined;
}

/** A position that could not be priced, today or under some scenario. */
export interface FailedPosition {
  error: HestonError;
}

/** Sums over the positions that were priced, each times its quantity. */
export interface BookTotals {
  value: number;
  /** With the `greeks` setting. */
  greeks?: ContractGreeks;
  /** The change of `value` under each scenario. */
  scenarios: number[];
}

/** A priced book. */
export interface BookResult {
  /** In the order given. */
  positions: (PricedPosition | FailedPosition)[];
  totals: BookTotals;
  /** How many positions have an error, and so are missing from the totals. */
  failed: number;
}

const MAX_SCENARIOS = 10_000;
const NOISY =
  "A time scenario could not reuse today's paths, so its change is as uncertain as the price; take more paths.";
const LIKE_QUANTITY = /^(qty|quantit.*|size|amount|units|lots|notional|position)$/i;

/**
 * Prices a book: European options as chains, and each other contract by its best engine. A bad position gets its own
 * error, and the rest are priced.
 */
export function priceBook(
  model: Model,
  market: Market,
  positions: readonly Position[],
  settings: BookSettings = {},
): BookResult {
  checkModel(model);
  checkMarket(market, { cashDividends: true });
  checkSettings(settings, ["scenarios"]);
  const { scenarios = [], ...pricing } = settings;
  if (!Array.isArray(positions) || !Array.isArray(scenarios)) {
    throw new HestonError("invalid-argument", "positions and scenarios must be arrays.");
  }
  checkNumber("scenarios.length", scenarios.length, { max: MAX_SCENARIOS });
  for (const [i, scenario] of scenarios.entries()) {
    checkScenario(`scenarios[${i}]`, scenario);
    shiftModel(model, scenario);
  }

  const contracts = Array.from(positions, checked);
  const rows = priceContracts(model, market, contracts, pricing, true).map((result, i) =>
    result instanceof HestonError
      ? { error: result }
      : Object.assign(result, { value: quantityOf(positions[i]) * result.price, scenarios: [] }),
  ) as BookResult["positions"];

  const revalue = revaluer(model, market, contracts, rows, { ...pricing, greeks: false });
  for (const [s, scenario] of scenarios.entries()) {
    const { name = `${s + 1}` } = scenario;
    revalue(scenario).forEach((change, i) => {
      const row = rows[i];
      if (row.error) return;
      if (change instanceof HestonError) {
        rows[i] = { error: new HestonError(change.code, `In scenario ${name}: ${change.message}`) };
        return;
      }
      row.scenarios.push(quantityOf(positions[i]) * change.value);
      if (change.isNoisy && !row.warnings.includes(NOISY)) row.warnings.push(NOISY);
    });
  }
  const failed = rows.filter(({ error }) => error).length;
  return { positions: rows, totals: totalsOf(positions, rows, settings), failed };
}

function checked(position: Position): Contract | HestonError {
  try {
    checkContract(position?.contract);
    if (!Number.isFinite(quantityOf(position))) checkNumber("quantity", position.quantity);
    if (position.quantity === undefined) checkNotMisnamed(position);
    return position.contract;
  } catch (error) {
    if (error instanceof HestonError) return error;
    throw error;
  }
}

/** A caller's own fields are welcome, but a misnamed quantity would silently count as one. */
function checkNotMisnamed(position: Position): void {
  const key = Object.keys(position).find((name) => LIKE_QUANTITY.test(name) && name !== "quantity");
  if (key) throw new HestonError("invalid-argument", `A position has no field "${key}"; call it quantity.`);
}

function quantityOf({ quantity = 1 }: Position): number {
  return quantity;
}

function totalsOf(positions: readonly Position[], rows: BookResult["positions"], settings: BookSettings): BookTotals {
  const greeks = { delta: 0, gamma: 0, theta: 0, rho: 0, vega: 0 };
  const scenarios = (settings.scenarios ?? []).map(() => 0);
  let value = 0;
  rows.forEach((row, i) => {
    if (row.error) return;
    value += row.value;
    for (let s = 0; s < scenarios.length; s++) scenarios[s] += row.scenarios[s];
    if (row.greeks) for (const name of GREEK_NAMES) greeks[name] += quantityOf(positions[i]) * row.greeks[name];
  });
  return settings.greeks ? { value, greeks, scenarios } : { value, scenarios };
}
