// Numbers as people read them. The locale is fixed, so that a report has the same bytes everywhere.

const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";
const NO_VALUE = "–";

const withMinus = (text: string): string => text.replace(/^-(?=[0.]*$)/, "").replaceAll("-", "−");

/** A number to so many significant digits, in exponent form if it is very large or small. */
export function formatNumber(value: number | undefined, digits = 4): string {
  if (value === undefined || Number.isNaN(value)) return NO_VALUE;
  if (!Number.isFinite(value)) return value > 0 ? "∞" : "−∞";
  const size = Math.abs(value);
  if (size === 0) return "0";
  if (size < 1e-4 || size >= 1e9) return withMinus(value.toExponential(Math.min(digits, 4) - 1));
  return withMinus(size >= 10 ** digits - 0.5 ? value.toFixed(0) : value.toPrecision(digits));
}

/** A number with a fixed count of decimals. */
export function formatFixed(value: number | undefined, decimals = 2): string {
  return value === undefined || !Number.isFinite(value) ? NO_VALUE : withMinus(value.toFixed(decimals));
}

/** A fraction as a percentage: 0.2 is `20.00%`. */
export function formatPercent(fraction: number | undefined, decimals = 2): string {
  return fraction === undefined || !Number.isFinite(fraction) ? NO_VALUE : `${formatFixed(100 * fraction, decimals)}%`;
}

/** A whole number with its thousands grouped. */
export function formatCount(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** A maturity in years, in the unit that suits it: `5h`, `12d`, `6m`, `1.5y`. */
export function formatTenor(years: number): string {
  const trimmed = (value: number, decimals: number): number => Number(value.toFixed(decimals));
  if (years < 0.99 / 365) return `${trimmed(years * 365 * 24, 1)}h`;
  if (years >= 0.999) return `${trimmed(years, 2)}y`;
  return Math.abs(12 * years - Math.round(12 * years)) < 1e-6
    ? `${Math.round(12 * years)}m`
    : `${trimmed(years * 365, 0)}d`;
}

/** An axis tick, without trailing zeros. */
export function formatTick(value: number): string {
  const size = Math.abs(value);
  if (size >= 1e6 && size < 1e9) return `${formatTick(value / 1e6)}M`;
  if (size >= 1e5 && size < 1e6) return `${formatTick(value / 1e3)}k`;
  const tidy = Number(value.toPrecision(6));
  return withMinus(size > 0 && (size < 1e-3 || size >= 1e9) ? tidy.toExponential() : String(tidy));
}

/** A power of ten: `0.1`, `100`, `10⁻⁶`. */
export function formatPower(value: number): string {
  const power = Math.round(Math.log10(value));
  if (power >= -2 && power <= 3) return formatTick(value);
  return `10${power < 0 ? "⁻" : ""}${String(Math.abs(power)).replace(/\d/g, (digit) => SUPERSCRIPTS[Number(digit)])}`;
}
