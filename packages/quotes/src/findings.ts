import { HestonError } from "@heston/core";
import type { ChainSettings } from "./settings";

/** A setting that a file needs, because the file does not determine it. */
export interface MissingInput {
  setting: keyof ChainSettings;
  /** What the file leaves open, as a clause. */
  reason: string;
  /** The values to choose from, where there is such a list. */
  choices?: string[];
}

/** The `missing-input` error. Its one message names everything missing, and `missing` holds the same as data. */
export class MissingInputError extends HestonError {
  readonly missing: MissingInput[];

  constructor(missing: MissingInput[]) {
    const items = missing.map(({ setting, reason, choices }) => {
      return `${reason}: give ${option(setting)}${choices ? `, one of ${listOf(choices)}` : ""}`;
    });
    const [first] = items;
    const message =
      items.length === 1
        ? `${first[0].toUpperCase()}${first.slice(1)}.`
        : `The input leaves ${items.length} things open.${items.map((item) => `\n- ${item}`).join("")}`;
    super("missing-input", message);
    this.missing = missing;
  }
}

/** What reading has found out so far. Reading goes on past a missing input, so that one error can name them all. */
export interface Findings {
  notes: string[];
  warnings: string[];
  missing: MissingInput[];
}

const MAX_LISTED = 12;
const MAX_SHOWN_CHARACTERS = 60;

/** New findings that hold each of `parts` once. */
export function mergeFindings(...parts: Findings[]): Findings {
  const missing = new Map(parts.flatMap((part) => part.missing).map((input) => [input.setting, input]));
  return {
    notes: [...new Set(parts.flatMap((part) => part.notes))],
    warnings: [...new Set(parts.flatMap((part) => part.warnings))],
    missing: [...missing.values()],
  };
}

/** Records that a setting is needed, once. */
export function need(findings: Findings, setting: keyof ChainSettings, reason: string, choices?: string[]): void {
  if (findings.missing.some((input) => input.setting === setting)) return;
  findings.missing.push(choices ? { setting, reason, choices } : { setting, reason });
}

/** Throws if anything is missing. */
export function checkComplete({ missing }: Findings): void {
  if (missing.length > 0) throw new MissingInputError(missing);
}

/** A setting as both the command line and a program spell it. */
export function option(setting: string): string {
  const flag = setting === "quoteDate" ? "date" : setting.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
  return flag === setting ? `--${flag}` : `--${flag} (${setting})`;
}

/** A file's own text, made short and free of control characters. */
export function printable(text: string | number): string {
  const whole = String(text);
  const start = whole.slice(0, MAX_SHOWN_CHARACTERS).replace(/[\p{Cc}\p{Cf}]/gu, " ");
  return whole.length > MAX_SHOWN_CHARACTERS ? `${start}…` : start;
}

/** A file's own text, in quotes, for a message. */
export function quoted(text: string | number): string {
  return `"${printable(text)}"`;
}

/** The first few of `items`, for a message. */
export function listOf(items: readonly (string | number)[], most: number = MAX_LISTED): string {
  const shown = items.slice(0, most).map(printable).join(", ");
  return items.length > most ? `${shown} and ${items.length - most} more` : shown;
}

/** A number to six digits, for a message. */
export function rounded(value: number): number {
  return Number(value.toPrecision(6));
}

/** The error for bytes that hold no table that can be read. */
export function unreadable(message: string, cause?: unknown): HestonError {
  return new HestonError("unreadable-file", message, cause === undefined ? undefined : { cause });
}
