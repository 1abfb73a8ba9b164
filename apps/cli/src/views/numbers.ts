/** A number to `digits` significant digits, with an exponent only if it is tiny or huge. */
export function figure(value: number, digits: number = 6): string {
  if (value === 0 || !Number.isFinite(value)) return String(value);
  const rounded = Number(value.toPrecision(digits));
  return Math.abs(rounded) < 1e-4 ? rounded.toExponential() : String(rounded);
}

/** A fraction as a percentage, or a dash where there is none. */
export function percent(fraction: number | undefined, decimals: number = 2): string {
  return fraction === undefined ? "-" : `${(100 * fraction).toFixed(decimals).replace(/^-(?=[0.]+$)/, "")}%`;
}

/** A whole number with its thousands grouped. */
export function count(value: number): string {
  return String(Math.round(value)).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** A count with its noun, such as "1 expiry" or "2 expiries". */
export function counted(value: number, one: string, many: string = `${one}s`): string {
  return `${count(value)} ${value === 1 ? one : many}`;
}

/** A time to wait, in round figures. */
export function duration(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}
