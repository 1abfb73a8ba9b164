import { HestonError } from "./error";

/** Bounds on a finite number. `min` and `max` are allowed themselves; `above` and `below` are not. */
export interface NumberRange {
  readonly min?: number;
  readonly max?: number;
  readonly above?: number;
  readonly below?: number;
  readonly integer?: boolean;
}

const MAX_SHOWN_CHARACTERS = 40;

/** Returns `value` if it is a finite number in `range`; otherwise throws an error that calls it `name`. */
export function checkNumber(name: string, value: unknown, range: NumberRange = {}): number {
  const { min = -Infinity, max = Infinity, above = -Infinity, below = Infinity, integer = false } = range;
  const inRange = typeof value === "number" && value >= min && value <= max && value > above && value < below;
  if (inRange && (!integer || Number.isInteger(value))) return value;
  throw invalid(name, value, describeRange(range));
}

/** Returns `value` if it is one of `choices`; otherwise throws an error that calls it `name` and lists them. */
export function checkChoice<const Choice extends string>(
  name: string,
  value: unknown,
  choices: readonly Choice[],
): Choice {
  if (choices.includes(value as Choice)) return value as Choice;
  throw invalid(name, value, `one of ${choices.map(show).join(", ")}`);
}

/** Throws unless `value` is an object with no key outside `keys`, so that a misspelt setting is never ignored. */
export function checkKeys(name: string, value: unknown, keys: readonly string[]): void {
  checkObject(name, value);
  for (const key in value) {
    if (!keys.includes(key) && value[key] !== undefined) {
      throw new HestonError("invalid-argument", `${name} has no field ${show(key)}; it takes ${keys.join(", ")}.`);
    }
  }
}

export function checkObject(name: string, value: unknown): asserts value is Record<string, unknown> {
  if (typeof value !== "object" || value === null || Array.isArray(value)) throw invalid(name, value, "an object");
}

/** The fast path of `checkNumber` for the commonest range, which every price passes through. */
export function checkPositive(name: string, value: unknown): number {
  return typeof value === "number" && value > 0 && value < Infinity ? value : checkNumber(name, value, { above: 0 });
}

export function checkList(name: string, value: unknown, length?: number): asserts value is ArrayLike<unknown> {
  if (!Array.isArray(value) && !(value instanceof Float64Array)) throw invalid(name, value, "an array");
  if (length === undefined ? value.length === 0 : value.length !== length) {
    throw invalid(`${name}.length`, value.length, length === undefined ? "at least 1" : `${length}`);
  }
}

/** Checks a list of strictly increasing times, from zero up to `last`. The final one may pass it by rounding. */
export function checkTimes(name: string, times: unknown, last: number = Infinity): void {
  checkList(name, times);
  let previous = -1;
  for (let i = 0; i < times.length; i++) {
    const time = times[i];
    const latest = previous < last ? last * (1 + 1e-12) : last;
    if (!(typeof time === "number" && time >= 0 && time > previous && time <= latest && time < Infinity)) {
      checkNumber(`${name}[${i}]`, time, { ...(i === 0 ? { min: 0 } : { above: previous }), max: last });
    }
    previous = time as number;
  }
}

export function invalid(name: string, value: unknown, allowed: string): HestonError {
  const found = value === undefined ? "is missing" : `is ${show(value)}`;
  return new HestonError("invalid-argument", `${name} ${found}, but must be ${allowed}.`);
}

function describeRange({ min, max, above, below, integer }: NumberRange): string {
  const bounds = Object.entries({ "at least": min, above, "at most": max, below })
    .filter(([, bound]) => Number.isFinite(bound))
    .map(([words, bound]) => `${words} ${bound}`);
  const noun = integer ? "a whole number" : "a finite number";
  return bounds.length > 0 ? `${noun}, ${bounds.join(" and ")}` : noun;
}

function show(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.slice(0, MAX_SHOWN_CHARACTERS));
  if (Array.isArray(value)) return "an array";
  if (typeof value === "function") return "a function";
  return typeof value === "object" && value !== null ? "an object" : String(value);
}
