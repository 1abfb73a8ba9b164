import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** An undiscounted out-of-the-money Heston price from the oracle, shaped for `price(heston(parameters), ...)`. */
export interface ReferenceRow {
  parameters: { v0: number; kappa: number; theta: number; sigma: number; rho: number };
  market: { spot: number };
  option: { type: "call" | "put"; strike: number; maturity: number };
  price: number;
  blackVol: number;
  /** In the Greeks table: `dForward`, `dForward2`, `dMaturity`, `dV0` to `dRho`, `dForwardV0` and `dV02`. */
  derivatives: Record<string, number>;
}

/** A value from the literature. Its tolerance is absolute, and its contract is in the source's own terms. */
export interface PublishedCase {
  id: string;
  source: string;
  product: string;
  model: { kind: string; parameters: Record<string, unknown> };
  market: { spot: number; rate: number; dividendYield: number };
  contract: Record<string, unknown>;
  value: number;
  tolerance: number;
}

// The path also holds from the benchmark's bundle, which lies as deep in tooling/ as this file.
function readData(name: string): string {
  return readFileSync(new URL(`../../reference/data/${name}`, import.meta.url), "utf8");
}

/** The rows of one of the oracle's tables. */
export function referenceRows(table: "prices-market" | "prices-stress" | "greeks"): ReferenceRow[] {
  const [header, ...lines] = readData(`${table}.csv`).trim().split(/\r?\n/);
  const names = header.split(",");
  return lines.map((line) => {
    const cells = line.split(",");
    const {
      forward,
      strike,
      maturity,
      v0,
      kappa,
      theta,
      sigma,
      rho,
      type: _,
      price,
      blackVol,
      ...derivatives
    } = Object.fromEntries(names.map((name, i) => [name, Number(cells[i])]));
    const type = cells[names.indexOf("type")] as "call" | "put";
    const parameters = { v0, kappa, theta, sigma, rho };
    return { parameters, market: { spot: forward }, option: { type, strike, maturity }, price, blackVol, derivatives };
  });
}

/** The published cases for a product, and optionally one kind of model. `model` suits `modelFromJSON`. */
export function publishedCases(product: string, modelKind?: string): PublishedCase[] {
  const all: (PublishedCase & { model: { kind: string } })[] = JSON.parse(readData("published.json"));
  const cases = all
    .filter((entry) => entry.product === product && (modelKind === undefined || entry.model.kind === modelKind))
    .map(({ model: { kind, ...parameters }, ...entry }) => ({ ...entry, model: { kind, parameters } }));
  if (cases.length === 0) throw new Error(`No published case for ${product} ${modelKind ?? ""}`);
  return cases;
}

/** The path of a real market file in the folder `HESTON_MARKET_DATA`, or undefined where there is none. */
export function marketFile(name: string): string | undefined {
  const folder = process.env.HESTON_MARKET_DATA;
  return folder && existsSync(join(folder, name)) ? join(folder, name) : undefined;
}

/** |actual / expected − 1|, which is zero when both are. */
export function relativeError(actual: number, expected: number): number {
  return actual === expected ? 0 : Math.abs(actual / expected - 1);
}
