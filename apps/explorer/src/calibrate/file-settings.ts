// The command's flags for reading a file, as the fields of a form.
import type { ChainSettings, SurfaceSettings } from "@heston/quotes";

/** The name of a setting of `readChain` or `buildSurface`. */
export type SettingName = Exclude<keyof ChainSettings | keyof SurfaceSettings, "fileName" | "dropArbitrage">;

/** What the user has typed or chosen, by setting. */
export type Answers = Partial<Record<SettingName, string>>;

/** How a setting is asked for. */
export interface SettingField {
  label: string;
  input: "date" | "number" | "percent" | "text" | readonly string[];
  hint?: string;
}

const FILTERS: Record<Exclude<keyof SurfaceSettings, "dropArbitrage">, SettingField> = {
  minMaturity: { label: "Shortest maturity (years)", input: "number" },
  maxMaturity: { label: "Longest maturity (years)", input: "number" },
  minDelta: { label: "Least delta (%)", input: "percent" },
  maxSpread: { label: "Widest spread (%)", input: "percent" },
};

/** Every setting, the commonest first. */
export const SETTING_FIELDS: Record<SettingName, SettingField> = {
  quoteDate: { label: "Quote date", input: "date" },
  spot: { label: "Spot", input: "number" },
  rate: { label: "Interest rate (%)", input: "percent" },
  dividendYield: { label: "Dividend yield (%)", input: "percent" },
  exercise: { label: "Exercise", input: ["european", "american"] },
  expiry: { label: "Expiry", input: "text", hint: "2027-06-18 or 6M" },
  type: { label: "Option type", input: ["call", "put"] },
  underlying: { label: "Underlying", input: "text" },
  root: { label: "Root", input: "text" },
  sheet: { label: "Sheet", input: "text" },
  columns: { label: "Columns", input: "text", hint: "strike=Basis, bid=Geld" },
  encoding: { label: "Encoding", input: "text" },
  decimal: { label: "Decimal mark", input: ["point", "comma"] },
  dateOrder: { label: "Date order", input: ["day-first", "month-first"] },
  strikeUnit: { label: "Strikes are in", input: ["price", "thousandths", "spot-moneyness", "forward-moneyness"] },
  priceUnit: { label: "Prices are in", input: ["currency", "underlying"] },
  volUnit: { label: "Vols are in", input: ["fraction", "percent"] },
  maturityUnit: { label: "Maturities are in", input: ["days", "months", "years"] },
  deltaConvention: { label: "Delta convention", input: ["spot", "forward", "spot-adjusted", "forward-adjusted"] },
  atmConvention: { label: "At-the-money convention", input: ["delta-neutral", "forward", "spot"] },
  butterflyConvention: { label: "Butterfly convention", input: ["smile", "market"] },
  ...FILTERS,
};

/** The library's settings from the answers. An empty answer leaves its setting to be inferred. */
export function settingsFrom(answers: Answers): { chain: ChainSettings; filters: SurfaceSettings } {
  const entries = (Object.entries(answers) as [SettingName, string][])
    .filter(([, text]) => text.trim() !== "")
    .map(([name, text]) => [name, parseAnswer(name, text.trim())] as const);
  return {
    chain: Object.fromEntries(entries.filter(([name]) => !(name in FILTERS))),
    filters: Object.fromEntries(entries.filter(([name]) => name in FILTERS)),
  };
}

function parseAnswer(name: SettingName, text: string): unknown {
  if (name === "columns") {
    // A header may hold a comma, so only one that comes before the next `name=` separates.
    const pairs = text.split(/,\s*(?=\w+\s*=)/).map((pair) => pair.split("="));
    return Object.fromEntries(pairs.map(([column, ...header]) => [column.trim(), header.join("=").trim()]));
  }
  const { input } = SETTING_FIELDS[name];
  // Rounded, so that 4.1% is the very number that `--rate 0.041` gives.
  if (input === "percent") return Number((Number(text) / 100).toPrecision(15));
  return input === "number" ? Number(text) : text;
}
