import type { Scenario } from "@heston/book";
import { checkKeys, checkNumber, HestonError } from "@heston/core";
import { readTable } from "@heston/quotes";
import { list, parseNumber } from "../flags/values";
import { naming, UsageError } from "../io/failure";
import { type Input, jsonOf, readInput } from "../io/read";
import { figure } from "../views/numbers";
import { yearsTo } from "./times";

const SHIFTS = ["spot", "vol", "rate", "time"] as const;
const MAX_SCENARIOS = 1000;
const STANDARD: Written[] = [
  ...["-10%", "-5%", "5%", "10%"].map((spot) => ({ spot })),
  ...["-5%", "5%"].map((vol) => ({ vol })),
  ...["-1%", "1%"].map((rate) => ({ rate })),
  ...["1D", "1W"].map((time) => ({ time })),
];

type Written = Partial<Record<(typeof SHIFTS)[number] | "name", unknown>>;

export type NamedScenario = Scenario & { name: string };

/** The path that `--scenarios` names, if it is not a grid of shifts. */
export function scenarioFile(value: string | true | undefined): string | undefined {
  return typeof value === "string" && !/^\s*\w+\s*=/.test(value) ? value : undefined;
}

/** The scenarios of a file, of a grid such as `spot=-10%,10%;vol=0,5%`, or the standard ones. */
export async function scenariosFrom(value: string | true | undefined, quoteDate?: string): Promise<NamedScenario[]> {
  if (value === undefined) return [];
  const path = scenarioFile(value);
  return naming(path ?? "--scenarios", async () => {
    const written = value === true ? STANDARD : path === undefined ? grid(value) : await inFile(await readInput(path));
    checkNumber("The number of scenarios", written.length, { min: 1, max: MAX_SCENARIOS });
    return written.map((scenario) => parse(scenario, quoteDate));
  });
}

/** Every combination of the values listed for each shift. */
function grid(text: string): Written[] {
  let scenarios: Written[] = [{}];
  for (const axis of text.trim().split(/[\s,;]+(?=\w+\s*=)/)) {
    const [name, values] = axis.split("=").map((part) => part.trim());
    if (!SHIFTS.some((shift) => shift === name) || name in scenarios[0]) {
      throw new UsageError(
        `--scenarios shifts each of ${SHIFTS.join(", ")} at most once, and cannot shift "${name}" here.`,
      );
    }
    checkNumber("The number of scenarios", scenarios.length * list(values).length, { max: MAX_SCENARIOS });
    scenarios = scenarios.flatMap((scenario) => list(values).map((value) => ({ ...scenario, [name]: value })));
  }
  return scenarios;
}

async function inFile(input: Input): Promise<Written[]> {
  const json = jsonOf(input);
  if (json !== undefined) return [json].flat() as Written[];
  const { header, rows, text } = await readTable(input.bytes, { fileName: input.fileName });
  const names = header.map((name) =>
    name
      .trim()
      .toLowerCase()
      .replace(/[\s_]*shift$/, "")
      .replace(/^scenario$/, "name")
      .replace(/^rates$/, "rate"),
  );
  return rows.map((row, i) =>
    Object.fromEntries(names.map((name, j) => [name, (name === "name" ? text[i][j] : row[j]) || undefined])),
  );
}

function parse(written: Written, quoteDate: string | undefined): NamedScenario {
  checkKeys("A scenario", written, ["name", ...SHIFTS]);
  // A shift of 5 is surely meant as 5%, and would otherwise be priced as 500%.
  const shift = (name: "spot" | "vol" | "rate", max: number): number => {
    const value = parseNumber(String(written[name] ?? 0));
    if (value !== undefined && value > -1 && (value <= max || String(written[name]).endsWith("%"))) return value;
    throw new HestonError(
      "invalid-argument",
      `A ${name} shift is "${written[name]}", but must be a change such as -0.1 or -10%.`,
    );
  };
  const time = checkNumber("A time shift", yearsTo(written.time ?? 0, quoteDate), { min: 0 });
  const shifts = { spot: shift("spot", 1), vol: shift("vol", 0.999), rate: shift("rate", 0.999), time };
  const words = SHIFTS.filter((name) => shifts[name] !== 0).map((name) =>
    name === "time"
      ? `time +${figure(365 * time, 4)}d`
      : `${name} ${shifts[name] > 0 ? "+" : ""}${figure(100 * shifts[name])}%`,
  );
  return { name: String(written.name ?? (words.join(" ") || "no shift")), ...shifts };
}
