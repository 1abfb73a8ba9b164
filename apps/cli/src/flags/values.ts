// Parsers of flag values. They judge only the form; whether a value is in range is for the packages to say.
import { type Command, InvalidArgumentError, Option } from "commander";

const DECIMAL = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

/** A number such as `-0.7`, `1e6` or `5%`; undefined for any other text. */
export function parseNumber(text: string): number | undefined {
  const digits = text.trim().replace(/%$/, "");
  if (!DECIMAL.test(digits)) return undefined;
  // Moving the point keeps 1.1% equal to 0.011, which dividing by 100 does not.
  const [mantissa, exponent = "0"] = digits.toLowerCase().split("e");
  const value = Number(`${mantissa}e${Number(exponent) - (digits === text.trim() ? 0 : 2)}`);
  return Number.isFinite(value) ? value : undefined;
}

export function number(text: string): number {
  return parseNumber(text) ?? reject("It must be a number, such as 0.05, 5% or 1e6.");
}

export function numbers(text: string): number[] {
  return list(text).map(number);
}

export function list(text: string): string[] {
  return text.trim().split(/[\s,]+/);
}

/** A parser of `name=value,name=value`, which adds to what an earlier use of the flag gave. */
export function pairs<Value>(
  parse: (text: string) => Value,
): (text: string, earlier?: Record<string, Value>) => Record<string, Value> {
  return (text, earlier) => {
    const entries = text.split(/,(?=[^,=]+=)/).map((pair) => {
      const [, name, value] =
        /^([^=]+)=(.+)$/s.exec(pair) ?? reject("It must be name=value, with commas between pairs.");
      return [name.trim(), parse(value.trim())];
    });
    return { ...earlier, ...Object.fromEntries(entries) };
  };
}

export function reject(reason: string): never {
  throw new InvalidArgumentError(reason);
}

/** A flag whose value is parsed, or is one of a list. */
export function flag<Value>(
  usage: string,
  help: string,
  value?: readonly string[] | ((text: string, earlier: Value) => Value),
): Option {
  const option = new Option(usage, help);
  if (value === undefined) return option;
  return typeof value === "function" ? option.argParser(value) : option.choices(value);
}

/** Adds flags under a heading of the help. */
export function addFlags(command: Command, heading: string, flags: readonly Option[]): void {
  for (const option of flags) command.addOption(option.helpGroup(`${heading}:`));
}

/** The values that were given for these flags, by their names in camel case. */
export function given<Values>(flags: readonly Option[], values: object): Values {
  const names = flags.map((option) => option.attributeName());
  return Object.fromEntries(
    names.map((name) => [name, values[name as keyof object]]).filter(([, value]) => value !== undefined),
  );
}

export function kebabCase(name: string): string {
  return name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
}
